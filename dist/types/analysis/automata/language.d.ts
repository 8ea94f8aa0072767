import { type ByteSet } from "../../pattern/byte-set.ts";
import type { Literal } from "../../pattern/literal.ts";
import type { Budget } from "../budget.ts";
import { type Move, type State } from "./state.ts";
/** A regular set of byte strings, as the first state of a deterministic automaton. A byte with no move is refused. */
export interface Language extends State<Move<Language>> {
    /** Whether it holds the empty string. */
    readonly accepts: boolean;
    /** Set within the fixed start of a language: the bytes of its only move. */
    readonly fixedByte?: ByteSet;
}
export declare const NOTHING: Language;
export declare const EVERYTHING: Language;
/** The strings that are in every language of `all`, and in no language of `none`. */
export declare function intersect(all: readonly Language[], none?: readonly Language[]): Language;
/** The strings that have a byte of each set in turn, and then a member of `rest`. */
export declare function startingWith(sets: readonly ByteSet[], rest: () => Language): Language;
/** The language of an exact or prefix pattern, which needs no parser and no subsets. */
export declare function literalLanguage({ text, caseless, prefix }: Literal): Language;
/** A shortest member, as readable as can be. Undefined proves that there is none. */
export declare function shortestIn(language: Language, budget: Budget): string | undefined;
/** As `shortestIn` of their intersection, but much cheaper, since it builds no states and no example. */
export declare function shareAMember(first: Language, second: Language, budget: Budget): boolean;
/** False proves that no member starts with this prefix, in any case. Much cheaper than an intersection. */
export declare function mayStartWith(language: Language, literalPrefix: string, budget: Budget): boolean;
export declare function idsOf(states: readonly State<unknown>[]): string;
export declare function costOf(states: readonly State<unknown>[]): number;
