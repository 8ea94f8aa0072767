import { acceptsPattern, type Condition, type Input, inputsOf } from "../../model/condition.ts";
import { byEntry, type Rule } from "../../model/rule.ts";
import { ALIAS_STATUSES } from "../../model/status.ts";
import { REWRITE_OFF, rewriteLines, usesRewrite } from "./write-rewrite.ts";
import { preferenceExpression } from "./write-weights.ts";

const STATUS_WORDS: ReadonlyMap<number, string> = new Map(
  Array.from(ALIAS_STATUSES, ([word, status]) => [status, word]),
);
const VARIABLES: Readonly<Partial<Record<Input, string>>> = {
  path: "REQUEST_URI",
  query: "QUERY_STRING",
  "header:accept": "HTTP_ACCEPT",
  "header:user-agent": "HTTP_USER_AGENT",
};
/** These delimit a pattern in an expression, and mean nothing to PCRE. */
const DELIMITERS = ["#", ";", "%"];
const PREFLIGHT = "%{REQUEST_METHOD} == 'OPTIONS' && -n %{HTTP:Access-Control-Request-Method}";

/** The rule as a line of Apache's configuration, without its conditions. */
export function directiveOf(rule: Rule): string {
  if (rule.origin.directive !== undefined) return rule.origin.directive;
  const line = `RedirectMatch ${STATUS_WORDS.get(rule.action.status) ?? rule.action.status} ${quote(rule.pattern)}`;
  return rule.action.target === undefined ? line : `${line} ${quote(rule.action.target)}`;
}

/** Apache halves a pair of backslashes and keeps a single one. Values hold no quote: make-rule.ts refuses it. */
export function quote(value: string): string {
  return `"${value.replace(/\\(?=\\|$)/g, "\\\\")}"`;
}

/** The leading rules that need a section each: up to the last one that negotiates or uses mod_rewrite. */
export function chainedRules(rules: readonly Rule[]): readonly Rule[] {
  return rules.slice(
    0,
    rules.findLastIndex((rule) => rule.condition || rule.origin.paths.negotiated || usesRewrite(rule)) + 1,
  );
}

/**
 * Rules as lines that Apache tries in this order.
 *
 * `RedirectMatch` takes no condition, and `RewriteRule` escapes differently and runs first. So a rule with a condition
 * stands in a section, and since sections are tried before plain lines, so does every rule before it.
 * With `raised` the rest get a section too, which puts them ahead of sections that Apache read earlier.
 */
export function ruleLines(rules: readonly Rule[], raised = false): string[] {
  const chained = chainedRules(rules);
  const rest = rules.slice(chained.length).map(directiveOf);
  const chain = entriesOf(chained).flatMap((own, index) => entryLines(own, index === 0));
  if (!raised || rest.length === 0) return [...continuingLines(chained), ...chain, ...rest];
  const last = chain.length > 0 ? section("Else", undefined, rest) : section("If", "true", rest);
  return [...continuingLines(chained), ...chain, ...last];
}

/** Every rule in a section that also stops mod_rewrite, for a folder that a parent's rule on queries reaches. */
export function overridingLines(rules: readonly Rule[]): string[] {
  const chain = entriesOf(rules).flatMap((own, index) => entryLines(own, index === 0, REWRITE_OFF));
  return [...continuingLines(rules), ...chain];
}

/** Lets scripts on any site read the answers; with `only`, just where that expression holds. */
export function corsLines(only?: string): string[] {
  return [
    headerLine('set Access-Control-Allow-Origin "*"', only),
    // Browsers ask leave before they send an Accept header with a profile, and take a redirect for a refusal.
    ...section("If", only ? `${only} && ${PREFLIGHT}` : PREFLIGHT, [
      headerLine('set Access-Control-Allow-Headers "*"'),
      "Redirect 204",
    ]),
  ];
}

/** An expression that holds where `RedirectMatch` would match this pattern. */
export function pathMatches(pattern: string): string {
  return `%{REQUEST_URI} =~ ${regexLiteral(pattern)}`;
}

