import type { Project } from "../../config/project.ts";
import { changedPaths } from "../../config/tree.ts";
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
  for (const { kind, request, expected } of expectationsOf(base, editedProjects(base, head))) {
    const [before, after] = [resolve(base.routing, request), resolve(head.routing, request)];
    const { rule } = before;
    // What led nowhere, or not where its file said, has nothing to lose.
    if (!rule || rule.role === "fallback" || before.location === undefined || !meets(before, expected)) continue;
    if (sameAnswer(before, after) || moves.has(request.path)) continue;
    moves.set(request.path, { kind, request, before: { ...before, rule }, after });
  }
  found.set(head, { base, moves: [...moves.values()] });
  return [...moves.values()];
}

/** As the base has them. One that the head cannot read would seem to lose everything, and has its own error. */
export function editedProjects(base: Service, head: Service): Project[] {
  const changed = new Set(changedPaths(base.tree, head.tree));
  const faulty = filesWithFaults(head);
  return base.projects.filter(({ file }) => changed.has(file) && !faulty.has(file));
}
