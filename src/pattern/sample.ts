// Example texts for a pattern. Lookarounds are ignored, so a caller that needs a match must test the text.

import { foldCase, toBytes } from "../text/bytes.ts";
import {
  ANY_BYTE,
  type ByteSet,
  membersOf,
  onlyByte,
  onlyFoldedByte,
  readableByte,
  setOf,
  tableOf,
} from "./byte-set.ts";
import { parse } from "./parse.ts";
import { childrenOf, contains, type Repeat, type Syntax } from "./syntax.ts";

export interface Sample {
  /** A byte string. */
  readonly text: string;
  /** Part of it is our own choice, among more than can be listed. */
  readonly arbitrary: boolean;
}

/** What to take wherever a pattern leaves a choice. */
interface Strategy {
  /** Bytes to take first from a class. */
  readonly preferred?: string;
  readonly captures?: ReadonlyMap<number, string>;
  options(options: readonly Syntax[]): readonly Syntax[];
  /** A text for the whole repeat, or the numbers of rounds to try. */
  rounds(repeat: Repeat): string | readonly number[];
  /** A text for one round, in place of the body's samples. */
  round?(repeat: Repeat): string | undefined;
}

const MAX_SAMPLES = 32;
const MAX_VARIANTS = 12;
const EMPTY: Sample = { text: "", arbitrary: false };
const DIGITS = setOf("0-9");
/** What stands in for text that varies: an everyday name, nothing, a longer path and a number. */
const FILLERS = ["example", "", "v1/Term_2.x", "12"];
/** A few everyday bytes, and then printable ASCII from the top, so that `[2-9]` gives 9. */
const VARIANT_BYTES = `a1A-_.${String.fromCharCode(...membersOf(setOf(" -~")).reverse())}`;

/** One text that the pattern's author would recognise, such as `/abc/example` or `ABC_0000001`. */
export function naturalSample(pattern: string): string {
  function rounds({ body, min, max }: Repeat): string | number[] {
    if (body.kind !== "byte" || max !== Infinity) return [min];
    if (body.set === DIGITS) return "1".padStart(Math.max(min, 7), "0");
    return hasAll(body.set, "example") ? "example".padEnd(min, "x") : [min];
  }
  return sample(parse(pattern).syntax, { options: (options) => options.slice(0, 1), rounds })[0]?.text ?? "";
}

/** Texts that the syntax matches in full: with and without what is optional, and through each option of a choice. */
export function samplesOf(syntax: Syntax, fillers: readonly string[] = FILLERS): string[] {
  const variants = Array.from({ length: Math.min(MAX_VARIANTS, Math.max(3, widestChoice(syntax))) }, (_, variant) =>
    sample(syntax, {
      preferred: VARIANT_BYTES,
      options: (options) => options.filter((_, n) => n === variant % options.length),
      rounds({ body, min, max, lazy }) {
        if (lazy && min === 0 && variant === 0) return "";
        const fits = (text: string): boolean => body.kind === "byte" && text.length >= min && hasAll(body.set, text);
        const filler =
          max === Infinity ? [fillers[variant % 3] ?? "", ...fillers.filter(Boolean)].find(fits) : undefined;
        return filler ?? [variant === 1 ? min : Math.min(max, Math.max(min, 1))];
      },
    }),
  );
  return [...new Set(variants.flat().map(({ text }) => text))];
}

/** Short texts of the pattern's shape, with these values in place of its groups. It need not match them all. */
export function samplePaths(pattern: string, captures: ReadonlyMap<number, string>): Sample[] {
  const whole = captures.get(0);
  if (whole !== undefined) return [{ text: whole, arbitrary: false }];
  const isCaptured = (node: Syntax): boolean => node.kind === "group" && Boolean(captures.get(node.index ?? 0));
  const samples = sample(parse(pattern).syntax, {
    preferred: ".abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ/_-",
    captures,
    options: (options) => options.toSorted((a, b) => Number(contains(b, isCaptured)) - Number(contains(a, isCaptured))),
    // One round more than the fewest, in case an earlier rule answers the shortest path.
    rounds: ({ min, max }) => (max > min ? [min, min + 1] : [min]),
    round: (repeat) =>
      isOpen(repeat) && repeat.body.kind === "byte" && hasAll(repeat.body.set, "a") ? "a" : undefined,
  });
  const written = spellingOf(pattern);
  return samples.map(({ text, arbitrary }) => ({ text: speltAs(text, written), arbitrary }));
}

