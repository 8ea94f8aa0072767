import { statSync } from "node:fs";
import { editsOf, type Tree } from "../model/tree.ts";
import { folderTree } from "./folder.ts";
import { commitOf, DEEPEN, git, lookUpCommit, lookUpCommits } from "./git.ts";
import { gitChange, gitTree, listedTree } from "./git-tree.ts";
import { workingEdits } from "./working-edits.ts";

export interface LocalChange {
  readonly head: Tree;
  readonly base?: Tree;
  /** Set where the base is a revision, whose history can then be asked. */
  readonly baseCommit?: string;
  /** Whether the older part of that history is missing. */
  readonly shallow?: boolean;
}

/** The two trees that `check` compares. `base` is a folder if one has that name, and else a revision. */
export async function localChange(dir: string, base?: string, head?: string): Promise<LocalChange> {
  if (base === undefined || statSync(base, { throwIfNoEntry: false })?.isDirectory()) {
    const tree = head === undefined ? folderTree(dir) : await gitTree(dir, await commitOf(dir, head));
    return { head: tree, base: base === undefined ? undefined : folderTree(base, new Set(), tree) };
  }
  if (!head) {
    const { id: baseCommit, shallow } = await lookUpCommit(dir, base);
    return { ...(await workingChange(dir, baseCommit, shallow)), baseCommit, shallow };
  }
  const { base: baseCommit, head: headCommit, shallow, isChild } = await lookUpCommits(dir, base, head);
  const start = isChild ? baseCommit : await branchPoint(dir, baseCommit, headCommit, shallow);
  // An older commit is compared as it is, which shows what going back to it would change.
  const isLinear = start === baseCommit || start === headCommit;
  const merged = isLinear ? headCommit : await mergedTree(dir, baseCommit, headCommit);
  return { ...(await gitChange(dir, baseCommit, merged)), baseCommit, shallow };
}

async function workingChange(dir: string, baseCommit: string, shallow: boolean): Promise<LocalChange> {
  const start = await branchPoint(dir, baseCommit, "HEAD", shallow);
  if (start === baseCommit) return gitChange(dir, baseCommit, baseCommit, workingEdits(dir, baseCommit));
  // Uncommitted edits are laid over the merged commits, file by file.
  const [merged, committed, edits] = await Promise.all([
    mergedTree(dir, baseCommit, "HEAD"),
    listedTree(dir, "HEAD"),
    workingEdits(dir, "HEAD"),
  ]);
  return gitChange(dir, baseCommit, merged, editsOf(committed, edits));
}

/** The commit at which `head` left `base`. For unrelated histories it is `base`, so that they are compared as they are. */
async function branchPoint(dir: string, base: string, head: string, shallow: boolean): Promise<string> {
  const start = await git(dir, ["merge-base", base, head]).catch(() => undefined);
  if (start !== undefined || !shallow || (await isCutAt(dir, head, base))) return start ?? base;
  throw new Error(
    `This clone is shallow, and its history does not reach back to where the change left the base. The base's newer work would look undone, so nothing was reviewed. ${DEEPEN}`,
  );
}

/** Whether a shallow history ends just above `parent`, as that of a pull request's merge commit does in a workflow. */
async function isCutAt(dir: string, head: string, parent: string): Promise<boolean> {
  // The raw format has the parents that a commit was written with, even those that the clone hides.
  const oldest = await git(dir, ["rev-list", "--max-parents=0", "--format=raw", head, "--"]);
  return oldest.split("\n").includes(`parent ${parent}`);
}

/**
 * What merging would give, where the base has moved on: compared as they are, its newer work would look undone.
 * A conflict leaves its markers in the file, and the review reports them.
 */
async function mergedTree(dir: string, base: string, head: string): Promise<string> {
  try {
    return await git(dir, ["merge-tree", "--write-tree", base, head]);
  } catch (error) {
    const tree = /^[0-9a-f]{40,}/.exec((error as { stdout?: string }).stdout ?? "")?.[0];
    if (tree) return tree;
    throw new Error(
      "The base and the head have diverged, and git could not merge them. That takes git 2.38 or later, and a repository that it may write to.",
      { cause: error },
    );
  }
}
