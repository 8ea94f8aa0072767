import { describe, expect, it } from "vitest";
import { entry, expectOne, found, withEntries } from "../findings.ts";

const files = (kind, source, target, status) => withEntries(entry(kind, source, target, `  status: ${status}\n`));

describe("permanent-changed", () => {
  it.each([
    ["exact", "/a", "permanent"],
    ["prefix", "/a/", "308"],
    ["regex", "^/obo/abc/a$", "permanent"],
  ])("reports a new target for a permanent %s entry", (kind, source, status) => {
    const [base, head] = ["org", "net"].map((domain) => files(kind, source, `https://example.${domain}/a/`, status));
    expectOne(found("permanent-changed", head, base), 9, "has been a permanent redirect to `https://example.org/a/`");
  });

  it("reports one that becomes temporary", () => {
    const [base, head] = ["permanent", "temporary"].map((status) =>
      files("exact", "/a", "https://example.org/a", status),
    );
    expectOne(found("permanent-changed", head, base), 9, "with status 302");
  });

  it("accepts a temporary redirect that moves, and a permanent one that stays", () => {
    const kept = entry("regex", "^/obo/abc/b$", "https://example.org/b", "  status: permanent\n");
    const [base, head] = ["org", "net"].map((domain) =>
      withEntries(entry("exact", "/a", `https://example.${domain}/a`), kept),
    );
    expect(found("permanent-changed", head, base)).toEqual([]);
  });
});
