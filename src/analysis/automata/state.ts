import { intern } from "../../cache.ts";
import { type ByteSet, NO_BYTE, readabilityRank, readableByte, single } from "../../pattern/byte-set.ts";
import type { Budget } from "../budget.ts";

export interface Move<To> {
  readonly set: ByteSet;
  readonly to: To;
}

/** A state of an automaton that is built only as far as it is walked. */
export interface State<M> {
  readonly id: number;
  /** Roughly the steps that `moves` takes, to be spent before calling it. */
  readonly cost: number;
  moves(): readonly M[];
}

let states = 0;

export function newStateId(): number {
  return states++;
}

class LazyState<M> implements State<M> {
  readonly id = newStateId();
  readonly cost: number;
  #moves: readonly M[] | (() => readonly M[]);

  constructor(cost: number, expand: () => readonly M[]) {
    this.cost = cost;
    this.#moves = expand;
  }

  moves(): readonly M[] {
    if (typeof this.#moves === "function") this.#moves = this.#moves();
    return this.#moves;
  }
}

export function lazyState<M, Facts extends object>(
  cost: number,
  expand: () => readonly M[],
  facts: Facts,
): State<M> & Facts {
  return Object.assign(new LazyState(cost, expand), facts);
}

/** Splits `within` into the sets of bytes that the moves treat alike, each with the states that it leads to. */
export function partition<To>(within: ByteSet, moves: Iterable<Move<To>>): Move<To[]>[] {
  const cells: { set: ByteSet; to: To[] }[] = within === NO_BYTE ? [] : [{ set: within, to: [] }];
  for (const move of moves) {
    for (let index = 0, count = cells.length; index < count; index++) {
      const cell = cells[index] as (typeof cells)[number];
      const shared = cell.set & move.set;
      if (shared === NO_BYTE) continue;
      if (shared !== cell.set) cells.push({ set: cell.set ^ shared, to: [...cell.to] });
      cell.set = shared;
      cell.to.push(move.to);
      if (shared === move.set) break;
    }
  }
  return cells;
}

/** Without repeats and sorted by id, so that equal sets have equal keys. */
export function distinct<S extends State<unknown>>(states: readonly S[]): readonly S[] {
  return states.length < 2 ? states : [...new Set(states)].sort((a, b) => a.id - b.id);
}

/** Every state that `start` leads to, nearest first. */
export function reachable<S extends State<Move<S>>>(start: S, budget: Budget): S[] {
  const found = new Set([start]);
  for (const state of found) {
    budget.spend(state.cost);
    for (const move of state.moves()) found.add(move.to);
  }
  return [...found];
}

/** For each of the states that can reach a goal, a shortest word that takes it there. */
export function completions<S extends State<Move<S>>>(
  states: readonly S[],
  isGoal: (state: S) => boolean,
): Map<S, string> {
  const arrivals = new Map<S, Move<S>[]>();
  for (const from of states)
    for (const { set, to } of from.moves()) intern(arrivals, to, () => []).push({ set, to: from });
  const words = new Map(states.filter(isGoal).map((state) => [state, ""]));
  for (const [state, word] of words) {
    for (const { set, to } of byReadability(arrivals.get(state) ?? [])) {
      if (!words.has(to)) words.set(to, readableByte(set) + word);
    }
  }
  return words;
}

/** Up to two bytes of the set. If both give the same output, the output does not depend on the byte. */
export function twoOf(set: ByteSet): string[] {
  const first = readableByte(set);
  const rest = set ^ single(first.charCodeAt(0));
  return rest === NO_BYTE ? [first] : [first, readableByte(rest)];
}

export function byReadability<M extends Move<unknown>>(moves: readonly M[]): readonly M[] {
  if (moves.length < 2) return moves;
  const ranked = moves.map((move) => ({ move, rank: readabilityRank(move.set) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ move }) => move);
}
