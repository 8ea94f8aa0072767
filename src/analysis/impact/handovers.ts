import { intern } from "../../cache.ts";
import type { Rule } from "../../model/rule.ts";
import type { Budget } from "../budget.ts";
import { PatternOverlaps } from "../pattern-overlaps.ts";
import type { Route, Routes } from "../routes.ts";
import type { ChangedRoutes } from "./changed-routes.ts";
import { Counterparts } from "./counterparts.ts";

export interface Comparison {
  readonly base: Routes;
  readonly head: Routes;
  readonly budget: Budget;
  readonly changed: ChangedRoutes;
}

/** The requests that one route answered and another answers now. Undefined stands for no route: a 404. */
export interface Handover {
  readonly from: Route | undefined;
  readonly to: Route | undefined;
}

/** Every handover in which an answer could change, once each. Many hold no request at all. */
export function* handovers({ base, head, budget, changed }: Comparison): Iterable<Handover> {
  const { before, after } = changed;
  const overlaps = new PatternOverlaps(head, budget);
  const seen = new Map<Rule | undefined, Set<Rule | undefined>>();
  function* once(from: Route | undefined, to: Route | undefined): Iterable<Handover> {
    const partners = intern(seen, from?.rule, () => new Set());
    if (partners.has(to?.rule)) return;
    partners.add(to?.rule);
    yield { from, to };
  }
  const inBase = new Counterparts(head, base, budget, overlaps);
  const inHead = new Counterparts(base, head, budget, overlaps);
  for (const to of after) for (const from of inBase.of(to)) yield* once(from, to);
  for (const from of before) for (const to of inHead.of(from)) yield* once(from, to);
}
