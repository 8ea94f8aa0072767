/** Remembers up to `capacity` results, and then starts afresh, so that a long-lived server cannot be filled up. */
export function memoise<Key, Value extends object>(
  capacity: number,
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key: Key): Value => {
    let value = known.get(key);
    if (value === undefined) {
      value = compute(key);
      if (known.size >= capacity) known.clear();
      known.set(key, value);
    }
    return value;
  };
}
