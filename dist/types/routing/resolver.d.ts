import type { Tree } from "../config/tree.ts";
import type { Answer, Request } from "./request.ts";
/** An answer, and the line that decided it, if one did. */
export interface Decision extends Answer {
    readonly file?: string;
    readonly line?: number;
}
export type Resolver = (request: Request) => Decision;
/** A repository as a function. It shows the library's users nothing of the rules, which leaves those free to change. */
export declare function resolverOf(tree: Tree): Resolver;
