import { describe, expect, it } from "vitest";
import { entry, expectOne, found, withEntries } from "../findings.ts";

describe("dead-host", () => {
  it.each([
    ["Google Code", "exact", "/a.owl", "http://abc.googlecode.com/svn/a.owl", "Google Code has shut down"],
    ["RawGit", "prefix", "/", "https://cdn.rawgit.com/example/abc/main/", "RawGit"],
  ])("reports %s", (_, kind, source, target, words) => {
    expectOne(found("dead-host", withEntries(entry(kind, source, target))), 9, words);
  });

  it.each([
    ["a copy in an archive", "exact", "/a.owl", "https://archive.example.org/http://abc.googlecode.com/a.owl"],
    ["SourceForge's present hosting", "exact", "/a.owl", "https://svn.code.sf.net/p/abc/code/a.owl"],
  ])("accepts %s", (_, kind, source, target) => {
    expect(found("dead-host", withEntries(entry(kind, source, target)))).toEqual([]);
  });
});
