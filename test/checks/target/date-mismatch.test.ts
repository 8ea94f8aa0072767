import { describe, expect, it } from "vitest";
import { entry, expectOne, found, RAW, withEntries } from "../findings.ts";

describe("date-mismatch", () => {
  it.each([
    ["another date", "exact", "/2024-01-31/abc.owl", `${RAW}/v2023-01-31/abc.owl`, "`2023-01-31` and not `2024-01-31`"],
    ["another date without hyphens", "prefix", "/2024-01-31/", `${RAW}/main/20240130/`, "`2024-01-30`"],
    ["a digit too many", "prefix", "/2024-01-31/", `${RAW}/main/2024-01-311/`, "`2024-01-311`"],
    ["another version", "exact", "/v1.2/abc.owl", `${RAW}/v1.3/abc.owl`, "`1.3` and not `1.2`"],
    ["a branch that moves", "exact", "/2024-01-31/abc.owl", `${RAW}/main/abc.owl`, "changes with every release"],
    ["another year", "prefix", "/releases/2021", `${RAW}/v2020`, "in place of `2021`"],
    ["a century that is dropped", "prefix", "/releases/20", `${RAW}/v`, "/v24-01-31/"],
  ])("reports %s", (_, kind, source, target, words) => {
    expectOne(found("date-mismatch", withEntries(entry(kind, source, target))), 9, words);
  });

  it.each([
    ["the same date in another form", "exact", "/2024-01-31/abc.owl", `${RAW}/main/release/20240131/abc.owl`],
    ["a date for a numbered tag", "exact", "/2024-01-31/abc.owl", `${RAW}/v1.2/abc.owl`],
    ["a numbered folder on a branch", "exact", "/2024-01-31/abc.owl", `${RAW}/main/release/v0.1/abc.owl`],
    ["a version's patch", "exact", "/1.2/abc.owl", `${RAW}/v1.2.3/abc.owl`],
    ["a namespace with a version", "prefix", "/1.0/", `${RAW}/main/`],
    ["the current file at a tag", "exact", "/abc.owl", `${RAW}/v2024-01-31/abc.owl`],
  ])("accepts %s", (_, kind, source, target) => {
    expect(found("date-mismatch", withEntries(entry(kind, source, target)))).toEqual([]);
  });

  it("reports two releases with one numbered target", () => {
    const releases = ["2024-01-31", "2023-06-01"].map((date) =>
      entry("exact", `/${date}/abc.owl`, `${RAW}/v1.2/abc.owl`),
    );
    expect(found("date-mismatch", withEntries(...releases)).map(({ line }) => line)).toEqual([9, 11]);
  });
});
