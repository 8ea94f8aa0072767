import { describe, expect, it } from "vitest";
import { entry, expectOne, found, RAW, withEntries } from "../findings.ts";

describe("malformed-url", () => {
  it.each([
    ["a scheme twice", "exact", "/a", "https://https://example.org/a", "scheme twice"],
    ["a host with no dot", "exact", "/a", "https://example/a", "public host"],
    ["a comma for a dot", "exact", "/a", "https://example,org/a", "public host"],
    ["a placeholder", "exact", "/a", "https://example.org/<name>/a", "`<name>`"],
    ["words after the URL", "exact", "/a", "https://example.org/a.owl (new)", "space"],
    ["a full stop", "exact", "/a", "https://example.org/a.owl.", "stray `.`"],
    ["two URLs", "exact", "/a", `${RAW}/main/https://example.org/a`, "run together"],
    ["a token", "exact", "/a", `${RAW}/main/a.owl?token=X`, "expires"],
    ["an empty segment", "exact", "/a", `${RAW}//a.owl`, "two slashes"],
  ])("reports %s", (_, kind, source, target, words) => {
    expectOne(found("malformed-url", withEntries(entry(kind, source, target))), 9, words);
  });

  it.each([
    ["a space in a folder's name", "exact", "/a", "https://example.org/old files/a.owl"],
    ["brackets in a name", "exact", "/a", "https://example.org/wiki/Cell_(biology)"],
    ["a port and another script", "exact", "/a", "https://münchen.example.org:8080/é"],
    ["a CURIE's start", "prefix", "/term/", "https://example.org/term/ABC:"],
  ])("accepts %s", (_, kind, source, target) => {
    expect(found("malformed-url", withEntries(entry(kind, source, target)))).toEqual([]);
  });
});
