import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compilePattern } from "../../../src/routing/pattern/pattern.ts";
import { portable } from "../../../src/routing/pattern/portable.ts";
import { patterns, subjects } from "./arbitrary-patterns.ts";

describe("portable", () => {
  it.each([
    ["(?i)^/abc/x\\-1\\.owl(.*)$", "(?i)^/abc/x\\-1\\.owl(.*)$"],
    ["\\A/abc/(?P<id>[[:digit:]]{2,})\\z", "^/abc/([0-9]{2,})$"],
    ["^(?i)/café/[^/]+?$", "(?i)^/café/[^/]+?$"],
    ["^/a(?i:b)[]x]", "^/a(?:[Bb])[\\]x]"],
  ])("writes %s as %s", (source, written) => {
    expect(portable(source)).toBe(written);
  });

  it("gives JavaScript a pattern that matches the same ASCII paths", () => {
    const agree = (source, subject) => {
      const [, flag, body] = /^(\(\?i\))?(.*)$/s.exec(portable(source));
      const ascii = subject.replace(/[\x80-\xff]/g, "");
      expect(new RegExp(body, flag ? "si" : "s").test(ascii)).toBe(compilePattern(source).exec(ascii) !== undefined);
    };
    const asciiPatterns = patterns.map((source) => source.replaceAll("é", "b"));
    fc.assert(fc.property(asciiPatterns, subjects, agree), { seed: 1, numRuns: 2000 });
  });
});
