/** Counted from 1. */
export interface Position {
    readonly line: number;
    readonly column: number;
}
export interface Located<T> extends Position {
    readonly value: T;
}
/** Something wrong at one place in one file. */
export interface Problem {
    readonly file: string;
    readonly line: number;
    readonly column?: number;
    /** What will happen, then what to do. Values from the file go through `quoteValue`. */
    readonly message: string;
    /** Only where the repair is certain. */
    readonly fix?: Fix;
    /** What tells this problem from others of its rule in its file, across edits. Defaults to the message. */
    readonly subject?: string;
}
/** A problem met while reading or compiling, with the id of the check that reports it. */
export interface Fault extends Problem {
    readonly rule: string;
}
/** Replaces whole lines, as a GitHub suggestion does. No lines deletes them. */
export interface Fix {
    readonly description: string;
    readonly line: number;
    readonly endLine: number;
    readonly lines: readonly string[];
}
/** Replaces a value where it stands. Undefined where it is not written out there, as with an alias or a folded value. */
export declare function valueFix(lines: readonly string[], old: Located<string>, value: string, description: string): Fix | undefined;
