import { intersect, shortestIn } from "../../routing/automata/language.ts";
import { leadOf, type Route } from "../../routing/automata/routes.ts";
import { literalOf } from "../../routing/pattern/literal.ts";
import { portable } from "../../routing/pattern/portable.ts";
import type { Comparison, Handover } from "./handovers.ts";

/** Each rule's pattern covers the whole handover. This is the narrower of the two, in a form that JavaScript reads. */
export function coveringPattern(comparison: Comparison, { from, to }: Handover): string {
  const route = from && to ? narrower(comparison, from, to) : (from ?? to);
  return portable(route?.rule.pattern ?? "");
}

function narrower({ base, head, budget }: Comparison, from: Route, to: Route): Route {
  if (from.rule.pattern === to.rule.pattern) return to;
  const exact = [to, from].find(({ rule }) => literalOf(rule.pattern)?.prefix === false);
  if (exact) return exact;
  const longer = leadOf(from).length - leadOf(to).length;
  if (longer !== 0) return longer > 0 ? from : to;
  const onlyOld = budget.attempt(() => shortestIn(intersect([base.pathsOf(from)], [head.pathsOf(to)]), budget));
  return onlyOld === undefined ? from : to;
}
