import { Unprovable } from "../../routing/automata/budget.ts";
import { clientsFor } from "../../routing/automata/clients.ts";
import { type Redirect, suspectPaths } from "../../routing/automata/compare-targets.ts";
import { answerAt, findPaths } from "../../routing/automata/find-path.ts";
import type { Language } from "../../routing/automata/language.ts";
import { naturalPaths } from "../../routing/automata/natural-paths.ts";
import { templateOf } from "../../routing/automata/rewriter.ts";
import type { Route, Routes } from "../../routing/automata/routes.ts";
import { type Client, type Resolution, sameAnswer } from "../../routing/request.ts";
import { targetOf } from "./changed-routes.ts";
import type { Comparison, Handover } from "./handovers.ts";

/** A request whose answer changes. */
export interface Difference {
  /** Decoded. */
  readonly path: string;
  readonly client: Client;
  readonly before: Resolution;
  readonly after: Resolution;
}

const NOT_FOUND = 404;

/** A request of the handover whose answer changes. Undefined proves that there is none. Throws `Unprovable`. */
export function findDifference(comparison: Comparison, handover: Handover): Difference | undefined {
  const { base, head, budget } = comparison;
  const { from, to } = handover;
  budget.spend(1);
  const sameStatus = (from?.rule.status ?? NOT_FOUND) === (to?.rule.status ?? NOT_FOUND);
  const [left, right] = [redirectOf(base, from), redirectOf(head, to)];
  if (sameStatus && (!left || !right || plainlyEqual(left, right))) return undefined;

  const rules = [to, from].flatMap((route) => route?.rule ?? []);
  const clients = clientsFor(rules);
  const natural = differenceAmong(comparison, handover, naturalPaths(...rules), clients);
  if (natural) return natural;

  const goals = [
    { routes: base, route: from },
    { routes: head, route: to },
  ];
  const choose =
    sameStatus && left && right ? (paths: Language): string[] => suspectPaths(left, right, paths, budget) : undefined;
  let suspected = false;
  for (const client of clients) {
    // Most handovers are empty, and that is the cheaper thing to show.
    const { paths } = findPaths({ goals, client, budget });
    if (paths.length === 0) continue;
    const plain = differenceAmong(comparison, handover, paths, [client]);
    if (plain) return plain;
    const suspects = findPaths({ goals, client, budget, choose }).paths;
    const subtle = differenceAmong(comparison, handover, suspects, [client]);
    if (subtle) return subtle;
    suspected ||= suspects.length > 0;
  }
  if (suspected) throw new Unprovable();
  return undefined;
}

function redirectOf(routes: Routes, route: Route | undefined): Redirect | undefined {
  if (route?.rule.target === undefined) return undefined;
  return { pattern: route.rule.pattern, template: templateOf(targetOf(routes, route.rule)) };
}

function plainlyEqual(left: Redirect, right: Redirect): boolean {
  const sameGroups = left.pattern === right.pattern || left.template.groups.length === 0;
  return sameGroups && JSON.stringify(left.template) === JSON.stringify(right.template);
}

function differenceAmong(
  { base, head, budget }: Comparison,
  { from, to }: Handover,
  paths: Iterable<string>,
  clients: readonly Client[],
): Difference | undefined {
  for (const path of paths) {
    for (const client of clients) {
      const before = answerAt(base, path, client, budget);
      if (before.rule !== from?.rule) continue;
      const after = answerAt(head, path, client, budget);
      if (after.rule === to?.rule && !sameAnswer(before, after)) return { path, client, before, after };
    }
  }
  return undefined;
}
