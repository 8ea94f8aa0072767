import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderHistory } from "../../src/sources/history.ts";
import { git, tempFolder, writeFiles } from "../support/folders.ts";

const COMMITS = 500;
const write = (folder, text) => `M 100644 inline site/${folder}/.htaccess\ndata ${text.length}\n${text}\n`;
const EDITS = {
  0: write("first", "made"),
  20: write("old", "made"),
  30: write("moved", "made"),
  40: write("again", "made"),
  100: "D site/again\n",
  200: write("old", "edited"),
  250: "R site/moved site/ids/moved\n",
  300: write("again", "made"),
  490: write("young", "made"),
};

function repository() {
  const dir = tempFolder();
  git(dir, "init", "-q");
  const commits = Array.from({ length: COMMITS }, (_, n) => {
    const edit = EDITS[n] ?? write("busy", `${n}`);
    return `commit refs/heads/main\ncommitter author-${n} <a@example.org> ${1e9 + n} +0000\ndata 0\n${edit}\n`;
  });
  execFileSync("git", ["-C", dir, "fast-import", "--quiet"], { input: commits.join("") });
  writeFiles(dir, { "site/README": "" });
  return { dir: join(dir, "site"), head: git(dir, "rev-parse", "main") };
}

describe("the history of a folder among 500 commits", () => {
  const { dir, head } = repository();

  it.each([
    [["first/"], 0, 0],
    [["busy/"], 1, 499],
    [["old/"], 20, 200],
    [["ids/moved/", "moved/"], 30, 30],
    [["again/"], 300, 300],
    [["young/"], 490, 490],
  ])("says who made %j, and who last changed it", async (paths, made, last) => {
    expect(await folderHistory(dir, head, paths)).toMatchObject({
      made: { name: `author-${made}` },
      last: { name: `author-${last}` },
    });
  });

  it("is found in a bare clone", async () => {
    const bare = tempFolder();
    git(bare, "clone", "-q", "--bare", join(dir, ".."), ".");
    expect(await folderHistory(bare, head, ["site/old/"])).toMatchObject({ made: { name: "author-20" } });
  });

  it("is absent for a folder that never was", async () => {
    expect(await folderHistory(dir, head, ["never/"])).toBeUndefined();
  });
});
