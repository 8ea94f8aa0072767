import { diffArrays } from "diff";
import type { Service } from "../../formats/format.ts";
import { linesOf, type Namespace } from "../../model/namespace.ts";
import type { Problem } from "../../model/problem.ts";
import type { Rule } from "../../model/rule.ts";

/** Beyond this a file was rewritten, and a line's old number is as good a place as any. */
const MAX_EDITS = 500;

export type FileLine = Pick<Problem, "file" | "line">;

/** Where in the head a rule of the base stands, or stood before it was deleted. */
export function placeInHead(head: Service, { origin: { file, line, namespace } }: Rule): FileLine {
  const edited = head.readings.get(file)?.namespace;
  if (!namespace || !edited) return { file, line: 1 };
  const last = Math.max(1, linesOf(edited).findLastIndex((text) => text.trim() !== "") + 1);
  return { file, line: Math.min(lineMap(namespace, edited)[line - 1] ?? line, last) };
}

/** The rule that answers now, if the same file has it; else where the old one stood. */
export function placeOfChange(head: Service, before: Rule, after: Rule | undefined): FileLine {
  if (after?.origin.file !== before.origin.file) return placeInHead(head, before);
  const { file, line, paths, role, target } = after.origin;
  return { file, line: target && role === "entry" && !paths.negotiated ? target.line : line };
}

const maps = new WeakMap<Namespace, { readonly head: Namespace; readonly lines: readonly number[] }>();

/** For each line of the base, its number in the head. The lines of a deleted run all get that of what follows it. */
function lineMap(base: Namespace, head: Namespace): readonly number[] {
  const known = maps.get(base);
  if (known?.head === head) return known.lines;
  const lines: number[] = [];
  let next = 1;
  const changes = diffArrays([...linesOf(base)], [...linesOf(head)], { maxEditLength: MAX_EDITS }) ?? [];
  for (const { added, removed, count } of changes) {
    if (!added) for (let offset = 0; offset < count; offset++) lines.push(removed ? next : next + offset);
    if (!removed) next += count;
  }
  maps.set(base, { head, lines });
  return lines;
}
