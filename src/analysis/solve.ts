// Finds requests that meet a condition. It chooses a value for one atom at a time and simplifies the rest (DPLL).

import { groupBy, intern } from "../cache.ts";
import { charge, rememberInReview } from "../meter.ts";
import { BROWSER } from "../model/clients.ts";
import {
  ALWAYS,
  type Atom,
  allOf,
  anyOf,
  type Condition,
  conditionText,
  type Input,
  inputOf,
  NEVER,
  negate,
} from "../model/condition.ts";
import { type DecodedRequest, withHeader } from "../model/request.ts";
import { type Language, shortestIn } from "./automata/language.ts";
import { languageOf } from "./automata/subsets.ts";
import { Budget, UNPROVEN } from "./budget.ts";
import { type Assumption, languageMeeting, valueMeeting } from "./input-values.ts";

/** The headers and query of a request, with none that it does not need. */
export type Witness = Omit<DecodedRequest, "path">;

/** With this witness, every one of these paths meets the condition, as far as its atoms are not opaque. */
export interface Solution {
  readonly witness: Witness;
  readonly paths: Language;
  /** What was assumed of the path in order to get `paths`. */
  readonly onPath: Condition;
}

export interface SolveContext {
  readonly budget: Budget;
  /** The automaton of a pattern, from a cache if the caller has one. */
  language(pattern: string): Language;
}

type Assumptions = ReadonlyMap<string, Assumption>;

/** Enough to meet each choice of an ordinary entry. Proofs do not depend on it: they use `findRequests`. */
const MAX_WITNESSES = 20;
const MAX_REMEMBERED_LENGTH = 1000;

/** Solutions that between them cover every request that meets the condition. None proves that no request does. */
export function* solutionsOf(
  condition: Condition,
  context: SolveContext,
  given: Assumptions = new Map(),
): Generator<Solution, undefined> {
  const assumed = new Map(given);
  let rest = condition;
  for (let forced = forcedBy(rest); forced.length > 0; forced = forcedBy(rest)) {
    for (const assumption of forced) intern(assumed, keyOf(assumption.atom), () => assumption);
    context.budget.spend(1 + (assumed.size >> 3));
    rest = simplify(rest, assumed, context.budget);
  }
  const solution = rest === NEVER ? undefined : solutionFor([...assumed.values()], context);
  if (!solution) return;
  if (rest === ALWAYS) {
    yield solution;
    return;
  }
  if (solution.onPath !== ALWAYS && shortestIn(solution.paths, context.budget) === undefined) return;
  const guess = firstLiteral(rest);
  yield* solutionsOf(allOf([guess, rest]), context, assumed);
  yield* solutionsOf(allOf([negate(guess), rest]), context, assumed);
}

/** Some clients to which all of these rules apply, the plainest first. */
export function witnessesFor(conditions: readonly (Condition | undefined)[], limit: number = MAX_WITNESSES): Witness[] {
  return [...searchWitnesses(conditions, limit).witnesses];
}

export interface WitnessSearch {
  readonly witnesses: readonly Witness[];
  /** It is proven that no request meets all of the conditions. */
  readonly isImpossible: boolean;
}

/** The cases of a variable stand before many rules of a file, so each combination is solved once in a review. */
export function searchWitnesses(conditions: readonly (Condition | undefined)[], limit: number): WitnessSearch {
  if (conditions.every((condition = ALWAYS) => condition === ALWAYS)) return { witnesses: [{}], isImpossible: false };
  return rememberInReview(searchWitnesses, `${limit} ${conditions.map(idOf)}`, () => {
    const budget = new Budget();
    const found = new Map<string, Witness>();
    const result = budget.attempt(() => {
      for (const { witness } of solutionsOf(allOf(conditions), { budget, language: rememberedLanguage })) {
        if (found.set(JSON.stringify(witness), witness).size >= limit) break;
      }
    });
    return { witnesses: [...found.values()], isImpossible: found.size === 0 && result !== UNPROVEN };
  });
}

/** Whether it is proven that no request meets both conditions. */
export function areExclusive(a: Condition, b: Condition): boolean {
  // Of two cases of a variable, one demands a test's outcome that the other rules out. That takes no search.
  const demands = new Map(forcedBy(a).map(({ atom, value }) => [keyOf(atom), value]));
  const others = forcedBy(b);
  charge(demands.size + others.length);
  return (
    others.some(({ atom, value }) => demands.get(keyOf(atom)) === !value) || searchWitnesses([a, b], 1).isImpossible
  );
}

