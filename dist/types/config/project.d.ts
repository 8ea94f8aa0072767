import type { Principal } from "./principal.ts";
/** Counted from 1. */
export interface Position {
    readonly line: number;
    readonly column: number;
}
export interface Located<T> extends Position {
    readonly value: T;
}
/** What could be read of one project file. Parts with faults are left out. Strings are trimmed and not yet decoded. */
export interface Project {
    readonly file: string;
    /** The file's path below the config folder, without `.yml`: `obi`, or `vocab/core` for a sub-path. */
    readonly id: string;
    /** The admins' file for the space that no project owns. */
    readonly shared: boolean;
    /** The URL path of its space, with no final slash. It follows from `id`, never from what the file claims. */
    readonly base: string;
    /** The file as text: decoded, with `\n` line ends and no byte-order mark. */
    readonly text: string;
    readonly idspace: Located<string>;
    readonly baseUrl?: Located<string>;
    readonly baseRedirect?: Located<string>;
    /** Answer `base` with a 301 to `base/`, as a web server does for a folder. */
    readonly trailingSlash?: Located<boolean>;
    /** The default of its entries, and how `base` itself is matched. */
    readonly caseSensitive: boolean;
    readonly cors?: Located<boolean>;
    readonly owners: readonly Located<Principal>[];
    readonly products: readonly Product[];
    readonly termBrowser?: Located<string>;
    readonly exampleTerms: readonly Located<string>[];
    readonly entries: readonly Entry[];
    readonly tests: readonly Test[];
}
export interface Product {
    readonly name: Located<string>;
    readonly target: Located<string>;
}
export type EntryKind = "exact" | "prefix" | "regex";
export interface Entry {
    readonly kind: EntryKind;
    /** A path below the project's base, or for `regex` a pattern on the whole path. */
    readonly source: Located<string>;
    /** Absent on a tombstone, and on a negotiated entry with no default. */
    readonly replacement?: Located<string>;
    readonly status: number;
    readonly caseSensitive: boolean;
    /** Empty unless the entry negotiates. */
    readonly branches: readonly Branch[];
    /**
     * What a negotiated entry gives a client that asks for none of its types:
     * its default, a 406, or whatever the entries after it say.
     */
    readonly otherwise: "default" | "not acceptable" | "continue";
    readonly tests: readonly Test[];
    readonly line: number;
    readonly endLine: number;
}
/** One choice of a negotiated entry. The first whose type the client names wins. */
export interface Branch {
    readonly accept: readonly Located<string>[];
    /** Also taken by any client whose User-Agent starts with `Mozilla/`. */
    readonly browsers: boolean;
    readonly replacement?: Located<string>;
    readonly status: number;
    readonly line: number;
}
export interface Test {
    readonly from: Located<string>;
    readonly to?: Located<string>;
    readonly accept?: string;
    readonly browser: boolean;
    /** Absent: the entry's status, or 302 for a test outside an entry. */
    readonly status?: number;
}
