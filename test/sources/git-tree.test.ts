import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MAY_LEAVE } from "../../src/formats/htaccess/reach.ts";
import { renderJson } from "../../src/report/json.ts";
import { reviewChange } from "../../src/review/review-change.ts";
import { gitChange, gitTree } from "../../src/sources/git-tree.ts";
import { commit, git, tempFolder } from "../support/folders.ts";

const file = (...lines) => `RewriteEngine on\n${lines.join("\n")}\n`;
const to = (host) => file(`RewriteRule ^(.*)$ https://${host}.example.org/$1 [R=302,L]`);
const QUIET = Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`quiet${n}/.htaccess`, to(`q${n}`)]));

/** Each rewrites its own paths into the folder `target`. */
const ALIASES = {
  "plain/.htaccess": file("RewriteRule ^(.*)$ /target/$1 [L]"),
  "quoted/.htaccess": file('RewriteRule ^(.*)$ "/target/$1" [L]'),
  "escaped/.htaccess": file("RewriteRule ^(.*)$\t\\/target/$1 [L]"),
  "dots/.htaccess": file("RewriteRule ^(.*)$ ../target/$1 [L]"),
  "split/.htaccess": file("RewriteRule ^(.*)$ .\\\r\n./target/$1 [L]"),
  "based/.htaccess": file("RewriteBase /", "RewriteRule ^(.*)$ target/$1 [L]"),
  "latin/.htaccess": Buffer.from(file("# caf\xe9", "RewriteRule ^(.*)$ /target/$1 [L]"), "latin1"),
};

function change(files, edits, top = "") {
  const dir = tempFolder();
  for (const each of [files, edits]) {
    commit(dir, Object.fromEntries(Object.entries(each).map(([path, text]) => [top + path, text])));
  }
  return dir;
}

const sidesOf = (dir) => gitChange(dir, git(dir, "rev-parse", "HEAD~"), "HEAD");
const reportOf = (trees) => JSON.parse(renderJson(reviewChange(trees)));
const wholeReport = async (dir) => reportOf({ base: await gitTree(dir, "HEAD~"), head: await gitTree(dir, "HEAD") });

/** The paths of the files that were left to be fetched on first use, and of those that then are used. */
function watch(tree) {
  const [waiting, used] = [[], new Set()];
  for (const [path, entry] of tree) {
    const { get } = Object.getOwnPropertyDescriptor(entry, "bytes");
    if (!get) continue;
    waiting.push(path);
    Object.defineProperty(entry, "bytes", { get: () => used.add(path) && get.call(entry) });
  }
  return { waiting, used };
}

describe("a change to hand-written files, read from git", () => {
  it.each(["", "ids/", "site/"])("fetches only what it can reach, in the folder %j", async (top) => {
    const repository = change(
      { ...QUIET, ...ALIASES, ".gitattributes": "* binary\n", "target/.htaccess": to("old") },
      { "target/.htaccess": to("new") },
      top,
    );
    git(repository, "config", "grep.fullName", "true");
    git(repository, "config", "color.ui", "always");
    const dir = top === "site/" ? join(repository, top) : repository;
    const trees = await sidesOf(dir);
    const { waiting, used } = watch(trees.base);
    const report = reportOf(trees);

    expect(waiting.map((path) => path.replace("ids/", "")).sort()).toEqual(Object.keys(QUIET).sort());
    expect([...used]).toEqual([]);
    expect(report).toEqual(await wholeReport(dir));
    const changed = new Set(report.changes.map(({ example }) => `${example.split("/")[1]}/.htaccess`));
    expect(changed).toEqual(new Set([...Object.keys(ALIASES), "target/.htaccess"]));
  });

  it("fetches the other namespaces that a redirect leads through", async () => {
    const hop = (next) => file(`RewriteRule ^$ https://purl.example.org/${next}/ [R=302,L]`);
    const hops = Array.from({ length: 7 }, (_, n) => [`hop${n}/.htaccess`, hop(n < 6 ? `hop${n + 1}` : "start")]);
    const settings = { "purl-steward.yml": "preset: htaccess\ndomain: purl.example.org\n" };
    const dir = change({ ...settings, ...QUIET, ...Object.fromEntries(hops) }, { "start/.htaccess": hop("hop0") });
    const report = reportOf(await sidesOf(dir));
    expect(report.findings).toContainEqual(expect.objectContaining({ rule: "redirect-loop" }));
    expect(report).toEqual(await wholeReport(dir));
  });

  it("lets a file wait exactly where our own search would find nothing, for seeded random texts", async () => {
    const pieces = fc.constantFrom(..."aaaa/.\\ \t\n\r\v\"'#\0\xa0\xe9", "inHerit", "a/", "a\\/");
    const texts = fc.sample(fc.array(pieces, { maxLength: 6 }), { seed: 1, numRuns: 300 });
    const files = texts.map((parts, n) => [`n${n}/.htaccess`, Buffer.from(parts.join(""), "latin1")]);
    const { base } = await sidesOf(change(Object.fromEntries(files), { "new/.htaccess": to("new") }));
    const staying = files.filter(([, bytes]) => !MAY_LEAVE.test(bytes.toString())).map(([path]) => path);
    expect(files.filter(([path]) => base.get(path).staysInFolder).map(([path]) => path)).toEqual(staying);
    expect(staying.length).toBeGreaterThan(100);
  });
});
