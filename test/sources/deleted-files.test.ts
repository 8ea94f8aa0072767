import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { deletedAmong } from "../../src/sources/deleted-files.ts";
import { commit, git, tempFolder } from "../support/folders.ts";

const FILES = ["a/.htaccess", "b/.htaccess", "c/.htaccess"];

function repository() {
  const [dir, temporary] = [tempFolder(), tempFolder()];
  vi.stubEnv("TMPDIR", temporary);
  commit(dir, { ...Object.fromEntries(FILES.map((file) => [file, file])), kept: "" });
  const tip = () => git(dir, "rev-parse", "HEAD");
  const remove = (file) => {
    commit(dir, { [file]: null });
    return tip();
  };
  const deletedAt = async (id, files = FILES) => [...(await deletedAmong(dir, id, files))];
  return { dir, tip, remove, deletedAt, caches: join(temporary, `purl-steward-cache-${process.getuid()}`) };
}

describe("the files that a branch has deleted", () => {
  it("are the same whichever commit was asked about before", async () => {
    const { tip, remove, deletedAt } = repository();
    const commits = [tip(), ...FILES.map(remove)];
    for (const index of [0, 1, 3, 0, 2, 1, 3]) {
      expect(await deletedAt(commits[index], ["other/.htaccess"])).toEqual([]);
      expect(await deletedAt(commits[index])).toEqual(FILES.slice(0, index));
    }
  });

  it("include those of a branch that an earlier commit only merged", async () => {
    const { dir, tip, remove, deletedAt } = repository();
    git(dir, "checkout", "-q", "-b", "side");
    const side = remove(FILES[0]);
    git(dir, "checkout", "-q", "-");
    git(dir, "merge", "-q", "--no-ff", "-s", "ours", "-m", "Merge", "side");
    expect(await deletedAt(tip())).toEqual([]);
    expect(await deletedAt(side)).toEqual([FILES[0]]);
  });

  it("include those that a merge deleted, however the user has git show merges", async () => {
    const { dir, tip, remove, deletedAt } = repository();
    git(dir, "checkout", "-q", "-b", "side");
    remove(FILES[0]);
    git(dir, "checkout", "-q", "-");
    git(dir, "merge", "-q", "--no-ff", "-m", "Merge", "side");
    git(dir, "config", "log.diffMerges", "dense-combined");
    expect(await deletedAt(tip())).toEqual([FILES[0]]);
  });

  it("are found with a damaged cache, and with one of another clone in the same folder", async () => {
    const { dir, remove, deletedAt, caches } = repository();
    const last = remove(FILES[0]);
    await deletedAt(last);
    writeFileSync(join(caches, readdirSync(caches)[0]), "{");
    expect(await deletedAt(last)).toEqual([FILES[0]]);

    rmSync(join(dir, ".git"), { recursive: true });
    commit(dir, { other: "" });
    expect(await deletedAt(remove(FILES[1]))).toEqual([FILES[1]]);
  });
});
