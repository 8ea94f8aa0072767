import { memoise } from "../cache.ts";
import { LIMITS } from "../limits.ts";
import { toBytes } from "../text/bytes.ts";
import { quoteValue } from "../text/quote.ts";
import { ANY_BYTE, inAnyCase, not, setOf, single } from "./byte-set.ts";
import { nameOfEscape, readClass, readEscape } from "./read-class.ts";
import {
  checkReferences,
  type OpenedGroups,
  readBackreference,
  readName,
  seesReference,
  skipRecursion,
} from "./read-reference.ts";
import { invalid, PatternError, Scanner, type Subset, unsupported } from "./scanner.ts";
import { REFUSED, refuseSetting, seesOtherGroup, skipGroup } from "./skip-group.ts";
import { choice, contains, lengthsOf, type Syntax, sequence } from "./syntax.ts";

export interface Parsed {
  readonly syntax: Syntax;
  readonly groups: number;
}

interface Parser extends OpenedGroups {
  /** Between `\Q` and `\E`, where every byte stands for itself. */
  quoting: boolean;
}

/** In force until the end of the enclosing group, across its later alternatives too. */
interface Flags {
  caseless: boolean;
  dotAll: boolean;
  /** Under `(?x)`, white space and comments count for nothing. */
  extended?: boolean;
  inLookaround?: boolean;
  readonly depth: number;
}

