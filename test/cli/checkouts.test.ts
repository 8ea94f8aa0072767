import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { changedPaths } from "../../src/model/tree.ts";
import { reviewChange } from "../../src/review/review-change.ts";
import { localChange } from "../../src/sources/change.ts";
import { folderTree } from "../../src/sources/folder.ts";
import { commit, git, tempFolder, writeFiles } from "../support/folders.ts";
import { cli } from "../support/programs.ts";
import { project } from "../support/reviewing.ts";

const entry = (name) => `entries:\n- exact: /${name}\n  replacement: https://example.org/${name}\n`;
const rule = (name) =>
  `# A comment\nRewriteEngine On\nRewriteRule ^${name}$ \\\n  https://example.org/${name} [R=302,L]\n`;
const crlf = (text) => text.replaceAll("\n", "\r\n");

const REPOSITORIES = [
  { kind: "YAML", fileOf: (id) => `config/${id}.yml`, textOf: (id, name) => project(id.toUpperCase(), entry(name)) },
  { kind: ".htaccess", fileOf: (id) => `${id}/.htaccess`, textOf: (_, name) => rule(name) },
];

function cloneOf(origin, ...options) {
  const folder = tempFolder();
  git(folder, "clone", "-q", ...options, `file://${origin}`, ".");
  return folder;
}

async function changedIn(folder, revision = "origin/main", headRevision = undefined) {
  const { base, head } = await localChange(folder, revision, headRevision);
  return changedPaths(base, head);
}

