import { describe, expect, it } from "vitest";
import { entry, expectFix, expectOne, found, GITHUB, RAW, testOf, withEntries } from "../findings.ts";

describe("forge-url", () => {
  it.each([
    [
      "no repository",
      "exact",
      "/a.owl",
      "https://raw.githubusercontent.com/example/main/a.owl",
      "owner or the repository",
    ],
    [
      "no repository before a tag",
      "prefix",
      "/releases/",
      "https://raw.githubusercontent.com/example/v",
      "owner or the repository",
    ],
    ["no branch", "exact", "/a.owl", `${RAW}/a.owl`, "lacks the branch"],
    ["a folder for the branch", "exact", "/a.owl", `${RAW}/src/ontology/a.owl`, "lacks the branch"],
    ["blob on the raw host", "exact", "/a.owl", `${RAW}/blob/main/a.owl`, "`/blob/`"],
    ["a tag after the branch", "prefix", "/releases/", `${RAW}/main/v`, "takes the place of the branch"],
    ["a slash after v", "prefix", "/releases/", `${RAW}/v/`, "start of a tag"],
    ["refs without heads", "exact", "/a.owl", `${RAW}/refs/main/a.owl`, "`heads/`"],
    ["a tag glued to a folder", "exact", "/a.owl", `${RAW}/v2024-01-31views/a.owl`, "slash is missing"],
    ["a clone's name", "exact", "/a.owl", `${RAW}.git/main/a.owl`, "`.git`"],
    ["a release's file on the raw host", "exact", "/a.owl", `${RAW}/releases/download/v1/a.owl`, "release's files"],
    ["a file right after the repository", "exact", "/a.owl", `${GITHUB}/main/a.owl`, "never follows"],
    ["a tag right after the repository", "prefix", "/releases/", `${GITHUB}/v`, "never follows"],
    ["a catch-all to the repository", "prefix", "/", `${GITHUB}/`, "never follows"],
    ["latest and download swapped", "exact", "/a.owl", `${GITHUB}/releases/download/latest/a.owl`, "The forms are"],
    ["no download", "exact", "/a.owl", `${GITHUB}/releases/latest/a.owl`, "The forms are"],
    ["no tag", "exact", "/a.owl", `${GITHUB}/releases/download/a.owl`, "The forms are"],
    ["files below a release's page", "prefix", "/releases/", `${GITHUB}/releases/tag/v`, "The forms are"],
    ["a misspelt raw host", "exact", "/a.owl", "https://raw.githubusercontents.com/example/abc/main/a.owl", "spelt"],
    ["a misspelt host", "exact", "/tracker", "https://gihub.com/example/abc/issues", "spelt"],
    ["GitLab without raw", "exact", "/a.owl", "https://gitlab.com/example/abc/main/a.owl", "/-/raw/"],
    [
      "GitLab without a branch",
      "exact",
      "/a.owl",
      "https://git.example.org/example/abc/-/raw/a.owl",
      "lacks the branch",
    ],
  ])("reports %s", (_, kind, source, target, words) => {
    expectOne(found("forge-url", withEntries(entry(kind, source, target))), 9, words);
  });

  it.each([
    ["a tag's start", "prefix", "/releases/", `${RAW}/v`],
    ["a branch from the request", "prefix", "/branch/", `${RAW}/`],
    ["a branch named releases", "exact", "/a.owl", `${RAW}/releases/2024/a.owl`],
    ["a full ref", "prefix", "/", `${RAW}/refs/heads/main/`],
    ["groups", "regex", "^/obo/abc/r/([^/]+)/(.+)$", `${RAW}/v$1/src/$2`],
    ["one group for both tag and path", "regex", "^/obo/abc/r/(.+)$", `${RAW}/$1`],
    ["the latest release", "prefix", "/", `${GITHUB}/releases/latest/download/`],
    ["a release's files", "prefix", "/releases/", `${GITHUB}/releases/download/v`],
    ["a release's page", "exact", "/notes", `${GITHUB}/releases/tag/v1.0`],
    ["raw on github.com", "exact", "/a.owl", `${GITHUB}/raw/main/a.owl`],
    ["any page of the repository", "prefix", "/repository/", `${GITHUB}/`],
    ["an organisation's board", "exact", "/board", "https://github.com/orgs/example/projects/1"],
    ["another site with a name like GitHub's", "exact", "/a.owl", "https://gitub.example.org/a/b/-/raw/main/a.owl"],
  ])("accepts %s", (_, kind, source, target) => {
    expect(found("forge-url", withEntries(entry(kind, source, target)))).toEqual([]);
  });

  it("takes out what is certainly too much", () => {
    expectFix("forge-url", withEntries(entry("exact", "/a.owl", `${RAW}/blob/main/a.owl`)), `${RAW}/main/a.owl`);
    expectFix("forge-url", withEntries(entry("prefix", "/releases/", `${RAW}/main/v`)), `${RAW}/v\n`);
  });

  it("offers no fix that would fail the entry's own test", () => {
    const tested = entry("prefix", "/r/", `${RAW}/main/v`, testOf("/r/1/a.owl", `${RAW}/main/v1/a.owl`));
    expect(found("forge-url", withEntries(tested))).toMatchObject([{ fix: undefined }]);
  });
});
