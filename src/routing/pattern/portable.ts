import { fromBytes } from "../bytes.ts";
import { ANY_BYTE, type ByteSet, has, inAnyCase, membersOf, not, onlyByte, onlyFoldedByte } from "./byte-set.ts";
import { parse } from "./parse.ts";
import { childrenOf, type Repeat, type Syntax } from "./syntax.ts";

/** Whatever JavaScript might read otherwise than PCRE does. It errs towards rewriting. */
const PCRE_ONLY = /\(\?(?!:)|\[\^?\]|\[:|\\[AzaehHvV]|\\x\{|\\x[89a-fA-F]/;

/** The same pattern in the syntax that PCRE and JavaScript share, but for a leading `(?i)`. */
export function portable(source: string): string {
  if (!PCRE_ONLY.test(source.replace(/^\(\?i\)/, ""))) return source;
  const { syntax } = parse(source);
  const caseless = source.includes("(?i") && ignoresCase(syntax);
  return (caseless ? "(?i)" : "") + print(syntax, caseless).replace(/(?:\\x[89a-f][0-9a-f]){2,}(?![*+?{])/g, asText);
}

function ignoresCase(node: Syntax): boolean {
  return node.kind === "byte" ? inAnyCase(node.set) === node.set : childrenOf(node).every(ignoresCase);
}

function print(node: Syntax, caseless: boolean): string {
  const inner = childrenOf(node).map((child) => print(child, caseless));
  switch (node.kind) {
    case "byte":
      return printSet(node.set, caseless);
    case "start":
      return "^";
    case "end":
      return "$";
    case "sequence":
      return inner.join("");
    case "choice":
      return inner.join("|");
    case "group":
      return `(${node.index === undefined ? "?:" : ""}${inner.join("")})`;
    case "repeat":
      return inner.join("") + quantifierOf(node) + (node.lazy ? "?" : "");
  }
}

function quantifierOf({ min, max }: Repeat): string {
  if (max === Infinity) return ["*", "+"][min] ?? `{${min},}`;
  if (min === max) return `{${min}}`;
  return max === 1 ? "?" : `{${min},${max}}`;
}

function printSet(set: ByteSet, caseless: boolean): string {
  if (set === ANY_BYTE) return ".";
  const byte = caseless ? onlyFoldedByte(set) : onlyByte(set);
  if (byte !== undefined) return printByte(byte, /[$()*+.?[\\\]^{|}]/);
  const members = membersOf(set);
  if (members.length === 0) return "[^\\s\\S]";
  return has(set, 0xff) ? `[^${printRanges(membersOf(not(set)))}]` : `[${printRanges(members)}]`;
}

function printRanges(members: readonly number[]): string {
  const set = new Set(members);
  const printed = members.map((byte) => {
    const [afterOne, beforeOne] = [set.has(byte - 1), set.has(byte + 1)];
    if (afterOne && beforeOne) return set.has(byte - 2) ? "" : "-";
    return printByte(byte, /[-.:=[\\\]^]/);
  });
  return printed.join("");
}

function printByte(byte: number, special: RegExp): string {
  if (byte < 0x20 || byte > 0x7e) return `\\x${byte.toString(16).padStart(2, "0")}`;
  const character = String.fromCharCode(byte);
  return special.test(character) ? `\\${character}` : character;
}

/** Escaped bytes as the text that they spell, where they spell any. */
function asText(escapes: string): string {
  return (
    fromBytes(escapes.replace(/\\x(..)/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))) ?? escapes
  );
}
