import { intern, internUpTo, numbering } from "../../cache.ts";
import { charge } from "../../meter.ts";
import { type Condition, conditionText } from "../../model/condition.ts";
import type { Rule } from "../../model/rule.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { intersect, shortestIn } from "../automata/language.ts";
import type { Budget } from "../budget.ts";
import { naturalPaths } from "../natural-paths.ts";
import type { PatternOverlaps } from "../pattern-overlaps.ts";
import { prefixOf, type Route, type Routes } from "../routes.ts";
import { areExclusive, areExhaustive } from "../solve.ts";

const MEMBER_STEPS = 10;
const MAX_NEIGHBOURHOODS = 32;

/** A route, with its position among those of its side. */
interface Member {
  readonly route: Route;
  readonly place: number;
  /** Equal for routes that apply to the same requests. */
  readonly key: number;
  /** Equal for routes that apply to the same paths. */
  readonly paths: number;
  /** Equal for routes with the same condition. */
  readonly condition: number;
}

/** Routes in a row that apply to the same paths: the choices of an entry, or the cases of a directive's variables. */
interface Group {
  readonly members: [Member, ...Member[]];
  /** Whether one of them applies to any client, once that has been worked out. */
  isExhaustive?: boolean;
  /** The place on the own side after which no request for one of the members is left, likewise. */
  hiddenAfter?: number;
}

/** The routes of both sides that could match a path with one prefix, in Apache's order. */
interface Neighbourhood {
  readonly own: ReadonlyMap<Rule, Member>;
  /** For each key, the place of the first route with it on the own side. */
  readonly firstPlaces: ReadonlyMap<number, number>;
  /** For each set of paths, the first group with it on the own side. */
  readonly firstGroups: ReadonlyMap<number, Group>;
  readonly candidates: readonly Group[];
}

/** Finds the routes of the other side that could answer a request which a route answers on its own side. */
export class Counterparts {
  readonly #own: Routes;
  readonly #other: Routes;
  readonly #budget: Budget;
  readonly #overlaps: PatternOverlaps;
  /** Patterns and conditions are long, so each gets a number. */
  readonly #numberOf = numbering();
  readonly #conditionNumbers = new Map<Condition | undefined, number>();
  readonly #neighbourhoods = new Map<string, Neighbourhood>();
  readonly #exclusions = new Map<number, boolean>();
  readonly #inclusions = new Map<number, boolean>();

  constructor(own: Routes, other: Routes, budget: Budget, overlaps: PatternOverlaps) {
    this.#own = own;
    this.#other = other;
    this.#budget = budget;
    this.#overlaps = overlaps;
  }

