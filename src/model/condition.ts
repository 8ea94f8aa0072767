import { intern, memoise } from "../cache.ts";
import { charge, rememberInReview } from "../meter.ts";
import { compilePattern } from "../pattern/pattern.ts";
import { type DecodedRequest, headerOf } from "./request.ts";
import { weightOf } from "./weights.ts";

/** What must hold of a request, beside its path matching a rule's pattern. */
export type Condition =
  | { readonly kind: "and" | "or"; readonly parts: readonly Condition[] }
  | { readonly kind: "not"; readonly part: Condition }
  | Atom;

export type Atom =
  /** A PCRE is found in the input. An absent header or query counts as empty. `example` is a value that matches. */
  | { readonly kind: "matches"; readonly input: Input; readonly pattern: string; readonly example?: string }
  /** The Accept header names this media type or range (given in lower case), in any case, and not with `q=0`. */
  | { readonly kind: "accepts"; readonly type: string }
  | Preference
  /** Only running the directives can tell. Atoms with equal keys hold for the same requests. */
  | { readonly kind: "opaque"; readonly key: string };

/** The Accept header gives one of `types` a weight above zero, and gives none of `over` a higher one. */
export interface Preference {
  readonly kind: "prefers";
  readonly types: readonly string[];
  readonly over: readonly string[];
}

/** The decoded path, the query as it was sent, or a header by its name in lower case. */
export type Input = "path" | "query" | `header:${string}`;

export const ALWAYS: Condition = { kind: "and", parts: [] };
export const NEVER: Condition = { kind: "or", parts: [] };
export const IS_BROWSER: Condition = { kind: "matches", input: "header:user-agent", pattern: "^Mozilla/" };
export const HAS_ACCEPT: Condition = { kind: "matches", input: "header:accept", pattern: "." };

/** An absent condition always holds. */
export function allOf(parts: readonly (Condition | undefined)[]): Condition {
  return combine("and", parts, ALWAYS, NEVER);
}

export function anyOf(parts: readonly (Condition | undefined)[]): Condition {
  return combine("or", parts, NEVER, ALWAYS);
}

export function negate(condition: Condition = ALWAYS): Condition {
  if (condition === ALWAYS || condition === NEVER) return condition === ALWAYS ? NEVER : ALWAYS;
  return condition.kind === "not" ? condition.part : { kind: "not", part: condition };
}

function combine(
  kind: "and" | "or",
  given: readonly (Condition | undefined)[],
  neutral: Condition,
  decisive: Condition,
): Condition {
  // This runs very often, and `flatMap` is several times slower than a loop.
  const parts: Condition[] = [];
  let last = neutral;
  let count = 0;
  for (const part of given) {
    const condition = part ?? ALWAYS;
    if (condition === neutral) continue;
    if (condition.kind === kind) for (const inner of condition.parts) parts.push(inner);
    else parts.push(condition);
    last = condition;
    count++;
  }
  if (parts.includes(decisive)) return decisive;
  if (parts.length < 2) return parts[0] ?? neutral;
  // A condition that gains nothing stays the same object, so what is known of it is found again.
  return count === 1 ? last : { kind, parts };
}

export function atomsOf(condition: Condition = ALWAYS): Atom[] {
  const atoms: Atom[] = [];
  const add = (part: Condition): void => {
    if ("parts" in part) part.parts.forEach(add);
    else if (part.kind === "not") add(part.part);
    else atoms.push(part);
  };
  add(condition);
  return atoms;
}

const texts = new WeakMap<Condition, string>();

/** Equal for conditions that are written alike. */
export function conditionText(condition: Condition = ALWAYS): string {
  return intern(texts, condition, () => JSON.stringify(condition));
}

/** The condition with each atom replaced. */
export function mapAtoms(condition: Condition, replace: (atom: Atom) => Condition): Condition {
  if (condition.kind === "not") return negate(mapAtoms(condition.part, replace));
  if (!("parts" in condition)) return replace(condition);
  return (condition.kind === "and" ? allOf : anyOf)(condition.parts.map((part) => mapAtoms(part, replace)));
}

