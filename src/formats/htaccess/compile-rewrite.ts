// Turns the rewrite rules in force in a folder into a list in which the first rule that applies is the first to act.
import { intern } from "../../cache.ts";
import { LIMITS } from "../../limits.ts";
import { charge } from "../../meter.ts";
import { ALWAYS, allOf, anyOf, type Condition, inputsOf, NEVER, negate } from "../../model/condition.ts";
import { destinationsOf } from "../../model/destinations.ts";
import type { RewriteRule, Written } from "../../model/directives.ts";
import { overlap } from "../../model/prefix-index.ts";
import { qualify } from "../../model/rewrite-target.ts";
import { type Action, LazyText, type Origin, type Rule, type WrittenPaths } from "../../model/rule.ts";
import { endsWithStatus } from "../../model/run-rewrite.ts";
import { UNKNOWN_STATUS } from "../../model/status.ts";
import { matchesAll } from "../../model/variables.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { printLiteral } from "../../pattern/print.ts";
import { foldCase, toBytes } from "../../text/bytes.ts";
import { compileConditions, constantText, type FolderScope, type Known } from "./compile-conditions.ts";
import { dependenciesAfter } from "./compile-internal.ts";
import { compileTarget, needsOf } from "./compile-target.ts";
import { matches, TooComplex, Variables, variablesRead } from "./compile-variables.ts";
import { reachOf, signatureOf, spell } from "./reach.ts";
import { whyUnmodelled } from "./read-rewrite.ts";
import { mayFollowName, remaindersOf } from "./remainders.ts";
import { pathsOf, wholePathPattern } from "./whole-path.ts";

const PATTERN_BYTE_STEPS = 20;

export function makeRule(pattern: string, condition: Condition, action: Action, origin: Origin): Rule {
  charge(pattern.length * PATTERN_BYTE_STEPS);
  const { literalPrefix } = compilePattern(pattern);
  return condition === ALWAYS
    ? { pattern, literalPrefix, action, origin }
    : { pattern, literalPrefix, condition, action, origin };
}

/** The origin of the rules that a directive compiles to. `written` is its pattern as the file has it. */
export function directiveOrigin(scope: FolderScope, at: Written, pattern: string, written: string): Origin {
  const { file, line, endLine, text } = at;
  const first = "conditions" in at ? ((at as RewriteRule).conditions[0]?.line ?? line) : line;
  const { kind, text: path } = pathsOf(pattern, written);
  const span = first < endLine ? ([first, endLine] as const) : undefined;
  const paths: WrittenPaths = { kind, text: path, line, tests: [], span };
  return { file, line, role: "entry", namespace: scope.namespaceOf?.(file), paths, directive: text };
}

const fingerprints = new WeakMap<FolderScope, string>();

/** Spells out everything that any answer in the folder depends on. */
export function fingerprintOf(scope: FolderScope): string {
  return intern(fingerprints, scope, () => reachOf(scope.routing, scope.path).map(signatureOf).join("\n"));
}

/** The rules being compiled, and what is known at the current one. */
interface Pass {
  readonly scope: FolderScope;
  readonly rules: readonly RewriteRule[];
  /** The folder whose path the patterns do not see. */
  readonly folder: string;
  readonly variables: Variables;
  readonly isSubrequest: boolean;
  /** The folder's files, where a condition tests for them. */
  readonly files?: ReadonlySet<string>;
}

