import { code } from "../../config/problem.ts";
import { type ByteSet, not, setOf } from "./byte-set.ts";
import { PatternError, unsupported } from "./pattern-error.ts";
import type { Scanner } from "./scanner.ts";

const SHORTHANDS: Readonly<Record<string, ByteSet>> = {
  d: setOf("0-9"),
  h: setOf("\t \xa0"),
  s: setOf("\t-\r "),
  v: setOf("\n-\r\x85"),
  w: setOf("A-Za-z0-9_"),
};

const CONTROLS: Readonly<Record<string, number>> = { a: 7, t: 9, n: 10, f: 12, r: 13, e: 27 };

const REFUSED: readonly (readonly [letters: string, construct: string])[] = [
  ["123456789gk", "a backreference"],
  ["bB", "a word boundary"],
  ["pPX", "a Unicode property"],
  ["QE", "a quoted stretch"],
  ["K", "a reset of the match's start"],
  ["GZ", "the anchor"],
  ["0o", "an octal escape"],
];

/** Reads what follows a backslash: one byte as a number, or a shorthand such as `\d` as a set. */
export function readEscape(scanner: Scanner): number | ByteSet {
  if (scanner.done) throw new PatternError("It ends in a backslash that escapes nothing. Remove the backslash.");
  const letter = scanner.next();
  if (!/[A-Za-z0-9]/.test(letter)) return letter.charCodeAt(0);
  if (letter === "x") return readHex(scanner);
  const shorthand = SHORTHANDS[letter.toLowerCase()];
  if (shorthand !== undefined) return letter in SHORTHANDS ? shorthand : not(shorthand);
  const control = CONTROLS[letter];
  if (control !== undefined) return control;
  const construct = REFUSED.find(([letters]) => letters.includes(letter))?.[1] ?? "the escape";
  throw unsupported(`${construct} ${code(`\\${letter}`)}`);
}

function readHex(scanner: Scanner): number {
  const digits = scanner.take(/([0-9a-f]{2})|\{0*([0-9a-f]{1,2})\}/iy);
  if (!digits) throw unsupported("`\\x` with no byte after it", "Give two hexadecimal digits, as in `\\x20`.");
  return Number.parseInt(digits[1] ?? digits[2] ?? "", 16);
}
