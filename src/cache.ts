const memoised: Map<unknown, unknown>[] = [];

/**
 * Remembers up to `capacity` results, and then starts afresh, so that a long-lived server cannot be filled up.
 * Each cache lives as long as the process, so call this at the top of a module.
 */
export function memoise<Key, Value extends object>(
  capacity: number,
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const known = new Map<Key, Value>();
  memoised.push(known);
  return (key: Key): Value => known.get(key) ?? internUpTo(capacity, known, key, compute);
}

/** Empties what `memoise` remembers, for a long job that has moved on to other inputs. */
export function forgetMemoised(): void {
  for (const known of memoised) known.clear();
}

/** The value that `known` holds for a key, made on first use. */
export function intern<Key, Value>(
  known: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = known.get(key);
  if (value === undefined) {
    value = make();
    known.set(key, value);
  }
  return value;
}

/** As `intern`, but a map that is full starts afresh. */
export function internUpTo<Key, Value>(
  capacity: number,
  known: Map<Key, Value>,
  key: Key,
  make: (key: Key) => Value,
): Value {
  let value = known.get(key);
  if (value === undefined) {
    value = make(key);
    if (known.size >= capacity) known.clear();
    known.set(key, value);
  }
  return value;
}

/** Gives equal texts equal numbers, which make cheaper keys. */
export function numbering(): (text: string) => number {
  const numbers = new Map<string, number>();
  return (text: string): number => intern(numbers, text, () => numbers.size);
}

/** What `Map.groupBy` does from Node 21 on. Groups and their items keep the order of the list. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) intern(groups, keyOf(item), () => []).push(item);
  return groups;
}
