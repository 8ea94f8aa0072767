import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { intersectSyntax } from "../../../src/import/htaccess/intersect-syntax.ts";
import { matches } from "../../../src/import/htaccess/region.ts";
import { parse } from "../../../src/pattern/parse.ts";
import { printSyntax } from "../../../src/pattern/print.ts";
import { sequence } from "../../../src/pattern/syntax.ts";

const shared = (a, b) =>
  intersectSyntax([parse(a).syntax], [parse(b).syntax])?.map((form) => printSyntax(sequence(...form), () => false));
const joined = (parts, maxLength) =>
  fc.array(fc.constantFrom(...parts), { maxLength }).map((chosen) => chosen.join(""));

describe("what two regexes share", () => {
  it.each([
    ["(terms|shapes)/?", "(dev/)?terms/?", ["terms/?"]],
    ["\\d+", "[0-4a-z]+", ["[0-4]+"]],
    ["a/.*", "b/.*", []],
    ["(ab)*", ".*a", undefined],
  ])("for %s and %s is %j", (a, b, expected) => {
    expect(shared(a, b)).toEqual(expected);
  });

  it("matches just the texts that both match, for seeded random regexes", () => {
    const regexes = joined("a b / /? . .* (.+) (.*?) (a|ab) (b/)? [^/]* a{1,2} [ab]+".split(" "), 3);
    const texts = fc.array(joined([..."ab/"], 4), { minLength: 20, maxLength: 20 });
    const property = fc.property(regexes, regexes, texts, (a, b, all) => {
      const forms = shared(a, b);
      fc.pre(forms !== undefined);
      for (const text of all) {
        const fits = (regex) => matches(`^(?:${regex})$`, text);
        expect(forms.some(fits)).toBe(fits(a) && fits(b));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });
});
