import { memoise } from "../cache.ts";
import { LIMITS } from "../limits.ts";
import { toBytes } from "../text/bytes.ts";
import { quoteValue } from "../text/quote.ts";
import { ANY_BYTE, inAnyCase, not, setOf, single } from "./byte-set.ts";
import { nameOfEscape, readClass, readEscape } from "./read-class.ts";
import { invalid, PatternError, Scanner, type Subset, unsupported } from "./scanner.ts";
import { choice, contains, lengthsOf, type Syntax, sequence } from "./syntax.ts";

export interface Parsed {
  readonly syntax: Syntax;
  readonly groups: number;
}

interface Parser {
  readonly scanner: Scanner;
  readonly names: Map<string, number>;
  groups: number;
  highestReference: number;
  /** Between `\Q` and `\E`, where every byte stands for itself. */
  quoting: boolean;
}

/** In force until the end of the enclosing group, across its later alternatives too. */
interface Flags {
  caseless: boolean;
  dotAll: boolean;
  readonly depth: number;
}

/** Compiling, sampling and the automata each ask for the syntax of one pattern, so that of a short one is kept. */
const MAX_KEPT_LENGTH = 200;
/** Bytes that stand for themselves, the last of which is not repeated or followed by an escape. */
const PLAIN_TEXT = /[\w/~:=,;@%&-]+(?![*+?{\\])/y;
const QUANTIFIER = /[*+?]|\{(\d+)(,(\d*))?\}/y;
/** A quantifier since PCRE2 10.43, and plain text before. */
const LOOSE_QUANTIFIER = /\{[ \t]*(?:\d+[ \t]*(?:,[ \t]*(?:\d+[ \t]*)?)?|,[ \t]*\d+[ \t]*)\}/y;

const REFUSED_GROUPS: readonly (readonly [opening: RegExp, construct: string])[] = [
  [/\?\|/y, "a branch reset"],
  [/\?\(/y, "a conditional"],
  [/\?#/y, "a comment"],
  [/\?(?:R|[+-]?\d+|&|P>)/y, "a recursion"],
  [/\?C/y, "a callout"],
  [/\*[A-Za-z_:]+/y, "a control verb"],
];

const LITERALS: readonly Syntax[] = Array.from({ length: 256 }, (_, byte) => ({ kind: "byte", set: single(byte) }));

const WORD: Syntax = { kind: "byte", set: setOf("A-Za-z0-9_") };
const LINE_BREAK: Syntax = { kind: "byte", set: single(0x0a) };

/** Escapes that test the position and read nothing, spelled as lookarounds. */
const ASSERTIONS: Readonly<Record<string, Syntax>> = {
  b: group(choice(wordEdges(true, false), wordEdges(false, true))),
  B: group(choice(wordEdges(true, true), wordEdges(false, false))),
  Z: { kind: "look", negated: false, body: choice({ kind: "end" }, sequence(LINE_BREAK, { kind: "end" })) },
};

function wordEdges(wordBefore: boolean, wordAfter: boolean): Syntax {
  const before: Syntax = { kind: "look", behind: 1, negated: !wordBefore, body: WORD };
  return sequence(before, { kind: "look", negated: !wordAfter, body: WORD });
}

function group(body: Syntax): Syntax {
  return { kind: "group", body };
}

/** Reads PCRE as Apache compiles it: on bytes, with `.` matching a line break and `$` only the very end. */
export function parse(source: string, subset: Subset = "full"): Parsed {
  if (source.length > MAX_KEPT_LENGTH) return parseAnew(source, subset);
  const kept = keptFor(source);
  // The full subset reads a basic pattern the same way.
  kept[subset] ??= kept.basic ?? parseAnew(source, subset);
  return kept[subset];
}

const keptFor = memoise<string, Partial<Record<Subset, Parsed>>>(2000, () => ({}));

function parseAnew(source: string, subset: Subset): Parsed {
  const scanner = new Scanner(toBytes(source), subset);
  const parser: Parser = { scanner, names: new Map(), groups: 0, highestReference: 0, quoting: false };
  const syntax = readChoice(parser, { caseless: false, dotAll: true, depth: 0 });
  if (!scanner.done) throw invalid("A `)` closes nothing. Remove it, or write `\\)` for the character.");
  if (parser.highestReference > parser.groups)
    throw invalid(`It refers back to group ${parser.highestReference}, and there is no such group.`);
  return { syntax, groups: parser.groups };
}

function readChoice(parser: Parser, flags: Flags): Syntax {
  const first = readSequence(parser, flags);
  const options = [first];
  while (parser.scanner.skip("|")) options.push(readSequence(parser, flags));
  return options.length === 1 ? first : { kind: "choice", options };
}

function readSequence(parser: Parser, flags: Flags): Syntax {
  const { scanner } = parser;
  const items: Syntax[] = [];
  skipQuoteMarks(parser);
  while (!scanner.done && (parser.quoting || !scanner.sees(/[|)]/y))) {
    const text = parser.quoting ? undefined : scanner.take(PLAIN_TEXT)?.[0];
    if (text) {
      for (let at = 0; at < text.length; at++) items.push(literal(text.charCodeAt(at), flags));
      continue;
    }
    const isAnchor = !parser.quoting && scanner.sees(/[$^]|\\[AzZbB]/y);
    const atom = readAtom(parser, flags);
    skipQuoteMarks(parser);
    if (atom) items.push(isAnchor || parser.quoting ? atom : readRepeat(scanner, atom));
    skipQuoteMarks(parser);
  }
  return { kind: "sequence", items };
}

function skipQuoteMarks(parser: Parser): void {
  const { scanner } = parser;
  while (scanner.take(parser.quoting ? /\\(?=E)/y : /\\(?=[QE])/y)) {
    scanner.refuseIfBasic(nameOfEscape(scanner.peek()));
    parser.quoting = scanner.next() === "Q";
  }
}

/** Undefined for `(?i)` and its like, which only set flags. */
function readAtom(parser: Parser, flags: Flags): Syntax | undefined {
  const { scanner } = parser;
  if (parser.quoting) return literal(scanner.next().charCodeAt(0), flags);
  refuseQuantifier(scanner);
  const byte = scanner.next();
  switch (byte) {
    case "^":
      return { kind: "start" };
    case "$":
      return { kind: "end" };
    case ".":
      return { kind: "byte", set: flags.dotAll ? ANY_BYTE : not(single(0x0a)) };
    case "[":
      return { kind: "byte", set: readClass(scanner, flags.caseless) };
    case "(":
      return readGroup(parser, flags);
    case "\\": {
      if (scanner.skip("A")) return { kind: "start" };
      if (scanner.skip("z")) return { kind: "end" };
      if (scanner.sees(/[bBZ1-9gk]/y)) {
        scanner.refuseIfBasic(nameOfEscape(scanner.peek()));
        return ASSERTIONS[scanner.take(/[bBZ]/y)?.[0] ?? ""] ?? readBackreference(parser, flags);
      }
      const escaped = readEscape(scanner);
      return typeof escaped === "number" ? literal(escaped, flags) : { kind: "byte", set: escaped };
    }
    default:
      return literal(byte.charCodeAt(0), flags);
  }
}

function literal(byte: number, flags: Flags): Syntax {
  return flags.caseless ? { kind: "byte", set: inAnyCase(single(byte)) } : (LITERALS[byte] as Syntax);
}

function refuseQuantifier(scanner: Scanner): void {
  const stray = scanner.sees(QUANTIFIER)?.[0];
  if (stray) {
    const advice = `Write \`.*\` for any text, or ${quoteValue(`\\${stray}`)} for the character.`;
    throw invalid(`The quantifier ${quoteValue(stray)} has nothing before it to repeat. ${advice}`);
  }
  const loose = scanner.sees(LOOSE_QUANTIFIER)?.[0];
  if (loose) throw unsupported(`the quantifier ${quoteValue(loose)}`, "Give both bounds and no spaces, as in `{0,3}`.");
}

function readRepeat(scanner: Scanner, body: Syntax): Syntax {
  const quantifier = scanner.take(QUANTIFIER);
  if (!quantifier) return body;
  const [written] = quantifier;
  const [min, max] = boundsOf(quantifier);
  if (min > max) throw invalid(`The bounds of ${quoteValue(written)} are out of order. Put the smaller first.`);
  // PCRE2 gives a lookaround at most one optional round.
  const rounds = body.kind === "look" && max === Infinity ? min + 1 : max;
  if (!scanner.skip("+")) return { kind: "repeat", body, min, max: rounds, lazy: scanner.skip("?") };
  scanner.refuseIfBasic(`a possessive quantifier ${quoteValue(`${written}+`)}`, "Remove the last `+`.");
  return { kind: "atomic", body: { kind: "repeat", body, min, max: rounds, lazy: false } };
}

function boundsOf([written, min, comma, max]: RegExpExecArray): [min: number, max: number] {
  if (min === undefined) return [written === "+" ? 1 : 0, written === "?" ? 1 : Infinity];
  if (Math.max(Number(min), Number(max ?? 0)) > 0xffff) {
    throw invalid(`The count in ${quoteValue(written)} is too large. Use \`+\` or \`*\`.`);
  }
  return [Number(min), comma === undefined ? Number(min) : max ? Number(max) : Infinity];
}

function readGroup(parser: Parser, outer: Flags): Syntax | undefined {
  const { scanner } = parser;
  for (const [opening, construct] of REFUSED_GROUPS) {
    const found = scanner.sees(opening);
    if (found) throw unsupported(`${construct} ${quoteValue(`(${found[0]}…)`)}`);
  }
  if (scanner.sees(/\?P=/y)) {
    scanner.refuseIfBasic("a backreference `(?P=…)`");
    return readBackreference(parser, outer);
  }
  const flags = { ...outer, depth: outer.depth + 1 };
  const opening = scanner.take(/\?(?:<?[=!]|>)/y)?.[0];
  if (opening) return readAtomicGroup(parser, flags, opening);
  const [, letters, ending] = scanner.take(/\?([A-Za-z^-]*)([:)])/y) ?? [];
  if (letters !== undefined) setFlags(ending === ")" ? outer : flags, letters);
  else if (scanner.skip("?")) readName(parser);
  if (ending === ")") return undefined;
  const index = letters === undefined ? ++parser.groups : undefined;
  const body = readBody(parser, flags);
  if (parser.highestReference > 0 && contains(body, (part) => part.kind === "backreference" && part.index === index))
    throw unsupported("a backreference inside the group that it refers to");
  return { kind: "group", index, body };
}

function readBody(parser: Parser, flags: Flags): Syntax {
  if (flags.depth > LIMITS.nesting) throw new PatternError(`Its groups are nested more than ${LIMITS.nesting} deep.`);
  const body = readChoice(parser, flags);
  if (!parser.scanner.skip(")")) throw invalid("A `(` is never closed. Add the `)`, or write `\\(` for the character.");
  return body;
}

/** The groups that PCRE never backtracks into: `(?>…)` and the lookarounds. */
function readAtomicGroup(parser: Parser, flags: Flags, opening: string): Syntax {
  const [atomic, behind, negated] = [opening === "?>", opening.includes("<"), opening.includes("!")];
  const construct = atomic ? "an atomic group" : behind ? "a lookbehind" : "a lookahead";
  parser.scanner.refuseIfBasic(`${construct} ${quoteValue(`(${opening}…)`)}`);
  const body = readBody(parser, flags);
  if (!behind) return atomic ? { kind: "atomic", body } : { kind: "look", negated, body };
  // Each alternative may have a length of its own, so each becomes a lookbehind.
  const looks = (body.kind === "choice" ? body.options : [body]).map((option): Syntax => {
    const [min, max] = lengthsOf(option);
    const repeatsNothing = contains(option, (part) => part.kind === "repeat" && lengthsOf(part)[1] === 0);
    if (min === max && !repeatsNothing) return { kind: "look", behind: min, negated, body: option };
    // PCRE2 10.43 began to accept a length that varies within a bound.
    const unbounded = max === Infinity && !contains(option, ({ kind }) => kind === "backreference");
    throw unsupported("a lookbehind whose length varies", "Give each alternative a fixed length.", unbounded);
  });
  if (looks.length === 1 && looks[0]) return looks[0];
  return { kind: "look", negated: false, body: negated ? sequence(...looks) : choice(...looks) };
}

const BACKREFERENCE = /([1-9])(?!\d)|g(-?[1-9])(?!\d)|g\{(-?[1-9])\}|[gk]\{(\w+)\}|k<(\w+)>|k'(\w+)'|\?P=(\w+)\)/y;

