import { intern } from "../../cache.ts";
import { ANY_BYTE, type ByteSet, inAnyCase, NO_BYTE, readableByte, single } from "../../pattern/byte-set.ts";
import type { Literal } from "../../pattern/literal.ts";
import type { Budget } from "../budget.ts";
import { byReadability, lazyState, type Move, newStateId, partition, type State } from "./state.ts";

/** A regular set of byte strings, as the first state of a deterministic automaton. A byte with no move is refused. */
export interface Language extends State<Move<Language>> {
  /** Whether it holds the empty string. */
  readonly accepts: boolean;
  /** Set within the fixed start of a language: the bytes of its only move. */
  readonly fixedByte?: ByteSet;
}

function newLanguage(cost: number, accepts: boolean, expand: () => readonly Move<Language>[]): Language {
  return lazyState(cost, expand, { accepts });
}

export const NOTHING: Language = newLanguage(1, false, () => []);
export const EVERYTHING: Language = newLanguage(1, true, () => [{ set: ANY_BYTE, to: EVERYTHING }]);
const EMPTY_STRING = newLanguage(1, true, () => []);

/** The languages that a state of an intersection stands for. */
interface Parts {
  readonly all: readonly Language[];
  readonly none: readonly Language[];
}

/** The strings that are in every language of `all`, and in no language of `none`. */
export function intersect(all: readonly Language[], none: readonly Language[] = []): Language {
  // An intersection of intersections would build a state in each of them for every byte.
  const required = all.flatMap((language) => (language instanceof Intersection ? language.all : language));
  const excluded = all.flatMap((language) => (language instanceof Intersection ? language.none : []));
  return stateOf({ all: [...new Set(required)], none: [...excluded, ...none] }, new Map());
}

function stateOf(parts: Parts, known: Map<string, Language>): Language {
  const all: Language[] = [];
  const none: Language[] = [];
  for (const language of parts.all) {
    if (language === NOTHING) return NOTHING;
    if (language !== EVERYTHING) all.push(language);
  }
  for (const language of parts.none) {
    if (language === EVERYTHING || all.includes(language)) return NOTHING;
    if (language !== NOTHING) none.push(language);
  }
  if (none.length === 0 && all.length < 2) return all[0] ?? EVERYTHING;
  return intern(known, `${idsOf(all)}/${idsOf(none)}`, () => new Intersection(all, none, known));
}

/** A class, because proofs make these by the thousand. */
class Intersection implements Language, Parts {
  readonly id = newStateId();
  readonly cost: number;
  readonly accepts: boolean;
  readonly #known: Map<string, Language>;
  #moves: Move<Language>[] | undefined;

  constructor(
    readonly all: readonly Language[],
    readonly none: readonly Language[],
    known: Map<string, Language>,
  ) {
    this.cost = costOf(all) + costOf(none);
    this.accepts = all.every(accepts) && !none.some(accepts);
    this.#known = known;
  }

