import type { Condition } from "./condition.ts";
import type { Namespace, Test } from "./namespace.ts";
import type { Located } from "./problem.ts";
/** What every format is compiled to, and all that the proofs and most checks see. The first rule that applies answers. */
export interface Rule {
    /** PCRE, searched for in the whole decoded path. It always compiles. */
    readonly pattern: string;
    /** Every path that matches starts with this, once its ASCII letters are in lower case. A byte string; may be empty. */
    readonly literalPrefix: string;
    /** What else must hold of the request. */
    readonly condition?: Condition;
    readonly action: Action;
    readonly origin: Origin;
}
export interface Action {
    readonly status: number;
    /** With `$0` to `$9` for groups. Absent unless it redirects. One that starts with `/` stays on the request's host. */
    readonly target?: string;
    /** Which parts of the filled-in target Apache percent-encodes. By default its path, as `RedirectMatch` does. */
    readonly escape?: "path" | "path and query" | "groups" | "nothing";
    /** What becomes of the request's query. By default it is passed on unless the target has one of its own. */
    readonly query?: "append" | "discard";
    /** Set where a query chooses a project file's rule. The target is then encoded already, and may hold these `{name}`s. */
    readonly values?: QueryValues;
    /**
     * Set where `status` and `target` are only the first step, as after an internal rewrite. It spells out everything
     * else that the answer depends on, so two actions that are equal in it too give the same answers.
     */
    readonly dependsOn?: string | LazyText;
}
/** A text that is worked out when it is first compared or printed, because that means reading other folders' files. */
export declare class LazyText {
    #private;
    constructor(spell: () => string);
    toString(): string;
    toJSON(): string;
}
/** For each `{name}` of a target, a PCRE on the query whose first group is the value. */
export type QueryValues = Readonly<Record<string, string>>;
/** Where a rule comes from, which is all that a check needs in order to speak of it and to offer a fix. */
export interface Origin {
    readonly file: string;
    readonly line: number;
    /** `home` is the settings' default home page. `server` is what Apache does unasked, such as listing a folder or adding its slash. */
    readonly role: "entry" | "base" | "product" | "term" | "home" | "fallback" | "server";
    readonly namespace?: Namespace;
    /** The rules that one written entry compiles to share this object. */
    readonly paths: WrittenPaths;
    /** The target as the file spells it. */
    readonly target?: Located<string>;
    /** Its author wrote its condition, as opposed to one that compiling adds for the remaining clients. */
    readonly isChoice?: boolean;
    /** It answers only paths that nobody publishes: a README, an `.htaccess`, or a name that MultiViews completes. */
    readonly isIncidental?: boolean;
    /** Apache gives this answer by itself, so `file` and `line` only stand for the folder. */
    readonly isUnwritten?: boolean;
    /** The whole line, where the file is written in Apache's own syntax. */
    readonly directive?: string;
}
/** The paths that a rule was written for, as its file has them. */
export interface WrittenPaths {
    readonly kind: "exact" | "prefix" | "regex";
    /** The whole path, percent-encoded, or for `regex` the pattern. */
    readonly text: string;
    readonly line: number;
    /** The lines of the whole entry, where it has several. */
    readonly span?: readonly [first: number, last: number];
    /** The answer for these paths depends on the client. */
    readonly negotiated?: boolean;
    /** Paths that the file promises this rule will answer. Each is a test, which by default is on the rule's line. */
    readonly promised?: readonly {
        readonly path: string;
        readonly line?: number;
    }[];
    readonly tests: readonly Test[];
    /** The status that those tests expect where none of the entry's rules applies. */
    readonly status?: number;
}
/** The decoded path that an exact rule is written for, or the bare prefix of a prefix rule. */
export declare function writtenPath({ origin: { paths } }: Rule): string | undefined;
/** Whether somebody wrote this rule for the PURLs that it answers. Nobody did for a default, or for Apache's own. */
export declare function isOwnRule(rule: Rule | undefined): rule is Rule;
/** The rules that each written entry compiles to, in order. */
export declare function byEntry(rules: readonly Rule[]): Map<WrittenPaths, Rule[]>;
/** The line to cite for an answer. Undefined where no line asks for it. */
export declare function writtenOrigin(rule: Rule | undefined): Origin | undefined;
