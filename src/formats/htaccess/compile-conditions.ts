// Turns the `RewriteCond` lines of a rule into one `Condition`, for one case of its variables.
import { ALWAYS, allOf, anyOf, type Condition, NEVER, negate } from "../../model/condition.ts";
import type { Directives, RewriteCond, RewriteRule, Template, TemplatePart } from "../../model/directives.ts";
import type { Namespace } from "../../model/namespace.ts";
import type { Routing } from "../../model/routing.ts";
import { equals } from "../../model/run-rewrite.ts";
import { sourceOf } from "../../model/variables.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { printLiteral } from "../../pattern/print.ts";
import type { Groups } from "../../pattern/subject.ts";
import { toBytes } from "../../text/bytes.ts";
import { type Case, constantOf, matches, type Value } from "./compile-variables.ts";

/** The folder that is being compiled. */
export interface FolderScope {
  readonly routing: Routing;
  readonly path: string;
  readonly file: string;
  readonly directives: Directives;
  readonly namespaceOf?: (file: string) => Namespace | undefined;
}

/** What is known of the texts that a rule fills in. */
export interface Known {
  readonly scope: FolderScope;
  readonly rule: RewriteRule;
  readonly values: Case["values"];
  /** The groups for `%1`, or where they vary, the highest number that one may have. */
  readonly captured: Groups | number;
}

export function partValue(part: TemplatePart, { scope, rule, values, captured }: Known): Value {
  switch (part.kind) {
    case "text":
      return toBytes(part.text);
    case "group":
      return rule.negated || part.index > compilePattern(rule.regex).groups ? "" : undefined;
    case "condition group":
      if (typeof captured !== "number") return captured[part.index] ?? "";
      return part.index > captured ? "" : undefined;
    case "variable": {
      const source = sourceOf(part.name, scope.directives.server);
      return source.kind === "environment" ? values.get(source.name) : constantOf(source, scope.routing.origin);
    }
  }
}

export function constantText(template: Template, known: Known): Value {
  const values = template.map((part) => partValue(part, known));
  return values.includes(undefined) ? undefined : values.join("");
}

/** `opaque` gives the atom for the condition at an index, where nothing else can say it. */
export function compileConditions(start: Known, opaque: (index: number) => Condition): [Condition, Known] {
  let known = start;
  const all: Condition[] = [];
  let alternatives: Condition[] = [];
  for (const [index, line] of start.rule.conditions.entries()) {
    if (!alternatives.includes(ALWAYS)) {
      const input = constantText(line.template, known);
      const found = (input === undefined ? onRequest(line, known) : onConstant(line, input)) ?? opaque(index);
      if (line.test.kind === "regex" && !line.negated && found !== NEVER) {
        const pattern = compilePattern(line.test.regex);
        const isSure = alternatives.every((each) => each === NEVER) && (!line.orNext || found === ALWAYS);
        const before = typeof known.captured === "number" ? known.captured : known.captured.length - 1;
        const groups = isSure && input !== undefined ? pattern.exec(input) : undefined;
        known = { ...known, captured: groups ?? Math.max(pattern.groups, isSure ? 0 : before) };
      }
      alternatives.push(line.negated ? negate(found) : found);
    }
    if (line.orNext) continue;
    all.push(anyOf(alternatives));
    alternatives = [];
  }
  // Conditions that end in `[OR]` hold whatever they find.
  return [allOf(all), known];
}

function onConstant({ test, noCase }: RewriteCond, input: string): Condition | undefined {
  if (test.kind === "regex") return compilePattern(test.regex).exec(input) ? ALWAYS : NEVER;
  if (test.kind === "equals") return equals(input, test.text, noCase) ? ALWAYS : NEVER;
  return undefined;
}

function onRequest({ test, template, noCase }: RewriteCond, known: Known): Condition | undefined {
  const { path, directives } = known.scope;
  if (test.kind === "folder") return matches("path", `^${printLiteral(path)}/?$`);
  if (test.kind === "file") {
    const names = Array.from(directives.files, printLiteral);
    return anyOf(names.map((name) => matches("path", `^${printLiteral(path)}/${name}(?:/|$)`)));
  }
  const [part, ...others] = template.filter((each) => partValue(each, known) !== "");
  const source = part?.kind === "variable" && others.length === 0 ? sourceOf(part.name, directives.server) : undefined;
  if (source?.kind !== "input") return undefined;
  if (test.kind === "regex") return matches(source.input, test.regex);
  if (test.kind !== "equals" || test.text.length > 1000) return undefined;
  return matches(source.input, `${noCase ? "(?i)" : ""}^${printLiteral(toBytes(test.text))}$`);
}