/** Compiling, sampling and the automata each ask for the syntax of one pattern, so that of a short one is kept. */
const MAX_KEPT_LENGTH = 200;
/** Bytes that stand for themselves, the last of which is not repeated or followed by an escape or a comment. */
const PLAIN_TEXT = /[\w/~:=,;@%&-]+(?![*+?{\\]|\(\?#)/y;
/** PCRE2 10.43 began to accept a lookbehind whose length varies, up to this. */
const MAX_VARYING_LOOKBEHIND = 255;
const QUANTIFIER = /[*+?]|\{(\d+)(,(\d*))?\}/y;
/** A quantifier since PCRE2 10.43, and plain text before. */
const LOOSE_QUANTIFIER = /\{[ \t]*(?:\d+[ \t]*(?:,[ \t]*(?:\d+[ \t]*)?)?|,[ \t]*\d+[ \t]*)\}/y;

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
  const parser: Parser = { scanner, names: new Map(), groups: 0, references: [], quoting: false };
  refuseSetting(scanner);
  const syntax = readChoice(parser, { caseless: false, dotAll: true, depth: 0 });
  if (!scanner.done) throw invalid("A `)` closes nothing. Remove it, or write `\\)` for the character.");
  checkReferences(parser);
  if (scanner.refusal) throw scanner.refusal;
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
  skipIgnored(parser, flags);
  while (!scanner.done && (parser.quoting || !scanner.sees(/[|)]/y))) {
    const text = parser.quoting || flags.extended ? undefined : scanner.take(PLAIN_TEXT)?.[0];
    if (text) {
      for (let at = 0; at < text.length; at++) items.push(literal(text.charCodeAt(at), flags));
      continue;
    }
    const isAnchor = !parser.quoting && scanner.sees(/[$^]|\\[AzZbBGK]/y);
    const atom = readAtom(parser, flags);
    skipIgnored(parser, flags);
    if (atom) items.push(isAnchor || parser.quoting ? atom : readRepeat(parser, flags, atom));
    skipIgnored(parser, flags);
  }
  return { kind: "sequence", items };
}

/** Passes `\Q`, `\E` and comments, which may stand even between an atom and its quantifier. */
function skipIgnored(parser: Parser, { extended }: Flags): void {
  const { scanner } = parser;
  for (;;) {
    if (extended && !parser.quoting) scanner.take(/(?:[\t-\r \x85]|#[^\n]*)+/y);
    const mark = scanner.take(parser.quoting ? /\\E/y : /\\[QE]|\(\?#[^)]*/y)?.[0];
    if (!mark) return;
    parser.quoting = mark === "\\Q";
    if (mark.startsWith("\\")) scanner.refuseIfBasic(nameOfEscape(mark.charAt(1)));
    else scanner.refuse("a comment `(?#…)`");
    if (mark.startsWith("(") && !scanner.skip(")")) throw invalid("A comment `(?#` is never closed. Add the `)`.");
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
      if (flags.inLookaround && scanner.peek() === "K") throw invalid("A lookaround cannot hold `\\K`.");
      if (scanner.sees(/[bBZ1-9gk]/y)) scanner.refuseIfBasic(nameOfEscape(scanner.peek()));
      if (scanner.sees(/[bBZ]/y)) return ASSERTIONS[scanner.next()];
      if (scanner.peek() === "g" && skipRecursion(parser)) return REFUSED;
      if (seesReference(parser)) return backreference(parser, flags);
      const escaped = readEscape(scanner);
      return typeof escaped === "number" ? literal(escaped, flags) : { kind: "byte", set: escaped };
    }
    default:
      return literal(byte.charCodeAt(0), flags);
  }
}

function backreference(parser: Parser, { caseless }: Flags): Syntax {
  return { kind: "backreference", index: readBackreference(parser), caseless };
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
  if (loose) scanner.refuse(`the quantifier ${quoteValue(loose)}`, "Give both bounds and no spaces, as in `{0,3}`.");
}

function readRepeat(parser: Parser, flags: Flags, body: Syntax): Syntax {
  const { scanner } = parser;
  const quantifier = scanner.take(QUANTIFIER);
  if (!quantifier) return body;
  const [written] = quantifier;
  const [min, max] = boundsOf(quantifier);
  if (min > max) throw invalid(`The bounds of ${quoteValue(written)} are out of order. Put the smaller first.`);
  // PCRE2 gives a lookaround at most one optional round.
  const rounds = body.kind === "look" && max === Infinity ? min + 1 : max;
  skipIgnored(parser, flags);
  if (parser.quoting) return { kind: "repeat", body, min, max: rounds, lazy: false };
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
  const flags = { ...outer, depth: outer.depth + 1 };
  if (seesOtherGroup(scanner)) return skipGroup(parser, () => readBody(parser, flags));
  if (scanner.sees(/\?P=/y)) {
    scanner.refuseIfBasic("a backreference `(?P=…)`");
    return backreference(parser, outer);
  }
  const opening = scanner.take(/\?(?:<?[=!]|>)/y)?.[0];
  if (opening) return readAtomicGroup(parser, flags, opening);
  const [, letters, ending] = scanner.take(/\?([A-Za-z^-]*)([:)])/y) ?? [];
  if (letters !== undefined) setFlags(scanner, ending === ")" ? outer : flags, letters);
  else if (scanner.skip("?")) readName(parser);
  if (ending === ")") return undefined;
  const index = letters === undefined ? ++parser.groups : undefined;
  const body = readBody(parser, flags);
  if (parser.references.length > 0 && contains(body, (part) => part.kind === "backreference" && part.index === index))
    scanner.refuse("a backreference inside the group that it refers to");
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
  const body = readBody(parser, atomic ? flags : { ...flags, inLookaround: true });
  if (!behind) return atomic ? { kind: "atomic", body } : { kind: "look", negated, body };
  // Each alternative may have a length of its own, so each becomes a lookbehind.
  const looks = (body.kind === "choice" ? body.options : [body]).map((option): Syntax => {
    const [min, max] = lengthsOf(option);
    const repeatsNothing = contains(option, (part) => part.kind === "repeat" && lengthsOf(part)[1] === 0);
    if (min === max && !repeatsNothing) return { kind: "look", behind: min, negated, body: option };
    const [varying, advice] = ["a lookbehind whose length varies", "Give each alternative a fixed length."];
    if (max > MAX_VARYING_LOOKBEHIND && min < max && !contains(option, ({ kind }) => kind === "backreference"))
      throw unsupported(varying, advice, true);
    parser.scanner.refuse(varying, advice);
    return REFUSED;
  });
  if (looks.length === 1 && looks[0]) return looks[0];
  return { kind: "look", negated: false, body: negated ? sequence(...looks) : choice(...looks) };
}

function setFlags(scanner: Scanner, flags: Flags, letters: string): void {
  const [on = "", off = ""] = letters.split("-");
  if (!/^[is]*(?:-[is]*)?$/.test(letters)) {
    const [construct, advice] = [`the flag ${quoteValue(`(?${letters})`)}`, "The flags are `i` and `s`."];
    const isValid = /^[-^]?$/.test(letters.replace(/[imnsxJUr]|a[DSWPT]?/g, "")) && letters.indexOf("^") <= 0;
    // `(?xx)` changes how a class is read.
    if (!isValid || on.includes("xx")) throw unsupported(construct, advice, !isValid);
    scanner.refuse(construct, advice);
    flags.extended = ((flags.extended && !on.includes("^")) || on.includes("x")) && !off.includes("x");
  }
  flags.caseless = (flags.caseless || on.includes("i")) && !off.includes("i");
  flags.dotAll = (flags.dotAll || on.includes("s")) && !off.includes("s");
}
