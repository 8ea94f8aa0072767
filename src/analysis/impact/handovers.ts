import { intern } from "../../cache.ts";
import { charge } from "../../meter.ts";
import type { Rule } from "../../model/rule.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { intersect, shortestIn } from "../automata/language.ts";
import type { Budget } from "../budget.ts";
import { naturalPaths } from "../natural-paths.ts";
import { PatternOverlaps } from "../pattern-overlaps.ts";
import { prefixOf, type Route, type Routes } from "../routes.ts";
import { type ChangedRoutes, matchKey } from "./changed-routes.ts";

const KEY_STEPS = 10;
const CANDIDATE_STEPS = 10;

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

/** The routes of both sides that could match a path with one prefix, in Apache's order. */
interface Neighbourhood {
  readonly prefix: string;
  readonly endsName: boolean;
  readonly places: ReadonlyMap<Rule, number>;
  /** For each `reachKey`, the place of the first route with it on the own side. */
  readonly firstPlaces: ReadonlyMap<string, number>;
  readonly candidates: readonly { readonly route: Route; readonly key: string }[];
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

/** Finds the routes of the other side that could answer a request which a route answers on its own side. */
class Counterparts {
  readonly #own: Routes;
  readonly #other: Routes;
  readonly #budget: Budget;
  readonly #overlaps: PatternOverlaps;
  /** The keys are long, so each gets a number. */
  readonly #numbers = new Map<string, number>();
  readonly #ruleNumbers = new Map<Rule, number>();
  /** A file with variables compiles to many rules in a row that share a pattern, and so a prefix. */
  #last: Neighbourhood | undefined;

  constructor(own: Routes, other: Routes, budget: Budget, overlaps: PatternOverlaps) {
    this.#own = own;
    this.#other = other;
    this.#budget = budget;
    this.#overlaps = overlaps;
  }

  of(route: Route): (Route | undefined)[] {
    const { rule } = route;
    const { places, firstPlaces, candidates } = this.#neighbourhoodOf(route);
    const place = places.get(rule);
    if (place === undefined) return [];
    const ownKey = this.#reachKey(this.#own, route);
    const found: Route[] = [];
    charge(candidates.length * CANDIDATE_STEPS);
    for (const { route: candidate, key } of candidates) {
      // If the same rule on this side comes before `route`, it takes every request that it matches away from `route`.
      if ((firstPlaces.get(key) ?? place) < place) continue;
      const { pattern, condition } = candidate.rule;
      if ((rule.condition || condition || route.folder.directives) && this.#overlaps.areDisjoint(rule.pattern, pattern))
        continue;
      found.push(candidate);
      if (key === ownKey || this.#takesAll(route, candidate)) return found;
    }
    return [...found, undefined];
  }

  #neighbourhoodOf(route: Route): Neighbourhood {
    const prefix = prefixOf(route);
    const endsName = route.folder.directives !== undefined && prefix.length === route.folder.path.length;
    if (this.#last?.prefix === prefix && this.#last.endsName === endsName) return this.#last;
    const places = new Map<Rule, number>();
    const firstPlaces = new Map<string, number>();
    this.#own.overlapping(prefix, endsName).forEach((each, place) => {
      const key = this.#reachKey(this.#own, each);
      if (!places.has(each.rule)) places.set(each.rule, place);
      if (!firstPlaces.has(key)) firstPlaces.set(key, place);
    });
    const candidates = this.#other
      .overlapping(prefix, endsName)
      .map((each) => ({ route: each, key: this.#reachKey(this.#other, each) }));
    this.#last = { prefix, endsName, places, firstPlaces, candidates };
    return this.#last;
  }

  #takesAll(route: Route, candidate: Route): boolean {
    if (candidate.rule.condition || !prefixOf(route).startsWith(prefixOf(candidate))) return false;
    const missedPath = (): string | undefined => {
      // A natural path that the candidate misses settles the question far sooner than the automata do.
      const [sample] = naturalPaths(route.rule);
      if (sample !== undefined && !compilePattern(candidate.rule.pattern).exec(sample)) return sample;
      return shortestIn(intersect([this.#own.pathsOf(route)], [this.#other.pathsOf(candidate)]), this.#budget);
    };
    return this.#budget.attempt(missedPath) === undefined;
  }

  /** Equal for routes that apply to the same requests. */
  #reachKey(routes: Routes, { rule, folder }: Route): string {
    const numberOf = (text: string): number => intern(this.#numbers, text, () => this.#numbers.size);
    const own = intern(this.#ruleNumbers, rule, () => {
      const text = matchKey(rule);
      charge(text.length >> 2);
      return numberOf(text);
    });
    charge(KEY_STEPS);
    return `${numberOf(routes.patternOf(folder))} ${own}`;
  }
}