export function section(name: string, argument: string | undefined, body: readonly string[]): string[] {
  const opening = argument === undefined ? name : `${name} ${quote(argument)}`;
  return [`<${opening}>`, ...body.map((line) => `  ${line}`), `</${name}>`];
}

function entriesOf(rules: readonly Rule[]): Rule[][] {
  return [...byEntry(rules).values()];
}

function entryLines(rules: readonly Rule[], opensChain: boolean, beforeAlias: readonly string[] = []): string[] {
  const vary = headersRead(rules).map((header) => headerLine(`merge Vary ${header}`));
  return rules.flatMap((rule, index) =>
    section(opensChain && index === 0 ? "If" : "ElseIf", applies(rule), [
      ...vary,
      ...(usesRewrite(rule) ? rewriteLines(rule) : [...beforeAlias, directiveOf(rule)]),
    ]),
  );
}

/** Where an entry leaves some clients to later rules, their answers depend on its headers too. */
function continuingLines(rules: readonly Rule[]): string[] {
  return entriesOf(rules).flatMap((own) => {
    const last = own.at(-1);
    if (!last?.condition) return [];
    return headersRead(own).map((header) => headerLine(`merge Vary ${header}`, pathMatches(last.pattern)));
  });
}

/** Their names as HTTP usually spells them. */
function headersRead(rules: readonly Rule[]): string[] {
  const inputs = new Set(rules.flatMap(({ condition }) => (condition ? inputsOf(condition) : [])));
  const names = [...inputs].flatMap((input) => /^header:(.*)/.exec(input ?? "")?.[1] ?? []);
  return names.map((name) => name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase())).sort();
}

/** Without `always`, Apache would drop the header from a redirect. */
function headerLine(action: string, only?: string): string {
  return `Header always ${action}${only === undefined ? "" : ` ${quote(`expr=${only}`)}`}`;
}

function applies(rule: Rule): string {
  const { pattern, condition } = rule;
  const tests = condition ? `${pathMatches(pattern)} && (${expressionOf(condition)})` : pathMatches(pattern);
  // mod_rewrite would answer a CORS preflight before the 204 of `corsLines` could.
  return usesRewrite(rule) ? `${tests} && !(${PREFLIGHT})` : tests;
}

function expressionOf(condition: Condition): string {
  switch (condition.kind) {
    case "and":
      return condition.parts.map((part) => `(${expressionOf(part)})`).join(" && ") || "true";
    case "or": {
      // Media types share one pattern, which Apache tests faster than several.
      const types = condition.parts.flatMap((part) => (part.kind === "accepts" ? part.type : []));
      const others = condition.parts.filter(({ kind }) => kind !== "accepts").map(expressionOf);
      return [...(types.length > 0 ? [acceptsAny(types)] : []), ...others].join(" || ") || "false";
    }
    case "not":
      return `!(${expressionOf(condition.part)})`;
    case "accepts":
      return acceptsAny([condition.type]);
    case "prefers":
      return preferenceExpression(condition);
    case "matches":
      return `%{${VARIABLES[condition.input] ?? condition.input.replace("header:", "HTTP:")}} =~ ${regexLiteral(condition.pattern)}`;
    case "opaque":
      throw new Error("Only hand-written files have such conditions, and those are served as they are.");
  }
}

function acceptsAny(types: readonly string[]): string {
  return `%{HTTP_ACCEPT} =~ ${regexLiteral(acceptsPattern(types))}i`;
}

/** Expressions cannot escape a delimiter, so the rarest is chosen, and spelt in hexadecimal wherever it occurs. */
function regexLiteral(pattern: string): string {
  const uses = (character: string): number => pattern.split(character).length;
  const delimiter = DELIMITERS.reduce((best, other) => (uses(other) < uses(best) ? other : best));
  const spelt = `\\x${delimiter.charCodeAt(0).toString(16)}`;
  const body = pattern.replace(/\\?(.)/gs, (token, character) => (character === delimiter ? spelt : token));
  return `m${delimiter}${body}${delimiter}`;
}
