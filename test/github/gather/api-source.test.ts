import { describe, expect, test } from "vitest";
import { LIMITS } from "../../../src/limits.ts";
import { gitTree } from "../../../src/sources/git-tree.ts";
import { addEntry, BASE } from "../../support/fake-github/scenarios.ts";
import { stage } from "../../support/fake-github/stage.ts";

const plain = (tree) =>
  [...tree].map(([path, { kind, id, bytes }]) => [path, kind, id, bytes && Buffer.from(bytes).toString()]).sort();
const retitled = { "config/abc.yml": `# A title\n${BASE["config/abc.yml"]}` };

async function expectGitsMerge({ repo, context }, pull, proposal = { head: pull.head }) {
  const merged = await context.source.merged(repo.tip(), proposal);
  expect(plain(merged.base)).toEqual(plain(await gitTree(repo.git.folder, repo.tip())));
  expect(plain(merged.head)).toEqual(plain(await gitTree(repo.git.folder, pull.testMerge)));
  return merged;
}

describe("without a trial merge from GitHub, the result is the one that git gives", () => {
  test("for files that only one side changed", async () => {
    const staged = await stage();
    const files = { ...addEntry("abc"), "www/.htaccess": null, link: { symlink: "config" }, "naïve.yml": "a: 1\n" };
    const pull = staged.repo.openPull({ author: "stranger", files });
    staged.repo.commit(addEntry("def"));
    expect((await expectGitsMerge(staged, pull)).exact).toBe(true);
  });

  test("for a file that both changed, which is then not called exact", async () => {
    const staged = await stage();
    const pull = staged.repo.openPull({ author: "stranger", files: addEntry("abc") });
    const stale = pull.testMerge;
    staged.repo.commit(retitled);
    expect((await expectGitsMerge(staged, pull, { head: pull.head, testMerge: stale })).exact).toBe(false);
  });

  test("for a branch that was updated from its base on the way", async () => {
    const staged = await stage();
    const pull = staged.repo.openPull({ author: "stranger", files: addEntry("abc") });
    staged.repo.commit(addEntry("def"));
    pull.reset(pull.testMerge);
    staged.repo.commit({ "README.md": "About" });
    await expectGitsMerge(staged, pull);
  });
});

test.each([
  ["edits the same lines", addEntry("abc", "other")],
  ["deletes the file", { "config/abc.yml": null }],
])("a base that %s is a conflict", async (_, files) => {
  const { repo, context } = await stage();
  const pull = repo.openPull({ author: "stranger", files: addEntry("abc") });
  await expect(context.source.merged(repo.commit(files), { head: pull.head })).rejects.toThrow(
    /conflicts .* `config\/abc.yml`/,
  );
});

test("a history with two merge bases, which would undo another project's change unseen, is not merged by guess", async () => {
  const staged = await stage();
  const { repo, context } = staged;
  const other = repo.openPull({ author: "def-owner", files: addEntry("def") });
  const before = repo.commit({ "README.md": "About" });
  other.merge();
  const pull = repo.openPull({ author: "abc-owner", files: addEntry("abc"), parents: [before, other.head] });
  expect(repo.git.text("diff", "--name-only", repo.tip(), pull.testMerge)).toContain("config/def.yml");
  await expect(context.source.merged(repo.tip(), { head: pull.head })).rejects.toThrow(/Update it from its base/);
  await expectGitsMerge(staged, pull, { head: pull.head, testMerge: pull.testMerge });
});

test.each([[404], ["drop"]])("if the archive fails with %s, files are read one by one", async (status) => {
  const staged = await stage();
  staged.github.inject({ on: /codeload/, status, times: 99 });
  await expectGitsMerge(staged, staged.repo.openPull({ author: "stranger", files: addEntry("abc") }));
});

test("a file that is too large is listed and never fetched", async () => {
  const staged = await stage();
  const files = { "config/big.yml": "#".repeat(LIMITS.fileBytes + 1) };
  await expectGitsMerge(staged, staged.repo.openPull({ author: "stranger", files }));
  expect(staged.github.requests.filter(({ path }) => path.includes("/blobs/"))).toEqual([]);
});

test("a base is read once, and not remembered if reading it failed", async () => {
  const staged = await stage();
  const { github, repo, context } = staged;
  const pull = repo.openPull({ author: "stranger", files: addEntry("abc") });
  github.inject({ on: /trees/, status: 500, times: 4 });
  await expect(context.source.merged(repo.tip(), { head: pull.head })).rejects.toMatchObject({ status: 500 });
  await expectGitsMerge(staged, pull);
  await expectGitsMerge(staged, pull);
  expect(github.requests.filter(({ path }) => path.includes("/tarball/"))).toHaveLength(1);
});

test("the tip comes from the branch's route if the ref's is refused", async () => {
  const { github, repo, context } = await stage();
  github.inject({ on: /git\/ref/, status: 404 });
  expect(await context.source.tip("main")).toBe(repo.tip());
});
