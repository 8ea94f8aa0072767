import type { Finding } from "../checks/check.ts";
import type { Answer, Client } from "../routing/request.ts";
import type { Ownership } from "./ownership/ownership.ts";
export type Verdict = "ready" | "needs-approval" | "blocked";
/** All that is known of a change. Plain data, so it can cross from a worker. */
export interface Review {
    readonly verdict: Verdict;
    readonly findings: readonly Finding[];
    /** Absent without a base. */
    readonly impact?: Impact;
    /** The generated files that differ. */
    readonly diff: readonly FileDiff[];
    readonly changedFiles: readonly string[];
    /** Absent when no author was given, and ownership was not judged. */
    readonly ownership?: Ownership;
    /** How many of the repository's tests were run on the model. */
    readonly tests: number;
}
export interface Impact {
    readonly changes: readonly Change[];
    /** Why `changes` may be incomplete, one sentence a cause. Empty when it is proven complete. */
    readonly unproven: readonly string[];
}
/** A set of PURLs whose answer changes. */
export interface Change {
    readonly kind: "added" | "removed" | "retargeted";
    /** A regex that covers these PURLs. */
    readonly pattern: string;
    /** One of them, as it would be requested. */
    readonly example: string;
    /** The headers with which the example differs, where it takes some. */
    readonly client?: Client;
    readonly before: Answer;
    readonly after: Answer;
    /** The rule that answers now, or for a removal the one that did. */
    readonly file?: string;
    readonly line?: number;
}
export interface FileDiff {
    /** Below the document root. */
    readonly path: string;
    /** A unified diff. */
    readonly patch: string;
}
