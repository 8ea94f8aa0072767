import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { wholePathPattern } from "../../../src/formats/htaccess/whole-path.ts";
import { withoutBacktracking } from "../../../src/import/htaccess/draft-entry.ts";
import { isRequestable, PLACEHOLDER, patternOf, regionsOf } from "../../../src/import/htaccess/region.ts";
import { compilePattern } from "../../../src/pattern/pattern.ts";

const regionsIn = (regex) => regionsOf(wholePathPattern(regex, "/f"), "/f/");
const below = (region) => patternOf(region).slice("^/f/".length, -1);
const joined = (parts, maxLength) =>
  fc.array(fc.constantFrom(...parts), { maxLength }).map((chosen) => chosen.join(""));

/** The groups of the original regex, as the first region that matches gives them. */
function capturesOf(regions, path) {
  for (const { pattern, captures } of regions) {
    const values = compilePattern(pattern).exec(path);
    if (values) return (group) => (captures[group] ?? "").replace(PLACEHOLDER, (_, index) => values[index] ?? "");
  }
}

describe("the regions of a regex", () => {
  it.each([
    ["^/?$", [""]],
    ["^/docs$", []],
    ["^/?(.*)/?$", ["(.*)"]],
    ["^docs/(.+)?", ["docs/(.*)"]],
    ["^(?:.*/)*(.*)$", ["((?:.*/)?)(.*)"]],
    ["^((?:.*/)*a)$", ["((?:.*/)?a)"]],
    ["docs", ["(.*?)docs(.*)"]],
    ["(^$|^a$)", ["(|a)"]],
    ['^[^/"]+\\\\$', ["([^\\x22/]+)\\x5c"]],
  ])("of %s in a folder are %j", (source, expected) => {
    expect(regionsIn(source).map(below)).toEqual(expected);
  });

  it("start after the folder's own path, which a group may have taken", () => {
    expect(regionsOf("^/other/(.*)$", "/abc/")).toEqual([]);
    expect(capturesOf(regionsOf("^/(.*)\\.ttl$", "/abc/"), "/abc/x.ttl")(1)).toBe("abc/x");
  });

  it("are those of each option, where only some are anchored", () => {
    expect(regionsOf("^/f/a$|\\.ttl$", "/f/").map(below)).toEqual(["a", "(.*?)(\\.ttl)"]);
  });

  it("match and capture as the regex does, for seeded random regexes and paths", () => {
    const pieces =
      "$ | |^ |^/a/ a b / /? . .* (.*) (.+) (.*?) (a|ab) (b)? ([^/]*) (/.*)? b(.*/)* b(.+a)+ (b(.*/)*) (a(.*))".split(
        " ",
      );
    const sources = fc.tuple(fc.constantFrom("", "^", "^/a/"), joined(pieces, 4)).map(([start, rest]) => start + rest);
    const paths = fc.array(joined([..."ab/"], 5), { minLength: 8, maxLength: 8 });
    const property = fc.property(sources, fc.constantFrom("/", "/a/"), paths, (source, folder, rests) => {
      const regions = regionsOf(source, folder);
      for (const path of rests.map((rest) => folder + rest).filter(isRequestable)) {
        const expected = compilePattern(source)
          .exec(path)
          ?.map((group) => group ?? "");
        const group = capturesOf(regions, path);
        expect(group && (expected ?? [""]).map((_, index) => group(index))).toEqual(expected);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it("are restated only where they could keep a server busy", () => {
    const restated = (source) => below(withoutBacktracking(regionsIn(source)[0]));
    expect(restated("^(.*)/(.*)$")).toBe("(.*)/(.*)");
    expect(restated("^(.*)/(.*)/(.*)\\.ttl$")).toBe("(.*)/([^/]*)/([^/]*)\\.ttl");
  });
});
