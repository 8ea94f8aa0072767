import type { Finding } from "../checks/check.ts";
import { type RunOptions } from "../checks/run.ts";
import { type Tree } from "../config/tree.ts";
import { type Service } from "../routing/service.ts";
import type { People, Questions } from "./ownership/people.ts";
import type { Review } from "./review.ts";
export interface ReviewInput<State> extends Pick<RunOptions, "all"> {
    /** The result of merging the change. */
    readonly head: State;
    /** The tip of the branch that it goes into. Without it, everything in `head` is introduced. */
    readonly base?: State;
    /** Without them, ownership is not judged. */
    readonly people?: People;
}
export declare function reviewChange({ head, base, ...rest }: ReviewInput<Tree>): Review;
export declare function reviewServices({ head, base, people, all }: ReviewInput<Service>): Review;
/** Adds what was learnt by asking targets. It never changes the verdict. */
export declare function withAdvice(review: Review, advice: readonly Finding[]): Review;
export declare function questionsFor(base: Service, head: Tree): Questions;