describe.each(REPOSITORIES)("a checkout of $kind files", ({ fileOf, textOf }) => {
  const files = {
    [fileOf("abc")]: textOf("abc", "old"),
    [fileOf("xyz")]: textOf("xyz", "old"),
    [fileOf("dos")]: crlf(textOf("dos", "old")),
    "README.md": "One\nTwo\n",
  };
  function origin(more = {}) {
    const folder = tempFolder();
    symlinkSync("README.md", `${folder}/link.md`);
    commit(folder, { ...files, ...more });
    return folder;
  }

  it.each([
    ["core.autocrlf", {}, ["-c", "core.autocrlf=true", "-c", "core.symlinks=false"]],
    [".gitattributes", { ".gitattributes": "* text=auto eol=crlf\n" }, []],
    ["a sparse checkout", {}, ["--sparse"]],
  ])("has no change that only %s made", async (_, more, options) => {
    expect(await changedIn(cloneOf(origin(more), ...options))).toEqual([]);
  });

  it("gets the same review for an edit on Windows as elsewhere", async () => {
    const from = origin();
    const [unix, windows] = [cloneOf(from), cloneOf(from, "-c", "core.autocrlf=true")];
    writeFiles(unix, { [fileOf("abc")]: textOf("abc", "new"), [fileOf("xyz")]: null });
    writeFiles(windows, { [fileOf("abc")]: crlf(textOf("abc", "new")), [fileOf("xyz")]: null });
    const [expected, found] = [await localChange(unix, "HEAD"), await localChange(windows, "HEAD")].map(reviewChange);
    expect(found.changedFiles).toEqual([fileOf("abc"), fileOf("xyz")]);
    expect(found).toEqual(expected);
  });

  it("counts new line ends as a change where git would commit them", async () => {
    const folder = cloneOf(origin(), "-c", "core.autocrlf=false");
    writeFiles(folder, { [fileOf("abc")]: crlf(files[fileOf("abc")]) });
    expect(await changedIn(folder)).toEqual([fileOf("abc")]);
  });

  it.each([
    ["an edit", (folder) => writeFiles(folder, { [fileOf("abc")]: textOf("abc", "odd") })],
    ["a deletion", (folder) => writeFiles(folder, { [fileOf("abc")]: null })],
    ["a new file", (folder) => writeFiles(folder, { [fileOf("new")]: textOf("new", "new") })],
    [
      "a staged edit that is edited again",
      (folder) => {
        writeFiles(folder, { [fileOf("abc")]: textOf("abc", "staged") });
        git(folder, "add", ".");
        writeFiles(folder, { [fileOf("abc")]: textOf("abc", "later") });
      },
    ],
    ...["--assume-unchanged", "--skip-worktree"].map((flag) => [
      `an edit under ${flag}`,
      (folder) => {
        git(folder, "update-index", flag, fileOf("abc"), fileOf("xyz"));
        writeFiles(folder, { [fileOf("abc")]: textOf("abc", "hidden") });
      },
    ]),
    [
      "a file that became a folder",
      (folder) => {
        writeFiles(folder, { [fileOf("abc")]: null });
        writeFiles(folder, { [`${fileOf("abc")}/inner.txt`]: "text" });
      },
    ],
    [
      "a folder that became a link",
      (folder) => {
        const top = `${folder}/${dirname(fileOf("abc"))}`;
        renameSync(top, `${top}-moved`);
        symlinkSync(`${top}-moved`, top);
      },
    ],
    [
      "a file in place of a folder that git does not watch",
      (folder) => {
        git(folder, "update-index", "--assume-unchanged", fileOf("abc"));
        rmSync(`${folder}/${dirname(fileOf("abc"))}`, { recursive: true });
        writeFiles(folder, { [dirname(fileOf("abc"))]: "text" });
      },
    ],
    [
      "an edit where git is set to sort by a missing file",
      (folder) => {
        git(folder, "config", "diff.orderFile", "missing");
        writeFiles(folder, { [fileOf("abc")]: textOf("abc", "odd") });
      },
    ],
    ["a repository inside it", (folder) => commit(join(folder, "inner"), { ".htaccess": rule("inner") })],
  ])("finds %s as reading every file does", async (_, edit) => {
    const folder = cloneOf(origin());
    mkdirSync(join(folder, "inner"));
    edit(folder);
    const { base, head } = await localChange(folder, "HEAD");
    expect(changedPaths(base, head)).not.toEqual([]);
    expect(changedPaths(folderTree(folder), head)).toEqual([]);
  });

  it.each(["--assume-unchanged", "--skip-worktree"])("has no change on Windows under %s", async (flag) => {
    const folder = cloneOf(origin(), "-c", "core.autocrlf=true", "-c", "core.symlinks=false");
    git(folder, "update-index", flag, fileOf("abc"), fileOf("dos"), "link.md");
    expect(await changedIn(folder)).toEqual([]);
  });

  it("finds what was committed outside a sparse checkout, and a submodule that is not checked out", async () => {
    const from = origin();
    writeFiles(from, { [fileOf("abc")]: textOf("abc", "new"), [fileOf("new")]: textOf("new", "new") });
    git(from, "add", ".");
    git(from, "update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},module`);
    mkdirSync(`${from}/module`);
    commit(from);
    const folder = cloneOf(from, "--sparse");
    const [expected, found] = [await localChange(from, "HEAD~", "HEAD"), await localChange(folder, "HEAD~")];
    expect(changedPaths(found.base, found.head)).toEqual([fileOf("abc"), fileOf("new"), "module"].sort());
    expect(reviewChange(found)).toEqual(reviewChange(expected));
  });

  it.runIf(process.platform === "linux")("refuses a new file whose name is not UTF-8", async () => {
    const folder = origin();
    writeFileSync(Buffer.concat([Buffer.from(`${folder}/`), Buffer.of(0xe9)]), "text");
    await expect(changedIn(folder, "HEAD")).rejects.toThrow("is not UTF-8");
  });

  it("leaves out what git ignores, and has no change where a file is only touched or untracked", async () => {
    const folder = cloneOf(origin({ ".gitignore": "*.log\n" }));
    writeFiles(folder, { "a.log": "", "node_modules/a/index.js": "", [fileOf("abc")]: files[fileOf("abc")] });
    git(folder, "rm", "-q", "--cached", fileOf("xyz"));
    expect(await changedIn(folder)).toEqual([]);
  });

  it("is read whole where it lies in a folder that git ignores", async () => {
    const folder = cloneOf(origin({ ".gitignore": "trial/\n" }));
    writeFiles(folder, { [`trial/${fileOf("abc")}`]: files[fileOf("abc")] });
    expect(await changedIn(join(folder, "trial"))).toEqual([fileOf("abc")]);
  });

  it("does not undo the base's newer work, before or after the edit is committed", async () => {
    const from = origin();
    const folder = cloneOf(from, "-c", "core.autocrlf=true");
    commit(from, { [fileOf("xyz")]: textOf("xyz", "newer") });
    git(folder, "fetch", "-q");
    writeFiles(folder, { [fileOf("abc")]: crlf(textOf("abc", "mine")), [fileOf("xyz")]: files[fileOf("xyz")] });
    git(folder, "update-index", "--assume-unchanged", fileOf("xyz"));
    expect(await changedIn(folder)).toEqual([fileOf("abc")]);
    commit(folder);
    expect(await changedIn(folder)).toEqual([fileOf("abc")]);
  });
});

describe("a shallow clone", () => {
  function diverged() {
    const folder = tempFolder();
    commit(folder, { "config/abc.yml": project("ABC"), "config/xyz.yml": project("XYZ") });
    git(folder, "checkout", "-q", "-b", "change");
    commit(folder, { "config/abc.yml": project("ABC", entry("mine")) });
    git(folder, "checkout", "-q", "main");
    commit(folder, { "config/xyz.yml": project("XYZ", entry("newer")) });
    return folder;
  }
  const shallow = (origin, branch) => cloneOf(origin, "--depth=1", "--no-single-branch", "--branch", branch);

  it("is refused where it hides the branch point, with a remedy that works", async () => {
    const folder = shallow(diverged(), "change");
    await expect(changedIn(folder)).rejects.toThrow(/is shallow.*git fetch --unshallow/);
    await expect(changedIn(folder, "origin/main", "HEAD")).rejects.toThrow("is shallow");
    await expect(changedIn(folder, "HEAD~1")).rejects.toThrow(/not a commit.*is shallow/);
    git(folder, "fetch", "-q", "--unshallow");
    expect(await changedIn(folder)).toEqual(["config/abc.yml"]);
  });

  it("is reviewed where the head is a merge into the base, as a workflow checks it out", async () => {
    const origin = diverged();
    git(origin, "checkout", "-q", "-b", "merge");
    git(origin, "merge", "-q", "--no-edit", "change");
    expect(await changedIn(shallow(origin, "merge"))).toEqual(["config/abc.yml"]);
  });

  it("warns that a new name may be a retired one", async () => {
    const cwd = shallow(diverged(), "main");
    writeFiles(cwd, { "config/new.yml": project("NEW") });
    const { status, stderr } = await cli(["check", "--base", "HEAD", "--author", "someone"], { cwd });
    expect([status, stderr]).toEqual([0, expect.stringMatching(/is shallow, so a retired name/)]);
  });
});

it("reads two commits as it reads their folders, with the READMEs that are far from the change", async () => {
  const names = Array.from({ length: 3 }, (_, n) => `ns${n}`);
  const files = Object.fromEntries(
    names.flatMap((name) => [
      [`${name}/.htaccess`, rule(name)],
      [`${name}/README.md`, `Kept by @${name}.`],
    ]),
  );
  const folder = tempFolder();
  commit(folder, files);
  commit(folder, { "ns1/sub/.htaccess": rule("new") });
  const texts = ({ head }) => [...head].map(([path, { bytes }]) => [path, new TextDecoder().decode(bytes)]).sort();
  expect(texts(await localChange(folder, "HEAD~", "HEAD"))).toEqual(texts(await localChange(folder)));
});