/** Throws `TooComplex`. */
export function compileRewrite(scope: FolderScope, isSubrequest: boolean): Rule[] {
  const { rewriting, setEnvIfs, files } = scope.directives;
  if (!rewriting?.engine) return [];
  const { rules, folder } = rewriting;
  if (rules.length > LIMITS.entries) throw new TooComplex();
  const variables = new Variables(!isSubrequest);
  const testsFiles = rules.some(({ conditions }) => conditions.some(({ test }) => test.kind === "file"));
  const pass: Pass = { scope, rules, folder, variables, isSubrequest, files: testsFiles ? files : undefined };
  const readsVariables = !isSubrequest && rules.some((rule) => variablesRead(rule).size > 0);
  for (const line of readsVariables ? setEnvIfs : []) variables.runSetEnvIf(line, scope.routing.origin);

  const compiled: Rule[] = [];
  const skippedWhen = rules.map((): Condition[] => []);
  let running = ALWAYS;
  for (const [index, rule] of rules.entries()) {
    const { flags } = rule;
    if (isSubrequest && (flags.redirect || flags.noSubrequest)) continue;
    const reached = variables.bounded(allOf([running, negate(anyOf(skippedWhen[index] ?? []))]));
    const skip = (count: number, when: Condition): void => {
      const later = when === NEVER ? [] : skippedWhen.slice(index + 1, index + 1 + count);
      variables.spend(later.length);
      for (const whens of later) whens.push(when);
    };
    // Where a rule that acts has matched, the request is answered, so for later rules it has not.
    const passes = compileRule(pass, index, reached, compiled);
    if (passes !== NEVER || flags.chain) variables.record(rule);
    if (flags.chain) {
      const end = rules.findIndex((later, at) => at > index && !later.flags.chain);
      skip((end < 0 ? rules.length : end) - index, allOf([reached, negate(passes)]));
    }
    if (flags.last || flags.end) running = allOf([running, negate(allOf([reached, passes]))]);
    else skip(flags.skip ?? 0, allOf([reached, passes]));
  }
  markNegotiated(compiled);
  return compiled;
}

/** Adds the rules for one directive, and gives the condition under which it matches without acting. */
function compileRule(pass: Pass, index: number, reached: Condition, compiled: Rule[]): Condition {
  const { scope, folder, variables } = pass;
  const rule = pass.rules[index] as RewriteRule;
  const { template, flags, negated } = rule;
  const anyPath = `^${printLiteral(folder)}/`;
  const needs = needsOf(rule);
  const whole = wholePathPattern(withoutSlash(rule.regex), folder, needs);
  const isPlain = whole !== undefined && !negated;
  const pattern = isPlain ? whole : needs.path ? `${anyPath}.*` : anyPath;
  if (!overlap(`${foldCase(scope.path)}/`, compilePattern(pattern).literalPrefix)) return NEVER;
  const found: Condition = whole ? matches("path", whole) : { kind: "opaque", key: spell([folder, rule.regex]) };
  const onPath = negated ? negate(found) : matchesAll(rule.regex) ? ALWAYS : found;
  const origin = directiveOrigin(scope, rule, isPlain ? whole : "", rule.pattern.value);
  const { file, line, role, namespace, paths, directive } = origin;
  const add = (when: Condition, action: Action, isChoice: boolean = false): void => {
    const condition = variables.bounded(allOf([reached, isPlain ? ALWAYS : onPath, when]));
    const own = { file, line, role, namespace, paths, directive, target: rule.target, isChoice };
    if (condition !== NEVER) compiled.push(makeRule(pattern, condition, action, own));
  };
  if ([rule, ...rule.conditions].some(whyUnmodelled)) {
    add({ kind: "opaque", key: contextOf(pass, rule) }, { status: UNKNOWN_STATUS, dependsOn: fingerprintOf(scope) });
    return NEVER;
  }

  const passes: Condition[] = [];
  const assignments: (() => void)[] = [];
  for (const { when, values } of variables.casesOf(variablesRead(rule))) {
    const opaque = (at: number): Condition => ({ kind: "opaque", key: spell([at, contextOf(pass, rule)]) });
    const [written, known] = compileConditions({ scope, rule, values, captured: [] }, opaque);
    const holds = allOf([when, written]);
    if (holds === NEVER) continue;
    const isChoice = inputsOf(variables.bounded(holds)).some((input) => input?.startsWith("header:"));
    if (endsWithStatus(rule)) add(holds, { status: flags.status as number }, isChoice);
    else if (template) {
      const { action, kind } = compileTarget(template, known, needs, whole !== undefined || negated);
      let dependsOn: Action["dependsOn"];
      if (kind === "internal") dependsOn = afterInternalRewrite(pass, index);
      else if (laterRuleMayMatch(pass, index, kind === "exact" ? action : undefined, origin))
        dependsOn = withLaterRules(pass, index);
      else if (kind === "inexact") dependsOn = contextOf(pass, rule);
      add(holds, dependsOn === undefined ? action : { ...action, dependsOn }, isChoice);
    } else if (flags.rounds !== undefined && !flags.last && !flags.end) throw new TooComplex();
    else {
      passes.push(holds);
      assignments.push(() => assign(variables, known, allOf([reached, onPath, holds])));
    }
  }
  for (const run of assignments) run();
  return allOf([onPath, anyOf(passes)]);
}

