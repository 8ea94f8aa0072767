import type { Rule } from "./rule.ts";
/** The headers that negotiation reads. */
export interface Client {
    readonly accept?: string;
    readonly userAgent?: string;
}
export interface Request extends Client {
    /** As on the request line: percent-encoded, with any query. */
    readonly path: string;
    /** Scheme and host that were asked, where they are not the service's own. */
    readonly origin?: string;
}
export interface Answer {
    readonly status: number;
    /** A byte string, as HTTP clients read a header. */
    readonly location?: string;
}
export interface Resolution extends Answer {
    /** Absent when no rule matched, or Apache refused the request before trying any. */
    readonly rule?: Rule;
}
/** What `browser: true` in a test sends. */
export declare const BROWSER_USER_AGENT = "Mozilla/5.0 (compatible; purl-steward)";
export declare function sameAnswer(a: Answer, b: Answer): boolean;
