// Reads the directives of mod_alias and mod_setenvif, which share their way of filling in groups.
import type { Redirect, SetEnvIf, Template, TemplatePart } from "../../model/directives.ts";
import { isUrl } from "../../model/location.ts";
import { ALIAS_STATUSES, DEFAULT_STATUS, isApacheStatus, isRedirect } from "../../model/status.ts";
import { attributeSource } from "../../model/variables.ts";
import { quoteValue } from "../../text/quote.ts";
import { checkText, plainText } from "./check-expression.ts";
import { checkAll, checkRegex, FAILING, LineFault, notModelled, syntaxFault } from "./line-fault.ts";
import { type Line, takeWords, type Word, writtenOf } from "./read-lines.ts";

/** The caller checks the regex and the status. */
export function readRedirect(line: Line, name: string, words: readonly Word[]): Redirect {
  const matches = name === "redirectmatch";
  const hasOwnStatus = name === "redirecttemp" || name === "redirectpermanent";
  const example = matches ? "RedirectMatch 302 PATTERN URL" : "Redirect 302 /PATH URL";
  const usage = `Write ${quoteValue(example)}.`;
  const [first] = takeWords(words, name === "redirect" ? 1 : 2, hasOwnStatus ? 2 : 3, example);
  const named = ALIAS_STATUSES.get(first.value.toLowerCase());
  const stated = named ?? (/^\d/.test(first.value) ? Number.parseInt(first.value, 10) : undefined);
  if (stated === undefined && words.length === 3)
    throw syntaxFault(`${quoteValue(first.value)} is no status. ${usage}`, first);
  const status = stated ?? (name === "redirectpermanent" ? 301 : DEFAULT_STATUS);
  const [source, target] = stated === undefined ? words : words.slice(1);
  if (!source && isRedirect(status)) throw syntaxFault(`The line has too few words. ${usage}`);
  const redirect =
    source && (target || !isRedirect(status)) ? withPath(matches, source, target, status) : everyPath(first, source);
  if (redirect.kind === "prefix" && redirect.source.value === "") throw notModelled("An empty path", first);
  return { ...writtenOf(line), status, ...redirect };
}

/** Apache reads a `Redirect` with any number for its status, and fails only on the requests that it matches. */
export function checkRedirectStatus(first: Word | undefined): void {
  const status = Number(/^\d+/.exec(first?.value ?? "")?.[0] ?? DEFAULT_STATUS);
  // Within Apache, 0 and 200 also mean that a module has no objection. A number that overflows may become any other.
  if ([0, 100, 101, 102, 103, 200, 304].includes(status) || status >= 2 ** 31)
    throw notModelled(`The status ${status}`, first);
  if (!isApacheStatus(status)) throw new LineFault(FAILING, `${status} is no HTTP status. Write 302 or 303.`, first);
}

/** The start of a target that gives no URL, whatever is filled in. It may be a pattern that has lost a space. */
const NO_URL = /^(?!%\{|\$\d)[^a-z/\\]|^[a-z][a-z0-9+.-]*(?:(?!%\{|\$\d)[^a-z0-9+.:\\-]|%\{REQUEST_URI\})/i;

type Form = Pick<Redirect, "kind" | "source" | "regex" | "target" | "template">;

/** With no path, the target is an expression, and every request in the folder gets it. */
function everyPath(first: Word, target: Word | undefined): Form {
  const isNoUrl = NO_URL.test(target?.value ?? "");
  if (target && isNoUrl) checkText(target);
  const template = target && [{ kind: "text", text: isNoUrl ? target.value : plainText(target) } as const];
  return { kind: "all", source: { ...first, value: "" }, regex: "^", target, template };
}

function withPath(matches: boolean, source: Word, target: Word | undefined, status: number): Form {
  if (target && !isRedirect(status))
    throw syntaxFault(`The status ${status} is no redirect, so it takes no URL.`, target);
  if (matches)
    return { kind: "regex", source, regex: source.value, target, template: target && templateOf(target.value) };
  if (target && !isUrl(target.value) && !target.value.startsWith("/")) {
    throw syntaxFault(`${quoteValue(target.value)} is no URL. Start it with \`https://\`.`, target);
  }
  const path = source.value.replace(/\/+/g, "/").replace(/[^\w/]/gu, "\\$&");
  const regex = path.endsWith("/") ? `^${path}(.*)$` : `^${path}(/.*)?$`;
  const template: Template | undefined = target && [
    { kind: "text", text: target.value },
    { kind: "group", index: 1 },
  ];
  return { kind: "prefix", source, regex, target, template };
}

export function readSetEnvIf(line: Line, name: string, words: readonly Word[]): SetEnvIf {
  const browser = { line: line.line, column: line.column, value: "User-Agent" };
  const [attribute, pattern, ...rest] = name.startsWith("browser") ? [browser, ...words] : words;
  const empty = rest.findIndex(({ value }) => value === "");
  const settings = empty < 0 ? rest : rest.slice(0, empty);
  if (!attribute?.value || !pattern?.value || settings.length === 0) {
    throw syntaxFault("The line has too few words. Write `SetEnvIf HEADER PATTERN NAME=value`.");
  }
  // Apache searches for plain text without a regex, and then fills in no groups.
  const unescaped = pattern.value.replace(/\\[$()*+.?[\\\]^{|}]/g, "");
  const isPlain = !/[$()*+.?[\]^{|}]|\\./s.test(unescaped);
  const regex = (name.endsWith("nocase") ? "(?i)" : "") + pattern.value;
  checkAll(
    () => {
      // A backslash before a space does not keep the word going, as it does in a rule.
      if (isPlain && unescaped.endsWith("\\")) throw notModelled("A pattern that ends in a backslash", pattern);
      checkRegex(regex, pattern);
    },
    // Any other name is a pattern for the names of headers.
    () => /[^\w-]/.test(attribute.value) && checkRegex(attribute.value, attribute),
  );
  if (attributeSource(attribute.value).kind === "unmodelled")
    throw notModelled(`A test of ${quoteValue(attribute.value)}`, attribute);
  const assignments = settings.map(({ value: setting }) => {
    const [, variable = "", text = ""] = /^([^=]*)=*(.*)$/s.exec(setting) ?? [];
    if (text.startsWith("!")) return { name: variable };
    if (text === "" && variable.startsWith("!")) return { name: variable.slice(1) };
    return {
      name: variable,
      value: isPlain || text === "" ? [{ kind: "text", text: text || "1" } as const] : templateOf(text),
    };
  });
  return { attribute, pattern, regex, assignments, ...writtenOf(line) };
}

function templateOf(text: string): Template {
  return Array.from(text.matchAll(/\\(.)|\$(\d)|[^\\$]+|./gsu), ([whole, escaped, digit]): TemplatePart => {
    if (digit !== undefined) return { kind: "group", index: Number(digit) };
    return escaped === undefined ? { kind: "text", text: whole } : { kind: "text", text: escaped, escaped: true };
  });
}
