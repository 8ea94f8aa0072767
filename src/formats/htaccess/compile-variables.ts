// Turns the variables of `SetEnvIf` and `E=` into cases, each a condition on the request with constant values.
import { intern } from "../../cache.ts";
import { charge } from "../../meter.ts";
import { ALWAYS, allOf, anyOf, type Condition, type Input, NEVER, negate } from "../../model/condition.ts";
import type { RewriteRule, SetEnvIf } from "../../model/directives.ts";
import { fill, originPart } from "../../model/exchange.ts";
import {
  attributeSource,
  isSetByServer,
  matchesAll,
  readsAttributeAgain,
  sourceOf,
  type VariableSource,
} from "../../model/variables.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { foldCase } from "../../text/bytes.ts";
import { spell } from "./reach.ts";

/** A rule is split into at most this many. */
const MAX_CASES = 64;
/** The atoms of one condition, and of all those in a folder. */
const MAX_ATOMS = 5000;
const MAX_WORK = 2_000_000;
/** Any other name that a file gives to a variable is taken not to be that of a header too. docs/review.md says so. */
const USUAL_HEADER = /^(?:accept|user-agent|referer|origin|cookie|host|prefer|range|request_uri)$|-/;

/** The folder cannot be compiled within the bounds, so it gets one rule that depends on all of it. */
export class TooComplex extends Error {}

/** A byte string, or undefined where it differs from one request to the next. */
export type Value = string | undefined;

export interface Case {
  readonly when: Condition;
  readonly values: ReadonlyMap<string, Value>;
}

interface Assignment {
  readonly when: Condition;
  readonly value: Value;
}

export function matches(input: Input, pattern: string): Condition {
  return matchesAll(pattern) ? ALWAYS : { kind: "matches", input, pattern };
}

/** The value of a source that is the same for every request to the service. */
export function constantOf(source: VariableSource, origin: string): Value {
  if (source.kind === "request") return originPart(source.part, origin);
  return source.kind === "constant" ? source.value : source.kind === "undefined" ? "" : undefined;
}

/** The names of the variables of `SetEnvIf` and `E=` that a rule reads. */
export function variablesRead({ template = [], conditions, flags }: RewriteRule): Set<string> {
  const names = new Set<string>();
  for (const parts of [template, ...conditions.map((condition) => condition.template), ...(flags.variables ?? [])]) {
    for (const part of parts) {
      const source = part.kind === "variable" ? sourceOf(part.name) : undefined;
      if (source?.kind === "environment") names.add(source.name);
    }
  }
  return names;
}

/** The variables at one point in a folder's directives. */
export class Variables {
  /** The latest assignment comes last. */
  readonly #assignments = new Map<string, Assignment[]>();
  /** The values that follow from those. Rules that read the same variable then share their conditions. */
  readonly #values = new Map<string, readonly Assignment[]>();
  readonly #conjunctions = new Map<Condition, Map<Condition, Condition>>();
  readonly #lines: SetEnvIf[] = [];
  readonly #rules: RewriteRule[] = [];
  readonly #sizes = new WeakMap<Condition, number>();
  readonly #areKnown: boolean;
  /** The values of the variable that the current run of `SetEnvIf` lines tests, if it tests one. */
  #tested: readonly Assignment[] | undefined;
  #work = 0;

  /** A subrequest starts with whatever its request had set, so for one no value is known. */
  constructor(areKnown: boolean) {
    this.#areKnown = areKnown;
  }

  /** Notes a rule that sets variables or decides which later ones run. */
  record(rule: RewriteRule): void {
    this.#rules.push(rule);
  }

