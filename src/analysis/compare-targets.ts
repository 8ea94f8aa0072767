import { intern } from "../cache.ts";
import { NO_BYTE } from "../pattern/byte-set.ts";
import { EVERYTHING, idsOf, type Language, shortestIn } from "./automata/language.ts";
import { byReadability, completions, lazyState, type Move, reachable, type State, twoOf } from "./automata/state.ts";
import { type Output, restricted, type TargetTemplate, type Transducer, transducerOf } from "./automata/transducer.ts";
import { type Budget, Unprovable } from "./budget.ts";

export interface PatternTarget {
  readonly pattern: string;
  readonly template: TargetTemplate;
}

/** No group can hold it, so it keeps one group's text from passing for another's. */
const NOT_A_BYTE = "\u0100";

/** A pair of transducers that read the same path. */
interface Pair extends State<PairMove> {
  readonly left: Transducer;
  readonly right: Transducer;
  readonly accepts: boolean;
}

interface PairMove extends Move<Pair> {
  readonly left: Output;
  readonly right: Output;
}

/** The output that each side has and the other lacks. If both have some, the outputs can no longer be equal. */
type Delay = readonly [left: string, right: string];

/**
 * Paths to try, of those in `paths` that both patterns match. An empty list proves that the two targets are equal on all
 * of them. Otherwise the targets differ on one that is listed, unless they cannot be written in one pass.
 */
export function suspectPaths(left: PatternTarget, right: PatternTarget, paths: Language, budget: Budget): string[] {
  const whole = compare(left, right, paths, budget);
  if (whole) return whole;
  if (JSON.stringify(left.template.texts) !== JSON.stringify(right.template.texts)) {
    const any = shortestIn(paths, budget);
    return any === undefined ? [] : [any];
  }
  // With the same text around them, it is enough that the groups are equal one by one.
  return left.template.groups.flatMap((_, n) => {
    const suspects = compare(nthGroup(left, n), nthGroup(right, n), paths, budget);
    if (!suspects) throw new Unprovable();
    return suspects;
  });
}

/** True proves that the templates' groups are equal, one by one, on every path that both patterns match. */
export function copySameGroups(left: PatternTarget, right: PatternTarget, budget: Budget): boolean {
  const groupsOnly = ({ pattern, template: { texts, groups } }: PatternTarget): PatternTarget => ({
    pattern,
    template: { texts: texts.map(() => NOT_A_BYTE), groups },
  });
  return compare(groupsOnly(left), groupsOnly(right), EVERYTHING, budget)?.length === 0;
}

function nthGroup({ pattern, template }: PatternTarget, n: number): PatternTarget {
  return { pattern, template: { texts: ["", ""], groups: template.groups.slice(n, n + 1) } };
}

/**
 * Two transducers are equal exactly when, in each state that can still accept, one is ahead of the other by the same
 * text however it was reached, and by none at the end. Undefined where a rewriter is lost.
 */
function compare(left: PatternTarget, right: PatternTarget, paths: Language, budget: Budget): string[] | undefined {
  const start = firstPair(
    restricted(transducerOf(left.pattern, left.template), paths),
    transducerOf(right.pattern, right.template),
  );
  const pairs = reachable(start, budget);
  if (pairs.some((pair) => pair.accepts && (pair.left.lost || pair.right.lost))) return undefined;
  const endings = completions(pairs, (pair) => pair.accepts);
  const reached = new Map<Pair, { word: string; delay: Delay }>([[start, { word: "", delay: ["", ""] }]]);
  for (const [pair, { word, delay }] of reached) {
    if (pair.accepts && delay[0] + pair.left.closing !== delay[1] + pair.right.closing) return [word];
    for (const move of byReadability(pair.moves())) {
      const ending = endings.get(move.to);
      if (ending === undefined) continue;
      for (const byte of twoOf(move.set)) {
        const next = {
          word: word + byte,
          delay: cancel(delay[0] + written(move.left, byte), delay[1] + written(move.right, byte)),
        };
        if (next.delay[0] && next.delay[1]) return [next.word + ending];
        const first = intern(reached, move.to, () => next);
        if (first.delay[0] !== next.delay[0] || first.delay[1] !== next.delay[1])
          return [first.word + ending, next.word + ending];
      }
    }
  }
  return [];
}

function firstPair(firstLeft: Transducer, firstRight: Transducer): Pair {
  const known = new Map<string, Pair>();

  function pairOf(left: Transducer, right: Transducer): Pair {
    return intern(known, idsOf([left, right]), () =>
      lazyState(left.cost + right.cost, () => [...movesOf(left, right)], {
        left,
        right,
        accepts: left.closing !== undefined && right.closing !== undefined,
      }),
    );
  }

  function* movesOf(lefts: Transducer, rights: Transducer): Iterable<PairMove> {
    for (const left of lefts.moves()) {
      for (const right of rights.moves()) {
        const set = left.set & right.set;
        if (set !== NO_BYTE) yield { set, left, right, to: pairOf(left.to, right.to) };
      }
    }
  }

  return pairOf(firstLeft, firstRight);
}

function written({ text, copies }: Output, byte: string): string {
  return copies ? text + byte : text;
}

function cancel(left: string, right: string): Delay {
  let shared = 0;
  while (shared < left.length && left[shared] === right[shared]) shared++;
  return [left.slice(shared), right.slice(shared)];
}