/** The media types that a condition asks for by name. */
export function namedTypes(condition: Condition | undefined): string[] {
  const types = atomsOf(condition).flatMap((atom) =>
    atom.kind === "accepts" ? atom.type : atom.kind === "prefers" ? atom.types : [],
  );
  return [...new Set(types)];
}

/** The part of a request that an atom reads, if that is known. */
export function inputOf(atom: Atom): Input | undefined {
  if (atom.kind === "opaque") return undefined;
  return atom.kind === "matches" ? atom.input : "header:accept";
}

/** Undefined where it hangs on an opaque atom. `test` may be a `holdsOn` that remembers its answers. */
export function holds(
  condition: Condition | undefined,
  request: DecodedRequest,
  test: typeof holdsOn = holdsOn,
): boolean | undefined {
  if (condition === undefined) return true;
  const inputs = inputsOf(condition);
  const input = inputs.length === 1 ? inputs[0] : undefined;
  const value = input && inputValue(input, request);
  if (value === undefined || value.length > MAX_REMEMBERED_LENGTH) {
    return evaluate(condition, (atom) => {
      const own = inputOf(atom);
      return own && test(atom, inputValue(own, request));
    });
  }
  // The cases of a variable stand before many rules, and the same few clients ask for all their paths.
  charge(LOOKUP_STEPS + (value.length >> 4));
  return rememberInReview(condition, value, () => evaluate(condition, (atom) => test(atom, value)));
}

const knownInputs = new WeakMap<Condition, readonly (Input | undefined)[]>();

/** The `inputOf` each atom, without repeats. */
export function inputsOf(condition: Condition): readonly (Input | undefined)[] {
  return intern(knownInputs, condition, () => [...new Set(atomsOf(condition).map(inputOf))]);
}

function evaluate(condition: Condition, test: (atom: Atom) => boolean | undefined): boolean | undefined {
  if ("parts" in condition) {
    const decisive = condition.kind === "or";
    let result: boolean | undefined = !decisive;
    for (const part of condition.parts) {
      const value = evaluate(part, test);
      if (value === decisive) return decisive;
      if (value === undefined) result = undefined;
    }
    return result;
  }
  if (condition.kind !== "not") return test(condition);
  const value = evaluate(condition.part, test);
  return value === undefined ? undefined : !value;
}

/** Whether an atom holds where its input has this value, which is a byte string. */
export function holdsOn(atom: Atom, value: string): boolean {
  charge(2 + (value.length >> 4));
  if (atom.kind === "accepts") {
    // Most types are not in the header at all, which takes no regex to see.
    if (!value.toLowerCase().includes(atom.type)) return false;
    charge(REGEX_STEPS + value.length);
    return acceptsRegex(atom.type).test(value);
  }
  if (atom.kind === "prefers") {
    charge(value.length + WEIGHT_STEPS * (atom.types.length + atom.over.length));
    const best = Math.max(...atom.types.map((type) => weightOf(type, value)));
    return best > 0 && atom.over.every((type) => weightOf(type, value) <= best);
  }
  return atom.kind === "matches" && compilePattern(atom.pattern).exec(value) !== undefined;
}

function inputValue(input: Input, request: DecodedRequest): string {
  if (input === "path") return request.path;
  return input === "query" ? (request.query ?? "") : headerOf(request, input.slice("header:".length));
}

const MAX_REMEMBERED_LENGTH = 1000;
const LOOKUP_STEPS = 4;
const REGEX_STEPS = 300;
const WEIGHT_STEPS = 20;
const SPACE = "[ \\t]*";
const NOT_REFUSED = `(?![^,]*;${SPACE}q=0(?:\\.0*)?${SPACE}(?:[,;]|$))`;

/** Apache and the model both test the header with this pattern, ignoring case, so they cannot read it differently. */
export function acceptsPattern(types: readonly string[]): string {
  const choice = types.map((type) => type.replace(/[.+*]/g, "\\$&")).join("|");
  return `(?:^|,)${SPACE}(?:${choice})${SPACE}(?=[,;]|$)${NOT_REFUSED}`;
}

const acceptsRegex = memoise(10_000, (type: string): RegExp => new RegExp(acceptsPattern([type]), "i"));
