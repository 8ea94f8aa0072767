import { parseDocument, type YAMLError } from "yaml";
import { charge } from "../../../meter.ts";
import type { Fault } from "../../../model/problem.ts";
import { quoteValue } from "../../../text/quote.ts";
import { alignmentTypos, indentationTypos, shiftedBlock } from "./indentation.ts";
import { contentLines, type Line } from "./line.ts";
import { outline } from "./outline.ts";
import { punctuationTypo, strayText } from "./punctuation.ts";
import { repeatedKeyTypo } from "./repeated-key.ts";
import { fixOf, repaired, type Typo } from "./typo.ts";

const MARKER = /^(?:<{7}|={7}|>{7}|\|{7})(?: |$)/;
const MAX_TYPOS = 40;
const MAX_GUESSES = 8;
/** How many characters may be parsed again for one file, so that a large broken file is still refused quickly. */
const MAX_REPARSED_BYTES = 1_000_000;
const REPARSE_BYTE_STEPS = 30;

/** One version of the file's text, with the first error that the parser finds in it. */
interface ParseAttempt {
  readonly texts: readonly string[];
  readonly error?: YAMLError;
  /** The error's line, counted from 0. Infinite where there is none. */
  readonly index: number;
  readonly errorCount: number;
}

type Parse = (texts: readonly string[]) => ParseAttempt | undefined;

/**
 * The parser stumbles some way after a typo, and then at all that follows. So this guesses the typo behind the first
 * error, repairs it in memory, and parses again: an error that remains is another typo.
 */
export function explainSyntax(file: string, text: string, errors: readonly YAMLError[]): Fault[] {
  const parse = parserWithin(MAX_REPARSED_BYTES);
  const typos: Typo[] = [];
  let attempt: ParseAttempt | undefined = attemptOf(text.split("\n"), errors);
  while (attempt?.error && typos.length < MAX_TYPOS) {
    const [typo, next] = diagnose(attempt, parse);
    typos.push(typo);
    attempt = next;
  }
  return typos.flatMap((typo, at) => faultsOf(file, typo, typos.slice(0, at))).sort((a, b) => a.line - b.line);
}

/** The typo behind the first error, and the repaired text if parsing can go on from it. */
function diagnose(attempt: ParseAttempt, parse: Parse): [Typo, ParseAttempt | undefined] {
  const { texts } = attempt;
  const plain = conflictMarkers(texts) ?? secondDocument(attempt);
  if (plain) return [plain, parse(repaired(texts, plain))];
  const lines = contentLines(texts);
  const found = lines.findIndex((line) => line.index >= attempt.index);
  const at = found < 0 ? lines.length - 1 : found;
  const near = [at, at + 1, at - 1].flatMap((position) => lines[position] ?? []);
  const line = lines[at];

  const mistyped = near.flatMap((other) => mistypings(other, texts));
  const tiers = [
    mistyped,
    misplacements(lines, at, texts),
    line && attempt.error?.code === "DUPLICATE_KEY" ? [repeatedKeyTypo(line, lines.slice(0, at), lines[at + 1])] : [],
    // An open quote or bracket swallows lines, so the parser notices it far away.
    lines.slice(0, at).flatMap((other) => punctuationTypo(other) ?? []),
    near.map(strayText),
    near.flatMap((other) => alignmentTypos(other, lines.slice(0, lines.indexOf(other)))),
  ];
  for (const tier of tiers) {
    const best = bestOf(tier.filter((typo) => typo !== undefined).slice(0, MAX_GUESSES), attempt, parse);
    if (best) return best;
  }
  // If a line has two typos, repairing the first does not move the error.
  const [first] = mistyped;
  if (first) return [first, parse(repaired(texts, first))];
  return [unexplained(attempt, line), undefined];
}

function mistypings(line: Line, texts: readonly string[]): Typo[] {
  const typo = punctuationTypo(line);
  if (!typo) return [];
  if (!line.body.startsWith("-")) return [typo];
  // The lines under `-exact:` are often aligned with its key, which the missing space moves.
  const [, ...below] = shiftedBlock(line, 1, texts);
  return [typo, { ...typo, lines: [...typo.lines, ...below] }];
}

