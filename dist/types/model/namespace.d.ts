import type { Located } from "./problem.ts";
/** The PURLs below one path, which one file defines and one group of people owns. */
export interface Namespace {
    /** Its path below the root: `obi`, or `vocab/core` for a sub-path. */
    readonly id: string;
    /** Its name as people write it, which may differ from `id` in case. */
    readonly idspace: Located<string>;
    /** Its URL path, with no final slash. It follows from where the file lies, never from what the file claims. */
    readonly base: string;
    /** Whether this is the admins' file for the paths that no other namespace owns. */
    readonly shared: boolean;
    /** The file that holds its rules. */
    readonly file: string;
    /** That file as text, with `\n` line ends and no byte-order mark. */
    readonly text: string;
    readonly owners: readonly Located<Principal>[];
    /** The tests that are written for the whole file, and not under one rule. */
    readonly tests: readonly Test[];
    readonly waivers: readonly Waiver[];
}
/** A request that a file lists, with the answer that it must get. */
export interface Test {
    /** A path below the namespace's base. */
    readonly from: Located<string>;
    readonly to?: Located<string>;
    readonly accept?: string;
    readonly browser: boolean;
    /** The name of a client of the panel, whose headers are sent. `accept` replaces its Accept. */
    readonly client?: string;
    /** Where it is absent, the status is that of the rule under which the test is written, or else 302. */
    readonly status?: number;
}
/** A comment such as `# purl-steward: allow prefix-slash: the tag follows`. */
export interface Waiver {
    readonly line: number;
    /** The ids of the checks that it names. Empty where the comment addresses us and is not in that form. */
    readonly checks: readonly string[];
    /** Empty where none is given, and then nothing is waived. */
    readonly reason: string;
    /** The first and last line of the findings that it can waive. */
    readonly covers: readonly [first: number, last: number];
}
/** Whether a namespace lies inside another, as a sub-path does. */
export declare function isBelow(namespace: Namespace, parent: Namespace): boolean;
/** The ids above a sub-path, nearest first. */
export declare function ancestorsOf(id: string): string[];
export declare function linesOf(namespace: Namespace): readonly string[];
/** Someone named as an owner or admin. */
export type Principal = {
    readonly kind: "user";
    readonly login: string;
    readonly id?: number;
} | {
    readonly kind: "team";
    readonly slug: string;
};
/** How files spell one: `login`, `org/team` (either with a leading `@`), or a login pinned to its numeric id. */
export type WrittenPrincipal = string | number | {
    readonly login: string | number;
    readonly id?: number;
};
export declare function principalOf(written: WrittenPrincipal): Principal;
export declare function nameOf(principal: Principal): string;
