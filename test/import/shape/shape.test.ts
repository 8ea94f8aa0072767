import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fillHoles } from "../../../src/import/shape/holes.ts";
import { matcherOf } from "../../../src/import/shape/matcher.ts";
import { isRequestable } from "../../../src/import/shape/paths-matching.ts";
import { regexOf, shapesOf } from "../../../src/import/shape/shape.ts";
import { tamed } from "../../../src/import/shape/tame.ts";

const regexes = (source, folder = "") => shapesOf(matcherOf(source), folder).map(({ parts }) => regexOf(parts));
const joined = (parts, maxLength) =>
  fc.array(fc.constantFrom(...parts), { maxLength }).map((chosen) => chosen.join(""));

/** The groups of the original regex, as the first shape that matches gives them. */
function capturesOf(shapes, path) {
  for (const { parts, captures } of shapes) {
    const holes = matcherOf(`^${regexOf(parts)}$`)
      .exec(path)
      ?.slice(1);
    if (holes) return (group) => fillHoles(captures[group] ?? "", (index) => holes[index] ?? "");
  }
}

describe("the shapes of a regex", () => {
  it.each([
    ["^/?$", [""]],
    ["^/docs$", []],
    ["^/?(.*)/?$", ["(.*)"]],
    ["^docs/(.+)?", ["docs/(.*)"]],
    ["docs", ["(.*?)docs(.*)"]],
    ["(^$|^a$)", ["", "a"]],
    ['^[^/"]+\\\\$', ["([^\\x22/]+)\\x5c"]],
  ])("of %s in a folder are %j", (source, expected) => {
    expect(regexes(source)).toEqual(expected);
  });

  it("start after the folder's own path, which a group may have taken", () => {
    expect(regexes("^/other/(.*)$", "/abc/")).toEqual([]);
    expect(capturesOf(shapesOf(matcherOf("^/(.*)\\.ttl$"), "/abc/"), "x.ttl")(1)).toBe("abc/x");
  });

  it("match and capture as the regex does, for seeded random regexes and paths", () => {
    const pieces = [
      "^",
      "$",
      "|",
      "a",
      "b",
      "/",
      "/?",
      ".",
      ".*",
      "(.*)",
      "(.+)",
      "(.*?)",
      "(a|ab)",
      "(b)?",
      "([^/]*)",
      "(/.*)?",
      "(a(.*))",
    ];
    const cases = [
      joined(pieces, 4).filter((source) => !/\$[^|]*\^/.test(source)),
      fc.constantFrom("", "/a/"),
      fc.array(joined([..."ab/"], 5), { minLength: 8, maxLength: 8 }),
    ];
    const property = fc.property(...cases, (source, folder, paths) => {
      const matcher = matcherOf(source);
      for (const path of paths.filter(isRequestable)) {
        const expected = matcher.exec(folder + path)?.map((group) => group ?? "");
        const group = capturesOf(shapesOf(matcher, folder), path);
        expect(group && (expected ?? [""]).map((_, index) => group(index))).toEqual(expected);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it("are tamed only where they are costly", () => {
    const tame = (source) => regexOf(tamed(shapesOf(matcherOf(source), "")[0].parts));
    expect(tame("^(.*)/(.*)$")).toBe("(.*)/(.*)");
    expect(tame("^(.*)/(.*)/(.*)\\.ttl$")).toBe("(.*)/([^/]*)/([^/]*)\\.ttl");
  });
});
