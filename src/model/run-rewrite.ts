// mod_rewrite, as it runs the rules of a folder.

import { charge } from "../meter.ts";
import { PatternError } from "../pattern/pattern.ts";
import { type Groups, subjectOf } from "../pattern/subject.ts";
import { escapeByte, foldCase, toBytes } from "../text/bytes.ts";
import { MAX_REWRITTEN_LENGTH } from "./action.ts";
import {
  type Directives,
  hasOption,
  type RewriteCond,
  type RewriteRule,
  type RuleFlags,
  type Template,
  type TemplatePart,
  type Written,
} from "./directives.ts";
import { type Exchange, fill, NotModelled, readSource, setVariable } from "./exchange.ts";
import type { Answer } from "./request.ts";
import { isUnsafeQuery, type Piece, qualify, rewriteRedirect, schemeLength, splitTarget } from "./rewrite-target.ts";
import { DEFAULT_STATUS } from "./status.ts";
import { compare, readsTimeOrAddress } from "./unmodelled-tests.ts";
import { sourceOf } from "./variables.ts";

/** What trying a pattern or filling in a value costs a review, beside the search itself. */
const DIRECTIVE_STEPS = 10;

/** An answer, the path with which Apache starts again, or nothing where no rule changed anything. */
export type Rewritten = Answer | { readonly rewrittenTo: string } | undefined;

/** What `$1` and `%1` stand for. */
interface Captures {
  readonly rule: Groups;
  condition: Groups;
}

export function runRewrite(exchange: Exchange): Rewritten {
  const { state, directives, file, query } = exchange;
  const { rewriting } = directives;
  if (!rewriting?.engine || (state.ended && !exchange.isSubrequest)) return undefined;
  const folder = state.documentRoot + rewriting.folder;
  // A folder's own path is left to mod_dir, which adds the slash.
  if (file === folder && !rewriting.options?.includes("allownoslash")) return undefined;
  if (!mayRewrite(directives)) {
    state.trace?.push({ kind: "server", message: "Rewriting is forbidden, since `FollowSymLinks` is off." });
    return { status: 403 };
  }

  const result = runRules(rewriting.rules, `${folder}/`, exchange);
  if (result === undefined || !("rule" in result)) return result;
  const { rule, status } = result;
  const base = rewriting.base === undefined ? undefined : toBytes(rewriting.base).replace(/\/?$/, "/");
  const scheme = schemeLength(exchange.file);
  if (scheme > 0) {
    const start = exchange.file.indexOf("/", scheme);
    const path = start < 0 ? "" : exchange.file.slice(start);
    const isRebased = base !== undefined && path.startsWith(`${folder}/`);
    const url = isRebased ? exchange.file.slice(0, start) + base + path.slice(folder.length + 1) : exchange.file;
    noteRoot(url, exchange, rule);
    return rewriteRedirect(status, { url, query: exchange.query }, !rule.flags.noEscape, query);
  }
  if (isUnsafeQuery(exchange.query)) return { status: 403 };
  if (exchange.file === file) return undefined;
  const [from, to] = base === undefined ? [`${state.documentRoot}/`, "/"] : [`${folder}/`, base];
  const rewrittenTo = exchange.file.startsWith(from) ? to + exchange.file.slice(from.length) : exchange.file;
  noteRoot(rewrittenTo, exchange, rule);
  return { rewrittenTo };
}

/** Apache forbids rewriting where it may not follow links. */
export function mayRewrite(directives: Directives): boolean {
  return hasOption(directives, "FollowSymLinks") || hasOption(directives, "SymLinksIfOwnerMatch");
}

/** The last rule that changed the file, and the status that a redirect would have. */
interface Change {
  readonly rule: RewriteRule;
  readonly status: number;
}

