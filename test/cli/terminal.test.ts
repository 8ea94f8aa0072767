import { join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { afterEach, describe, expect, it, vi } from "vitest";
import { paintFor, withProgress } from "../../src/cli/terminal.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { treeOf } from "../../src/model/tree.ts";
import { otherHostOf, pathOfPurl } from "../../src/model/typed-purl.ts";
import { renderText } from "../../src/report/text.ts";
import { reviewChange } from "../../src/review/review-change.ts";
import { findRoot } from "../../src/sources/find-root.ts";
import { folderTree } from "../../src/sources/folder.ts";
import { commit, tempFolder, writeFiles } from "../support/folders.ts";
import { cli } from "../support/programs.ts";
import { project } from "../support/reviewing.ts";

const prefix = (name, end = "/") => `entries:\n- prefix: /${name}/\n  replacement: https://example.org/${name}${end}\n`;
const projects = { "config/abc.yml": project("ABC", prefix("a", "")), "config/xyz.yml": project("XYZ", prefix("x")) };
const rules = "RewriteEngine On\nRewriteRule ^$ https://example.org/ [R=302,L]\n";
const inGit = { ".git/HEAD": "" };

describe("the root of the repository", () => {
  const sites = (...folders) => Object.fromEntries(folders.map((folder) => [join(folder, ".htaccess"), rules]));

  it.each([
    ["the config folder", projects, "config", ""],
    ["the fallbacks' folder", { ...projects, ...sites("www") }, "www", ""],
    ["any folder in git", { ...projects, ...inGit, "docs/a/b.md": "" }, "docs/a", ""],
    ["a folder below the settings", { "p/purl-steward.yml": "", "p/ns/a.yml": "", ...inGit }, "p/ns", "p"],
    ["a namespace", { ...sites("abc", "abc/v1", "xyz"), ...inGit }, "abc", ""],
    ["the only namespace", { ...sites("abc"), ...inGit }, "abc", ""],
    ["a namespace outside git", sites(".", "abc", "abc/v1"), "abc/v1", ""],
    ["a namespace in ids", { ...sites("ids", "ids/abc"), ...inGit }, "ids/abc", ""],
    ["a site in a folder of its own", { ...sites("site", "site/abc"), ...inGit }, "site/abc", "site"],
    ["a repository inside another", { ...projects, ...inGit, "test/config/a.yml": "" }, "test", "test"],
    ["a work tree inside a repository", { "purl-steward.yml": "", "a/.git": "", "a/b/c": "" }, "a/b", "a/b"],
    ["a folder beside some other config", { ...projects, "other/a": "" }, "other", "other"],
  ])("is found from %s", (_, files, start, root) => {
    const folder = tempFolder(files);
    expect(resolve(findRoot(join(folder, start)))).toBe(join(folder, root));
  });

  it("serves every command, while init writes where it is run", async () => {
    const cwd = join(tempFolder(projects), "config");
    expect((await cli(["resolve", "--format", "tsv", "abc.owl"], { cwd })).stdout).toContain("\t302\t");
    expect((await cli(["init", "--help"], { cwd })).stdout).toContain("default: the current folder");
  });
});

describe("check", () => {
  const json = async (cwd, ...args) => JSON.parse((await cli(["check", "--format", "json", ...args], { cwd })).stdout);
  const filesOf = ({ findings }) => [...new Set(findings.map(({ file }) => file))];

  it("judges the whole repository from inside it, and only the files that are named", async () => {
    const folder = tempFolder(projects);
    const [whole, one] = [await json(`${folder}/config`), await json(`${folder}/config`, "xyz.yml")];
    expect([whole.verdict, filesOf(whole)]).toEqual(["needs-approval", Object.keys(projects)]);
    expect([one.verdict, filesOf(one)]).toEqual(["ready", ["config/xyz.yml"]]);
  });

  it("judges one namespace of hand-written files", async () => {
    const folder = tempFolder({ ...inGit, "abc/.htaccess": "Nonsense\n", "xyz/.htaccess": "Nonsense\n" });
    expect(filesOf(await json(folder, "abc"))).toEqual(["abc/.htaccess"]);
  });

  it("reviews and fixes only the named part of a change, and says so", async () => {
    const cwd = tempFolder();
    commit(cwd, { "config/abc.yml": project("ABC"), "config/xyz.yml": project("XYZ") });
    writeFiles(cwd, { ...projects, "config/xyz.yml": project("XYZ", prefix("x", "")) });
    const { stdout, stderr } = await cli(["check", "config/abc.yml", "--base", "HEAD", "--fix"], { cwd });
    expect(stderr).toContain("Fixed config/abc.yml");
    expect(stdout).toContain("Only config/abc.yml was reviewed.");
    expect(stdout + stderr).not.toContain("xyz");
  });

  it("ends with totals, and lists notices only when asked", async () => {
    const cwd = tempFolder(projects);
    const { stdout } = await cli(["check"], { cwd });
    expect(stdout).toMatch(/Totals by check\n +1 {2}warning {2}prefix-slash\n.*2 {2}notice {3}missing-test\n/s);
    expect(stdout).toContain("Add --notices");
    expect(stdout).not.toContain("notice:");
    expect((await cli(["check", "--notices"], { cwd })).stdout).toContain("[missing-test]");
  });

  it("only counts the older findings of a change, where they would bury it", async () => {
    const cwd = tempFolder();
    const entries = Array.from({ length: 30 }, (_, index) => prefix(`part${index}x`, "").replace("entries:\n", ""));
    const text = project("ABC", `entries:\n${entries.join("")}`);
    commit(cwd, { "config/abc.yml": text });
    writeFiles(cwd, { "config/abc.yml": text + prefix("new", "").replace("entries:\n", "") });
    const { stdout } = await cli(["check", "--base", "HEAD"], { cwd });
    expect(stdout).toContain("60 findings from before this change not listed");
    expect(stdout.match(/\[prefix-slash/g)).toHaveLength(1);
    const all = await cli(["check", "--base", "HEAD", "--notices"], { cwd });
    expect(all.stdout.match(/\[prefix-slash/g)).toHaveLength(31);
  });

  it.each([
    [["--base", "main"], { PATH: "/nowhere" }, "git, which is not on the PATH"],
    [["--base", "main"], {}, "since the current folder is not in a git repository."],
    [["--registry", "none.yml"], {}, "The registry none.yml cannot be read"],
    [["config/none.yml"], {}, "config/none.yml is not a folder or a file."],
  ])("names the true cause for %j", async (args, env, cause) => {
    const { status, stderr } = await cli(["check", ...args], { cwd: tempFolder(projects), env });
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });

  it.each([
    ['version: "1"', "version: 1"],
    ["policy:\n  auto_merge: 'true'", "  auto_merge: true"],
  ])("blames the quotes in %j, and removes them", (settings, fixed) => {
    const { findings } = reviewChange({ head: treeOf({ "purl-steward.yml": `${settings}\n` }) });
    expect(findings).toMatchObject([{ message: expect.stringContaining("is in quotes"), fix: { lines: [fixed] } }]);
  });

  it("blames the encoding of an .htaccess file in UTF-16, once", () => {
    const head = folderTree(tempFolder({ "abc/.htaccess": Buffer.from(`\ufeff${rules}`, "utf16le") }));
    expect(reviewChange({ head }).findings).toMatchObject([
      { severity: "error", line: 1, message: expect.stringContaining("This file is saved as UTF-16") },
    ]);
  });

  it("calls a release by its name", () => {
    const leadingTo = (version) => {
      const entries = `entries:\n- exact: /1.0/abc.owl\n  replacement: https://example.org/${version}/abc.owl\n`;
      return treeOf({ "config/abc.yml": project("ABC", entries) });
    };
    const text = renderText(reviewChange({ base: leadingTo("1.0"), head: leadingTo("2.0") }));
    expect(text).toContain("must stay release `1.0`");
    expect(text).toContain("release `2.0` and not `1.0`");
  });
});

describe("a PURL as people write it", () => {
  const service = loadService(treeOf(projects));

  it.each([
    "ABC:0000001",
    "abc:0000001",
    "obo:ABC_0000001",
    " /obo/ABC_0000001#part ",
    "obo/ABC_0000001",
    "<http://purl.obolibrary.org/obo/ABC_0000001>",
    '"HTTPS://PURL.obolibrary.org:443/obo/ABC_0000001"',
    "purl.obolibrary.org/obo/ABC_0000001",
  ])("is understood as %j", (typed) => {
    expect([pathOfPurl(service, typed), otherHostOf(service, typed)]).toEqual(["/obo/ABC_0000001", undefined]);
  });

  it("is read from a list that Windows saved, and another host is named once", async () => {
    const list = "\ufeff# Mine\r  abc.owl \t\r \r\rhttps://example.net/obo/abc.owl\r\nhttps://example.net/obo/abc.owl";
    const options = { cwd: tempFolder(projects), input: Buffer.from(list, "utf16le") };
    const { status, stdout, stderr } = await cli(["resolve", "--format", "tsv", "-"], options);
    expect([status, stdout]).toEqual([0, "/obo/abc.owl\t302\thttps://example.org/abc/abc.owl\n".repeat(3)]);
    expect(stderr).toMatch(/^example.net is another host than purl.obolibrary.org.*\n$/);
  });

  it("is not guessed at in a code page", async () => {
    const input = Buffer.from("abc.owl\nabc/caf\xe9\n", "latin1");
    const { status, stderr } = await cli(["resolve", "-"], { cwd: tempFolder(projects), input });
    expect([status, stderr]).toEqual([1, expect.stringContaining("Line 2 of standard input")]);
  });
});

describe("colour and progress", () => {
  afterEach(() => vi.restoreAllMocks());
  const review = reviewChange({ base: treeOf({ "config/abc.yml": project("ABC") }), head: treeOf(projects) });

  it("colours a report on a terminal, and changes none of its text", () => {
    const coloured = renderText(review, { paint: paintFor({ isTTY: true }, { NO_COLOR: "" }) });
    expect(coloured).toContain("\x1b[33mwarning:\x1b[39m");
    expect(stripVTControlCharacters(coloured)).toBe(renderText(review));
  });

  it.each([
    [false, {}],
    [true, { NO_COLOR: "1" }],
    [true, { TERM: "dumb" }],
  ])("gives no colour where isTTY is %s, with %j", (isTTY, env) => {
    expect(renderText(review, { paint: paintFor({ isTTY }, env) })).toBe(renderText(review));
  });

  it.each([
    [true, ["\r\x1b[KSlow work\r", "\r\x1b[K"]],
    [false, []],
  ])("shows slow work and erases it, where isTTY is %s", async (isTTY, expected) => {
    const clock = vi.spyOn(performance, "now").mockReturnValue(0);
    const written = [];
    const work = async (show) => {
      show("Quick work");
      clock.mockReturnValue(1000);
      show("Slow work, in a line that would wrap");
    };
    await withProgress(work, { isTTY, columns: 10, write: (text) => written.push(text) }, {});
    expect(written).toEqual(expected);
  });
});
