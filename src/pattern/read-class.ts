// Reads the parts of a pattern that match one byte: character classes and escapes.

import { quoteValue } from "../text/quote.ts";
import { type ByteSet, inAnyCase, NO_BYTE, not, range, setOf, single } from "./byte-set.ts";
import { invalid, type Scanner, unsupported } from "./scanner.ts";
import { isUnicodeProperty } from "./unicode-properties.ts";

const POSIX_CLASSES: ReadonlyMap<string, string> = new Map([
  ["alnum", "A-Za-z0-9"],
  ["alpha", "A-Za-z"],
  ["ascii", "\0-\x7f"],
  ["blank", "\t "],
  ["cntrl", "\0-\x1f\x7f"],
  ["digit", "0-9"],
  ["graph", "!-~"],
  ["lower", "a-z"],
  ["print", " -~"],
  ["punct", "!-/:-@[-`{-~"],
  ["space", "\t-\r "],
  ["upper", "A-Z"],
  ["word", "A-Za-z0-9_"],
  ["xdigit", "0-9A-Fa-f"],
]);

/** What PCRE takes for `[:name:]`, `[.name.]` or `[=name=]`, after the `[`. */
const POSIX_FORM = /([:.=])((?:\\[\\\]]|\\(?![\\\]])|(?!\[\1)[^\\\]])*?)\1\]/y;

/** Reads what follows the `[` of a character class. */
export function readClass(scanner: Scanner, caseless: boolean): ByteSet {
  const stray = scanner.sees(POSIX_FORM)?.[0];
  if (stray) {
    throw invalid(`The POSIX class ${quoteValue(`[${stray}`)} is outside a class. Write ${quoteValue(`[[${stray}]`)}.`);
  }
  const boundary = scanner.take(/\[:[<>]:\]\]/y)?.[0];
  if (boundary) {
    scanner.refuse(`the POSIX class ${quoteValue(boundary.slice(0, -1))}`);
    return NO_BYTE;
  }
  const negated = scanner.skip("^");
  let set = NO_BYTE;
  // A `]` that comes first is a member.
  do set |= readRange(scanner, caseless);
  while (!scanner.skip("]"));
  if (caseless) set = inAnyCase(set);
  return negated ? not(set) : set;
}

function readRange(scanner: Scanner, caseless: boolean): ByteSet {
  const first = readMember(scanner, caseless);
  if (!scanner.take(/-(?!\])/y)) return typeof first === "number" ? single(first) : first;
  const last = readMember(scanner, caseless);
  if (typeof first !== "number" || typeof last !== "number") {
    throw invalid("A range in `[…]` starts or ends with a class such as `\\w`. Write the hyphen as `\\-`.");
  }
  if (first > last) {
    const written = quoteValue(String.fromCharCode(first, 0x2d, last));
    throw invalid(`The range ${written} runs backwards. Swap its ends, or write the hyphen as \`\\-\`.`);
  }
  return range(first, last);
}

