import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commit, git, tempFolder, writeFiles } from "../support/folders.ts";
import { HAND_WRITTEN, rulesFor } from "../support/hand-written.ts";
import { cli } from "../support/programs.ts";

const as = (login, id) => `--author=${login} <${id}+${login}@users.noreply.github.com>`;

describe("a repository of hand-written files", () => {
  const repo = () =>
    tempFolder({
      "abc/.htaccess": `RewriteEngine on\nRewriteCond %{HTTP:Accept-Language} ^de\nRewriteRule ^x$ https://example.org/de [R=303,L]\n`,
      "odd/.htaccess": "Order allow,deny\n",
      "other.yml": "preset: w3id\n",
    });
  const resolve = (dir, ...args) => cli(["resolve", "--repo", dir, "--settings", join(dir, "other.yml"), ...args]);

  it("resolves with any header, to a listing, or to unknown", async () => {
    const dir = repo();
    const { status, stdout } = await resolve(
      dir,
      "--format",
      "tsv",
      "--header",
      "accept-LANGUAGE: de",
      "/abc/x",
      "/abc/",
      "/odd/",
    );
    expect([status, stdout]).toEqual([0, "/abc/x\t303\thttps://example.org/de\n/abc/\t200\t\n/odd/\tunknown\t\n"]);
    const { results } = JSON.parse((await resolve(dir, "--format", "json", "/odd/")).stdout);
    expect(results).toMatchObject([{ status: null, file: "odd/.htaccess", line: 1 }]);
  });

  it("explains an answer", async () => {
    const { stdout } = await resolve(repo(), "--explain", "--header", "Accept-Language: fr", "/abc/x");
    expect(stdout).toMatch(
      /abc\/.htaccess:3 .*\n +The pattern matches `x`.\n +abc\/.htaccess:2 .*\n +The condition does not hold for `fr`/,
    );
  });

  it("names a settings file that is missing", async () => {
    const { status, stderr } = await cli(["check", repo(), "--settings", "nowhere.yml"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("The settings in nowhere.yml cannot be read")]);
  });

  it("fixes a line and keeps every other byte", async () => {
    const file = (flags) =>
      Buffer.from(
        `# caf\xe9\r\nRewriteEngine on\nRewriteRule ^$ https://example.org/\xc3\xa9 ${flags}\r\n# \r end`,
        "latin1",
      );
    const dir = tempFolder({ "abc/.htaccess": file("[R=302, L]") });
    await cli(["check", dir, "--fix"]);
    expect(readFileSync(join(dir, "abc/.htaccess"))).toEqual(file("[R=302,L]"));
  });

  it("says who made and last changed an unlisted folder, across a move under ids, and proposes them", async () => {
    const dir = tempFolder();
    commit(dir, { "ghi/.htaccess": rulesFor("one") }, as("maker", 1), "--date=2020-01-02T12:00:00Z");
    commit(dir, { "ghi/.htaccess": rulesFor("two") }, as("editor", 2), "--date=2021-03-04T12:00:00Z");
    commit(dir, { "ghi/.htaccess": null, "ids/ghi/.htaccess": rulesFor("two") }, as("mover", 3));
    writeFiles(dir, { "ids/ghi/.htaccess": rulesFor("three") });
    const { stdout } = await cli(["check", dir, "--base", "HEAD", "--author", "stranger"]);
    expect(stdout).toContain("made by `maker` on 2020-01-02, and last changed by `editor` on 2021-03-04");

    git(dir, "checkout", ".");
    await cli(["owners", "suggest", dir, "--write"]);
    expect(readFileSync(join(dir, "ids/ghi/.htaccess"), "utf8")).toBe(rulesFor("two", "# owners: maker#1\n"));
  });

  it("says that a new namespace had been deleted before", async () => {
    const dir = tempFolder();
    commit(dir, { "abc/.htaccess": rulesFor("one"), "ghi/.htaccess": rulesFor("two") });
    commit(dir, { "ghi/.htaccess": null });
    const reviewOf = async (id) => {
      commit(dir, { [`${id}/.htaccess`]: rulesFor("three") });
      return (await cli(["check", dir, "--base", "HEAD~", "--head", "HEAD", "--author", "stranger"])).stdout;
    };
    expect(await reviewOf("ghi")).toContain("retired name `ghi`");
    expect(await reviewOf("jkl")).not.toContain("retired");
  });

  it("knows a name that was given up before the namespaces moved into a folder", async () => {
    const dir = tempFolder();
    commit(dir, { "abc/.htaccess": rulesFor("one"), "ghi/.htaccess": rulesFor("two") });
    commit(dir, { "ghi/.htaccess": null });
    commit(dir, { "abc/.htaccess": null, "ids/abc/.htaccess": rulesFor("one") });
    commit(dir, { "ids/ghi/.htaccess": rulesFor("three") });
    const { stdout } = await cli(["check", dir, "--base", "HEAD~", "--head", "HEAD", "--author", "stranger"]);
    expect(stdout).toContain("retired name `ghi`");
  });

  it("still sees a change to the settings that --settings stands in for", async () => {
    const [base, head] = [
      tempFolder(HAND_WRITTEN),
      tempFolder({ ...HAND_WRITTEN, "purl-steward.yml": "preset: obo\n" }),
    ];
    const args = ["--settings", join(base, "purl-steward.yml"), "--author", "def-owner", "--format", "json"];
    const report = JSON.parse((await cli(["check", head, "--base", base, ...args])).stdout);
    expect(report).toMatchObject({ verdict: "needs-approval", changes: [], changedFiles: ["purl-steward.yml"] });
  });
});
