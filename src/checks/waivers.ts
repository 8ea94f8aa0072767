import { commentStart, contentLines, type Line } from "../config/syntax/line.ts";

/** A comment such as `# purl-steward: allow prefix-slash: the tag follows`. */
export interface Waiver {
  readonly line: number;
  /** Empty where the comment addresses us and is not in that form. */
  readonly rules: readonly string[];
  /** Empty where none is given, and then nothing is waived. */
  readonly reason: string;
}

const ADDRESS = /^#+\s*purl-steward\s*:/;
const ALLOW = /^\s*allow\s+([\w-]+(?:\s*,\s*[\w-]+)*)\s*(?::(.*))?$/;

export function waiversIn(text: string): Waiver[] {
  if (!text.includes("purl-steward")) return [];
  return text.split("\n").flatMap((line, index) => {
    const comment = line.slice(commentStart(line));
    if (!ADDRESS.test(comment)) return [];
    const [, rules, reason = ""] = ALLOW.exec(comment.replace(ADDRESS, "")) ?? [];
    return [{ line: index + 1, rules: rules?.split(/\s*,\s*/) ?? [], reason: reason.trim() }];
  });
}

/** Findings come file by file, so the last file's comments are kept. */
let last:
  | { readonly text: string; readonly waivers: readonly Waiver[]; readonly holders: readonly number[] }
  | undefined;

/** The reason of a comment that waives `rule`, inside or right above the entry, product or key that holds `line`. */
export function waiverFor(text: string, line: number, rule: string): string | undefined {
  if (last?.text !== text) {
    const waivers = waiversIn(text).filter(({ reason }) => reason !== "");
    last = { text, waivers, holders: waivers.length > 0 ? holdersIn(text) : [] };
  }
  const { waivers, holders } = last;
  return waivers.find((waiver) => holders[waiver.line - 1] === holders[line - 1] && waiver.rules.includes(rule))
    ?.reason;
}

/** For each line, the index of the outermost list item or top-level key that it is part of. */
function holdersIn(text: string): number[] {
  const texts = text.split("\n");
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
