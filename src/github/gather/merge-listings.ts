import { LIMITS } from "../../limits.ts";
import { changedPaths, sameFile } from "../../model/tree.ts";
import { blobId } from "../../sources/blob-id.ts";
import type { Remote } from "../client.ts";
import { conflict, Obstacle } from "../obstacle.ts";
import { readBlob } from "./contents.ts";
import { type FileListing, type ListedFile, listFiles } from "./listing.ts";
import { mergeLines } from "./merge-lines.ts";

const MAX_LINE_MERGES = 20;
const MAX_FORK_POINTS = 10;

/** Merges `head` into `tip` without git, for when GitHub's own trial merge is missing or out of date. */
export async function mergeListings(
  remote: Remote,
  tip: string,
  base: FileListing,
  head: string,
): Promise<{ listing: FileListing; exact: boolean }> {
  const fork = await soleMergeBase(remote, tip, head);
  const theirs = await listFiles(remote, head);
  if (fork === tip) return { listing: theirs, exact: true };

  const original = await listFiles(remote, fork);
  const changed = changedPaths(original, theirs).filter((path) => !sameFile(base, theirs, path));
  const contested = changed.filter((path) => !sameFile(original, base, path));
  if (contested.length > MAX_LINE_MERGES) throw ambiguousMergeBase();
  const listing = new Map(base);
  for (const path of changed) {
    const entry = theirs.get(path);
    if (entry) listing.set(path, entry);
    else listing.delete(path);
  }
  const conflicts: string[] = [];
  for (const path of contested) {
    const versions = [original, base, theirs].map((side) => side.get(path));
    const bytes = await mergeFile(remote, versions);
    const executable = theirs.get(path)?.executable;
    if (bytes) listing.set(path, { kind: "file", id: blobId(bytes), size: bytes.length, bytes, executable });
    else conflicts.push(path);
  }
  if (conflicts.length > 0) throw conflict(conflicts);
  return { listing, exact: contested.length === 0 };
}

async function mergeFile(
  remote: Remote,
  versions: readonly (ListedFile | undefined)[],
): Promise<Uint8Array | undefined> {
  const isText = (entry?: ListedFile): entry is ListedFile => entry?.kind === "file" && entry.size <= LIMITS.fileBytes;
  if (!versions.every(isText)) return undefined;
  const [original, ours, theirs] = await Promise.all(versions.map(({ id }) => readBlob(remote, id)));
  return original && ours && theirs && mergeLines(original, ours, theirs);
}

/**
 * GitHub names one merge base even where there are several. Against that one, a crafted history can look harmless and
 * yet undo other people's work once git merges it. So every commit where the two histories meet must precede it.
 */
async function soleMergeBase({ octokit, repo }: Remote, tip: string, head: string): Promise<string> {
  const compare = octokit.rest.repos.compareCommitsWithBasehead;
  const { data } = await compare({ ...repo, basehead: `${tip}...${head}` });
  const mergeBase = data.merge_base_commit.sha;
  if (mergeBase === tip) return tip;
  const { commits = [], total_commits } = data;
  const own = new Set([mergeBase, ...commits.map(({ sha }) => sha)]);
  const others = new Set(
    commits.flatMap(({ parents = [] }) => parents.map(({ sha }) => sha)).filter((id) => !own.has(id)),
  );
  if (total_commits > commits.length || others.size > MAX_FORK_POINTS) throw ambiguousMergeBase();
  for (const other of others) {
    if ((await compare({ ...repo, basehead: `${other}...${mergeBase}` })).data.status !== "ahead")
      throw ambiguousMergeBase();
  }
  return mergeBase;
}

function ambiguousMergeBase(): Obstacle {
  return new Obstacle(
    "The history of this branch does not show what merging it would do. Update it from its base branch, and the review starts again.",
  );
}
