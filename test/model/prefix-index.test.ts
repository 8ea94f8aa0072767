import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PrefixIndex } from "../../src/model/prefix-index.ts";

describe("PrefixIndex", () => {
  it("finds the same items, in order, before and after it has sorted them", () => {
    const prefixes = fc.sample(fc.string({ unit: fc.constantFrom(..."ab/\xff"), maxLength: 4 }), {
      seed: 1,
      numRuns: 200,
    });
    const index = new PrefixIndex(prefixes, (literalPrefix) => literalPrefix);
    for (const literalPrefix of prefixes) {
      expect(index.overlapping(literalPrefix)).toEqual(
        prefixes.filter((each) => each.startsWith(literalPrefix) || literalPrefix.startsWith(each)),
      );
      const path = `${literalPrefix}a`;
      expect(index.prefixesOf(path)).toEqual(prefixes.filter((each) => path.startsWith(each)));
    }
  });
});