/** Whether it is proven that every request meets one of the conditions. */
export function areExhaustive(conditions: readonly (Condition | undefined)[]): boolean {
  if (conditions.includes(undefined)) return true;
  return rememberInReview(
    areExhaustive,
    `${conditions.map(idOf)}`,
    () => searchWitnesses([negate(anyOf(conditions))], 1).isImpossible,
  );
}

let lastId = 0;

/** Conditions with one id are written alike, as are those of a file's rules and of both sides of a change. */
function idOf(condition: Condition | undefined): number {
  const text = conditionText(condition);
  charge(1 + (text.length >> 6));
  return rememberInReview(idOf, text, () => ++lastId);
}

/** The same few conditions stand before most rules of a file. */
function rememberedLanguage(pattern: string): Language {
  return rememberInReview(languageOf, pattern, languageOf);
}

/** A User-Agent alone is not what any browser sends, so a real browser's request is worth trying first. */
export function withRealClients(witnesses: readonly Witness[]): Witness[] {
  return witnesses.flatMap((witness) => (witness.userAgent ? [{ ...witness, ...BROWSER }, witness] : witness));
}

const keys = new WeakMap<Atom, string>();

function keyOf(atom: Atom): string {
  return intern(keys, atom, () => Object.values(atom).join("\n"));
}

/** The atoms that must have a certain value for the condition to hold. */
function forcedBy(condition: Condition, value: boolean = true, found: Assumption[] = []): Assumption[] {
  if (condition.kind === "not") forcedBy(condition.part, !value, found);
  else if (!("parts" in condition)) found.push({ atom: condition, value });
  else if ((condition.kind === "and") === value) for (const part of condition.parts) forcedBy(part, value, found);
  return found;
}

/** The first atom of a condition, or its negation, whichever helps the condition to hold. */
function firstLiteral(condition: Condition): Condition {
  if (condition.kind === "not") return negate(firstLiteral(condition.part));
  return "parts" in condition ? firstLiteral(condition.parts[0] ?? ALWAYS) : condition;
}

function simplify(condition: Condition, assumed: Assumptions, budget: Budget): Condition {
  if (condition.kind === "not") return negate(simplify(condition.part, assumed, budget));
  if ("parts" in condition) {
    budget.spend(condition.parts.length >> 3);
    const decisive = condition.kind === "and" ? NEVER : ALWAYS;
    const parts: Condition[] = [];
    for (const part of condition.parts) {
      const simple = simplify(part, assumed, budget);
      if (simple === decisive) return decisive;
      parts.push(simple);
    }
    return condition.kind === "and" ? allOf(parts) : anyOf(parts);
  }
  const known = assumed.get(keyOf(condition));
  return known === undefined ? condition : known.value ? ALWAYS : NEVER;
}

/** Undefined where no value of some header, or of the query, fits what is assumed of it. */
function solutionFor(assumptions: readonly Assumption[], context: SolveContext): Solution | undefined {
  const byInput = groupBy(assumptions, (assumption) => inputOf(assumption.atom));
  let witness: Witness = {};
  for (const [input, own] of byInput) {
    if (input === undefined || input === "path") continue;
    const value = rememberedValue(input, own, context);
    if (value === undefined) return undefined;
    if (value === "") continue;
    witness =
      input === "query" ? { ...witness, query: value } : withHeader(witness, input.replace("header:", ""), value);
  }
  const onPath = byInput.get("path") ?? [];
  return {
    witness,
    paths: languageMeeting(onPath, context.language),
    onPath: allOf(onPath.map(({ atom, value }) => (value ? atom : negate(atom)))),
  };
}

/** A search asks again after each choice that it makes on another input. */
function rememberedValue(
  input: Input,
  assumptions: readonly Assumption[],
  { language, budget }: SolveContext,
): string | undefined {
  const find = (): string | undefined => valueMeeting(input, assumptions, language, budget);
  let key = "";
  for (const { atom, value } of assumptions) {
    key += `${value} ${keyOf(atom).length} ${keyOf(atom)}`;
    if (key.length > MAX_REMEMBERED_LENGTH) return find();
  }
  budget.spend(1);
  return rememberInReview(valueMeeting, key, find);
}