function runRules(rules: readonly RewriteRule[], prefix: string, exchange: Exchange): Answer | Change | undefined {
  const { state } = exchange;
  let change: Change | undefined;
  let round = 1;
  let input = inputOf(exchange, prefix);
  for (let index = skipMisses(rules, input, exchange); index < rules.length; index++) {
    const rule = rules[index] as RewriteRule;
    const { flags, template } = rule;
    if (exchange.isSubrequest && (flags.redirect || flags.noSubrequest)) continue;
    const captures = match(rule, input, exchange);
    if (!captures) {
      while (rules[index]?.flags.chain) index++;
      continue;
    }
    const wasRedirect = schemeLength(exchange.file) > 0;
    const refused = apply(rule, captures, prefix, exchange);
    if (refused) return { status: refused };
    input = inputOf(exchange, prefix);
    if (exchange.file.length > MAX_REWRITTEN_LENGTH) return { status: 500 };
    if (endsWithStatus(rule)) return { status: isUnsafeStatusQuery(exchange) ? 403 : (flags.status as number) };
    if (template) {
      // Apache then goes on with the status of the redirect, to odd effect.
      if (wasRedirect && schemeLength(exchange.file) === 0)
        throw new NotModelled(rule, "This rule turns an earlier rule's redirect into a path.");
      change = { rule, status: flags.status ?? DEFAULT_STATUS };
    }
    if (flags.passThrough) {
      // With a path as its target, `PT` ends the rules as `L` does.
      if (state.loopSearch && schemeLength(exchange.file) === 0) break;
      throw new NotModelled(rule, "The flag `PT` is not modelled.");
    }
    if (flags.end && !exchange.isSubrequest) state.ended = true;
    if (flags.end || flags.last) break;
    if (flags.rounds === undefined) index += flags.skip ?? 0;
    else if (++round >= flags.rounds) return { status: 500 };
    else index = -1;
  }
  return change;
}

/** Passes the first rules whose patterns miss the input, at the same cost to the request. Many clients ask for one path. */
function skipMisses(rules: readonly RewriteRule[], input: string, exchange: Exchange): number {
  const { state } = exchange;
  if (state.trace || exchange.isSubrequest || input.includes(state.documentRoot)) return 0;
  if (rules.length * (1 + input.length) > state.steps) return 0;
  const misses = subjectOf(input).countMisses(rules, plainRegexOf);
  charge(DIRECTIVE_STEPS);
  state.steps -= misses * (1 + input.length);
  return misses;
}

function plainRegexOf({ regex, negated, flags }: RewriteRule): string | undefined {
  return negated || flags.chain ? undefined : regex;
}

/** Whether a rule answers at once with a status that is no redirect. */
export function endsWithStatus({ flags: { status } }: Pick<RewriteRule, "flags">): boolean {
  return status !== undefined && (status < 300 || status >= 400);
}

function isUnsafeStatusQuery({ file, query }: Exchange): boolean {
  return schemeLength(file) === 0 && isUnsafeQuery(query);
}

/** What the patterns see. Apache appends the rest of the path even to what an earlier rule has made of it. */
function inputOf({ file, pathInfo }: Exchange, prefix: string): string {
  const whole = file + pathInfo;
  return whole.startsWith(prefix) ? whole.slice(prefix.length) : whole;
}

function match(rule: RewriteRule, input: string, exchange: Exchange): Captures | undefined {
  const groups = search(rule.regex, input, exchange, rule);
  const matched = (groups !== undefined) !== rule.negated;
  exchange.state.trace?.push({ kind: "rule", at: rule, input, matched });
  if (!matched) return undefined;

  const captures: Captures = { rule: groups ?? [], condition: [] };
  const { conditions } = rule;
  for (let index = 0; index < conditions.length; index++) {
    const condition = conditions[index] as RewriteCond;
    const holds = test(condition, captures, exchange);
    if (!holds && !condition.orNext) return undefined;
    if (holds) while (conditions[index]?.orNext) index++;
  }
  return captures;
}

function test(condition: RewriteCond, captures: Captures, exchange: Exchange): boolean {
  const { test: how, negated } = condition;
  const { loopSearch } = exchange.state;
  if (loopSearch && readsTimeOrAddress(condition.template)) return loopSearch.conditionsHold;
  if (how.kind === "unmodelled" && !loopSearch) throw new NotModelled(condition, how.message);
  const input = expand(condition.template, captures, exchange, condition);
  let found: boolean;
  if (how.kind === "regex") {
    const groups = search(how.regex, input, exchange, condition);
    if (groups && !negated) captures.condition = groups;
    found = groups !== undefined;
  } else if (how.kind === "equals") found = equals(input, how.text, condition.noCase);
  else if (how.kind === "unmodelled") {
    const outcome = compare(input, how.text, condition.noCase);
    // Every test of a file, such as `-s`, fails where there is none.
    const lacksFile = /^-.$/.test(how.text) && !kindOnDisk(input, exchange, condition);
    if (outcome === undefined && !lacksFile) throw new NotModelled(condition, how.message);
    found = outcome ?? false;
  } else found = kindOnDisk(input, exchange, condition) === how.kind;
  exchange.state.trace?.push({ kind: "condition", at: condition, input, matched: found !== negated });
  return found !== negated;
}

