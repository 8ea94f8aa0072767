// Reads `RewriteRule` and `RewriteCond`.
import type { CondTest, RewriteCond, RewriteRule, RuleFlags, Template, TemplatePart } from "../../model/directives.ts";
import { endsWithStatus } from "../../model/run-rewrite.ts";
import { ALIAS_STATUSES, isApacheStatus } from "../../model/status.ts";
import { isSetByServer, sourceOf } from "../../model/variables.ts";
import { quoteValue } from "../../text/quote.ts";
import { namesHandler } from "./allow-list.ts";
import { checkAll, checkRegex, notModelled, syntaxFault, unsafeFault } from "./line-fault.ts";
import { type Line, rewriteWordsOf, type Word, writtenOf } from "./read-lines.ts";

/** Apache's limit on `N` where none is given. */
const DEFAULT_ROUNDS = 32_000;

const SWITCHES: readonly (readonly [names: string, flags: RuleFlags])[] = [
  ["l last", { last: true }],
  ["end", { end: true }],
  ["c chain", { chain: true }],
  ["nc nocase", { noCase: true }],
  ["ne noescape", { noEscape: true }],
  ["ns nosubreq", { noSubrequest: true }],
  ["pt passthrough", { passThrough: true }],
  ["d dpi discardpath", { discardPathInfo: true }],
  ["qsa qsappend", { appendQuery: true }],
  ["qsd qsdiscard", { discardQuery: true }],
  ["qsl qslast", { lastQuestionMark: true }],
  ["unsafeallow3f", { allowQuestionMark: true }],
  ["bnp backrefernoplus", { noPlus: true }],
  ["bctls", { escapeGroups: true, escapeControls: true }],
  ["f forbidden", { status: 403 }],
  ["g gone", { status: 410 }],
];
const SWITCH_BY_NAME = new Map(SWITCHES.flatMap(([names, flags]) => names.split(" ").map((name) => [name, flags])));

export function readRule(line: Line, conditions: readonly RewriteCond[]): RewriteRule {
  const [pattern, target, flagList] = rewriteWordsOf(line);
  if (!pattern || !target) {
    throw syntaxFault("`RewriteRule` needs a pattern and then a target, on one line and with a space between them.");
  }
  const flags: { -readonly [Key in keyof RuleFlags]: RuleFlags[Key] } = {};
  const assignments: Word[] = [];
  const written = [...flagsOf(flagList, "target")];
  for (const [name, value, at] of written) refuseUnsafeFlag(name, value, at);
  let hasEnded = false;
  for (const [name, value, at] of written) {
    if (/^(?:e|env)$/i.test(name)) assignments.push({ ...at, value });
    else Object.assign(flags, ruleFlag(name, value, at));
    hasEnded ||= endsWithStatus({ flags });
  }
  const negated = pattern.value.startsWith("!");
  const regex = (flags.noCase ? "(?i)" : "") + pattern.value.slice(negated ? 1 : 0);
  const [filled, ...variables] = checkAll(
    () => [target, ...assignments].map(templateOf),
    () => checkRegex(regex, pattern),
  );
  if (variables.length > 0) flags.variables = variables;
  if (hasEnded && !endsWithStatus({ flags })) throw notModelled("A second status", flagList);
  if (flags.status && (flags.status < 200 || flags.status === 304))
    throw notModelled(`The status ${flags.status}`, flagList);
  const template = target.value === "-" || endsWithStatus({ flags }) ? undefined : filled;
  // The spread comes last, since Node 20 gives each object that starts with one and adds fields a slow shape of its own.
  return { pattern, regex, negated, target, template, flagList, flags, conditions, ...writtenOf(line) };
}

function ruleFlag(name: string, value: string, at: Word): RuleFlags {
  const known = SWITCH_BY_NAME.get(name.toLowerCase());
  if (known) return known;
  const number = Number.parseInt(value, 10) || 0;
  switch (name.toLowerCase()) {
    case "r":
    case "redirect":
      return value === "" ? { redirect: true } : { redirect: true, ...statusOf(value, at) };
    case "s":
    case "skip":
      return { skip: Math.max(0, number) };
    case "n":
    case "next":
      return { rounds: value === "" ? DEFAULT_ROUNDS : number };
    case "b":
    case "backrefescaping":
      return value === "" ? { escapeGroups: true } : { escapeGroups: true, escapeOnly: value };
    case "bne":
      if (value === "") throw syntaxFault("The flag `BNE` needs the characters to leave alone, as in `BNE=/`.", at);
      return { escapeExcept: value };
    case "t":
    case "type":
      return {};
  }
  // Apache forgets to refuse an unknown flag that starts with this letter.
  if (/^d/i.test(name)) return {};
  const advice = /^\d+$/.test(name) ? `Write ${quoteValue(`R=${name}`)}.` : "Flags look like `[R=302,L]`.";
  throw syntaxFault(
    `${name === "" ? "A comma has no flag beside it" : `${quoteValue(name)} is no flag of a rule`}. ${advice}`,
    at,
  );
}

function refuseUnsafeFlag(name: string, value: string, at: Word): void {
  const refusal = (does: string): Error => unsafeFault(`The flag ${quoteValue(name)}`, does, at);
  switch (name.toLowerCase()) {
    case "t":
    case "type":
      if (namesHandler(value)) throw refusal("names a type that can run a program");
      return;
    case "p":
    case "proxy":
      throw refusal("makes the server fetch the target itself, in place of redirecting to it");
    case "h":
    case "handler":
      throw refusal("can run a program");
    case "co":
    case "cookie":
      throw refusal("sets a cookie for the whole site");
    case "unc":
    case "unsafeprefixstat":
      throw refusal("lets a rule reach the server's disk");
  }
}

