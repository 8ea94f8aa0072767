import { diffArrays } from "diff";
import type { Problem } from "../../config/problem.ts";
import type { Project } from "../../config/project.ts";
import type { Rule } from "../../routing/rule.ts";
import type { Service } from "../../routing/service.ts";
import { linesOf } from "../redirects.ts";

/** Beyond this a file was rewritten, and a line's old number is as good a place as any. */
const MOST_EDITS = 500;

export type Place = Pick<Problem, "file" | "line">;

/** Where in the head a rule of the base stands, or stood before it was deleted. */
export function placeInHead(head: Service, { file, line, project }: Rule): Place {
  const edited = head.readings.get(file)?.project;
  if (!project || !edited) return { file, line: 1 };
  const last = Math.max(1, linesOf(edited).findLastIndex((text) => text.trim() !== "") + 1);
  return { file, line: Math.min(lineMap(project, edited)[line - 1] ?? line, last) };
}

/** The rule that answers now, if the same file has it; else where the old one stood. */
export function placeOfChange(head: Service, before: Rule, after: Rule | undefined): Place {
  if (after?.file !== before.file) return placeInHead(head, before);
  return {
    file: after.file,
    line: after.entry?.branches.length ? after.line : (after.entry?.replacement ?? after).line,
  };
}

const maps = new WeakMap<Project, { readonly head: Project; readonly lines: readonly number[] }>();

/** For each line of the base, its number in the head. The lines of a deleted run all get that of what follows it. */
function lineMap(base: Project, head: Project): readonly number[] {
  const known = maps.get(base);
  if (known?.head === head) return known.lines;
  const lines: number[] = [];
  let next = 1;
  for (const { added, removed, count } of diffArrays([...linesOf(base)], [...linesOf(head)], {
    maxEditLength: MOST_EDITS,
  }) ?? []) {
    if (!added) for (let offset = 0; offset < count; offset++) lines.push(removed ? next : next + offset);
    if (!removed) next += count;
  }
  maps.set(base, { head, lines });
  return lines;
}