  /** Undefined stands for the requests that no route of the other side answers. */
  of(route: Route): (Route | undefined)[] {
    const { rule, folder } = route;
    const near = this.#neighbourhoodOf(route);
    const own = near.own.get(rule);
    if (!own) return [];
    const found: Route[] = [];
    charge(near.candidates.length * MEMBER_STEPS);
    for (const group of near.candidates) {
      group.hiddenAfter ??= hiddenAfter(group, near);
      if (group.hiddenAfter < own.place) continue;
      const { pattern, condition } = group.members[0].route.rule;
      if ((rule.condition || condition || folder.directives) && this.#overlaps.areDisjoint(rule.pattern, pattern))
        continue;
      charge(group.members.length * MEMBER_STEPS);
      for (const member of group.members) {
        const { route: candidate, key } = member;
        // If the same rule on this side comes before `route`, it takes every request that it matches away from `route`.
        if ((near.firstPlaces.get(key) ?? own.place) < own.place) continue;
        if (key === own.key) return [...found, candidate];
        if (!this.#areExclusive(own, member)) found.push(candidate);
      }
      if (this.#takesAll(group, own)) return found;
    }
    return [...found, undefined];
  }

  #neighbourhoodOf(route: Route): Neighbourhood {
    const prefix = prefixOf(route);
    const endsName = route.folder.directives !== undefined && prefix.length === route.folder.path.length;
    return internUpTo(MAX_NEIGHBOURHOODS, this.#neighbourhoods, `${endsName} ${prefix}`, () => {
      const own = new Map<Rule, Member>();
      const firstPlaces = new Map<number, number>();
      const firstGroups = new Map<number, Group>();
      for (const group of this.#groupsOf(this.#own, prefix, endsName)) {
        const { members } = group;
        const { paths } = members[0];
        if (!firstGroups.has(paths)) firstGroups.set(paths, group);
        for (const member of members) {
          const { route, place, key } = member;
          if (!own.has(route.rule)) own.set(route.rule, member);
          if (!firstPlaces.has(key)) firstPlaces.set(key, place);
        }
      }
      return { own, firstPlaces, firstGroups, candidates: this.#groupsOf(this.#other, prefix, endsName) };
    });
  }

  #groupsOf(routes: Routes, prefix: string, endsName: boolean): Group[] {
    const groups: Group[] = [];
    routes.overlapping(prefix, endsName).forEach((route, place, all) => {
      const { rule, folder } = route;
      const before = all[place - 1];
      const continues = before?.folder === folder && before.rule.condition && before.rule.pattern === rule.pattern;
      const group = continues ? groups.at(-1) : undefined;
      charge(group ? MEMBER_STEPS : MEMBER_STEPS + (rule.pattern.length >> 4));
      const paths =
        group?.members[0].paths ?? this.#numberOf(`${this.#numberOf(routes.patternOf(folder))} ${rule.pattern}`);
      const condition = this.#conditionNumbers.get(rule.condition) ?? this.#numberCondition(rule.condition);
      const member = { route, place, paths, condition, key: pairOf(paths, condition) };
      if (group) group.members.push(member);
      else groups.push({ members: [member], isExhaustive: undefined, hiddenAfter: undefined });
    });
    return groups;
  }

  #numberCondition(condition: Condition | undefined): number {
    const text = conditionText(condition);
    charge(text.length >> 2);
    const number = this.#numberOf(text);
    this.#conditionNumbers.set(condition, number);
    return number;
  }

  /** Whether no request meets both conditions. The same pairs of a variable's cases meet for each rule that reads it. */
  #areExclusive(a: Member, b: Member): boolean {
    const key = pairOf(a.condition, b.condition);
    let isExclusive = this.#exclusions.get(key);
    if (isExclusive === undefined) {
      const [first, second] = [a.route.rule.condition, b.route.rule.condition];
      isExclusive = first !== undefined && second !== undefined && areExclusive(first, second);
      this.#exclusions.set(key, isExclusive);
    }
    return isExclusive;
  }

  /** Whether a group of the other side applies to every request of a route. */
  #takesAll(group: Group, { route, paths }: Member): boolean {
    const { route: candidate, paths: others } = group.members[0];
    if (!prefixOf(route).startsWith(prefixOf(candidate)) || !isExhaustive(group)) return false;
    if (paths === others) return true;
    const missedPath = (): string | undefined => {
      // A natural path that the candidate misses settles the question far sooner than the automata do.
      const [sample] = naturalPaths(route.rule);
      if (sample !== undefined && !compilePattern(candidate.rule.pattern).exec(sample)) return sample;
      return shortestIn(intersect([this.#own.pathsOf(route)], [this.#other.pathsOf(candidate)]), this.#budget);
    };
    return intern(this.#inclusions, pairOf(paths, others), () => this.#budget.attempt(missedPath) === undefined);
  }
}

/** A different number for each pair (Cantor's), which makes a cheaper key than a text. */
function pairOf(a: number, b: number): number {
  return ((a + b) * (a + b + 1)) / 2 + b;
}

function isExhaustive(group: Group): boolean {
  group.isExhaustive ??= areExhaustive(group.members.map(({ route }) => route.rule.condition));
  return group.isExhaustive;
}

/** The own side has taken a group's requests once it has had each member, or its own answer to any client on those paths. */
function hiddenAfter({ members }: Group, { firstPlaces, firstGroups }: Neighbourhood): number {
  const byMembers = members.reduce((last, { key }) => Math.max(last, firstPlaces.get(key) ?? Infinity), 0);
  const twin = byMembers === Infinity ? firstGroups.get(members[0].paths) : undefined;
  return twin && isExhaustive(twin) ? (twin.members.at(-1) as Member).place : byMembers;
}
