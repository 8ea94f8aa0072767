import type { Waiver } from "../../model/namespace.ts";
import { readWaiver } from "../format.ts";
import { commentStart, contentLines, type Line } from "./syntax/line.ts";

/** A comment covers the entry, product or top-level key that it is in, or that it stands right above. */
export function waiversIn(text: string): Waiver[] {
  if (!text.includes("purl-steward")) return [];
  const lines = text.split("\n");
  const found = lines.flatMap((line, index) => {
    const waiver = readWaiver(line.slice(commentStart(line)));
    return waiver ? { ...waiver, line: index + 1 } : [];
  });
  const holders = found.length > 0 ? holdersIn(lines) : [];
  const spans = new Map<number | undefined, Waiver["covers"]>();
  for (const [index, holder] of holders.entries()) spans.set(holder, [spans.get(holder)?.[0] ?? index + 1, index + 1]);
  return found.map((waiver) => ({ ...waiver, covers: spans.get(holders[waiver.line - 1]) ?? [0, 0] }));
}

/** For each line, the index of the outermost list item or top-level key that it is part of. */
function holdersIn(texts: readonly string[]): number[] {
  const holders: number[] = [];
  let holder: Line | undefined;
  for (const line of contentLines(texts)) {
    const startsItem = line.dash && (!holder?.dash || line.indent <= holder.indent);
    // A comment is about what follows it, unless it is indented under the item before.
    while (holder?.dash && holders.length < line.index && (texts[holders.length]?.search(/\S/) ?? 0) > holder.indent) {
      holders.push(holder.index);
    }
    if (startsItem || line.indent === 0) holder = line;
    while (holders.length <= line.index) holders.push(holder?.index ?? 0);
  }
  while (holders.length < texts.length) holders.push(holder?.index ?? 0);
  return holders;
}
