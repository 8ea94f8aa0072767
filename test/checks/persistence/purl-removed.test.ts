import { describe, expect, it } from "vitest";
import { FALLBACKS, project } from "../../support/reviewing.ts";
import { entry, expectOne, FILE, found, RAW, testOf, withEntries } from "../findings.ts";

const release = (date) => entry("exact", `/${date}/abc.owl`, `${RAW}/v${date}/abc.owl`);
const catchAll = entry("prefix", "/", `${RAW}/main/`);
const removed = (base, head) => found("purl-removed", withEntries(...head), withEntries(...base));

describe("purl-removed", () => {
  it("reports a choice that a query selected, where the query now gets the default", () => {
    const choice = (query) => `  - accept: text/turtle\n${query}    replacement: ${RAW}/main/abc.ttl\n`;
    const negotiated = (query) => [`- exact: /a\n  negotiate:\n${choice(query)}  replacement: https://example.org/\n`];
    const findings = removed(negotiated("    query: format=ttl\n"), negotiated(""));
    expect(findings).toMatchObject([{ message: expect.stringContaining("`/obo/abc/a?format=ttl` loses its rule") }]);
  });

  it("does so in an .htaccess too, unless the rule has only lost its condition", () => {
    const [condition, data] = ["RewriteCond %{QUERY_STRING} ^f=ttl$", "RewriteRule ^a$ https://example.org/a.ttl [L]"];
    const page = "RewriteRule ^a$ https://example.org/a.html [L]";
    const files = (...lines) => ({ "abc/.htaccess": ["RewriteEngine on", ...lines].join("\n") });
    expectOne(found("purl-removed", files(page), files(condition, data, page)), 2, "`/abc/a?f=ttl` loses its rule");
    expect(found("purl-removed", files(data), files(condition, data))).toEqual([]);
  });

  it("reports a release that the next one overwrites, on the line that took its place", () => {
    expectOne(
      removed([release("2023-01-01")], [release("2024-01-31")]),
      8,
      "`/obo/abc/2023-01-01/abc.owl` loses its rule",
    );
  });

  it("follows the place through lines that were added above it, and joins neighbours", () => {
    const findings = removed(
      [release("2023-01-01"), release("2022-01-01"), release("2021-01-01"), catchAll],
      [release("2025-01-01"), release("2024-01-31"), release("2023-01-01"), catchAll],
    );
    expectOne(findings, 14, `would go to \`${RAW}/main/2022-01-01/abc.owl\``);
    expect(findings[0].message).toContain("The same goes for `/obo/abc/2021-01-01/abc.owl`");
  });

  it("reports a dropped product on a line that the file still has", () => {
    const base = { ...FALLBACKS, [FILE]: project("ABC", "- abc.obo: https://example.org/abc.obo\n") };
    expectOne(found("purl-removed", { ...base, [FILE]: project("ABC") }, base), 6, "`/obo/abc.obo`");
  });

  it("reports a deleted file once", () => {
    expectOne(found("purl-removed", { ...FALLBACKS }, withEntries(release("2023-01-01"))), 1, "and 1 more");
  });

  it("reports a tested PURL that drops into the catch-all", () => {
    const tested = entry(
      "regex",
      "^/obo/abc/r(\\d)$",
      "https://example.org/$1",
      testOf("/r1", "https://example.org/1"),
    );
    expectOne(removed([tested, catchAll], [catchAll]), 8, "`/obo/abc/r1`");
  });

  it("reports a tombstone", () => {
    expectOne(
      removed([release("2023-01-01")], ["- exact: /2023-01-01/abc.owl\n  status: gone\n"]),
      8,
      "would answer 410",
    );
  });

  it("accepts entries that a prefix answers identically", () => {
    expect(removed([release("2023-01-01")], [entry("prefix", "/20", `${RAW}/v20`)])).toEqual([]);
  });

  it("accepts a new target, a new term browser and a prefix that becomes a regex", () => {
    const base = withEntries(
      entry("exact", "/a", "https://example.org/a"),
      entry("prefix", "/dev/", "https://example.org/"),
    );
    const head = withEntries(
      entry("exact", "/a", "https://example.net/a"),
      entry("regex", "^/obo/abc/dev/(.*)$", "https://example.net/$1"),
    );
    expect(found("purl-removed", { ...head, [FILE]: head[FILE].replace("ontobee", "ols") }, base)).toEqual([]);
  });

  it("is silent about a file that no longer parses", () => {
    expect(removed([release("2023-01-01")], [release("2023-01-01"), " - oops: [\n"])).toEqual([]);
  });

  it("tells a deleted entry from one that has a fault", () => {
    const base = [release("2023-01-01"), release("2022-01-01")];
    expectOne(
      removed(base, [release("2023-01-01").replace("https", "htps")]),
      9,
      "`/obo/abc/2022-01-01/abc.owl` loses its rule",
    );
  });

  it("can be waived where the entry stood", () => {
    const findings = removed(
      [release("2023-01-01"), catchAll],
      ["# purl-steward: allow purl-removed: never published\n", catchAll],
    );
    expect(findings).toMatchObject([{ severity: "notice", waived: "never published" }]);
  });
});
