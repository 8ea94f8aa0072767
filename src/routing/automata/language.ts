import { ANY_BYTE, NO_BYTE } from "../pattern/byte-set.ts";
import type { Budget } from "./budget.ts";
import { byReadability, intern, lazyState, type Move, partition, readableByte, type State } from "./state.ts";

/** A regular set of byte strings, as the first state of a deterministic automaton. A byte with no move is refused. */
export interface Language extends State<Move<Language>> {
  /** Whether it holds the empty string. */
  readonly accepts: boolean;
}

export const NOTHING: Language = { ...lazyState(1, () => []), accepts: false };
export const EVERYTHING: Language = { ...lazyState(1, () => [{ set: ANY_BYTE, to: EVERYTHING }]), accepts: true };

/** The strings that are in every language of `all`, and in no language of `none`. */
export function intersect(all: readonly Language[], none: readonly Language[] = []): Language {
  const known = new Map<string, Language>();

  function stateOf(required: readonly Language[], excluded: readonly Language[]): Language {
    const all = required.filter((language) => language !== EVERYTHING);
    const none = excluded.filter((language) => language !== NOTHING);
    if (all.includes(NOTHING) || none.some((language) => language === EVERYTHING || all.includes(language)))
      return NOTHING;
    if (none.length === 0 && all.length < 2) return all[0] ?? EVERYTHING;
    return intern(known, `${idsOf(all)}/${idsOf(none)}`, () => ({
      ...lazyState(costOf(all) + costOf(none), () => movesOf(all, none)),
      accepts: all.every((language) => language.accepts) && !none.some((language) => language.accepts),
    }));
  }

  function movesOf(all: readonly Language[], none: readonly Language[]): Move<Language>[] {
    const possible = all.reduce((set, language) => set & bytesOf(language), ANY_BYTE);
    const moves = [...all, ...none].flatMap((language) => language.moves());
    return partition(possible, moves)
      .map(({ set, to }) => ({ set, to: stateOf(to.slice(0, all.length), to.slice(all.length)) }))
      .filter(({ to }) => to !== NOTHING);
  }

  return stateOf(all, none);
}

/** A shortest member, as readable as can be. Undefined proves that there is none. */
export function shortestIn(language: Language, budget: Budget): string | undefined {
  const words = new Map([[language, ""]]);
  for (const [state, word] of words) {
    if (state.accepts) return word;
    budget.spend(state.cost);
    for (const { set, to } of byReadability(state.moves())) if (!words.has(to)) words.set(to, word + readableByte(set));
  }
  return undefined;
}

export function idsOf(states: readonly State<unknown>[]): string {
  return states.map((state) => state.id).join();
}

export function costOf(states: readonly State<unknown>[]): number {
  return states.reduce((sum, state) => sum + state.cost, 0);
}

function bytesOf(language: Language): bigint {
  return language.moves().reduce((bytes, { set }) => bytes | set, NO_BYTE);
}
