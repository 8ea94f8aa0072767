import { code } from "../../config/problem.ts";
import { type ByteSet, inAnyCase, NO_BYTE, not, range, setOf, single } from "./byte-set.ts";
import { PatternError, unsupported } from "./pattern-error.ts";
import { readEscape } from "./read-escape.ts";
import type { Scanner } from "./scanner.ts";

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
    throw new PatternError(`The POSIX class ${code(`[${stray}`)} is outside a class. Write ${code(`[[${stray}]`)}.`);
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
    throw new PatternError("A range in `[…]` starts or ends with a class such as `\\w`. Write the hyphen as `\\-`.");
  }
  if (first > last) {
    const written = code(String.fromCharCode(first, 0x2d, last));
    throw new PatternError(`The range ${written} runs backwards. Swap its ends, or write the hyphen as \`\\-\`.`);
  }
  return range(first, last);
}

function readMember(scanner: Scanner, caseless: boolean): number | ByteSet {
  if (scanner.done) throw new PatternError("A `[` is never closed. Add the `]`, or write `\\[` for the character.");
  const byte = scanner.next();
  if (byte === "\\") return readEscape(scanner);
  const posix = byte === "[" ? scanner.take(POSIX_FORM) : undefined;
  if (!posix) return byte.charCodeAt(0);
  const [written, mark, name = ""] = posix;
  const members = mark === ":" ? POSIX_CLASSES.get(name.replace(/^\^/, "")) : undefined;
  if (members === undefined) throw unsupported(`the POSIX class ${code(`[${written}`)}`);
  const set = caseless ? inAnyCase(setOf(members)) : setOf(members);
  return name.startsWith("^") ? not(set) : set;
}
