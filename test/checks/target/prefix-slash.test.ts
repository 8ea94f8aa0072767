import { describe, expect, it } from "vitest";
import { entry, expectFix, expectOne, found, GITHUB, RAW, testOf, withEntries } from "../findings.ts";

describe("prefix-slash", () => {
  it.each([
    ["a file glued to its folder", "prefix", "/imports/", `${RAW}/main/imports`, "main/importsabc.owl"],
    ["a catch-all glued to the branch", "prefix", "/", `${RAW}/main`, "mainabc.owl"],
    ["a doubled slash", "prefix", "/imports", `${RAW}/main/imports/`, "imports//abc.owl"],
    ["a slash after the v of a tag", "prefix", "/releases", `${RAW}/v`, "v/2024-01-31"],
    ["a release whose tag stops at its v", "prefix", "/releases/2024-01-31/", `${RAW}/v`, "whole tag"],
    ["text added to a fragment", "prefix", "/about/", `${GITHUB}#readme`, "`exact`"],
    ["a regex whose last group is glued on", "regex", "^/obo/abc/dev/(.*)$", `${RAW}/main$1`, "before the last group"],
  ])("reports %s", (_, kind, source, target, words) => {
    expectOne(found("prefix-slash", withEntries(entry(kind, source, target))), 9, words);
  });

  it.each([
    ["the v of a tag", "prefix", "/releases/", `${RAW}/v`],
    ["a query", "prefix", "/about/", "https://example.org/show?id="],
    ["a slash that is encoded twice", "prefix", "/about/", "https://example.org/x/obo%252F"],
    ["the start of a term", "prefix", "/term/", "https://example.org/ABC_"],
    ["the start of a year", "prefix", "/20", `${RAW}/v20`],
    ["two groups in a row", "regex", "^/obo/abc/(a|b)/(.*)$", `${RAW}/main/$1$2`],
    ["a tracker, which is a notice", "prefix", "/tracker/", `${GITHUB}/issues`],
  ])("accepts %s", (_, kind, source, target) => {
    expect(found("prefix-slash", withEntries(entry(kind, source, target)))).toEqual([]);
  });

  it("accepts a join that a test spells out", () => {
    const tested = entry(
      "prefix",
      "/chapter/",
      "https://example.org/ch",
      testOf("/chapter/1", "https://example.org/ch1"),
    );
    expect(found("prefix-slash", withEntries(tested))).toEqual([]);
  });

  it("adds the slash, inside any quotes and before any comment", () => {
    expectFix(
      "prefix-slash",
      withEntries(entry("prefix", "/imports/", `"${RAW}/main/imports"  # ours`)),
      `main/imports/"  # ours`,
    );
  });

  it("adds the slash where a test expects it, and not where the test expects something else", () => {
    const testing = (to) => withEntries(entry("prefix", "/imports/", `${RAW}/imports`, testOf("/imports/ro.owl", to)));
    expectFix("prefix-slash", testing(`${RAW}/imports/ro.owl`), `replacement: ${RAW}/imports/\n`);
    expect(found("prefix-slash", testing(`${RAW}/other/ro.owl`)).map(({ fix }) => fix)).toEqual([undefined]);
  });

  it("leaves a tracker to page-prefix", () => {
    const findings = found("page-prefix", withEntries(entry("prefix", "/tracker/", `${GITHUB}/issues`)));
    expectOne(findings, 9, "issues123");
    expect(findings[0].severity).toBe("notice");
  });
});
