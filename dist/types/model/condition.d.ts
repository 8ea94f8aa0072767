import { type DecodedRequest } from "./request.ts";
/** What must hold of a request, beside its path matching a rule's pattern. */
export type Condition = {
    readonly kind: "and" | "or";
    readonly parts: readonly Condition[];
} | {
    readonly kind: "not";
    readonly part: Condition;
} | Atom;
export type Atom = 
/** A PCRE is found in the input. An absent header or query counts as empty. `example` is a value that matches. */
{
    readonly kind: "matches";
    readonly input: Input;
    readonly pattern: string;
    readonly example?: string;
}
/** The Accept header names this media type or range (given in lower case), in any case, and not with `q=0`. */
 | {
    readonly kind: "accepts";
    readonly type: string;
} | Preference
/** Only running the directives can tell. Atoms with equal keys hold for the same requests. */
 | {
    readonly kind: "opaque";
    readonly key: string;
};
/** The Accept header gives one of `types` a weight above zero, and gives none of `over` a higher one. */
export interface Preference {
    readonly kind: "prefers";
    readonly types: readonly string[];
    readonly over: readonly string[];
}
/** The decoded path, the query as it was sent, or a header by its name in lower case. */
export type Input = "path" | "query" | `header:${string}`;
export declare const ALWAYS: Condition;
export declare const NEVER: Condition;
export declare const IS_BROWSER: Condition;
export declare const HAS_ACCEPT: Condition;
/** An absent condition always holds. */
export declare function allOf(parts: readonly (Condition | undefined)[]): Condition;
export declare function anyOf(parts: readonly (Condition | undefined)[]): Condition;
export declare function negate(condition?: Condition): Condition;
export declare function atomsOf(condition?: Condition): Atom[];
/** Equal for conditions that are written alike. */
export declare function conditionText(condition?: Condition): string;
/** The condition with each atom replaced. */
export declare function mapAtoms(condition: Condition, replace: (atom: Atom) => Condition): Condition;
/** The media types that a condition asks for by name. */
export declare function namedTypes(condition: Condition | undefined): string[];
/** The part of a request that an atom reads, if that is known. */
export declare function inputOf(atom: Atom): Input | undefined;
/** Undefined where it hangs on an opaque atom. `test` may be a `holdsOn` that remembers its answers. */
export declare function holds(condition: Condition | undefined, request: DecodedRequest, test?: typeof holdsOn): boolean | undefined;
/** The `inputOf` each atom, without repeats. */
export declare function inputsOf(condition: Condition): readonly (Input | undefined)[];
/** Whether an atom holds where its input has this value, which is a byte string. */
export declare function holdsOn(atom: Atom, value: string): boolean;
/** Apache and the model both test the header with this pattern, ignoring case, so they cannot read it differently. */
export declare function acceptsPattern(types: readonly string[]): string;
