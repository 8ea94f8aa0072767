import { intern, internUpTo } from "../cache.ts";
import { charge } from "../meter.ts";

/** Building the tables costs about as much as this many scans, and a typical review asks fewer times. */
const SCANS = 20;
const LOOKUP_STEPS = 200;
/** Callers look at every item that is found. */
const ITEM_STEPS = 15;
const MAX_REMEMBERED = 32;

interface Tables {
  readonly sorted: readonly string[];
  /** For each of those, the place of the longest other that it starts with, or -1. */
  readonly parents: readonly number[];
  /** For each prefix, the positions of the items that have it. */
  readonly positions: ReadonlyMap<string, readonly number[]>;
}

/** Finds items by the literal text with which all their paths start. Results keep the order of the items. */
export class PrefixIndex<Item> {
  readonly #items: readonly Item[];
  readonly #prefixes: readonly string[];
  readonly #byLongest = new Map<string | undefined, Item[]>();
  #asked = 0;
  #tables: Tables | undefined;
  /** Many clients ask for one path in a row. */
  #last: { readonly path: string; readonly items: readonly Item[] } | undefined;

  constructor(items: readonly Item[], prefixOf: (item: Item) => string) {
    this.#items = items;
    this.#prefixes = items.map(prefixOf);
  }

  /** The items that could match this whole path. */
  prefixesOf(path: string): readonly Item[] {
    // The charge is the same with tables and without, since they may be left from an earlier review.
    charge(Math.min(this.#items.length, LOOKUP_STEPS) * (1 + (path.length >> 8)));
    if (this.#last?.path !== path) this.#last = { path, items: this.#findPrefixesOf(path) };
    return this.#last.items;
  }

  #findPrefixesOf(path: string): Item[] {
    const tables = this.#tablesIfWorthIt();
    if (!tables) return this.#items.filter((_, position) => path.startsWith(this.#prefixes[position] ?? ""));
    // The longest of the prefixes decides which others there are.
    const starts = startsOf(path, tables);
    return internUpTo(MAX_REMEMBERED, this.#byLongest, starts[0], () => this.#itemsWith(tables, starts));
  }

  /** The items that could match some path with this prefix. */
  overlapping(prefix: string): Item[] {
    const found = this.#findOverlapping(prefix);
    charge(prefix.length + found.length * ITEM_STEPS);
    return found;
  }

  #findOverlapping(prefix: string): Item[] {
    const tables = this.#tablesIfWorthIt();
    if (!tables) return this.#items.filter((_, position) => overlap(prefix, this.#prefixes[position] ?? ""));
    const { sorted } = tables;
    // No byte string holds U+0100, so it sorts after whatever starts with the prefix.
    const longer = sorted.slice(countBefore(sorted, prefix), countBefore(sorted, `${prefix}\u0100`));
    return this.#itemsWith(tables, [...(prefix === "" ? [] : startsOf(prefix.slice(0, -1), tables)), ...longer]);
  }

  #tablesIfWorthIt(): Tables | undefined {
    if (this.#prefixes.length > SCANS && this.#asked++ >= SCANS) this.#tables ??= tablesOf(this.#prefixes);
    return this.#tables;
  }

  #itemsWith({ positions }: Tables, prefixes: readonly string[]): Item[] {
    const found: number[] = [];
    for (const prefix of prefixes) for (const position of positions.get(prefix) ?? []) found.push(position);
    return found.sort((a, b) => a - b).map((position) => this.#items[position] as Item);
  }
}

const indexes = new WeakMap<object, unknown>();

/** The index of a list, which is kept for as long as the list is. */
export function prefixIndexOf<Item extends { readonly literalPrefix: string }>(
  items: readonly Item[],
): PrefixIndex<Item> {
  return intern(indexes, items, () => new PrefixIndex(items, (item) => item.literalPrefix)) as PrefixIndex<Item>;
}

/** Whether one of two prefixes starts with the other. */
export function overlap(a: string, b: string): boolean {
  return a.length < b.length ? b.startsWith(a) : a.startsWith(b);
}

function tablesOf(prefixes: readonly string[]): Tables {
  const positions = new Map<string, number[]>();
  for (const [position, prefix] of prefixes.entries()) intern(positions, prefix, () => []).push(position);
  const sorted = [...positions.keys()].sort();
  const parents: number[] = [];
  sorted.forEach((prefix, place) => {
    parents.push(longestStart(prefix, place - 1, { sorted, parents }));
  });
  return { sorted, parents, positions };
}

/** The prefixes with which the text starts, longest first. */
function startsOf(text: string, tables: Tables): string[] {
  const { sorted, parents } = tables;
  const starts: string[] = [];
  const last = countBefore(sorted, `${text}\0`) - 1;
  for (let place = longestStart(text, last, tables); place >= 0; place = parents[place] as number) {
    starts.push(sorted[place] as string);
  }
  return starts;
}

/** A prefix of the text is also one of whatever sorts between the two, so only the parents of `last` need a look. */
function longestStart(text: string, last: number, { sorted, parents }: Omit<Tables, "positions">): number {
  let place = last;
  while (place >= 0 && !text.startsWith(sorted[place] as string)) place = parents[place] as number;
  return place;
}

function countBefore(sorted: readonly string[], text: string): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as string) < text) low = middle + 1;
    else high = middle;
  }
  return low;
}
