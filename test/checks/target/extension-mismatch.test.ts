import { describe, expect, it } from "vitest";
import { entry, expectOne, found, plainWith, RAW, withEntries } from "../findings.ts";

describe("extension-mismatch", () => {
  it.each([
    ["OBO for JSON", "exact", "/a.json", `${RAW}/main/a.obo`, "OBO format and not JSON"],
    ["OWL for OBO", "exact", "/a.obo", `${RAW}/main/a.obo.owl`, "OWL and not OBO"],
    ["a page for a file", "exact", "/a.owl", "https://example.org/a.html", "web page"],
    ["a plain file for a compressed one", "exact", "/a.owl.gz", `${RAW}/main/a.owl`, "not compressed"],
    ["a misspelt extension in the target", "exact", "/a.owl", `${RAW}/main/a.olw`, "misspelt"],
    ["a misspelt extension in the PURL", "exact", "/a.ow", `${RAW}/main/a.owl`, "misspelt"],
    ["a regex", "regex", "^/obo/abc/(.+)\\.obo$", `${RAW}/main/$1.owl`, "OWL and not OBO"],
  ])("reports %s", (_, kind, source, target, words) => {
    expectOne(found("extension-mismatch", withEntries(entry(kind, source, target))), 9, words);
  });

  it.each([
    ["JSON", "exact", "/a.json", `${RAW}/main/a.jsonld`],
    ["a compressed target", "exact", "/a.owl", `${RAW}/main/a.owl.gz`],
    ["another syntax of OWL", "exact", "/a.owl", `${RAW}/main/a.ttl`],
    ["a download script", "exact", "/a.owl", "https://example.org/get.php?file=a"],
    ["an extension from the request", "regex", "^/obo/abc/a\\.(obo|owl)$", `${RAW}/main/a.$1`],
  ])("accepts %s", (_, kind, source, target) => {
    expect(found("extension-mismatch", withEntries(entry(kind, source, target)))).toEqual([]);
  });

  const negotiated = (turtle, json) =>
    plainWith(
      `- exact: /\n  negotiate:\n  - accept: text/turtle\n    replacement: https://example.org/a.${turtle}\n  - accept: application/ld+json\n    replacement: https://example.org/a.${json}\n`,
    );

  it("reports the swapped targets of a negotiated entry", () => {
    expect(found("extension-mismatch", negotiated("jsonld", "ttl")).map(({ line }) => line)).toEqual([6, 8]);
  });

  it("accepts one syntax for every client", () => {
    expect(found("extension-mismatch", negotiated("ttl", "ttl"))).toEqual([]);
  });
});
