import type { Route } from "../analysis/routes.ts";
import { type Service } from "../formats/format.ts";
import type { Scope } from "./check.ts";
/** The files of which some part could not be read. What else seems wrong with them may only follow from that. */
export declare function filesWithFaults(service: Service): Pick<ReadonlySet<string>, "has">;
/** The compiled rules of the files in scope. Those of the default home page are judged once, when it is read. */
export declare function routesIn(scope: Scope): readonly Route[];
/** One route for each pattern that somebody wrote as a regex. */
export declare function regexesIn(scope: Scope): Route[];
export interface Scopes {
    readonly head: Scope;
    readonly base?: Scope;
}
/**
 * The files to check on each side: those that changed, or with `all` every file. New settings can change what any file
 * means. The files in `named` are checked as well, and without a base they alone.
 */
export declare function scopesOf(head: Service, base: Service | undefined, changedFiles: readonly string[], all?: boolean, named?: readonly string[]): Scopes;
