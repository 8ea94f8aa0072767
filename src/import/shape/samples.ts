import { ANY_BYTE, type ByteSet, has, membersOf, onlyByte } from "../../routing/pattern/byte-set.ts";
import { childrenOf, type Repeat, type Syntax } from "../../routing/pattern/syntax.ts";

/** What stands in for text that varies: an everyday name, nothing, and a longer path. */
const FILLERS = ["example", "", "v1/Term_2.x", "12"];
const PREFERRED = "a1A-_.";
const MOST_VARIANTS = 12;

/** Texts that the syntax matches in full: with and without what is optional, and through each option of a choice. */
export function samplesOf(syntax: Syntax, fillers: readonly string[] = FILLERS): string[] {
  const variants = Math.min(MOST_VARIANTS, Math.max(3, widthOf(syntax)));
  return [...new Set(Array.from({ length: variants }, (_, variant) => sample(syntax, variant, fillers)))];
}

function widthOf(node: Syntax): number {
  return Math.max(node.kind === "choice" ? node.options.length : 1, ...childrenOf(node).map(widthOf));
}

function sample(node: Syntax, variant: number, fillers: readonly string[]): string {
  if (node.kind === "byte") return memberOf(node.set);
  if (node.kind === "repeat") return repeated(node, variant, fillers);
  const parts = node.kind === "choice" ? [node.options[variant % node.options.length] ?? node] : childrenOf(node);
  return parts.map((part) => sample(part, variant, fillers)).join("");
}

function repeated({ body, min, max, lazy }: Repeat, variant: number, fillers: readonly string[]): string {
  if (lazy && min === 0 && variant === 0) return "";
  if (body.kind === "byte" && max === Infinity) {
    const fits = (text: string): boolean =>
      text.length >= min && [...text].every((byte) => has(body.set, byte.charCodeAt(0)));
    const filler = [fillers[variant % 3] ?? "", ...fillers.filter(Boolean)].find(fits);
    if (filler !== undefined) return filler;
  }
  return sample(body, variant, fillers).repeat(variant === 1 ? min : Math.min(max, Math.max(min, 1)));
}

/** A lone `.` was nearly always meant as a dot. */
function memberOf(set: ByteSet): string {
  if (set === ANY_BYTE) return ".";
  const byte = onlyByte(set) ?? Array.from(PREFERRED, (one) => one.charCodeAt(0)).find((one) => has(set, one));
  return String.fromCharCode(byte ?? membersOf(set).findLast((one) => one < 0x7f) ?? 0xff);
}
