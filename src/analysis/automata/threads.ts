import { intern } from "../../cache.ts";
import { costOf, EVERYTHING, idsOf, type Language } from "./language.ts";
import type { PatternPosition, PositionMove } from "./positions.ts";
import { distinct, lazyState, type Move, partition, type State } from "./state.ts";
import { positionSets } from "./subsets.ts";

/**
 * One attempt of a backtracking matcher: a position, with the attempts that PCRE prefers to it. It is made only if they
 * all fail. So exactly one run of threads accepts each match, and that run has PCRE's captures.
 */
export interface Thread extends State<ThreadMove> {
  readonly position: PatternPosition;
  /** The rest of a subject for which an earlier attempt succeeds. */
  readonly rivals: Language;
  /** Set where the subject may end here and this attempt then wins: the slots recorded on the way out. */
  readonly ending?: readonly number[];
}

export interface ThreadMove extends Move<Thread>, Pick<PositionMove, "saves" | "routes"> {}

export function firstThread(start: PatternPosition): Thread {
  const languageFrom = positionSets();
  const known = new Map<string, Thread>();

  function threadOf(position: PatternPosition, preferred: readonly PatternPosition[]): Thread {
    return intern(known, `${position.id}/${idsOf(preferred)}`, () => {
      const rivals = languageFrom(preferred);
      const cost = (costOf(preferred) + position.cost) * Math.max(1, position.moves().length);
      const ending = rivals.accepts ? undefined : position.ending;
      return lazyState(cost, () => movesOf(position, preferred), { position, rivals, ending });
    });
  }

  function movesOf(position: PatternPosition, preferred: readonly PatternPosition[]): ThreadMove[] {
    const earlier = preferred.flatMap((rival) => rival.moves());
    const moves: ThreadMove[] = [];
    for (const way of position.moves()) {
      for (const cell of partition(way.set, earlier)) {
        const to = threadOf(way.to, distinct(cell.to));
        if (to.rivals !== EVERYTHING) moves.push({ set: cell.set, saves: way.saves, routes: way.routes, to });
      }
      earlier.push(way);
    }
    return moves;
  }

  return threadOf(start, []);
}
