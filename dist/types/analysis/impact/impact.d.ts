import { Meter } from "../../meter.ts";
import { type Answer, type Client } from "../../model/request.ts";
import { type Routing } from "../../model/routing.ts";
import { type Preview } from "./preview.ts";
export interface Impact {
    readonly changes: readonly Change[];
    /** Why `changes` may be incomplete, one sentence a cause. Empty when it is proven complete. */
    readonly unproven: readonly string[];
    /** What the PURLs of each new namespace answer. Absent where the changes say it as well. */
    readonly previews?: readonly Preview[];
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
    /** The names of the panel's clients that get these two answers for the example, where it matters who asks. */
    readonly clients?: readonly string[];
    readonly before: Answer;
    readonly after: Answer;
    /** The rule that answers now, or for a removal the one that did. */
    readonly file?: string;
    readonly line?: number;
    /** Set where it is proven to affect only paths that nobody would ask for. */
    readonly incidental?: true;
}
/** Compares two services as functions from a request to an answer. docs/internals.md describes the method. */
export declare function impactOf(base: Routing, head: Routing, meter?: Meter): Impact;
