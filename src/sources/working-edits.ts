// What the working files change of a commit. Git knows which files are untouched, so thousands need not be read.
import { lstatSync } from "node:fs";
import type { Edits, TreeEntry } from "../model/tree.ts";
import { entriesAt, isSkipped } from "./folder.ts";
import { gitBytes } from "./git.ts";

/** Without the first, a file that was only touched is listed too. A monitor that has missed an edit would hide it. */
const CONFIG = ["-c", "diff.autoRefreshIndex=true", "-c", "core.fsmonitor=false"];
const DIFF = ["diff", "-z", "--name-status", "--relative", "--no-renames", "--ignore-submodules=none"];
const LIST = ["ls-files", "-z", "-v", "--cached", "--others", "--exclude-standard"];
/** A file that git does not track, or has been told not to look at. An ordinary one has `H`. */
const UNWATCHED = /(?<=^|\0)([?Sa-z]) ([^\0]+)/g;

/**
 * The files of `dir` that may differ from a commit, as they are on disk. What a checkout does unasked is no edit: git
 * converts line ends, writes a link as a file on Windows, and leaves files out of a sparse checkout.
 */
export async function workingEdits(dir: string, commit: string): Promise<Edits> {
  const [diff, listing] = await Promise.all([
    gitBytes(dir, [...CONFIG, ...DIFF, commit, "--"]),
    gitBytes(dir, [...CONFIG, ...LIST]),
  ]);
  const edits = new Map<string, TreeEntry | undefined>();
  const read = (path: string): void => {
    for (const [file, entry] of entriesAt(dir, path)) edits.set(file, entry);
  };
  for (const [, status, path = ""] of `${diff}`.matchAll(/(\w)\0([^\0]+)\0/g)) {
    edits.set(path, undefined);
    if (status !== "D") read(path);
  }
  for (const [, tag, path = ""] of `${listing}`.matchAll(UNWATCHED)) {
    if (isSkipped(path)) continue;
    const stats = tag === "?" ? undefined : lstatSync(`${dir}/${path}`, { throwIfNoEntry: false });
    if (tag === "h" && !stats) edits.set(path, undefined);
    // The name of a repository inside this one ends in a slash.
    else if (tag === "?" || stats?.isFile()) read(path.replace(/\/$/, ""));
  }
  // Git lists nothing in a folder that it ignores.
  if (listing.length === 0) read("");
  return edits;
}
