// The model cannot say what these lines do, but it can often tell that Apache refuses them, and that is an error.
// Each test is looser than Apache's own, so a line that passes may still be refused.
import { VARIABLE_NAMES } from "../../model/variables.ts";
import { nearest } from "../../text/nearest.ts";
import { quoteValue } from "../../text/quote.ts";
import { isHarmlessExpression } from "./allow-list.ts";
import { checkRegex, type LineFault, notModelled, syntaxFault, unsafeFault } from "./line-fault.ts";
import { type Line, type Word, wordsOf } from "./read-lines.ts";

const SWITCH = /^(?:on|off)(?:\n|$)/i;
const ONE_WORD = /^.+$/;
const SOME_WORDS = /./;
const HOSTS = /^from\n/i;
const LIFETIME = /^(?:[AM].*|[amnN]\S*(?:\s+[pP]\S*)?(?:\s+\d\S*\s+[ymwdhsYMWDHS]\S*)*\s*)$/;

/**
 * The directives that are harmless, but whose effect on answers the model does not know. Each has an example, and a
 * pattern for its arguments, which it sees one to a line.
 */
const USAGES: readonly (readonly [example: string, arguments: RegExp])[] = [
  ["AcceptPathInfo On", /^(?:on|off|default)$/i],
  ["AddEncoding gzip .gz", /.\n./],
  ["Allow from all", HOSTS],
  ["CheckCaseOnly On", SWITCH],
  ["CheckSpelling Off", SWITCH],
  ["DefaultType none", ONE_WORD],
  ["Deny from all", HOSTS],
  ["DirectoryCheckHandler On", SWITCH],
  ["DirectoryIndexRedirect On", /^(?:on|off|permanent|temp|seeother|3.*)$/i],
  ["ExpiresActive On", SWITCH],
  ['ExpiresByType text/turtle "access plus 1 day"', /^.+\n.+$/],
  ['ExpiresDefault "access plus 1 day"', ONE_WORD],
  ["FallbackResource disabled", ONE_WORD],
  ["FileETag None", /^(?:[+-]?(?:none|all|size|lmtime|mtime|lastmodified|inode|digest)(?:\n|$))*$/i],
  ["ForceLanguagePriority Prefer", /^(?:(?:none|prefer|fallback)(?:\n|$))+$/i],
  ["IndexIgnoreReset On", SWITCH],
  ["IndexOptions FancyIndexing", /^/],
  ["IndexOrderDefault Ascending Name", /^(?:a|de)scending\n(?:name|date|size|description)$/i],
  ["LanguagePriority en", SOME_WORDS],
  ["LimitRequestBody 1024", /^\s*[+-]?\d+$/],
  ["MultiviewsMatch Any", /^(?:(?:any|negotiatedonly|filters|handlers)(?:\n|$))+$/i],
  ["Order allow,deny", /^(?:allow,deny|deny,allow|mutual-failure)$/i],
  ["QualifyRedirectURL On", SWITCH],
  ["RedirectRelative On", SWITCH],
  ["RemoveCharset .ttl", SOME_WORDS],
  ["RemoveEncoding .gz", SOME_WORDS],
  ["RemoveLanguage .en", SOME_WORDS],
  ["RemoveType .ttl", SOME_WORDS],
  ["Satisfy Any", /^(?:all|any)$/i],
  ["UnsetEnv NAME", SOME_WORDS],
];

/** Beside those of mod_rewrite, and those that the modules for TLS and HTTP/2 add. */
const EXPRESSION_VARIABLES =
  /^(?:(?:CONN|REQUEST)_LOG_ID|CONTENT_TYPE|HANDLER|DOCUMENT_URI|LAST_MODIFIED|REQUEST_STATUS|HTTP2|H2\w*|SSL_\w*)$/;

/** Whether this is one of those directives. Throws where its arguments have the wrong form. */
export function isUnmodelledDirective(name: Word, words: readonly Word[]): boolean {
  const start = `${name.value.toLowerCase()} `;
  const [example, form] = USAGES.find(([each]) => each.toLowerCase().startsWith(start)) ?? [];
  if (!form || /\s/.test(name.value)) return false;
  const values = words.map(({ value }) => value);
  const isLifetime =
    !/^expires(?:bytype|default) /.test(start) || LIFETIME.test(values.at(-1)?.replace(/^\s+|["']/g, "") ?? "");
  if (values.includes("") || (form.test(values.join("\n")) && isLifetime)) return true;
  throw syntaxFault(
    `What follows ${quoteValue(name.value)} has the wrong form. Write it as in \`${example}\`.`,
    words[0],
  );
}

/** `argument` is what stands between the name of a section and its `>`. */
export function checkSection(line: Line, name: string, argument: string): void {
  const kind = name.toLowerCase();
  if (argument === "" && !/^(?:else|require\w+)$/.test(kind))
    throw syntaxFault(`${quoteValue(`<${name}>`)} must say what it applies to.`);
  const isExpression = kind === "if" || kind === "elseif";
  if (!isExpression && !kind.startsWith("files")) return;
  const words = wordsOf({ ...line, text: argument, parts: [] }).map(({ value }) => ({ ...line, value }));
  const hasTilde = kind === "files" && words[0]?.value === "~";
  const [word, extra] = hasTilde ? words.slice(1) : words;
  if (extra) throw syntaxFault(`${quoteValue(`<${name}>`)} takes one argument. Put all of it in double quotes.`);
  if (word && isExpression) checkExpression(word);
  else if (word && (hasTilde || kind === "filesmatch")) checkRegex(word.value, word);
}

/** The fault of a directive with an expression. Apache may refuse even one that passes here, and with it the whole file. */
export function expressionFault(expression: Word): LineFault {
  if (!isHarmlessExpression(expression.value))
    return unsafeFault("This expression", "may read the server's disk", expression);
  checkExpression(expression);
  return notModelled("An expression", expression);
}

/** Checks an expression that `isHarmlessExpression` accepts, so it holds nothing but comparisons. */
function checkExpression(expression: Word): void {
  const shape = expression.value.replace(
    /'[^']*'|"[^"]*"|[=!]~\s*(?:\/([^/]*)\/|m#([^#]*)#)i?|%\{[^}]*\}/g,
    (token: string, slashed?: string, hashed?: string) => {
      const regex = slashed ?? hashed;
      if (regex === undefined) checkVariables({ ...expression, value: token });
      else checkRegex(regex, { ...expression, value: regex });
      return regex === undefined ? "x" : "=x";
    },
  );
  const isPaired = shape.split("(").length === shape.split(")").length;
  const lacksOperand = /(?:^|[(&|=<>!])\s*(?:$|\)|&&|\|\|)|(?:^|[(&|])\s*[=<>]/.test(shape);
  if (isPaired && !lacksOperand) return;
  const cause = isPaired ? "has an operator with nothing beside it" : "has a parenthesis too few or too many";
  throw syntaxFault(`The expression ${quoteValue(expression.value)} ${cause}.`, expression);
}

/** Unlike a rule, an expression may name no variable that Apache lacks. */
export function checkVariables(text: Word): void {
  for (const [written, name = ""] of text.value.matchAll(/(?<!\\)%\{(\w+)\}/g)) {
    const upper = name.toUpperCase();
    if (VARIABLE_NAMES.includes(upper) || EXPRESSION_VARIABLES.test(upper)) continue;
    const meant = nearest(upper, VARIABLE_NAMES);
    const advice = meant ? ` Did you mean \`%{${meant}}\`?` : "";
    throw syntaxFault(`${quoteValue(written)} is no variable that Apache knows.${advice}`, text);
  }
}
