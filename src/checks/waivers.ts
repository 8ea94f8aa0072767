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

/** The reason of a comment that waives `rule`, inside or right above the entry, product or key that holds `line`. */
export function waiverFor(text: string, line: number, rule: string): string | undefined {
  const waivers = waiversIn(text).filter((waiver) => waiver.reason !== "" && waiver.rules.includes(rule));
  if (waivers.length === 0) return undefined;
  const lines = contentLines(text.split("\n"));
  const holder = holderOf(lines, line);
  return waivers.find((waiver) => holderOf(lines, waiver.line) === holder)?.reason;
}

/** The first line of the outermost list item or top-level key that a line is part of. A comment is part of what follows. */
function holderOf(lines: readonly Line[], lineNumber: number): Line | undefined {
  let holder: Line | undefined;
  for (const line of lines) {
    const startsItem = line.dash && (!holder?.dash || line.indent <= holder.indent);
    if (startsItem || line.indent === 0) holder = line;
    if (line.index + 1 >= lineNumber) return holder;
  }
  return undefined;
}