function readBackreference(parser: Parser, { caseless }: Flags): Syntax {
  const written = parser.scanner.take(BACKREFERENCE)?.slice(1).join("") ?? "";
  const number = /^-?[1-9]$/.test(written) ? Number(written) : (parser.names.get(written) ?? 0);
  const index = number < 0 ? parser.groups + 1 + number : number;
  const isInvalid = number < 0 || (written === "" && parser.scanner.sees(/[gk](?![\d+{<'-])/y) !== undefined);
  if (index < 1) throw unsupported("this form of backreference", "Write one of `\\1` to `\\9`.", isInvalid);
  parser.highestReference = Math.max(parser.highestReference, index);
  return { kind: "backreference", index, caseless };
}

function setFlags(flags: Flags, letters: string): void {
  const [, on, off = ""] = /^([is]*)(?:-([is]*))?$/.exec(letters) ?? [];
  const unknown = /[^-^imnsxJUarDSWPT]/.test(letters);
  if (on === undefined)
    throw unsupported(`the flag ${quoteValue(`(?${letters})`)}`, "The flags are `i` and `s`.", unknown);
  flags.caseless = (flags.caseless || on.includes("i")) && !off.includes("i");
  flags.dotAll = (flags.dotAll || on.includes("s")) && !off.includes("s");
}

function readName({ scanner, names, groups }: Parser): void {
  const found = scanner.take(/P?<([A-Za-z_]\w{0,31})>|'([A-Za-z_]\w{0,31})'/y);
  const name = found?.[1] ?? found?.[2];
  if (name === undefined) {
    // Newer versions of PCRE2 allow longer names, and more kinds of group.
    const mayBeValid = scanner.sees(/<?\*|\[|(?:P?<|')\w{33}|[\^a-zA-Z-]*\d/y);
    throw new PatternError("A group starts with `(?` and is none of `(?:…)`, `(?i)` and `(?<name>…)`.", !mayBeValid);
  }
  // Apache compiles with PCRE2_DUPNAMES, so this is not invalid.
  if (names.has(name)) throw new PatternError(`Two groups are named ${quoteValue(name)}. Rename one.`);
  names.set(name, groups + 1);
}