/** The misplaced lines up to just after the error, nearest first. */
function misplacements(lines: readonly Line[], at: number, texts: readonly string[]): Typo[] {
  const places = outline(lines).slice(0, at + 2);
  const typos: Typo[] = [];
  for (const place of places.reverse()) {
    if (typos.length < MAX_GUESSES) typos.unshift(...indentationTypos(place, texts));
  }
  return typos;
}

/** The guess after which the parser gets furthest. Of equals, the first. */
function bestOf(typos: readonly Typo[], before: ParseAttempt, parse: Parse): [Typo, ParseAttempt] | undefined {
  let best: [Typo, ParseAttempt] | undefined;
  for (const typo of typos) {
    const after = parse(repaired(before.texts, typo));
    if (after && isFurther(after, best?.[1] ?? before)) best = [typo, after];
    if (after && !after.error) break;
  }
  return best;
}

function isFurther(a: ParseAttempt, b: ParseAttempt): boolean {
  return a.index > b.index || (a.index === b.index && a.errorCount < b.errorCount);
}

function secondDocument({ error, index, texts }: ParseAttempt): Typo | undefined {
  if (error?.code !== "MULTIPLE_DOCS") return undefined;
  const at = texts.findLastIndex((text, other) => other <= index && /^(?:---|\.\.\.)(?:\s|$)/.test(text));
  if (at < 0) return undefined;
  const marker = quoteValue(texts[at]?.slice(0, 3) ?? "");
  const message = `${marker} ends the YAML document, and a file holds only one. Delete this line, or start it with \`#\`.`;
  return { index: at, message, lines: [""] };
}

function unexplained({ error, index }: ParseAttempt, line: Line | undefined): Typo {
  const reason = quoteValue(error?.message.split(/ at line \d|\n/)[0] ?? "");
  const rule = error?.code === "DUPLICATE_KEY" ? "duplicate-key" : undefined;
  const message = `This is not valid YAML (${reason}). Compare its colons, quotes and indentation with a line that works.`;
  return { index: line?.index ?? index, message, lines: [], rule };
}

function faultsOf(file: string, typo: Typo, earlier: readonly Typo[]): Fault[] {
  const rule = typo.rule ?? "yaml-syntax";
  const [line, endLine] = [typo.index + 1, typo.index + typo.lines.length];
  // A second repair of a line is not offered as a fix, since it was made for text that the file does not hold.
  const overlaps = earlier.some((other) => other.index < endLine && typo.index < other.index + other.lines.length);
  const fix = overlaps ? undefined : fixOf(typo);
  const also = typo.also ? [{ rule, file, line: typo.also.index + 1, message: typo.also.message }] : [];
  return [...also, { rule, file, line, message: typo.message, ...(fix && { fix }) }];
}

function parserWithin(budget: number): Parse {
  let left = budget;
  return (texts) => {
    const text = texts.map((line) => line.trimEnd()).join("\n");
    left -= text.length;
    if (left < 0) return undefined;
    charge(text.length * REPARSE_BYTE_STEPS);
    return attemptOf(texts, parseDocument(text, { logLevel: "error" }).errors);
  };
}

function attemptOf(texts: readonly string[], errors: readonly YAMLError[]): ParseAttempt {
  const [error] = errors.toSorted((a, b) => a.pos[0] - b.pos[0]);
  const index = error ? (error.linePos?.[0].line ?? 1) - 1 : Number.POSITIVE_INFINITY;
  return { texts, error, index, errorCount: errors.length };
}

/** The first merge conflict that git left in the file, or what remains of one. Parsing goes on with its first side. */
function conflictMarkers(texts: readonly string[]): Typo | undefined {
  const index = texts.findIndex((text) => MARKER.test(text));
  if (index < 0) return undefined;
  const opens = texts[index]?.startsWith("<");
  const end = opens ? texts.findIndex((text, at) => at > index && text.startsWith(">>>>>>>")) : -1;
  if (end < 0) return { index, lines: [""], message: "This line is a marker left from a merge conflict. Delete it." };
  const inside = texts.slice(index + 1, end + 1);
  const middle = inside.findIndex((text) => MARKER.test(text));
  return {
    index,
    lines: ["", ...inside.map((text, at) => (at < middle ? text : ""))],
    message: `A merge conflict was left here, down to line ${end + 1}. Keep the lines that you want, and delete those that start with \`<<<<<<<\`, \`=======\` and \`>>>>>>>\`.`,
  };
}