  /** Spells out the directives that the values depend on which a rule reads. */
  history(rule: RewriteRule): string {
    const names = new Set([rule, ...this.#rules].flatMap((each) => [...variablesRead(each)]));
    const sets = ({ assignments }: SetEnvIf, wanted: (name: string) => boolean): boolean =>
      assignments.some(({ name }) => wanted(foldCase(name)));
    // Apache reads an attribute once for a run of lines, so where a line sets its own, every line matters.
    const needsAll = this.#lines.some((line) => sets(line, (name) => name === foldCase(line.attribute.value)));
    const lines = this.#lines.toReversed().filter((line) => {
      const isRead = needsAll || sets(line, (name) => names.has(name));
      if (isRead) names.add(foldCase(line.attribute.value));
      return isRead;
    });
    const text = spell([lines, this.#rules]);
    this.spend(this.#lines.length + text.length / 10);
    return text;
  }

  set(name: string, when: Condition, value: Value): void {
    this.#values.delete(name);
    if (when === ALWAYS) this.#assignments.delete(name);
    if (when !== NEVER) intern(this.#assignments, name, () => []).push({ when: this.bounded(when), value });
  }

  runSetEnvIf(line: SetEnvIf, origin: string): void {
    const attribute = foldCase(line.attribute.value);
    const source = attributeSource(line.attribute.value);
    if (readsAttributeAgain(line, this.#lines.at(-1)))
      this.#tested = this.#assignments.has(attribute) ? this.#valuesOf(attribute) : undefined;
    this.#lines.push(line);
    // Where the header of that name is absent, Apache tests the variable.
    const isVariable = this.#tested !== undefined && source.kind === "input" && !USUAL_HEADER.test(attribute);
    const inputs = isVariable ? (this.#tested ?? []) : [{ when: ALWAYS, value: constantOf(source, origin) }];
    for (const { when: given, value: input } of inputs) {
      const groups = input === undefined ? undefined : compilePattern(line.regex).exec(input);
      if (this.#tested && (input === undefined || !isVariable) && !matchesAll(line.regex)) throw new TooComplex();
      let when = groups ? given : NEVER;
      if (input === undefined && source.kind === "input") when = allOf([given, matches(source.input, line.regex)]);
      for (const { name, value = [] } of line.assignments) {
        const isKnown = groups !== undefined || value.every(({ kind }) => kind === "text");
        const text = fill(value, (part) => ("index" in part ? (groups?.[part.index] ?? "") : ""));
        this.spend(text.length);
        this.set(foldCase(name), when, isKnown ? text : undefined);
      }
    }
  }

  /** Cases that exclude each other and cover every request. */
  casesOf(names: Iterable<string>): Case[] {
    const constants = new Map<string, Value>();
    const varying: string[] = [];
    for (const name of names) {
      const own = this.#valuesOf(name);
      if (own.length === 1) constants.set(name, own[0]?.value);
      else varying.push(name);
    }
    let cases: Case[] = [{ when: ALWAYS, values: constants }];
    for (const name of varying) {
      const own = this.#valuesOf(name);
      const options = cases.length * own.length > MAX_CASES ? [{ when: ALWAYS, value: undefined }] : own;
      cases = cases.flatMap(({ when, values }) =>
        options.map((option) => ({
          when: this.#both(when, option.when),
          values: new Map(values).set(name, option.value),
        })),
      );
    }
    return cases;
  }

  /** Rules that read the same variables get the same object, so what is known of it is found again. */
  #both(first: Condition, second: Condition): Condition {
    if (first === ALWAYS) return second;
    const known = intern(this.#conjunctions, first, () => new Map<Condition, Condition>());
    return intern(known, second, () => allOf([first, second]));
  }

  #valuesOf(name: string): readonly Assignment[] {
    return intern(this.#values, name, () => this.#workOutValues(name));
  }

  #workOutValues(name: string): Assignment[] {
    if (!this.#areKnown) return [{ when: ALWAYS, value: undefined }];
    const unset = { when: ALWAYS, value: isSetByServer(name) ? undefined : "" };
    const byValue = new Map<Value, Condition[]>();
    let noLater = ALWAYS;
    for (const { when, value } of [unset, ...(this.#assignments.get(name) ?? [])].reverse()) {
      if (noLater === NEVER) break;
      intern(byValue, value, () => []).push(allOf([when, noLater]));
      noLater = this.bounded(allOf([noLater, negate(when)]));
    }
    return Array.from(byValue, ([value, whens]) => ({ value, when: byValue.size === 1 ? ALWAYS : anyOf(whens) }));
  }

  /** Conditions share their parts, so a short file can make one that is very large once written out. */
  bounded(condition: Condition): Condition {
    const size = this.#sizeOf(condition);
    if (size > MAX_ATOMS) throw new TooComplex();
    this.spend(size);
    return condition;
  }

  spend(work: number): void {
    charge(Math.ceil(work));
    this.#work += work;
    if (this.#work > MAX_WORK) throw new TooComplex();
  }

  #sizeOf(condition: Condition): number {
    const parts = "parts" in condition ? condition.parts : "part" in condition ? [condition.part] : undefined;
    return parts ? intern(this.#sizes, condition, () => parts.reduce((sum, part) => sum + this.#sizeOf(part), 0)) : 1;
  }
}