export function equals(bytes: string, text: string, noCase: boolean): boolean {
  return noCase ? foldCase(bytes) === foldCase(toBytes(text)) : bytes === toBytes(text);
}

function kindOnDisk(file: string, { state }: Exchange, at: Written): "file" | "folder" | undefined {
  if (!file.startsWith("/")) return undefined;
  if (!file.startsWith(`${state.documentRoot}/`) || /\/(?:\/|\.\.?(?:\/|$))/.test(file)) {
    throw new NotModelled(at, "This line tests a file that may lie outside the repository.");
  }
  const path = file.slice(state.documentRoot.length);
  const { folders } = state.routing;
  if (folders.has(path.replace(/\/$/, ""))) return "folder";
  const slash = path.lastIndexOf("/");
  return folders.get(path.slice(0, slash))?.directives?.files.has(path.slice(slash + 1)) ? "file" : undefined;
}

/** Gives the status with which Apache refuses the result, if it does. */
function apply(rule: RewriteRule, captures: Captures, prefix: string, exchange: Exchange): number | undefined {
  const { template, flags } = rule;
  const { state } = exchange;
  const pieces = template?.map((part): Piece => {
    if (part.kind === "text") return { text: toBytes(part.text), escaped: part.escaped };
    const value = partValue(part, captures, exchange, rule);
    return { text: flags.escapeGroups && part.kind !== "variable" ? escapeGroup(value, flags) : value, filled: true };
  });
  const target = pieces && splitTarget(pieces, flags, exchange.query);
  if (template || endsWithStatus(rule)) state.applied.push(rule);
  state.trace?.push({ kind: "applied", at: rule, result: pieces?.map(({ text }) => text).join("") });
  if (pieces && !target) return 403;

  for (const assignment of flags.variables ?? []) {
    const [name = "", ...value] = expand(assignment, captures, exchange, rule).split(":");
    if (name.startsWith("!")) setVariable(exchange, [name.slice(1), ...value].join(":"));
    else setVariable(exchange, name, value.join(":"));
  }
  if (!target) return undefined;

  const { url } = target;
  const file = url.startsWith("/") || schemeLength(url) > 0 ? url : prefix + url;
  if (flags.redirect) exchange.file = qualify(file, state.origin);
  else exchange.file = rule.target.value.startsWith("//") ? file : file.replace(/^\/+/, "/");
  exchange.query = target.query;
  if (flags.discardPathInfo) exchange.pathInfo = "";
  return undefined;
}

function expand(template: Template, captures: Captures, exchange: Exchange, at: Written): string {
  return fill(template, (part) => partValue(part, captures, exchange, at));
}

function partValue(
  part: Exclude<TemplatePart, { kind: "text" }>,
  captures: Captures,
  exchange: Exchange,
  at: Written,
): string {
  const value =
    part.kind === "variable"
      ? readSource(sourceOf(part.name, exchange.directives.server), exchange, at)
      : ((part.kind === "group" ? captures.rule : captures.condition)[part.index] ?? "");
  spend(value, exchange, at);
  return value;
}

function escapeGroup(value: string, { escapeOnly, escapeExcept, escapeControls, noPlus }: RuleFlags): string {
  return value.replace(/\W/g, (byte) => {
    const byDefault = escapeControls ? /[\0- \x7f]/.test(byte) : escapeOnly === undefined;
    if (!(byDefault || toBytes(escapeOnly ?? "").includes(byte)) || toBytes(escapeExcept ?? "").includes(byte))
      return byte;
    return byte === " " && !noPlus ? "+" : escapeByte(byte);
  });
}

/** Searches an input, within the work that one request is allowed. */
export function search(regex: string, input: string, exchange: Exchange, at: Written): Groups | undefined {
  const { state } = exchange;
  spend(input, exchange, at);
  if (state.subject?.text !== input) {
    state.subject = subjectOf(input);
    noteRoot(input, exchange, at);
  }
  try {
    return state.subject.search(regex);
  } catch (error) {
    throw error instanceof PatternError ? new NotModelled(at, error.message) : error;
  }
}

/** A file can loop, or double a variable on each line, so the bytes that a request handles are counted. */
export function spend(text: string, { state }: Exchange, at: Written): void {
  charge(DIRECTIVE_STEPS + (text.length >> 2));
  state.steps -= 1 + text.length;
  if (state.steps < 0) throw new NotModelled(at, "The rules do too much work for one request to be followed.");
}

function noteRoot(text: string, { state }: Exchange, at: Written): void {
  if (text.includes(state.documentRoot)) state.sawRoot ??= at;
}