function statusOf(value: string, at: Word): RuleFlags {
  const named = ALIAS_STATUSES.get(value.toLowerCase());
  if (!/^\d/.test(value)) return named && named < 400 ? { status: named } : { status: 302, unknownStatus: true };
  const status = Number.parseInt(value, 10);
  if (!isApacheStatus(status)) throw syntaxFault(`${quoteValue(value)} is no HTTP status. Write 302 or 303.`, at);
  return { status };
}

function* flagsOf(list: Word | undefined, after: string): Iterable<[name: string, value: string, at: Word]> {
  if (!list) return;
  const { value: text } = list;
  if (!text.startsWith("[") || !text.endsWith("]")) throw syntaxFault(whyNoFlags(text, after), list);
  const flags = text.slice(1, -1).split(",");
  for (const flag of flags) {
    const [name = "", ...value] = flag.replace(/^[\t-\r ]+|(?<![\t-\r ])[\t-\r ]+$/g, "").split("=");
    yield [name, value.join("="), list];
  }
}

function whyNoFlags(text: string, after: string): string {
  if (text.startsWith("#")) return "A comment cannot follow a directive. Give it a line of its own.";
  if (!text.startsWith("[")) {
    return `${quoteValue(text)} stands after the ${after}, where only flags such as \`[L]\` may. Look for a stray space.`;
  }
  if (text.includes("]")) return `Nothing may follow the \`]\` of the flags in ${quoteValue(text)}.`;
  return `The flags stop at ${quoteValue(text)}. Write them with no spaces, and end them with \`]\`.`;
}

export function readCondition(line: Line): RewriteCond {
  const [input, pattern, flagList] = rewriteWordsOf(line);
  if (!input || !pattern) {
    throw syntaxFault("`RewriteCond` needs a variable and then a pattern, on one line and with a space between them.");
  }
  const names = Array.from(flagsOf(flagList, "pattern"), ([name]) => name);
  const unknown = names.find((name) => !/^(?:nc|nocase|or|ornext|nv|novary)$/i.test(name));
  if (unknown !== undefined) {
    throw syntaxFault(
      `${quoteValue(unknown)} is no flag of a condition, which takes only \`NC\` and \`OR\`.`,
      flagList,
    );
  }
  const noCase = names.some((name) => /^(?:nc|nocase)$/i.test(name));
  const orNext = names.some((name) => /^or/i.test(name));
  const negated = pattern.value.startsWith("!");
  const readTest = (): CondTest => testOf(input, pattern, pattern.value.slice(negated ? 1 : 0), noCase);
  const test = checkAll(readTest, () => templateOf(input));
  const template = templateOf(input);
  return { input, template, pattern, test, negated, flagList, noCase, orNext, ...writtenOf(line) };
}

/** Whether the pattern after this first word of a condition is an expression. The caller checks that. */
export function isExpression(input: Word): boolean {
  return /^expr$/i.test(input.value);
}

function testOf(input: Word, pattern: Word, text: string, noCase: boolean): CondTest {
  if (isExpression(input)) return { kind: "unmodelled", text: "", message: "An expression is not modelled." };
  if (/^-[fsdxhLlUF]$/.test(text)) {
    const isOwnFile = /^%\{(?:REQUEST|SCRIPT)_FILENAME\}$/i.test(input.value) && !/[UF]/.test(text);
    if (!isOwnFile) throw unsafeFault(`The test ${quoteValue(text)}`, "reads the server's disk", pattern);
    if (text === "-f" || text === "-d") return { kind: text === "-f" ? "file" : "folder" };
  } else if (/^=./s.test(text)) return { kind: "equals", text: text === '=""' ? "" : text.slice(1) };
  else if (!/^(?:[<>]|-(?:[lg][te]|eq|ne))./s.test(text)) {
    const regex = (noCase ? "(?i)" : "") + text;
    checkRegex(regex, pattern);
    return { kind: "regex", regex };
  }
  return { kind: "unmodelled", text, message: `The test ${quoteValue(text)} is not modelled.` };
}

function templateOf(word: Word): Template {
  const parts = word.value.matchAll(/\\(.)|([$%])(\d)|%\{([^{}]*)\}|(%\{[^{}]*\{)|[^\\$%]+|./gsu);
  return Array.from(parts, ({ 0: text, 1: escaped, 2: sign, 3: digit, 4: name, 5: nested }): TemplatePart => {
    if (escaped !== undefined) return { kind: "text", text: escaped, escaped: true };
    if (sign) return { kind: sign === "$" ? "group" : "condition group", index: Number(digit) };
    if (nested) throw notModelled("A `{` within the name of a variable", word);
    if (name === undefined) return { kind: "text", text };
    if (/^la-[uf]:/i.test(name)) throw unsafeFault(quoteValue(text), "makes the server look up another file", word);
    return { kind: "variable", name };
  });
}

/** Why the model cannot follow a rule or condition for some request that reaches it. */
export function whyUnmodelled(directive: RewriteRule | RewriteCond): string | undefined {
  if ("test" in directive && directive.test.kind === "unmodelled") return directive.test.message;
  const rule = "flags" in directive ? directive : undefined;
  if (rule?.flags.passThrough) return "The flag `PT` is not modelled.";
  const { template = [] } = directive;
  for (const part of rule?.flags.variables ? template.concat(...rule.flags.variables) : template) {
    if (part.kind !== "variable") continue;
    const source = sourceOf(part.name);
    const isUnknown = source.kind === "unmodelled" || (source.kind === "environment" && isSetByServer(source.name));
    if (isUnknown) return `Only the server knows the value of ${quoteValue(`%{${part.name}}`)}.`;
  }
  return undefined;
}
