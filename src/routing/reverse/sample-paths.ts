import { foldCase, toBytes } from "../bytes.ts";
import { type ByteSet, has, membersOf, onlyFoldedByte } from "../pattern/byte-set.ts";
import { parse } from "../pattern/parse.ts";
import { childrenOf, type Repeat, type Syntax } from "../pattern/syntax.ts";
import type { Captures } from "./captures.ts";

export interface Sample {
  /** A byte string. */
  readonly text: string;
  /** Part of it is our own choice, among more than can be listed. */
  readonly arbitrary: boolean;
}

const MOST_SAMPLES = 32;
/** The dot comes first: a wildcard in a file name nearly always stands for one. */
const READABLE = [...toBytes(".abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ/_-")];
const NOTHING: Sample = { text: "", arbitrary: false };

/** Short texts of the pattern's shape, with these values in place of its groups. It need not match them all. */
export function samplePaths(pattern: string, captures: Captures): Sample[] {
  const whole = captures.get(0);
  if (whole !== undefined) return [{ text: whole, arbitrary: false }];
  // A parsed pattern has forgotten its author's capitals, and folder names depend on them.
  const written = toBytes(pattern.replace(/^(?:\(\?i\))?\^/, "").replace(/\\(\W)/g, "$1"));
  return samplesOf(parse(pattern).syntax, captures).map((sample) => ({
    ...sample,
    text: speltAs(sample.text, written),
  }));
}

function samplesOf(node: Syntax, captures: Captures): Sample[] {
  switch (node.kind) {
    case "byte":
      return [{ text: readableByte(node.set), arbitrary: !has(node.set, 0x2e) && !onlyFoldedByte(node.set) }];
    case "sequence":
      return node.items.map((item) => samplesOf(item, captures)).reduce(joined, [NOTHING]);
    case "choice":
      return node.options
        .toSorted((a, b) => Number(holdsCapture(b, captures)) - Number(holdsCapture(a, captures)))
        .flatMap((option) => samplesOf(option, captures));
    case "group": {
      const value = node.index === undefined ? undefined : captures.get(node.index);
      return value === undefined ? samplesOf(node.body, captures) : [{ text: value, arbitrary: false }];
    }
    case "repeat":
      return repeated(node, captures);
    default:
      return [NOTHING];
  }
}

/** As few turns as it may take, and then one more, in case an earlier rule answers the shortest. */
function repeated({ body, min, max }: Repeat, captures: Captures): Sample[] {
  const open = max > 1 && max > min;
  const once = open && body.kind === "byte" && has(body.set, 0x61) ? [{ text: "a" }] : samplesOf(body, captures);
  return (max > min ? [min, min + 1] : [min]).flatMap((turns) =>
    once.map((sample) => ({
      text: sample.text.repeat(turns),
      arbitrary: open || ("arbitrary" in sample && sample.arbitrary),
    })),
  );
}

function joined(heads: readonly Sample[], tails: readonly Sample[]): Sample[] {
  return heads
    .flatMap((head) =>
      tails.map((tail) => ({ text: head.text + tail.text, arbitrary: head.arbitrary || tail.arbitrary })),
    )
    .slice(0, MOST_SAMPLES);
}

function holdsCapture(node: Syntax, captures: Captures): boolean {
  if (node.kind === "group" && node.index !== undefined && captures.get(node.index)) return true;
  return childrenOf(node).some((child) => holdsCapture(child, captures));
}

function readableByte(set: ByteSet): string {
  return READABLE.find((byte) => has(set, byte.charCodeAt(0))) ?? String.fromCharCode(membersOf(set)[0] ?? 0);
}

/** The text with the capitals of `written`, as far as the two agree otherwise. */
export function speltAs(text: string, written: string): string {
  const [a, b] = [foldCase(text), foldCase(written)];
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return written.slice(0, shared) + text.slice(shared);
}
