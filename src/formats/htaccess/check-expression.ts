// Apache's expressions. The model does not evaluate them, but it checks all of their grammar, and what they read.
import { charge } from "../../meter.ts";
import { VARIABLE_NAMES } from "../../model/variables.ts";
import { Scanner } from "../../pattern/scanner.ts";
import { nearest } from "../../text/nearest.ts";
import { quoteValue } from "../../text/quote.ts";
import { checkAll, checkRegex, type LineFault, notModelled, syntaxFault, unsafeFault } from "./line-fault.ts";
import type { Word } from "./read-lines.ts";
import { isSubnet } from "./unmodelled-syntax.ts";

/** Beside those of mod_rewrite. Those for TLS and HTTP/2 exist only where their modules are loaded. */
const VARIABLES =
  /^(?:(?:CONN|REQUEST)_LOG_ID|CONTENT_TYPE|HANDLER|DOCUMENT_URI|LAST_MODIFIED|REQUEST_STATUS|HTTP2|H2\w*|SSL_\w*)$/;
const FUNCTIONS = /^(?:http|req(?:env|_novary)?|resp|to(?:lower|upper)|(?:un)?(?:escape|base64)|md5|sha1|ldap)$/i;
const UNSAFE_FUNCTIONS = /^(?:file\w*|(?:os)?env|note|ssl|peerextlist)$/i;

