import { ANY_BYTE } from "../pattern/byte-set.ts";
import { longestChain, loopsAmong, runsRejoin } from "./ambiguity.ts";
import type { Budget } from "./budget.ts";
import { idsOf, intersect, type Language, shortestIn } from "./language.ts";
import { type Position, startOf } from "./positions.ts";
import { intern, partition, reachable } from "./state.ts";
import { cannotFail, distinct } from "./subsets.ts";
import { firstThread } from "./threads.ts";

/** How the time that PCRE may need grows with the length of the path. */
export type Growth = "linear" | "quadratic" | "cubic or worse" | "exponential";

/** Bounded repeats can have as many ways as a loop has. On 8 KB, these many reach PCRE's match limit of ten million. */
const TOO_MANY_WAYS = 1000;
const TOO_MANY_QUADRATIC_WAYS = 100;
const RETRIES = 4;

export function growthOf(pattern: string, budget: Budget): Growth {
  const start = startOf(pattern);
  const positions = reachable(start, budget);
  if (loopsAmong(positions).some((loop) => runsRejoin(loop, budget))) return "exponential";
  const fallible = new Set(positions.filter((position) => !cannotFail(position)));
  const degree = longestChain(fallible, 2, budget) < 2 ? 1 : degreeInPcreOrder(pattern, budget);
  if (degree > 2) return "cubic or worse";
  const limit = degree === 2 ? TOO_MANY_QUADRATIC_WAYS : TOO_MANY_WAYS;
  if (positions.some(({ mostRoutes }) => mostRoutes >= limit)) return "exponential";
  if (runsRejoin(fallible, budget) && hasWays(start, limit, budget)) return "exponential";
  return degree === 2 ? "quadratic" : "linear";
}

/** Leaves out the ways that PCRE never tries, since an earlier one is sure to match: `(.+)/(.+)/(.+)` is linear. */
function degreeInPcreOrder(pattern: string, budget: Budget): number {
  const known = new Map<Language, boolean>();
  const mayFail = (rivals: Language): boolean =>
    intern(known, rivals, () => shortestIn(intersect([], [rivals]), budget) !== undefined);
  const tried = reachable(firstThread(pattern), budget).filter(({ rivals }) => mayFail(rivals));
  return longestChain(new Set(tried), 3, budget);
}

/** Searches for a text that leads to one place in `limit` ways, keeping for each set of places the text with the most. */
function hasWays(start: Position, limit: number, budget: Budget): boolean {
  const best = new Map<string, { total: number; tries: number }>();
  const pending = [new Map([[start, 1]])];
  for (const ways of pending) {
    const places = distinct([...ways.keys()]);
    if ([...ways].some(([place, count]) => count * place.mostRoutes >= limit)) return true;
    const total = [...ways.values()].reduce((sum, count) => sum + count, 0);
    const record = intern(best, idsOf(places), () => ({ total: 0, tries: 0 }));
    if (total <= record.total || record.tries++ >= RETRIES) continue;
    record.total = total;
    for (const place of places) budget.spend(place.cost);
    pending.push(...waysAfterAByte(ways));
  }
  return false;
}

function waysAfterAByte(ways: ReadonlyMap<Position, number>): Map<Position, number>[] {
  const moves = [...ways].flatMap(([place, count]) =>
    place.moves().map(({ set, to, routes }) => ({ set, to: { place: to, count: count * routes } })),
  );
  return partition(ANY_BYTE, moves).map(({ to }) => {
    const next = new Map<Position, number>();
    for (const { place, count } of to) next.set(place, (next.get(place) ?? 0) + count);
    return next;
  });
}
