import { describe, expect, it } from "vitest";
import { answerOf } from "../../support/reviewing.ts";
import { alarms, entry, expectOne, found, RAW, withEntries } from "../findings.ts";

describe("percent-encoding", () => {
  it.each([
    [
      "a bare IRI in OLS's path",
      "prefix",
      "/about/",
      "https://example.org/ols4/ontologies/abc/entities/http://example.org/",
      "http%253A%252F%252Fexample.org%252F",
    ],
    [
      "an IRI encoded once",
      "prefix",
      "/about/",
      "https://example.org/ols4/ontologies/abc/classes/http%3A%2F%2Fexample.org%2F",
      "Encode it twice",
    ],
    [
      "an encoded slash in a path",
      "exact",
      "/a",
      "https://example.org/api/a%2Fb",
      "arrive as `/`, which makes it another URL. Only an entry with `keep_escapes: true`",
    ],
    ["an encoded ampersand in a query", "exact", "/a", "https://example.org/?q=a%26b", "`%2526`"],
    ["an HTML entity", "exact", "/a", "https://example.org/?a=1&amp;b=2", "copied from HTML"],
    ["a space encoded twice", "exact", "/a.owl", `${RAW}/main/my%2520file.owl`, "not a space"],
  ])("reports %s", (_, kind, source, target, words) => {
    expectOne(found("percent-encoding", withEntries(entry(kind, source, target))), 9, words);
  });

  it.each([
    [
      "an IRI encoded twice",
      "prefix",
      "/about/",
      "https://example.org/ols4/ontologies/abc/classes/http%253A%252F%252Fexample.org%252F",
    ],
    ["an IRI in a query", "prefix", "/about/", "https://example.org/terms?iri=http%3A%2F%2Fexample.org%2F"],
    ["an archived URL", "exact", "/old", "https://archive.example.org/web/2020/http://example.org/"],
    ["a space", "exact", "/a.owl", `${RAW}/main/my%20file.owl`],
  ])("accepts %s", (_, kind, source, target) => {
    expect(found("percent-encoding", withEntries(entry(kind, source, target)))).toEqual([]);
  });

  it.each(["https://example.org/api/a%2Fb", "https://example.org/?q=a%26b"])(
    "accepts %s with keep_escapes",
    (target) => {
      const files = withEntries(entry("exact", "/a", target, "  keep_escapes: true\n"));
      expect(answerOf(files, "/obo/abc/a").location).toBe(target);
      expect(alarms(files)).toEqual([]);
    },
  );

  it("advises an escape that arrives, and passes every check", () => {
    const files = withEntries(entry("exact", "/a", "https://example.org/?q=a%2526b"));
    expect(answerOf(files, "/obo/abc/a").location).toBe("https://example.org/?q=a%26b");
    expect(alarms(files)).toEqual([]);
  });
});
