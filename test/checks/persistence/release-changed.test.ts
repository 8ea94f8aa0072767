import { describe, expect, it } from "vitest";
import { entry, expectOne, found, RAW, withEntries } from "../findings.ts";

const moved = (source, from, to, kind = "exact") =>
  found("release-changed", withEntries(entry(kind, source, to)), withEntries(entry(kind, source, from)));
const DATED = "/releases/2023-01-01/abc.owl";

describe("release-changed", () => {
  it.each([
    ["another date", `${RAW}/v2023-01-01/abc.owl`, `${RAW}/v2024-01-31/abc.owl`],
    ["another tag", `${RAW}/v1.5.0/abc.owl`, `${RAW}/v1.5.1/abc.owl`],
    ["another commit", `${RAW}/0a1b2c3/abc.owl`, `${RAW}/4d5e6f7/abc.owl`],
    ["a branch", `${RAW}/v2023-01-01/abc.owl`, `${RAW}/main/abc.owl`],
  ])("reports %s", (_, from, to) => {
    expectOne(moved(DATED, from, to), 9, "must stay release `2023-01-01`");
  });

  it("reports a numbered release's prefix", () => {
    expectOne(moved("/1.2/", `${RAW}/v1.2/`, `${RAW}/v1.3/`, "prefix"), 9, "`1.2`");
  });

  it.each([
    ["another host", `${RAW}/v2023-01-01/abc.owl`, "https://example.org/20230101/abc.owl"],
    ["a correction to the PURL's own date", `${RAW}/v2022-01-01/abc.owl`, `${RAW}/v2023-01-01/abc.owl`],
  ])("accepts %s", (_, from, to) => {
    expect(moved(DATED, from, to)).toEqual([]);
  });

  it("lets the current file move on", () => {
    expect(moved("/abc.owl", `${RAW}/v2023-01-01/abc.owl`, `${RAW}/v2024-01-31/abc.owl`)).toEqual([]);
  });

  it("leaves a new entry for an unnamed release to date-mismatch", () => {
    const releases = entry("prefix", "/releases/", `${RAW}/v`);
    const head = withEntries(entry("exact", DATED, `${RAW}/v2024-01-31/abc.owl`), releases);
    expectOne(found("date-mismatch", head, withEntries(releases)), 9, "not `2023-01-01`");
  });
});
