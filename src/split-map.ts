/** A map that is kept in parts, which may be made on first use. Looking up a key needs only the part that would hold it. */
export class SplitMap<Key, Value> implements ReadonlyMap<Key, Value> {
  /** `parts` gives every part, and no two of them share a key. */
  constructor(
    readonly get: (key: Key) => Value | undefined,
    readonly parts: () => readonly ReadonlyMap<Key, Value>[],
  ) {}

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  get size(): number {
    return this.parts().reduce((sum, part) => sum + part.size, 0);
  }

  *entries(): MapIterator<[Key, Value]> {
    for (const part of this.parts()) yield* part;
  }

  *keys(): MapIterator<Key> {
    for (const part of this.parts()) yield* part.keys();
  }

  *values(): MapIterator<Value> {
    for (const part of this.parts()) yield* part.values();
  }

  forEach(visit: (value: Value, key: Key, map: ReadonlyMap<Key, Value>) => void): void {
    for (const [key, value] of this) visit(value, key, this);
  }

  [Symbol.iterator](): MapIterator<[Key, Value]> {
    return this.entries();
  }
}
