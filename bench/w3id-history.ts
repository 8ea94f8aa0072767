// Walks w3id.org's history in one process. Each state is read on top of the one before, so a step costs only its change.
import type { Service } from "../src/formats/format.ts";
import { loadService } from "../src/formats/load-service.ts";
import { SETTINGS_FILE } from "../src/model/settings.ts";
import { type Tree, withFile } from "../src/model/tree.ts";
import { git } from "../src/sources/git.ts";
import { gitTree } from "../src/sources/git-tree.ts";

/** The last commit of 2024. No benchmark reads a later one. */
export const W3ID_REVISION = "bd05238";
export const RECENT_MERGES = 300;

export interface Commits {
  readonly base: string;
  readonly head: string;
}

export interface Merge extends Commits {
  readonly subject: string;
}

/** Reads a state of the repository under its preset. */
export function loadW3id(tree: Tree, previous?: Service): Service {
  return loadService(withFile(tree, SETTINGS_FILE, "preset: w3id\n"), previous);
}

/** The last changes to the main branch, oldest first. A squashed pull request counts as a merge. */
export async function lastMerges(clone: string, count: number = RECENT_MERGES): Promise<Merge[]> {
  const log = await git(clone, ["log", "--first-parent", `-${count}`, "--format=%H%x09%P%x09%s", W3ID_REVISION]);
  return log
    .split("\n")
    .map((row) => row.split("\t"))
    .map(([head = "", parents = "", subject = ""]) => ({ base: parents.split(" ")[0] ?? "", head, subject }))
    .reverse();
}

/** Gives both sides of each change. `load` gets the state that was read last, and should reuse what has not changed. */
export async function* walkChanges<Change extends Commits, State>(
  clone: string,
  changes: readonly Change[],
  load: (tree: Tree, previous?: State) => State,
): AsyncIterable<{ change: Change; base: State; head: State }> {
  let last: { commit: string; tree: Tree; state: State } | undefined;
  async function stateAt(commit: string): Promise<State> {
    if (last?.commit !== commit) {
      const tree = await gitTree(clone, commit, last?.tree);
      last = { commit, tree, state: load(tree, last?.state) };
    }
    return last.state;
  }
  for (const change of changes) yield { change, base: await stateAt(change.base), head: await stateAt(change.head) };
}