const CONTROLS: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
/** These two search text that could not be read: for the name of a function, and for a test of a file with its operand. */
const CALL = /(?<=%\{)\w+(?=:)|\b\w+(?=[\t ]*\()/g;
const FILE_TEST = /-[defhsxAFLU]\b[\t ]*(?:["']|%\{|\$\d|\w+[\t ]*\()/;

/** The tokens with a fixed spelling, each with the sign that stands for it in `GRAMMAR`. */
const TOKENS: readonly (readonly [sign: string, token: RegExp])[] = [
  ["w", /-?\d+|\$\d/y],
  ["t", /(?:true|false)\b/y],
  ["~", /[=!]~/y],
  ["=", /[=<>]=?|!=|-?(?:eq|ne|[lg][te])\b/y],
  ["=", /-(?:strc?|fn|ip)match\b/iy],
  ["i", /-?in\b/y],
  ["u", /-[nzTR]\b/y],
  ["&", /&&|\|\||(?:and|or)\b/y],
  ["!", /!|not\b/y],
];

/** Each form is replaced, as often as it is found, by a word `w` or a test `t`. `f` is a function and `r` a pattern. */
const GRAMMAR: readonly (readonly [form: RegExp, sign: string])[] = [
  [/f\(w\)|w(?:\.w)+/g, "w"],
  [/w=w|w~r|wi\{w(?:,w)*\}|uw/g, "t"],
  [/!t|t(?:&t)+|\(t\)/g, "t"],
];

/** Throws for an expression that gives true or false: what is wrong with it, or else that it is not modelled. */
export function refuseExpression(expression: Word): never {
  const scanner = new Scanner(expression.value);
  const patterns: Word[] = [];
  let shape = "";
  while (scanner.take(/[\t ]*/y) && !scanner.done) shape += readToken(scanner, expression, patterns);
  const isPaired = shape.split("(").length === shape.split(")").length;
  for (const [form, sign] of GRAMMAR) {
    for (let before = ""; shape !== before; shape = shape.replace(form, sign)) {
      charge(shape.length);
      before = shape;
    }
  }
  if (!isPaired) throw faultIn(expression, "has a parenthesis too few or too many.");
  if (shape !== "t") throw faultIn(expression, "lacks an operator, or has one with nothing fitting beside it.");
  checkAll(() => undefined, ...patterns.map((pattern) => () => checkRegex(pattern.value, pattern)));
  throw notModelled("An expression", expression);
}

/** Checks an expression that gives a text, and gives that text if it has nothing to fill in. */
export function plainText(word: Word): string {
  checkText(word);
  if (/%\{|\$\d|\\/.test(word.value)) throw notModelled(`The expression ${quoteValue(word.value)}`, word);
  return word.value;
}

export function checkText(word: Word): void {
  skipText(new Scanner(word.value), "", word);
}

function readToken(scanner: Scanner, at: Word, patterns: Word[]): string {
  const network = scanner.sees(/-(?:R|[iI][pP][mM]\w+)\b[\t ]*(?:(["'])(.*?)\1)?/y);
  if (network && !isSubnet(unescaped(network[2] ?? "")))
    throw faultIn(at, "needs a network in quotes, such as `'192.0.2.0/24'`.");
  const [sign] = TOKENS.find(([, token]) => scanner.take(token)) ?? scanner.take(/[.(){},]/y) ?? [];
  if (sign) return sign;
  const opening = scanner.take(/["']|%\{/y)?.[0];
  if (opening === "%{") skipVariable(scanner, at);
  else if (opening) skipText(scanner, opening, at);
  if (opening) return "w";
  // A backslash does not hide the closing mark of a pattern.
  const [, slashed, , marked] = scanner.take(/(?:\/([^/]*)\/|m([/#$%^,;:_?|!.'"-])(.*?)\2)i?/sy) ?? [];
  const pattern = slashed ?? marked;
  if (pattern !== undefined) {
    patterns.push({ ...at, value: pattern });
    return "r";
  }
  const word = scanner.take(/-?\w+|./sy)?.[0] ?? "";
  if (/^-[defhsxAFLU]$/.test(word)) throw unsafeExpression(at);
  if (/^\w/.test(word) && scanner.sees(/[\t ]*\(/y)) {
    checkFunction(word, at);
    return "f";
  }
  const advice = "Put a text between `'` and `'`, and a pattern between `m#` and `#`.";
  throw faultIn(at, `cannot hold ${quoteValue(word)} there. ${advice}`);
}

/** The value of a text in quotes. Apache reads it only as far as its first `\0`. */
function unescaped(text: string): string {
  const byteOf = (_: string, octal: string | undefined, other: string): string =>
    octal ? String.fromCharCode(Number.parseInt(octal, 8)) : (CONTROLS[other] ?? other);
  return text.replace(/\\(?:([0-7]{1,3})|(.))/gs, byteOf).replace(/\0.*/s, "");
}

/** Passes a text and the `end` that closes it. With no `end`, the text is all that is left. */
function skipText(scanner: Scanner, end: string, at: Word): void {
  while (end === "" ? !scanner.done : !scanner.skip(end)) {
    if (scanner.done || (end === "}" && scanner.sees(/["']/y))) throw faultIn(at, `lacks a closing \`${end}\`.`);
    if (scanner.skip("%{")) skipVariable(scanner, at);
    else if (!scanner.take(/[^\\]|\\(?:[0-3]?[0-7]{1,2}(?!\d)|\D)/y))
      throw faultIn(at, "has a backslash that escapes nothing.");
  }
}

/** Passes what follows `%{`. Unlike a rule, an expression may name no variable that Apache lacks. */
function skipVariable(scanner: Scanner, at: Word): void {
  const [, name, end] = scanner.take(/([a-z]\w*)(\}|:(?!\}))/iy) ?? [];
  if (name === undefined) throw faultIn(at, "has a `%{` with no name and `}` after it.");
  if (end === ":") {
    checkFunction(name, at);
    skipText(scanner, "}", at);
    return;
  }
  const upper = name.toUpperCase();
  const known = VARIABLE_NAMES.filter((each) => each !== "SERVER_ADDR");
  if (known.includes(upper) || VARIABLES.test(upper)) return;
  const meant = nearest(upper, known);
  const advice = meant ? ` Did you mean \`%{${meant}}\`?` : "";
  throw refusal(at, `${quoteValue(`%{${name}}`)} is no variable that Apache knows.${advice}`);
}

function checkFunction(name: string, at: Word): void {
  if (UNSAFE_FUNCTIONS.test(name)) throw unsafeExpression(at);
  if (!FUNCTIONS.test(name)) throw refusal(at, `${quoteValue(name)} is no function that Apache knows.`);
}

function faultIn(expression: Word, cause: string): LineFault {
  return refusal(expression, `The expression ${quoteValue(expression.value)} ${cause}`);
}

/**
 * The reading ends at the first fault, and a deploy only warns of one. Another version of Apache may read on, so the fault
 * must not hide something unsafe after it.
 */
function refusal(expression: Word, message: string): LineFault {
  const { value } = expression;
  const mayBeUnsafe = FILE_TEST.test(value) || value.match(CALL)?.some((name) => UNSAFE_FUNCTIONS.test(name));
  return mayBeUnsafe ? unsafeExpression(expression) : syntaxFault(message, expression);
}

function unsafeExpression(at: Word): LineFault {
  return unsafeFault("This expression", "may read the server's disk or variables", at);
}
