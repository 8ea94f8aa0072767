import { diffArrays } from "diff";

/** Replaces the lines of the original from `start` up to `end`. */
interface Edit {
  readonly start: number;
  end: number;
  readonly lines: string[];
}

/** Bounds the time that a comparison takes. */
const MAX_EDITS = 1000;

/**
 * Merges two descendants of a file. As in git, different edits that overlap or touch conflict, and give nothing.
 * node-diff3 would do the same, but takes hundreds of times as long on a large project file.
 */
export function mergeLines(original: Uint8Array, ours: Uint8Array, theirs: Uint8Array): Uint8Array | undefined {
  const lines = linesOf(original);
  const first = editsOf(lines, linesOf(ours));
  const second = editsOf(lines, linesOf(theirs));
  if (!first || !second) return undefined;
  const distinct = new Map([...first, ...second].map((edit) => [JSON.stringify(edit), edit]));
  let merged = "";
  let done: number | undefined;
  for (const edit of [...distinct.values()].sort((a, b) => a.start - b.start)) {
    if (done !== undefined && edit.start <= done) return undefined;
    merged += lines.slice(done, edit.start).join("") + edit.lines.join("");
    done = edit.end;
  }
  return new Uint8Array(Buffer.from(merged + lines.slice(done).join(""), "latin1"));
}

function linesOf(bytes: Uint8Array): string[] {
  // Latin-1 keeps every byte, whatever the file's encoding.
  const text = Buffer.from(bytes).toString("latin1");
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function editsOf(before: string[], after: string[]): Edit[] | undefined {
  const parts = diffArrays(before, after, { maxEditLength: MAX_EDITS });
  if (!parts) return undefined;
  const edits: Edit[] = [];
  let line = 0;
  for (const { added, removed, value } of parts) {
    const start = line;
    if (!added) line += value.length;
    if (!added && !removed) continue;
    const last = edits.at(-1);
    const edit = last?.end === start ? last : { start, end: line, lines: [] };
    if (edit !== last) edits.push(edit);
    edit.end = line;
    if (added) edit.lines.push(...value);
  }
  return edits;
}
