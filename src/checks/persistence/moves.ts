import type { Project } from "../../config/project.ts";
import { changedPaths } from "../../config/tree.ts";
import { rulesOf } from "../../routing/compile-project.ts";
import { type Expectation, meets } from "../../routing/expectation.ts";
import { expectationsOf } from "../../routing/expectations.ts";
import { type Request, type Resolution, sameAnswer } from "../../routing/request.ts";
import { resolve } from "../../routing/resolve.ts";
import type { Rule } from "../../routing/rule.ts";
import type { Service } from "../../routing/service.ts";
import { filesWithFaults } from "../files-with-faults.ts";

/** A PURL that a file of the base names, and that the head answers differently. */
export interface Move {
  readonly kind: Expectation["kind"];
  readonly request: Request;
  readonly before: Resolution & { readonly rule: Rule };
  readonly after: Resolution;
}

const found = new WeakMap<Service, { readonly base: Service; readonly moves: readonly Move[] }>();

export function movesBetween(base: Service, head: Service): readonly Move[] {
  const known = found.get(head);
  if (known?.base === base) return known.moves;
  const moves = new Map<string, Move>();
  const faulty = filesWithFaults(head);
  for (const { kind, request, expected } of expectationsOf(base, editedProjects(base, head))) {
    const [before, after] = [resolve(base.routing, request), resolve(head.routing, request)];
    const { rule } = before;
    // What led nowhere, or not where its file said, has nothing to lose.
    if (!rule || rule.role === "fallback" || before.location === undefined || !meets(before, expected)) continue;
    if (sameAnswer(before, after) || moves.has(request.path)) continue;
    if (faulty.has(rule.file) && mayBeUnread(rule, request, head)) continue;
    moves.set(request.path, { kind, request, before: { ...before, rule }, after });
  }
  found.set(head, { base, moves: [...moves.values()] });
  return [...moves.values()];
}

/** A rule that is still written down, with a fault, would seem to be lost. It has its own error. */
function mayBeUnread({ file, role, entry }: Rule, { path }: Request, head: Service): boolean {
  const text = head.readings.get(file)?.project?.text;
  const name = role === "product" ? `- ${path.slice(path.lastIndexOf("/") + 1)}` : entry?.source.value;
  return text === undefined || name === undefined || text.includes(name);
}

/** As the base has them. */
export function editedProjects(base: Service, head: Service): Project[] {
  const changed = new Set(changedPaths(base.tree, head.tree));
  return base.projects.filter(({ file }) => changed.has(file));
}

/** The entries' rules with the same pattern, in the same file of another state. */
export function rulesLike({ file, pattern }: Rule, { readings, settings }: Service): Rule[] {
  const project = readings.get(file)?.project;
  return project ? rulesOf(settings, project).entries.filter((rule) => rule.pattern === pattern) : [];
}
