import type { FolderHistory } from "../../review/ownership/people.ts";
import { commitOf, git, isShallow } from "../../sources/git.ts";
import { gitTree } from "../../sources/git-tree.ts";
import { folderHistory } from "../../sources/history.ts";
import { conflict } from "../obstacle.ts";
import type { ContentSource, Merged, Proposal } from "./source.ts";

/** Reads the objects of a clone, fetching from its origin what it lacks. Its files are neither read nor changed. */
export class GitSource implements ContentSource {
  constructor(private readonly dir: string) {}

  async tip(branch: string): Promise<string> {
    const line = await git(this.dir, ["ls-remote", "--exit-code", "origin", `refs/heads/${branch}`]);
    return line.slice(0, line.indexOf("\t"));
  }

  async merged(tip: string, { head }: Proposal): Promise<Merged> {
    await this.fetch(tip, head);
    const tree = await git(this.dir, ["merge-tree", "--write-tree", tip, head]).catch((error) => {
      throw error.status === 1 ? conflict() : error;
    });
    const base = await gitTree(this.dir, tip);
    return { base, head: await gitTree(this.dir, tree, base), exact: true };
  }

  async everHeld(commit: string, path: string): Promise<boolean> {
    await this.fetch(commit);
    return (await git(this.dir, ["rev-list", "-1", commit, "--", `:(top,literal)${path}`])) !== "";
  }

  async historyOf(commit: string, paths: readonly string[]): Promise<FolderHistory | undefined> {
    await this.fetch(commit);
    return (await isShallow(this.dir)) ? undefined : folderHistory(this.dir, commit, paths);
  }

  private async fetch(...commits: readonly string[]): Promise<void> {
    const shallow = await isShallow(this.dir);
    const present = await Promise.allSettled(commits.map((commit) => commitOf(this.dir, commit)));
    if (!shallow && present.every(({ status }) => status === "fulfilled")) return;
    const options = ["--quiet", "--no-tags", "--no-recurse-submodules", ...(shallow ? ["--unshallow"] : [])];
    await git(this.dir, ["fetch", ...options, "--end-of-options", "origin", ...commits]);
  }
}
