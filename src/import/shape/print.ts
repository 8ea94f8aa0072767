import { ANY_BYTE, type ByteSet, membersOf, not, onlyByte, setOf } from "../../routing/pattern/byte-set.ts";
import type { Repeat, Syntax } from "../../routing/pattern/syntax.ts";

const NAMED_SETS: ReadonlyMap<ByteSet, string> = new Map([
  [ANY_BYTE, "."],
  [setOf("0-9"), "\\d"],
  [setOf("A-Za-z0-9_"), "\\w"],
  [setOf("\t-\r "), "\\s"],
  [not(setOf("\t-\r ")), "\\S"],
]);

/** PCRE in ASCII, with no more brackets than it needs. Only the groups that `captures` accepts are kept. */
export function printSyntax(node: Syntax, captures: (index: number) => boolean): string {
  const print = (part: Syntax): string => printSyntax(part, captures);
  const isKept = (part: Syntax): boolean => part.kind === "group" && part.index !== undefined && captures(part.index);
  const opened = (part: Syntax): Syntax => {
    if (part.kind === "group" && !isKept(part)) return opened(part.body);
    return part.kind === "sequence" && part.items.length === 1 && part.items[0] ? opened(part.items[0]) : part;
  };
  switch (node.kind) {
    case "byte":
      return printSet(node.set);
    case "start":
      return "^";
    case "end":
      return "$";
    case "choice":
      return node.options.map(print).join("|");
    case "sequence":
      return node.items
        .map((item) => (opened(item).kind === "choice" ? `(?:${print(opened(item))})` : print(item)))
        .join("");
    case "group":
      return isKept(node) ? `(${print(node.body)})` : print(node.body);
    case "repeat": {
      const body = opened(node.body);
      return (body.kind === "byte" || isKept(body) ? print(body) : `(?:${print(body)})`) + quantifierOf(node);
    }
  }
}

/** A byte string as a regex that matches just it. */
export function printLiteral(bytes: string): string {
  return Array.from(bytes, (byte) => printByte(byte.charCodeAt(0), /[$()*+.?[\]^{|}]/)).join("");
}

function quantifierOf({ min, max, lazy }: Repeat): string {
  const bounds = min === max ? `${min}` : `${min},${max === Infinity ? "" : max}`;
  return ({ "0,": "*", "1,": "+", "0,1": "?" }[bounds] ?? `{${bounds}}`) + (lazy ? "?" : "");
}

function printSet(set: ByteSet): string {
  const byte = onlyByte(set);
  if (byte !== undefined) return printLiteral(String.fromCharCode(byte));
  const size = membersOf(set).length;
  return NAMED_SETS.get(set) ?? (size === 0 || size > 128 ? `[^${printRanges(not(set))}]` : `[${printRanges(set)}]`);
}

function printRanges(set: ByteSet): string {
  const runs: number[][] = [];
  for (const byte of membersOf(set)) {
    const run = runs.at(-1);
    if (run?.at(-1) === byte - 1) run.push(byte);
    else runs.push([byte]);
  }
  // Letters and digits come first: PCRE takes a class that starts and ends with `.`, `:` or `=` for a POSIX one.
  const rank = ([first = 0]: readonly number[]): number => (/[A-Za-z0-9]/.test(String.fromCharCode(first)) ? 0 : 1);
  return runs
    .sort((a, b) => rank(a) - rank(b))
    .map((run) => run.map((byte) => printByte(byte, /[-[\]^]/)))
    .map((run) => (run.length > 3 ? `${run[0]}-${run.at(-1)}` : run.join("")))
    .join("");
}

/** Quotes and backslashes are spelled in hexadecimal, since Apache reads them before PCRE does. */
function printByte(byte: number, special: RegExp): string {
  const character = String.fromCharCode(byte);
  if (/[^!-~]|["\\]/.test(character)) return `\\x${byte.toString(16).padStart(2, "0")}`;
  return special.test(character) ? `\\${character}` : character;
}
