import { describe, expect, it } from "vitest";
import { entry, expectFix, expectOne, found, GITHUB, plainWith, RAW, withEntries } from "../findings.ts";

describe("page-not-file", () => {
  it.each([
    ["GitHub's page", "exact", "/a.owl", `${GITHUB}/blob/main/a.owl`, `Use \`${RAW}/main/a.owl\``],
    ["GitLab's page", "exact", "/a.obo", "https://git.example.org/x/abc/-/blob/main/a.obo", "/-/raw/main/a.obo"],
    ["Bitbucket's page", "exact", "/a.owl", "https://bitbucket.org/example/abc/src/main/a.owl", "abc/raw/main/a.owl"],
    ["a repository's front page", "exact", "/a.owl", GITHUB, "Raw or Download"],
    ["a share link", "exact", "/a.owl", "https://www.dropbox.com/s/x/a.owl?dl=0", "dl=1"],
    ["a folder of imports", "prefix", "/imports/", `${GITHUB}/tree/main/imports/`, "/obo/abc/imports/abc.owl"],
    ["a regex for files", "regex", "^/obo/abc/(.+)\\.owl$", `${GITHUB}/blob/main/$1.owl`, "web page"],
  ])("reports %s", (_, kind, source, target, words) => {
    expectOne(found("page-not-file", withEntries(entry(kind, source, target))), 9, words);
  });

  it.each([
    ["a page that is told to download", "exact", "/a.owl", `${GITHUB}/blob/main/a.owl?raw=true`],
    ["documentation", "exact", "/readme", `${GITHUB}/blob/main/README.md`],
    ["a folder of documentation", "prefix", "/docs/", `${GITHUB}/tree/main/docs/`],
    ["a page for a page", "exact", "/a.html", GITHUB],
  ])("accepts %s", (_, kind, source, target) => {
    expect(found("page-not-file", withEntries(entry(kind, source, target)))).toEqual([]);
  });

  it("links to the raw file", () => {
    expectFix("page-not-file", withEntries(entry("exact", "/a.owl", `${GITHUB}/blob/main/a.owl`)), `${RAW}/main/a.owl`);
  });

  it("reports a page for an RDF client, and not for a browser", () => {
    const choice = (type) => `  - accept: ${type}\n    replacement: ${GITHUB}/blob/main/a.ttl\n`;
    const files = plainWith(`- exact: /\n  negotiate:\n${choice("text/html")}${choice("text/turtle")}`);
    expectOne(found("page-not-file", files), 8, "web page");
  });
});
