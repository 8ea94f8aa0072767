import type { Finding } from "../checks/check.ts";
import type { KnownPurl } from "../checks/known-purls.ts";
import type { RunOptions } from "../checks/run.ts";
import type { Service } from "../formats/format.ts";
import { type Meter } from "../meter.ts";
import { type Tree } from "../model/tree.ts";
import { type OnCheck } from "./metered-checks.ts";
import type { Omitted } from "./omitted-rules.ts";
import type { People, Questions } from "./ownership/people.ts";
import { type Review } from "./review.ts";
export interface ReviewInput<State> extends Pick<RunOptions, "all"> {
    /** The result of merging the change. */
    readonly head: State;
    /** The tip of the branch that it goes into. Without it, everything in `head` is introduced. */
    readonly base?: State;
    /** Without them, ownership is not judged. */
    readonly people?: People;
    /** The PURLs that the monitor has seen. With them, the review says who depends on what changes. */
    readonly known?: readonly KnownPurl[];
    /** Files to check whether or not they changed. Without a base, no others are checked. */
    readonly named?: readonly string[];
    readonly onCheck?: OnCheck;
}
export declare function reviewChange({ head, base, ...rest }: ReviewInput<Tree>): Review;
interface TreeInput extends Omit<ReviewInput<Service>, "head"> {
    /** The `changedPaths` from the base to the head, where the caller has them already. */
    readonly changedFiles?: readonly string[];
    /** The projects that `readReached` left out of both sides. */
    readonly omitted?: Omitted;
}
/** Reads the head and reviews it. No `head` comes back where the change is too large to read. */
export declare function reviewTree(tree: Tree, input: TreeInput): {
    review: Review;
    head?: Service;
};
export declare function reviewServices(input: ReviewInput<Service>, meter?: Meter): Review;
/** Adds what was learnt by asking targets. It never changes the verdict. */
export declare function withAdvice(review: Review, advice: readonly Finding[]): Review;
export declare function questionsFor(base: Service, changed: readonly string[]): Questions;
/** The review that refuses a change of too many files. It needs neither tree to be read. */
export declare function refusalIfTooLarge(changedFiles: readonly string[], people?: People): Review | undefined;
export {};
