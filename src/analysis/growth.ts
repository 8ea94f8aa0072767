import { intern } from "../cache.ts";
import { ANY_BYTE, NO_BYTE } from "../pattern/byte-set.ts";
import { parse } from "../pattern/parse.ts";
import { anyText, choice, contains, type Lookaround, type Syntax, sequence, withChildren } from "../pattern/syntax.ts";
import { longestChain, loopsAmong, runsRejoin } from "./automata/ambiguity.ts";
import { idsOf, intersect, type Language, shortestIn } from "./automata/language.ts";
import { isCovered, type PatternPosition } from "./automata/positions.ts";
import { distinct, partition, reachable } from "./automata/state.ts";
import { cannotFail, startOf } from "./automata/subsets.ts";
import { firstThread } from "./automata/threads.ts";
import { type Budget, Unprovable } from "./budget.ts";

/** How the time that PCRE may need grows with the length of the path. */
export type Growth = "linear" | "quadratic" | "cubic or worse" | "exponential";

/**
 * Bounded repeats can backtrack as much as a loop. On a path of 8 KB, this many ways reach PCRE's match limit of ten
 * million.
 */
const TOO_MANY_WAYS = 1000;
const TOO_MANY_QUADRATIC_WAYS = 100;
const RETRIES = 4;

const FAIL: Syntax = { kind: "byte", set: NO_BYTE };

/** Outside the basic subset it gives an upper bound, and throws `Unprovable` unless that bound is harmless. */
export function growthOf(pattern: string, budget: Budget): Growth {
  const { syntax } = parse(pattern);
  if (!contains(syntax, ({ kind }) => kind === "look" || kind === "atomic" || kind === "backreference"))
    return growthFrom(startOf(syntax), budget);
  const covered = !contains(syntax, (node) => !isCovered(node) || rescans(node));
  // A loosened pattern may match where the real one fails and backtracks, so it is made to fail always.
  const bound = growthFrom(startOf(covered ? withLookaroundWork(syntax) : sequence(loosened(syntax), FAIL)), budget);
  if (bound !== "linear" && bound !== "quadratic") throw new Unprovable();
  return bound;
}

/** A loop in a lookaround in a loop, which is slow even where the pattern is sure to match. */
function rescans(node: Syntax): boolean {
  const isLoop = (part: Syntax): boolean => part.kind === "repeat" && part.max === Infinity;
  return isLoop(node) && contains(node, (part) => part.kind === "look" && contains(part, isLoop));
}

/** Puts a failing copy of its body before each lookaround, so that the steps which PCRE takes inside it are counted. */
function withLookaroundWork(node: Syntax): Syntax {
  if (node.kind === "look") return choice(workOf(node), node);
  return withChildren(node, withLookaroundWork);
}

/** A pattern of the basic subset that can take every step that this one can. */
function loosened(node: Syntax): Syntax {
  if (node.kind === "look") return choice(workOf(node), sequence());
  if (node.kind === "atomic") return loosened(node.body);
  return node.kind === "backreference" ? anyText(false) : withChildren(node, loosened);
}

function workOf({ body }: Lookaround): Syntax {
  return sequence(loosened(body), FAIL);
}

function growthFrom(start: PatternPosition, budget: Budget): Growth {
  const positions = reachable(start, budget);
  if (positions.every(hasOneWay)) return "linear";
  if (loopsAmong(positions).some((loop) => runsRejoin(loop, budget))) return "exponential";
  const fallible = new Set(positions.filter((position) => !cannotFail(position)));
  const degree = longestChain(fallible, 2, budget) < 2 ? 1 : degreeInPcreOrder(start, budget);
  if (degree > 2) return "cubic or worse";
  const limit = degree === 2 ? TOO_MANY_QUADRATIC_WAYS : TOO_MANY_WAYS;
  if (positions.some(({ maxRoutes }) => maxRoutes >= limit)) return "exponential";
  if (runsRejoin(fallible, budget) && hasWays(start, limit, budget)) return "exponential";
  return degree === 2 ? "quadratic" : "linear";
}

/** Whether no byte can be read from here in two ways. Many patterns are so throughout, as `^([^/]+)/([^/]+)$` is. */
function hasOneWay(position: PatternPosition): boolean {
  let read = NO_BYTE;
  for (const { set } of position.moves()) {
    if ((read & set) !== NO_BYTE) return false;
    read |= set;
  }
  return position.maxRoutes === 1;
}

/** Leaves out the ways that PCRE never tries, since an earlier one is sure to match: `(.+)/(.+)/(.+)` is linear. */
function degreeInPcreOrder(start: PatternPosition, budget: Budget): number {
  const known = new Map<Language, boolean>();
  const mayFail = (rivals: Language): boolean =>
    intern(known, rivals, () => shortestIn(intersect([], [rivals]), budget) !== undefined);
  const tried = reachable(firstThread(start), budget).filter(({ rivals }) => mayFail(rivals));
  return longestChain(new Set(tried), 3, budget);
}

/** Searches for a text that leads to one place in `limit` ways, keeping for each set of places the text with the most. */
function hasWays(start: PatternPosition, limit: number, budget: Budget): boolean {
  const best = new Map<string, { total: number; tries: number }>();
  const pending = [new Map([[start, 1]])];
  for (const ways of pending) {
    const places = distinct([...ways.keys()]);
    if ([...ways].some(([place, count]) => count * place.maxRoutes >= limit)) return true;
    const total = [...ways.values()].reduce((sum, count) => sum + count, 0);
    const record = intern(best, idsOf(places), () => ({ total: 0, tries: 0 }));
    if (total <= record.total || record.tries++ >= RETRIES) continue;
    record.total = total;
    for (const place of places) budget.spend(place.cost);
    pending.push(...waysAfterAByte(ways));
  }
  return false;
}

function waysAfterAByte(ways: ReadonlyMap<PatternPosition, number>): Map<PatternPosition, number>[] {
  const moves = [...ways].flatMap(([place, count]) =>
    place.moves().map(({ set, to, routes }) => ({ set, to: { place: to, count: count * routes } })),
  );
  return partition(ANY_BYTE, moves).map(({ to }) => {
    const next = new Map<PatternPosition, number>();
    for (const { place, count } of to) next.set(place, (next.get(place) ?? 0) + count);
    return next;
  });
}
