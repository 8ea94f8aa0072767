import { leadOf, type Route, type Routes } from "../../routing/automata/routes.ts";
import { intern } from "../../routing/automata/state.ts";
import type { Rule } from "../../routing/rule.ts";
import { changedRoutes, matchKey } from "./changed-routes.ts";

/** The requests that one route answered and another answers now. Undefined stands for no route: a 404. */
export interface Handover {
  readonly from: Route | undefined;
  readonly to: Route | undefined;
}

/** Every handover in which an answer could change, once each. Many hold no request at all. */
export function* handovers(base: Routes, head: Routes): Iterable<Handover> {
  const { before, after } = changedRoutes(base, head);
  const seen = new Map<Rule | undefined, Set<Rule | undefined>>();
  const isNew = ({ from, to }: Handover): boolean => {
    const partners = intern(seen, from?.rule, () => new Set());
    return partners.size < partners.add(to?.rule).size;
  };
  for (const to of after)
    yield* counterparts(to, head, base)
      .map((from) => ({ from, to }))
      .filter(isNew);
  for (const from of before)
    yield* counterparts(from, base, head)
      .map((to) => ({ from, to }))
      .filter(isNew);
}

/** The routes of the other side that could answer a request which `route` answers on its own side. */
function counterparts(route: Route, own: Routes, other: Routes): (Route | undefined)[] {
  const lead = leadOf(route);
  const neighbours = own.overlapping(lead);
  const earlier = neighbours.slice(
    0,
    neighbours.findIndex(({ rule }) => rule === route.rule),
  );
  const taken = new Set(earlier.map((each) => reachKey(own, each)));
  const covering = [route, { ...route, rule: { ...route.rule, when: undefined } }].map((each) => reachKey(own, each));
  const found: Route[] = [];
  for (const candidate of other.overlapping(lead)) {
    const key = reachKey(other, candidate);
    // Where its twin comes before `route`, `route` answers nothing that it matches.
    if (!taken.has(key)) found.push(candidate);
    if (covering.includes(key)) return found;
  }
  return [...found, undefined];
}

/** Equal for routes that apply to the same requests. */
function reachKey(routes: Routes, { rule, folder }: Route): string {
  return `${routes.patternOf(folder)}\n${matchKey(rule)}`;
}
