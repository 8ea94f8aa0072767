import type { Located, Position } from "./problem.ts";
/** Where a directive is written. */
export interface Written extends Position {
    readonly file: string;
    /** After `line` where backslashes continue the directive. */
    readonly endLine: number;
    /** The whole directive, with continued lines joined and no space around it. */
    readonly text: string;
}
/** A line of a file, with a whole sentence on what is wrong or unknown there. */
export interface Cause {
    readonly file: string;
    readonly line: number;
    readonly message: string;
}
/** Text that Apache fills in for each request. */
export type Template = readonly TemplatePart[];
export type TemplatePart = 
/** `escaped` marks a character that a backslash stood before. */
{
    readonly kind: "text";
    readonly text: string;
    readonly escaped?: boolean;
}
/** `$1` is a group of the directive's own pattern, and `%1` one of the last condition that matched. */
 | {
    readonly kind: "group" | "condition group";
    readonly index: number;
}
/** What stands between `%{` and `}`. */
 | {
    readonly kind: "variable";
    readonly name: string;
};
export interface RewriteRule extends Written {
    /** As written, with any `!`. */
    readonly pattern: Located<string>;
    /** Without the `!`, and with `(?i)` for `NC`. It always compiles. */
    readonly regex: string;
    readonly negated: boolean;
    readonly target: Located<string>;
    /** Absent where the rule changes nothing: its target is `-`, or its status is no redirect. */
    readonly template?: Template;
    /** As written, with the brackets. */
    readonly flagList?: Located<string>;
    readonly flags: RuleFlags;
    readonly conditions: readonly RewriteCond[];
}
export interface RuleFlags {
    /** `R`, with any status. Apache skips such a rule in a subrequest. */
    readonly redirect?: boolean;
    /** From `R=`, `F` or `G`. */
    readonly status?: number;
    /** `R=` names a word that is no status. Apache sends 302. */
    readonly unknownStatus?: boolean;
    readonly last?: boolean;
    readonly end?: boolean;
    readonly chain?: boolean;
    readonly skip?: number;
    /** `N`: start again, for fewer than this many rounds. */
    readonly rounds?: number;
    readonly noCase?: boolean;
    readonly noEscape?: boolean;
    readonly noSubrequest?: boolean;
    readonly passThrough?: boolean;
    readonly discardPathInfo?: boolean;
    readonly appendQuery?: boolean;
    readonly discardQuery?: boolean;
    /** `QSL`: the query starts at the last `?`. */
    readonly lastQuestionMark?: boolean;
    /** `UnsafeAllow3F` */
    readonly allowQuestionMark?: boolean;
    /** `B`, with the characters of `B=`, `BNE=`, `BCTLS` and `BNP`. */
    readonly escapeGroups?: boolean;
    readonly escapeOnly?: string;
    readonly escapeExcept?: string;
    readonly escapeControls?: boolean;
    readonly noPlus?: boolean;
    /** `E=`: each is `NAME:value`, `NAME` or `!NAME` once filled in. */
    readonly variables?: readonly Template[];
}
export interface RewriteCond extends Written {
    readonly input: Located<string>;
    readonly template: Template;
    /** As written, with any `!`. */
    readonly pattern: Located<string>;
    readonly test: CondTest;
    readonly negated: boolean;
    readonly flagList?: Located<string>;
    readonly noCase: boolean;
    readonly orNext: boolean;
}
export type CondTest = 
/** With `(?i)` for `NC`. It always compiles. */
{
    readonly kind: "regex";
    readonly regex: string;
} | {
    readonly kind: "equals";
    readonly text: string;
}
/** `-f` and `-d` on the requested file. */
 | {
    readonly kind: "file" | "folder";
} | {
    readonly kind: "unmodelled";
    readonly text: string;
    readonly message: string;
};
/** `Redirect`, `RedirectMatch`, `RedirectTemp` or `RedirectPermanent`. */
export interface Redirect extends Written {
    /** `all` is the form with no path, which answers every request in the folder before any other `Redirect`. */
    readonly kind: "prefix" | "regex" | "all";
    readonly source: Located<string>;
    /** Over the whole path. For `prefix`, group 1 is the rest of the path. It always compiles. */
    readonly regex: string;
    readonly status: number;
    readonly target?: Located<string>;
    readonly template?: Template;
}
/** `SetEnvIf`, `BrowserMatch` and their caseless forms. */
export interface SetEnvIf extends Written {
    /** A header, a variable, or a word such as `Request_URI`. */
    readonly attribute: Located<string>;
    readonly pattern: Located<string>;
    /** It always compiles. */
    readonly regex: string;
    /** No value unsets the variable. */
    readonly assignments: readonly {
        readonly name: string;
        readonly value?: Template;
    }[];
}
export interface SetEnv extends Written {
    readonly name: string;
    readonly value: string;
}
export interface ErrorDocument extends Written {
    readonly status: number;
    /** A `url` turns the error into a 302. `text` changes only the page. */
    readonly kind: "url" | "path" | "text";
    readonly target: Located<string>;
}
export interface AddType extends Written {
    readonly type: Located<string>;
    /** In lower case, without the dot. */
    readonly extensions: readonly string[];
}
export type Option = "Indexes" | "MultiViews" | "FollowSymLinks" | "SymLinksIfOwnerMatch";
export interface Options {
    /** Absent where a file only adds and removes. */
    readonly exactly?: readonly Option[];
    readonly added: readonly Option[];
    readonly removed: readonly Option[];
}
/** mod_rewrite's part of a file. */
export interface Rewriting {
    readonly engine?: boolean;
    readonly base?: string;
    /** The words of `RewriteOptions`, in lower case. */
    readonly options?: readonly string[];
    readonly rules: readonly RewriteRule[];
}
/** What one file says. */
export interface FileDirectives {
    readonly file: string;
    /** The first line that Apache cannot read. It then answers 500 in this folder and below it. */
    readonly broken?: Cause;
    /** The first line whose effect on any request is unknown. With `isPassive`, no such line keeps a loop from happening. */
    readonly unmodelled?: Cause & {
        readonly isPassive?: boolean;
    };
    /** Set with `unmodelled`: all that the file holds, so that a change to a line that was not understood shows. */
    readonly content?: string;
    /** Present if the file has any directive of mod_rewrite. Its rules then replace those of its parents. */
    readonly rewriting?: Rewriting;
    /** Conditions that no rule follows, which Apache ignores. */
    readonly unusedConditions: readonly RewriteCond[];
    readonly redirects: readonly Redirect[];
    readonly setEnvIfs: readonly SetEnvIf[];
    readonly setEnvs: readonly SetEnv[];
    readonly errorDocuments: readonly ErrorDocument[];
    readonly addTypes: readonly AddType[];
    readonly options?: Options;
    readonly directorySlash?: boolean;
    readonly indexFiles?: readonly string[];
    /** The path of `FallbackResource`, or none for `disabled`. It comes with `unmodelled`. */
    readonly fallback?: readonly string[];
    /** From `Require all`. `at` is the line that decides. */
    readonly access?: {
        readonly granted: boolean;
        readonly at: Written;
    };
    /** It gives files a language, a character set or the like, which MultiViews would weigh. */
    readonly describesFiles?: boolean;
}
/** What the server's own configuration says of the document root. */
export interface Server {
    readonly options: readonly Option[];
    /** What `%{HTTPS}` reports. */
    readonly https: boolean;
    /** Every answer carries `Access-Control-Allow-Origin: *`. */
    readonly cors: boolean;
    /** `DirectoryIndex` */
    readonly indexFiles: readonly string[];
    /** Media types by extension. MultiViews is not modelled for a file with any other extension. */
    readonly types: Readonly<Record<string, string>>;
    /** Its path on the server's disk. Without it, an answer that shows this path is unknown. */
    readonly documentRoot?: string;
}
/** What is in force in a folder: its own file merged with those of its parents and with the server's settings. */
export interface Directives extends Omit<FileDirectives, "file" | "unusedConditions"> {
    readonly server: Server;
    /** Absent where the folder has no file. */
    readonly own?: FileDirectives;
    /** The names of the files in the folder, as byte strings. */
    readonly files: ReadonlySet<string>;
    /** `folder` is the path of the deepest folder whose file uses mod_rewrite. Patterns see what follows it. */
    readonly rewriting?: Rewriting & {
        readonly folder: string;
    };
    readonly options: Required<Options>;
    readonly directorySlash: boolean;
    readonly indexFiles: readonly string[];
}
export declare function hasOption({ options }: Directives, option: Option): boolean;
