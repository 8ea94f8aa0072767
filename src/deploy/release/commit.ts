import { commitOf, git, isShallow } from "../../sources/git.ts";

/** The commit that a release was built from. */
export interface Commit {
  readonly id: string;
  /** The committer's date. */
  readonly date: string;
  /** Its nearest ancestors, so that a later deploy from a shallow clone can still recognise an older commit. */
  readonly ancestors: readonly string[];
  /** Files that the release was built from differ from the commit's. */
  readonly modified: boolean;
}

export type CommitOrder = "older" | "not older" | "unknown";

const MAX_ANCESTORS = 100;

export async function commitAt(dir: string, revision: string): Promise<Commit> {
  const id = await commitOf(dir, revision);
  const [object, history] = await Promise.all([
    git(dir, ["cat-file", "commit", id]),
    git(dir, ["rev-list", "--skip=1", `--max-count=${MAX_ANCESTORS}`, id, "--"]),
  ]);
  // The object names its parents even in a shallow clone, where `rev-list` does not.
  const [header = ""] = object.split("\n\n");
  const parents = [...header.matchAll(/^parent (\w+)$/gm)].map(([, parent = ""]) => parent);
  const seconds = Number(/^committer .* (\d+) [+-]\d+$/m.exec(header)?.[1] ?? 0);
  const ancestors = [...new Set([...parents, ...history.split("\n").filter(Boolean)])];
  return { id, date: new Date(seconds * 1000).toISOString(), ancestors, modified: false };
}

/** How `commit` of the repository at `dir` stands to the live one: by ancestry where that is known, else by date. */
export async function orderOf(dir: string, commit: Commit, live: Commit): Promise<CommitOrder> {
  if (commit.id === live.id || commit.ancestors.includes(live.id)) return "not older";
  if (live.ancestors.includes(commit.id) || (await isAncestor(dir, commit, live))) return "older";
  if (await isAncestor(dir, live, commit)) return "not older";
  const newerByMs = Date.parse(commit.date) - Date.parse(live.date);
  if (newerByMs !== 0) return newerByMs < 0 ? "older" : "not older";
  return (await isShallow(dir)) ? "unknown" : "not older";
}

export function shortId(id: string): string {
  return id.slice(0, 7);
}

/** False too where the repository lacks one of them. */
function isAncestor(dir: string, earlier: Commit, later: Commit): Promise<boolean> {
  return git(dir, ["merge-base", "--is-ancestor", earlier.id, later.id]).then(
    () => true,
    () => false,
  );
}