/** A pattern without its anchor and escapes, for `speltAs`. Parsing loses capitals under `(?i)`, and folder names need them. */
export function spellingOf(pattern: string): string {
  return toBytes(pattern.replace(/^(?:\(\?i\))?\^/, "").replace(/\\(\W)/g, "$1"));
}

function sample(syntax: Syntax, strategy: Strategy): Sample[] {
  const groups = new Map<number | undefined, Sample[]>();
  return visit(syntax);

  function byteSample(set: ByteSet): Sample {
    // A lone `.` is nearly always a dot that nobody escaped.
    const text = set === ANY_BYTE ? "." : readableByte(set, strategy.preferred);
    return { text, arbitrary: !onlyFoldedByte(set) && !hasAll(set, ".") };
  }

  /** Most parts have one sample. A run of those is put together before it is joined to the samples so far. */
  function inOrder(parts: readonly Syntax[]): Sample[] {
    let heads = [EMPTY];
    let text = "";
    let arbitrary = false;
    for (const part of parts) {
      const byte = part.kind === "byte" && onlyByte(part.set);
      if (byte) {
        text += String.fromCharCode(byte);
        continue;
      }
      const tails = visit(part);
      const only = tails.length === 1 ? tails[0] : undefined;
      if (only) {
        text += only.text;
        arbitrary ||= only.arbitrary;
      } else {
        heads = joined(joined(heads, [{ text, arbitrary }]), tails);
        text = "";
        arbitrary = false;
      }
    }
    return joined(heads, [{ text, arbitrary }]);
  }

  function visit(node: Syntax): Sample[] {
    switch (node.kind) {
      case "byte":
        return [byteSample(node.set)];
      case "sequence":
      case "atomic":
        return inOrder(childrenOf(node));
      case "choice":
        return strategy.options(node.options).flatMap(visit);
      case "group": {
        const text = node.index === undefined ? undefined : strategy.captures?.get(node.index);
        const samples = text === undefined ? visit(node.body) : [{ text, arbitrary: false }];
        groups.set(node.index, samples);
        return samples;
      }
      case "backreference":
        return groups.get(node.index) ?? [EMPTY];
      case "repeat": {
        const rounds = strategy.rounds(node);
        if (typeof rounds === "string") return [{ text: rounds, arbitrary: true }];
        const round = strategy.round?.(node);
        const once = round === undefined ? visit(node.body) : [{ text: round, arbitrary: true }];
        return rounds.flatMap((count) =>
          once.map(({ text, arbitrary }) => ({ text: text.repeat(count), arbitrary: arbitrary || isOpen(node) })),
        );
      }
      default:
        return [EMPTY];
    }
  }
}

function joined(heads: readonly Sample[], tails: readonly Sample[]): Sample[] {
  const samples: Sample[] = [];
  for (const head of heads) {
    for (const tail of tails) {
      if (samples.length === MAX_SAMPLES) return samples;
      samples.push({ text: head.text + tail.text, arbitrary: head.arbitrary || tail.arbitrary });
    }
  }
  return samples;
}

function isOpen({ min, max }: Repeat): boolean {
  return max > 1 && max > min;
}

function hasAll(set: ByteSet, bytes: string): boolean {
  const table = tableOf(set);
  for (let at = 0; at < bytes.length; at++) if (!table[bytes.charCodeAt(at)]) return false;
  return true;
}

function widestChoice(node: Syntax): number {
  let widest = node.kind === "choice" ? node.options.length : 1;
  for (const child of childrenOf(node)) if (child.kind !== "byte") widest = Math.max(widest, widestChoice(child));
  return widest;
}

/** The text with the capitals of `written`, as far as the two agree otherwise. */
export function speltAs(text: string, written: string): string {
  const [a, b] = [foldCase(text), foldCase(written)];
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return written.slice(0, shared) + text.slice(shared);
}
