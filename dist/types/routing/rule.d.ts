import type { Entry, Project } from "../config/project.ts";
/** One `RedirectMatch`, as Apache holds it after reading its configuration. */
export interface Rule {
    /** PCRE, searched for in the decoded path. It always compiles, and may be written inside quotes. */
    readonly pattern: string;
    /** Every path that matches starts with this, once its ASCII letters are in lower case. A byte string; may be empty. */
    readonly lead: string;
    readonly status: number;
    /** With `$0` to `$9` for groups. Absent for 404, 406 and 410. One that starts with `/` stays on the request's host. */
    readonly target?: string;
    /** The rule applies only if one of these holds. */
    readonly when?: readonly Condition[];
    readonly role: "entry" | "base" | "product" | "term" | "fallback";
    readonly file: string;
    readonly line: number;
    readonly project?: Project;
    /** Set on every rule of an entry. A negotiated entry has several, and its answers carry `Vary`. */
    readonly entry?: Entry;
    /** The line to write, for a rule from the hand-written `www/.htaccess`. */
    readonly directive?: string;
}
export type Condition = 
/** The Accept header names this media type or range, in any case, and not with `q=0`. */
{
    readonly kind: "accepts";
    readonly type: string;
}
/** There is an Accept header, and it is not empty. */
 | {
    readonly kind: "any-accept";
}
/** The User-Agent starts with `Mozilla/`. */
 | {
    readonly kind: "browser";
};
/** A folder of the document root, with the rules of its `.htaccess` file. */
export interface Folder {
    /** Its URL path with no final slash; empty for the root. */
    readonly path: string;
    /** The path of a link to it, such as `/obo/OBI`. */
    readonly alias?: string;
    readonly rules: readonly Rule[];
    /** Answers in and below it carry `Access-Control-Allow-Origin: *`. */
    readonly cors: boolean;
}
/** A request tries the rules of the deepest folder it maps to, then those of each parent. The first match answers. */
export interface Routing {
    /** By path. Holds the root, and every parent of a folder it holds. */
    readonly folders: ReadonlyMap<string, Folder>;
    /** From a link's path to its folder's. */
    readonly aliases: ReadonlyMap<string, string>;
    /** Scheme and host of the service, for targets that start with `/`. */
    readonly origin: string;
}
