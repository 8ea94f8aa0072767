import { memoise } from "../cache.ts";
import { LIMITS } from "../limits.ts";
import { charge, chargeOnce, rememberInReview } from "../meter.ts";
import { foldCase, startsFolded } from "../text/bytes.ts";
import { onlyFoldedByte } from "./byte-set.ts";
import { type Literal, literalOf, matchLiteral } from "./literal.ts";
import { parse } from "./parse.ts";
import { type Program, programOf } from "./program.ts";
import { runProgram } from "./run-program.ts";
import { PatternError } from "./scanner.ts";
import { type Syntax, searchFor, sizeOf, spineOf } from "./syntax.ts";

export { PatternError };

const PART_STEPS = 200;
const LOOKUP_STEPS = 10;
const MAX_REMEMBERED_LENGTH = 1000;
/** Leaves room for repeated classes such as `([a-z]{1,30}-){0,60}`, which cost PCRE little. */
const MAX_FULL_PARTS = 4000;

/** A PCRE of the subsets that scanner.ts accepts. */
export interface Pattern {
  readonly source: string;
  /** How many groups capture. */
  readonly groups: number;
  /** Every subject that matches starts with this, once its ASCII letters are in lower case. A byte string. */
  readonly literalPrefix: string;
  /** The steps that its program and automaton cost a review, which stand for their memory too. */
  readonly cost: number;
  /**
   * Searches a byte string. Gives the match and then each group, undefined if it took no part. Outside the basic subset
   * it throws a `PatternError` if the search takes too many steps.
   */
  exec(bytes: string): (string | undefined)[] | undefined;
}

/** Throws a `PatternError`. */
export const compilePattern: (source: string) => Pattern = memoise(50_000, (source: string): Pattern => {
  if (source.length > LIMITS.directiveBytes)
    throw new PatternError(`It is longer than ${LIMITS.directiveBytes} characters.`);
  const literal = literalOf(source);
  return literal ? literalPattern(source, literal) : generalPattern(source);
});

/** As `compilePattern`, but it refuses whatever is outside the basic subset. */
export const compileBasicPattern: (source: string) => Pattern = memoise(50_000, (source: string): Pattern => {
  if (source.length <= LIMITS.directiveBytes && !literalOf(source))
    refuseLarger(sizeOf(parse(source, "basic").syntax), LIMITS.patternParts);
  return compilePattern(source);
});

/** As Python's `re.escape`, which OBO's translator uses. */
export function escapeLiteral(text: string): string {
  return text.replace(/[()[\]{}?*+\-|^$\\.&~# \t\n\r\v\f]/g, "\\$&");
}

function literalPattern(source: string, literal: Literal): Pattern {
  const groups = literal.prefix ? 1 : 0;
  return {
    source,
    groups,
    cost: 0,
    literalPrefix: foldCase(literal.text),
    exec: (bytes) => matchLiteral(literal, bytes),
  };
}

function generalPattern(source: string): Pattern {
  const { syntax, groups } = parse(source);
  const parts = sizeOf(syntax);
  refuseLarger(sizeOf(syntax, true), LIMITS.patternParts);
  refuseLarger(parts, MAX_FULL_PARTS);
  const spine = spineOf(syntax);
  const runs = literalRuns(spine);
  // The run before an anchor is empty, and the one after it starts every subject that matches.
  const literalPrefix = spine[0]?.kind === "start" ? runs.splice(0, 2).join("") : "";
  const required = runs.filter(Boolean).map((run) => run.toLowerCase());
  const cost = parts * PART_STEPS;
  let program: Program | undefined;
  function run(bytes: string): (number | undefined)[] | undefined {
    program ??= programOf(searchFor(syntax));
    return runProgram(program, bytes);
  }
  // The same few conditions meet the same few headers in every file, and many clients ask for each path.
  function search(bytes: string): (number | undefined)[] | undefined {
    const length = source.length + bytes.length;
    if (length > MAX_REMEMBERED_LENGTH) return run(bytes);
    charge(LOOKUP_STEPS + (length >> 3));
    return rememberInReview(source, bytes, run);
  }
  function exec(bytes: string): (string | undefined)[] | undefined {
    if (!startsFolded(bytes, literalPrefix) || !holdsInOrder(bytes, required)) return undefined;
    chargeOnce(source, cost);
    const slots = search(bytes);
    if (!slots) return undefined;
    const texts: (string | undefined)[] = [];
    for (let slot = 0; slot <= 2 * groups; slot += 2) {
      texts.push(slots[slot] === undefined ? undefined : bytes.slice(slots[slot], slots[slot + 1]));
    }
    return texts;
  }
  return { source, groups, cost, literalPrefix, exec };
}

function refuseLarger(parts: number, limit: number): void {
  if (parts <= limit) return;
  const advice = "Use `+` or `*` in place of large counts, or split it into several entries.";
  throw new PatternError(`With its repeats written out it has more than ${limit} parts. ${advice}`);
}

/** The fixed texts that every match holds, in order and in lower case. Each other part ends one, so some are empty. */
function literalRuns(spine: readonly Syntax[]): string[] {
  const runs: string[] = [];
  let run = "";
  for (const part of spine) {
    const byte = part.kind === "byte" ? onlyFoldedByte(part.set) : undefined;
    if (byte !== undefined) run += String.fromCharCode(byte);
    else {
      runs.push(run);
      run = "";
    }
  }
  return [...runs, run];
}

/** Most rules fail on most paths, and the engine's own search shows that much faster than the matcher does. */
function holdsInOrder(bytes: string, texts: readonly string[]): boolean {
  if (texts.length === 0) return true;
  charge(1 + texts.length + (bytes.length >> 3));
  const lower = bytes.toLowerCase();
  let from = 0;
  for (const text of texts) {
    const at = lower.indexOf(text, from);
    if (at < 0) return false;
    from = at + text.length;
  }
  return true;
}
