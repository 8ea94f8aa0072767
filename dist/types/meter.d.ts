/** What a task gives in place of its result when it runs out of steps. */
export declare const UNFINISHED: unique symbol;
/**
 * Pays for work, and abandons the running task if it cannot. A step is about what the pattern matcher does for one byte.
 * Charge the same whether or not a cache that outlives the review has the result.
 */
export declare function charge(steps: number): void;
/** Pays for something that is built once and then kept, the first time that a meter's tasks use it. */
export declare function chargeOnce(key: string, steps: number): void;
/**
 * Does pure work only the first time that a meter's tasks ask for its key and input. The results go with the meter, so what a review
 * is charged does not depend on the reviews before it.
 */
export declare function rememberInReview<Result>(key: string | object, input: string, work: (input: string) => Result): Result;
/** Shares a number of steps among tasks that run one after another. */
export declare class Meter {
    #private;
    constructor(steps: number);
    /** `share` is the part of the remaining steps that the task may take, so that one costly task cannot starve the rest. */
    run<Result>(share: number, work: () => Result): Result | typeof UNFINISHED;
}