function readMember(scanner: Scanner, caseless: boolean): number | ByteSet {
  if (scanner.done) throw invalid("A `[` is never closed. Add the `]`, or write `\\[` for the character.");
  const byte = scanner.next();
  if (byte === "\\") return readClassEscape(scanner);
  const posix = byte === "[" ? scanner.take(POSIX_FORM) : undefined;
  if (!posix) return byte.charCodeAt(0);
  const [written, mark, name = ""] = posix;
  const members = mark === ":" ? POSIX_CLASSES.get(name.replace(/^\^/, "")) : undefined;
  if (members === undefined) throw unsupported(`the POSIX class ${quoteValue(`[${written}`)}`, undefined, true);
  const set = caseless ? inAnyCase(setOf(members)) : setOf(members);
  return name.startsWith("^") ? not(set) : set;
}

const SHORTHANDS: Readonly<Record<string, ByteSet>> = {
  d: setOf("0-9"),
  h: setOf("\t \xa0"),
  s: setOf("\t-\r "),
  v: setOf("\n-\r\x85"),
  w: setOf("A-Za-z0-9_"),
};

const CONTROLS: Readonly<Record<string, number>> = { a: 7, t: 9, n: 10, f: 12, r: 13, e: 27 };

const ESCAPE_NAMES: readonly (readonly [letters: string, construct: string])[] = [
  ["123456789gk", "a backreference"],
  ["bB", "a word boundary"],
  ["pPX", "a Unicode property"],
  ["QE", "a quoted stretch"],
  ["K", "a reset of the match's start"],
  ["GZ", "the anchor"],
  ["0o", "an octal escape"],
];

/** PCRE2 gives these letters no meaning after a backslash. */
const INVALID_ESCAPES = "ijlmquyFIJLMOTUY";

export function nameOfEscape(letter: string): string {
  const construct = ESCAPE_NAMES.find(([letters]) => letters.includes(letter))?.[1] ?? "the escape";
  return `${construct} ${quoteValue(`\\${letter}`)}`;
}

function readClassEscape(scanner: Scanner): number | ByteSet {
  if (scanner.sees(/[ABCGKNRXZz]/y)) throw unsupported(nameOfEscape(scanner.peek()), undefined, true);
  if (scanner.sees(/[QE]/y)) throw unsupported(nameOfEscape(scanner.peek()));
  if (!scanner.skip("b")) return readEscape(scanner);
  // Within a class, `\b` is a backspace.
  scanner.refuseIfBasic(nameOfEscape("b"));
  return 8;
}

/** Reads what follows a backslash: one byte as a number, or a shorthand such as `\d` as a set. */
export function readEscape(scanner: Scanner): number | ByteSet {
  if (scanner.done) throw invalid("It ends in a backslash that escapes nothing. Remove the backslash.");
  const letter = scanner.next();
  if (!/[A-Za-z0-9]/.test(letter)) return letter.charCodeAt(0);
  if (letter === "x") return readHex(scanner);
  const shorthand = SHORTHANDS[letter.toLowerCase()];
  if (shorthand !== undefined) return letter in SHORTHANDS ? shorthand : not(shorthand);
  const control = CONTROLS[letter];
  if (control !== undefined) return control;
  const escaped = skipEscape(scanner, letter);
  if (escaped === undefined) throw unsupported(nameOfEscape(letter), undefined, true);
  scanner.refuse(nameOfEscape(letter));
  return escaped;
}

/**
 * Passes an escape that is in no subset, and gives its byte, or an empty set for a class. Undefined where PCRE rejects
 * it. A backslash for a slash, as in `a\ontology`, often gives an escape that lacks its argument.
 */
function skipEscape(scanner: Scanner, letter: string): number | ByteSet | undefined {
  if (/[0-7]/.test(letter)) return byteOf(letter + scanner.take(/[0-7]{0,2}/y)?.[0], 8);
  switch (letter) {
    case "o":
      return byteOf(scanner.take(/\{[ \t]*([0-7]+)[ \t]*\}/y)?.[1], 8);
    case "c":
      return scanner.sees(/[ -~]/y) ? scanner.next().toUpperCase().charCodeAt(0) ^ 0x40 : undefined;
    case "p":
    case "P": {
      const [, braced, bare] = scanner.take(/\{([^}]*)\}|([a-z])/iy) ?? [];
      return isUnicodeProperty(braced ?? bare ?? "") ? NO_BYTE : undefined;
    }
    case "N":
      return scanner.sees(/\{(?![\d, \t]+\})/y) ? undefined : NO_BYTE;
    default:
      return INVALID_ESCAPES.includes(letter) ? undefined : letter.charCodeAt(0);
  }
}

function byteOf(digits: string | undefined, base: number): number | undefined {
  const value = Number.parseInt(digits ?? "", base);
  return value <= 0xff ? value : undefined;
}

function readHex(scanner: Scanner): number {
  const digits = scanner.take(/([0-9a-f]{2})|\{0*([0-9a-f]{1,2})\}/iy);
  if (digits) return Number.parseInt(digits[1] ?? digits[2] ?? "", 16);
  const [construct, advice] = ["`\\x` with no byte after it", "Give two hexadecimal digits, as in `\\x20`."];
  const [, braced, bare] = scanner.take(/\{[ \t]*([0-9a-f]+)[ \t]*\}|(?!\{)([0-9a-f]?)/iy) ?? [];
  const byte = bare === "" ? 0 : byteOf(braced ?? bare, 16);
  if (byte === undefined) throw unsupported(construct, advice, true);
  scanner.refuse(construct, advice);
  return byte;
}
