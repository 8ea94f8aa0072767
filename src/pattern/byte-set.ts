import { internUpTo } from "../cache.ts";

/** Bit n is set where byte n is a member. A bigint, so that equal sets are `===` and can key a Map. */
export type ByteSet = bigint;

export const NO_BYTE: ByteSet = 0n;
export const ANY_BYTE: ByteSet = (1n << 256n) - 1n;

const SINGLES: readonly ByteSet[] = Array.from({ length: 256 }, (_, byte) => 1n << BigInt(byte));

export function single(byte: number): ByteSet {
  return SINGLES[byte] ?? NO_BYTE;
}

export function range(first: number, last: number): ByteSet {
  return (single(last) << 1n) - single(first);
}

/** From characters and ranges, such as `a-z0-9_`. A hyphen that comes last stands for itself. */
export function setOf(members: string): ByteSet {
  let set = NO_BYTE;
  for (const [, first = "", last = first] of members.matchAll(/(.)(?:-(.))?/gs)) {
    set |= range(first.charCodeAt(0), last.charCodeAt(0));
  }
  return set;
}

export function not(set: ByteSet): ByteSet {
  return ANY_BYTE ^ set;
}

export function has(set: ByteSet, byte: number): boolean {
  return (set & single(byte)) !== NO_BYTE;
}

/** What is asked of a set again and again. Each operation on a bigint makes a new one, so the answers are kept. */
interface Summary {
  readonly table: Uint8Array;
  readonly onlyFolded: number | undefined;
  readonly rank: number;
}

const singleSummaries: (Summary | undefined)[] = new Array(256);
// Node hashes only the lowest bits of a bigint, so text makes the better key.
const summaries = new Map<string, Summary>();
const MAX_SUMMARIES = 10_000;

function summaryOf(set: ByteSet): Summary {
  const byte = onlyByte(set);
  if (byte !== undefined) {
    singleSummaries[byte] ??= summarise(set);
    return singleSummaries[byte];
  }
  return internUpTo(MAX_SUMMARIES, summaries, set === ANY_BYTE ? "" : set.toString(32), () => summarise(set));
}

function summarise(set: ByteSet): Summary {
  const table = new Uint8Array(256);
  const only = onlyByte(set);
  for (const byte of only === undefined ? membersOf(set) : [only]) table[byte] = 1;
  return { table, onlyFolded: onlyByte(inAnyCase(set) & ~UPPER), rank: rankIn(table, READABLE) };
}

/** A 1 for each member. Many look-ups in it are much faster than as many calls of `has`. */
export function tableOf(set: ByteSet): Uint8Array {
  return summaryOf(set).table;
}

const UPPER = setOf("A-Z");
const LOWER = setOf("a-z");

export function inAnyCase(set: ByteSet): ByteSet {
  return set | ((set & UPPER) << 32n) | ((set & LOWER) >> 32n);
}

/** The member of a set that has just one. */
export function onlyByte(set: ByteSet): number | undefined {
  const byte = Math.round(Math.log2(Number(set)));
  return byte >= 0 && byte < 256 && SINGLES[byte] === set ? byte : undefined;
}

/** The one member of a set, once ASCII letters are in lower case. */
export function onlyFoldedByte(set: ByteSet): number | undefined {
  return summaryOf(set).onlyFolded;
}

export function membersOf(set: ByteSet): number[] {
  const bits = set.toString(2);
  const members: number[] = [];
  for (let byte = 0; byte < bits.length; byte++) if (bits[bits.length - 1 - byte] === "1") members.push(byte);
  return members;
}

const READABLE = "xabcdefghijklmnopqrstuvwyz1234567890XABCDEFGHIJKLMNOPQRSTUVWYZ-_./~+,:=@!$&'()*;";

/** Lower for a set whose best member reads better in an example. */
export function readabilityRank(set: ByteSet): number {
  return summaryOf(set).rank;
}

function rankIn(table: Uint8Array, order: string): number {
  let rank = 0;
  while (rank < order.length && !table[order.charCodeAt(rank)]) rank++;
  return rank;
}

/** The first of `preferred` that is in the set, or else the member that reads best in an example. A byte string. */
export function readableByte(set: ByteSet, preferred = ""): string {
  const only = onlyByte(set);
  if (only !== undefined) return String.fromCharCode(only);
  const { table, rank } = summaryOf(set);
  const readable = preferred.charAt(rankIn(table, preferred)) || READABLE[rank];
  if (readable !== undefined) return readable;
  const members = membersOf(set);
  return String.fromCharCode(members.find((byte) => byte >= 0x20) ?? members.at(-1) ?? 0);
}