/** What follows a folder's slash never starts with another, so the usual `^/?` means no more than `^`. */
function withoutSlash(regex: string): string {
  return regex.replace(/^((?:\(\?i\))?\^)\\?\/\?(?![?+*{])/, "$1");
}

/** Spells out all that decides whether a rule matches, and what it fills in. */
function contextOf({ scope, folder, variables, isSubrequest, files }: Pass, rule: RewriteRule): string {
  if (isSubrequest) return fingerprintOf(scope);
  return spell([scope.path, folder, scope.directives.rewriting?.base, variables.history(rule), rule, files]);
}

/** What the answer depends on where the rule at `index` redirects without `L`, and a later rule may change the URL. */
function withLaterRules(pass: Pass, index: number): string {
  const { scope, rules, variables } = pass;
  variables.spend((rules.length - index) * 10);
  const mayStartAgain =
    rules.some(({ flags }) => flags.rounds !== undefined) || destinationsOf(scope.directives, scope.path).length > 0;
  if (mayStartAgain) return fingerprintOf(scope);
  return contextOf(pass, rules[index] as RewriteRule) + spell([rules.slice(index + 1), scope.directives.setEnvIfs]);
}

/** What the answer depends on where the rule at `index` rewrites to a path. */
function afterInternalRewrite(pass: Pass, index: number): LazyText {
  const { scope, rules, variables } = pass;
  const rule = rules[index] as RewriteRule;
  variables.spend(rules.length * 10);
  // The variables change as later rules are compiled, so their part cannot wait.
  const start = pass.isSubrequest ? undefined : contextOf(pass, rule);
  return new LazyText(() => {
    const rest = start && dependenciesAfter(scope, rule, rules.slice(index + 1));
    return rest === undefined ? fingerprintOf(scope) : start + rest;
  });
}

function assign(variables: Variables, known: Known, when: Condition): void {
  const assignments = known.rule.flags.variables ?? [];
  // Each is filled in after those before it, and the cases were made before any.
  if (assignments.length > 1 && variablesRead(known.rule).size > 0) throw new TooComplex();
  for (const template of assignments) {
    const text = constantText(template, known);
    const start = text ?? (template[0]?.kind === "text" ? toBytes(template[0].text) : "");
    const [name = "", ...value] = start.split(":");
    if (text === undefined && (value.length === 0 || name.startsWith("!"))) throw new TooComplex();
    variables.spend(start.length);
    if (name.startsWith("!")) variables.set(foldCase(start.slice(1)), when, "");
    else variables.set(foldCase(name), when, text === undefined ? undefined : value.join(":"));
  }
}

/** Whether the pattern of a later rule may match the URL that a rule without `L` has made. */
function laterRuleMayMatch(pass: Pass, index: number, action: Action | undefined, { paths }: Origin): boolean {
  const { rules, variables, scope } = pass;
  const rule = rules[index] as RewriteRule;
  const { flags } = rule;
  if (flags.last || flags.end || (action && action.target === undefined)) return false;
  if (flags.rounds !== undefined) return true;
  const later = rules.slice(index + 1);
  if (action?.target === undefined) return later.length > 0;
  const url = qualify(toBytes(action.target), scope.routing.origin);
  const start = url.replace(/(?:\$\d|\?).*/s, "");
  const isWhole = start === url;
  // Apache appends whatever follows the first segment that is not a folder. A bare dot could match a slash.
  const rest = paths.text.slice(scope.path.length + 1);
  const hasNoPathInfo = paths.kind === "exact" && !rest.includes("/") && !/(?<!\\)\./.test(rule.regex);
  return later.some(({ regex, negated }) => {
    variables.spend(1);
    if (negated) return true;
    const pattern = compilePattern(regex);
    if (!overlap(foldCase(start), pattern.literalPrefix)) return false;
    variables.spend(200);
    if (isWhole && hasNoPathInfo) return pattern.exec(url) !== undefined;
    return remaindersOf(regex, start)?.some((remainder) => !isWhole || mayFollowName(remainder)) ?? true;
  });
}

/** Where any rule for a pattern asks about the client, the answer for its paths depends on the client. */
function markNegotiated(rules: readonly Rule[]): void {
  const negotiated = new Set(rules.filter(({ origin }) => origin.isChoice).map(({ pattern }) => pattern));
  for (const { pattern, origin } of rules)
    if (negotiated.has(pattern)) Object.assign(origin.paths, { negotiated: true });
}
