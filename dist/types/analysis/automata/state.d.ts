import { type ByteSet } from "../../pattern/byte-set.ts";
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
export declare function newStateId(): number;
export declare function lazyState<M, Facts extends object>(cost: number, expand: () => readonly M[], facts: Facts): State<M> & Facts;
/** Splits `within` into the sets of bytes that the moves treat alike, each with the states that it leads to. */
export declare function partition<To>(within: ByteSet, moves: Iterable<Move<To>>): Move<To[]>[];
/** Without repeats and sorted by id, so that equal sets have equal keys. */
export declare function distinct<S extends State<unknown>>(states: readonly S[]): readonly S[];
/** Every state that `start` leads to, nearest first. */
export declare function reachable<S extends State<Move<S>>>(start: S, budget: Budget): S[];
/** For each of the states that can reach a goal, a shortest word that takes it there. */
export declare function completions<S extends State<Move<S>>>(states: readonly S[], isGoal: (state: S) => boolean): Map<S, string>;
/** Up to two bytes of the set. If both give the same output, the output does not depend on the byte. */
export declare function twoOf(set: ByteSet): string[];
export declare function byReadability<M extends Move<unknown>>(moves: readonly M[]): readonly M[];
