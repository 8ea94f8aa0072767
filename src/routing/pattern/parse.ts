import { LIMITS } from "../../config/limits.ts";
import { code } from "../../config/problem.ts";
import { toBytes } from "../bytes.ts";
import { ANY_BYTE, inAnyCase, not, single } from "./byte-set.ts";
import { PatternError, unsupported } from "./pattern-error.ts";
import { readClass } from "./read-class.ts";
import { readEscape } from "./read-escape.ts";
import { Scanner } from "./scanner.ts";
import type { Syntax } from "./syntax.ts";

export interface Parsed {
  readonly syntax: Syntax;
  readonly groups: number;
}

interface Parser {
  readonly scanner: Scanner;
  readonly names: Set<string>;
  groups: number;
}

/** In force until the end of the enclosing group, across its later alternatives too. */
interface Flags {
  caseless: boolean;
  dotAll: boolean;
  readonly depth: number;
}

const QUANTIFIER = /[*+?]|\{(\d+)(,(\d*))?\}/y;
/** A quantifier since PCRE2 10.43, and plain text before. */
const LOOSE_QUANTIFIER = /\{[ \t]*(?:\d+[ \t]*(?:,[ \t]*(?:\d+[ \t]*)?)?|,[ \t]*\d+[ \t]*)\}/y;

const REFUSED_GROUPS: readonly (readonly [opening: RegExp, construct: string])[] = [
  [/\?[=!]/y, "a lookahead"],
  [/\?<[=!]/y, "a lookbehind"],
  [/\?>/y, "an atomic group"],
  [/\?\|/y, "a branch reset"],
  [/\?\(/y, "a conditional"],
  [/\?#/y, "a comment"],
  [/\?P=/y, "a backreference"],
  [/\?(?:R|[+-]?\d+|&|P>)/y, "a recursion"],
  [/\?C/y, "a callout"],
  [/\*[A-Za-z_:]+/y, "a control verb"],
];

const LITERALS: readonly Syntax[] = Array.from({ length: 256 }, (_, byte) => ({ kind: "byte", set: single(byte) }));

/** Reads PCRE as Apache compiles it: on bytes, with `.` matching a line break and `$` only the very end. */
export function parse(source: string): Parsed {
  const parser: Parser = { scanner: new Scanner(toBytes(source)), names: new Set(), groups: 0 };
  const syntax = readChoice(parser, { caseless: false, dotAll: true, depth: 0 });
  if (!parser.scanner.done)
    throw new PatternError("A `)` closes nothing. Remove it, or write `\\)` for the character.");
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
  while (!scanner.done && scanner.peek() !== "|" && scanner.peek() !== ")") {
    const atom = readAtom(parser, flags);
    if (atom) items.push(atom.kind === "start" || atom.kind === "end" ? atom : readRepeat(scanner, atom));
  }
  return { kind: "sequence", items };
}

/** Undefined for `(?i)` and its like, which only set flags. */
function readAtom(parser: Parser, flags: Flags): Syntax | undefined {
  const { scanner } = parser;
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
      const escaped = readEscape(scanner);
      return typeof escaped === "number" ? literal(escaped, flags) : { kind: "byte", set: escaped };
    }
    default:
      return literal(byte.charCodeAt(0), flags);
  }
}

function literal(byte: number, flags: Flags): Syntax | undefined {
  return flags.caseless ? { kind: "byte", set: inAnyCase(single(byte)) } : LITERALS[byte];
}

function refuseQuantifier(scanner: Scanner): void {
  const stray = scanner.sees(QUANTIFIER)?.[0];
  if (stray) {
    const advice = `Write \`.*\` for any text, or ${code(`\\${stray}`)} for the character.`;
    throw new PatternError(`The quantifier ${code(stray)} has nothing before it to repeat. ${advice}`);
  }
  const loose = scanner.sees(LOOSE_QUANTIFIER)?.[0];
  if (loose) throw unsupported(`the quantifier ${code(loose)}`, "Give both bounds and no spaces, as in `{0,3}`.");
}

function readRepeat(scanner: Scanner, body: Syntax): Syntax {
  const quantifier = scanner.take(QUANTIFIER);
  if (!quantifier) return body;
  const [written] = quantifier;
  const [min, max] = boundsOf(quantifier);
  if (min > max) throw new PatternError(`The bounds of ${code(written)} are out of order. Put the smaller first.`);
  if (scanner.skip("+")) throw unsupported(`a possessive quantifier ${code(`${written}+`)}`, "Remove the last `+`.");
  return { kind: "repeat", body, min, max, lazy: scanner.skip("?") };
}

function boundsOf([written, min, comma, max]: RegExpExecArray): [min: number, max: number] {
  if (min === undefined) return [written === "+" ? 1 : 0, written === "?" ? 1 : Infinity];
  if (Math.max(Number(min), Number(max ?? 0)) > 0xffff) {
    throw new PatternError(`The count in ${code(written)} is too large. Use \`+\` or \`*\`.`);
  }
  return [Number(min), comma === undefined ? Number(min) : max ? Number(max) : Infinity];
}

function readGroup(parser: Parser, outer: Flags): Syntax | undefined {
  const { scanner } = parser;
  for (const [opening, construct] of REFUSED_GROUPS) {
    const found = scanner.sees(opening);
    if (found) throw unsupported(`${construct} ${code(`(${found[0]}…)`)}`);
  }
  const flags = { ...outer, depth: outer.depth + 1 };
  const [, letters, ending] = scanner.take(/\?([A-Za-z^-]*)([:)])/y) ?? [];
  if (letters !== undefined) setFlags(ending === ")" ? outer : flags, letters);
  else if (scanner.skip("?")) readName(parser);
  if (ending === ")") return undefined;
  if (flags.depth > LIMITS.nesting) throw new PatternError(`Its groups are nested more than ${LIMITS.nesting} deep.`);
  const index = letters === undefined ? ++parser.groups : undefined;
  const body = readChoice(parser, flags);
  if (!scanner.skip(")"))
    throw new PatternError("A `(` is never closed. Add the `)`, or write `\\(` for the character.");
  return { kind: "group", index, body };
}

function setFlags(flags: Flags, letters: string): void {
  const [, on, off = ""] = /^([is]*)(?:-([is]*))?$/.exec(letters) ?? [];
  if (on === undefined) throw unsupported(`the flag ${code(`(?${letters})`)}`, "The flags are `i` and `s`.");
  flags.caseless = (flags.caseless || on.includes("i")) && !off.includes("i");
  flags.dotAll = (flags.dotAll || on.includes("s")) && !off.includes("s");
}

function readName({ scanner, names }: Parser): void {
  const found = scanner.take(/P?<([A-Za-z_]\w{0,31})>|'([A-Za-z_]\w{0,31})'/y);
  const name = found?.[1] ?? found?.[2];
  if (name === undefined) {
    throw new PatternError("A group starts with `(?` and is none of `(?:…)`, `(?i)` and `(?<name>…)`.");
  }
  if (names.has(name)) throw new PatternError(`Two groups are named ${code(name)}. Rename one.`);
  names.add(name);
}