  moves(): readonly Move<Language>[] {
    if (this.#moves) return this.#moves;
    const excluding: Move<Language>[] = [];
    for (const language of this.none) for (const move of language.moves()) excluding.push(move);
    const moves: Move<Language>[] = [];
    for (const { set: within, to: all } of jointMoves(this.all)) {
      for (const { set, to: none } of partition(within, excluding)) {
        const to = stateOf({ all, none }, this.#known);
        if (to !== NOTHING) moves.push({ set, to });
      }
    }
    this.#moves = moves;
    return moves;
  }
}

function accepts(language: Language): boolean {
  return language.accepts;
}

/** The sets of bytes on which each of the languages has a move, with the states that they lead to. */
function jointMoves(languages: readonly Language[]): Move<Language[]>[] {
  let cells: Move<Language[]>[] = [{ set: ANY_BYTE, to: [] }];
  for (const language of languages) {
    const narrower: Move<Language[]>[] = [];
    for (const cell of cells) {
      for (const move of language.moves()) {
        const set = cell.set & move.set;
        if (set === NO_BYTE) continue;
        // No other move of a deterministic automaton can share a byte with one that takes the whole cell.
        const isWhole = set === cell.set;
        const to = isWhole ? cell.to : cell.to.slice();
        to.push(move.to);
        narrower.push({ set, to });
        if (isWhole) break;
      }
    }
    cells = narrower;
  }
  return cells;
}

/** The strings that have a byte of each set in turn, and then a member of `rest`. */
export function startingWith(sets: readonly ByteSet[], rest: () => Language): Language {
  function from(index: number): Language {
    const set = sets[index];
    if (set === undefined) return rest();
    return lazyState(1, () => [{ set, to: from(index + 1) }], { accepts: false, fixedByte: set });
  }
  return from(0);
}

/** Reads the fixed start of an intersection, which is most of a typical search, without building a state for each byte. */
function pastFixedStart(language: Language, budget: Budget): [start: ByteSet[], rest: Language] {
  if (!(language instanceof Intersection)) return [[], language];
  let { all, none } = language;
  const start: ByteSet[] = [];
  for (let set = fixedByteOf(all); set !== undefined; set = fixedByteOf(all)) {
    budget.spend(costOf(all) + costOf(none));
    const required = statesAfter(all, set);
    if (required && required.length < all.length) return [[], NOTHING];
    const excluded = statesAfter(none, set);
    if (!required || !excluded) break;
    all = required;
    none = excluded;
    start.push(set);
  }
  return [start, start.length === 0 ? language : intersect(all, none)];
}

function fixedByteOf(languages: readonly Language[]): ByteSet | undefined {
  return languages.find(({ fixedByte }) => fixedByte !== undefined)?.fixedByte;
}

/** Leaves out those that refuse the bytes. Undefined where one of the languages does not treat them all alike. */
function statesAfter(languages: readonly Language[], set: ByteSet): Language[] | undefined {
  const states: Language[] = [];
  for (const language of languages) {
    const moves = language.moves();
    const move = language.fixedByte === set ? moves[0] : moves.find((each) => (each.set & set) !== NO_BYTE);
    if (move && move.set !== set && (move.set & set) !== set) return undefined;
    if (move) states.push(move.to);
  }
  return states;
}

/** The language of an exact or prefix pattern, which needs no parser and no subsets. */
export function literalLanguage({ text, caseless, prefix }: Literal): Language {
  const sets = Array.from(text, (byte) => single(byte.charCodeAt(0)));
  return startingWith(caseless ? sets.map(inAnyCase) : sets, () => (prefix ? EVERYTHING : EMPTY_STRING));
}

/** A shortest member, as readable as can be. Undefined proves that there is none. */
export function shortestIn(language: Language, budget: Budget): string | undefined {
  const [start, rest] = pastFixedStart(language, budget);
  const arrivals = new Map<Language, Move<Language> | undefined>([[rest, undefined]]);
  for (const state of arrivals.keys()) {
    if (state.accepts) {
      let word = "";
      for (let back = arrivals.get(state); back; back = arrivals.get(back.to)) word = readableByte(back.set) + word;
      return start.map((set) => readableByte(set)).join("") + word;
    }
    budget.spend(state.cost);
    for (const { set, to } of byReadability(state.moves())) if (!arrivals.has(to)) arrivals.set(to, { set, to: state });
  }
  return undefined;
}

/** As `shortestIn` of their intersection, but much cheaper, since it builds no states and no example. */
export function shareAMember(first: Language, second: Language, budget: Budget): boolean {
  const seen = new Set<string>();
  const pending = [first, second];
  for (let at = 0; at < pending.length; at += 2) {
    const left = pending[at] as Language;
    const right = pending[at + 1] as Language;
    if (left.accepts && right.accepts) return true;
    budget.spend(left.cost + right.cost);
    for (const one of left.moves()) {
      for (const other of right.moves()) {
        if (one.set !== other.set && (one.set & other.set) === NO_BYTE) continue;
        const pair = `${one.to.id} ${other.to.id}`;
        if (seen.has(pair)) continue;
        seen.add(pair);
        pending.push(one.to, other.to);
      }
    }
  }
  return false;
}

/** False proves that no member starts with this prefix, in any case. Much cheaper than an intersection. */
export function mayStartWith(language: Language, literalPrefix: string, budget: Budget): boolean {
  let states = [language];
  for (let index = 0; index < literalPrefix.length && states.length > 0; index++) {
    budget.spend(costOf(states));
    const bytes = inAnyCase(single(literalPrefix.charCodeAt(index)));
    const next = new Set<Language>();
    for (const state of states) for (const { set, to } of state.moves()) if ((set & bytes) !== NO_BYTE) next.add(to);
    states = [...next];
  }
  return states.length > 0;
}

export function idsOf(states: readonly State<unknown>[]): string {
  let ids = "";
  for (const { id } of states) ids += ids === "" ? id : `,${id}`;
  return ids;
}

export function costOf(states: readonly State<unknown>[]): number {
  return states.reduce(addCost, 0);
}

function addCost(sum: number, { cost }: State<unknown>): number {
  return sum + cost;
}
