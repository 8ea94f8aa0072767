// What the working files change of a commit. Git knows which files are untouched, so thousands need not be read.
import { readFileSync } from "node:fs";
import { mustLoad } from "../formats/file-names.ts";
import { type Edits, KIND_BY_MODE, type Tree, type TreeEntry } from "../model/tree.ts";
import { quoteValue } from "../text/quote.ts";
import { blobId } from "./blob-id.ts";
import { entriesAt, isSkipped, statAt } from "./folder.ts";
import { blobs, gitBytes } from "./git.ts";

/** Without the first, a file that was only touched is listed too. A monitor that has missed an edit would hide it. */
const CONFIG = ["-c", "diff.autoRefreshIndex=true", "-c", "core.fsmonitor=false"];
/** `-O` cancels the user's `diff.orderFile`, on which git fails in a repository that lacks that file. */
const DIFF = ["diff", "-z", "--raw", "--no-abbrev", "--relative", "--no-renames", "-O/dev/null"];
const LIST = ["ls-files", "-z", "-v", "--stage", "--others", "--exclude-standard"];
/** The new mode, the new id, the status and the path. The id is all zeros where the index does not have that content. */
const DIFFERING = /:\d+ (\d+) \w+ (\w+) (\w)\0([^\0]+)\0/g;
const UNTRACKED = /(?<=^|\0)\? ([^\0]+)/g;
/** The tag, the id in the index and the path of a file that git is told not to look at. An ordinary one has `H`. */
const UNWATCHED = /(?<=^|\0)([Sa-z]) \d+ (\w+) \d\t([^\0]+)/g;

/**
 * The files of `dir` that may differ from a commit, as they are on disk. What a checkout does unasked is no edit: git
 * converts line ends, writes a link as a file on Windows, and leaves files out of a sparse checkout.
 */
export async function workingEdits(dir: string, commit: string): Promise<Edits> {
  const [diff, listing] = await Promise.all([
    gitBytes(dir, [...CONFIG, ...DIFF, "--ignore-submodules=dirty", commit, "--"]).then(String),
    gitBytes(dir, [...CONFIG, ...LIST]).then(String),
  ]);
  const edits = await trackedEdits(dir, diff);
  const add = (files: Tree): void => {
    for (const [path, entry] of files) edits.set(path, entry);
  };
  for (const [, path = ""] of listing.matchAll(UNTRACKED)) {
    // The name of a repository inside this one ends in a slash.
    if (!isSkipped(path)) add(readListed(dir, path.replace(/\/$/, "")));
  }
  for (const [, tag, id = "", path = ""] of listing.matchAll(UNWATCHED)) {
    const stats = statAt(dir, path);
    // With any other tag, the file may be one that a sparse checkout leaves out.
    if (!stats && tag === "h") edits.set(path, undefined);
    else if (stats?.isFile() && !isCheckoutOf(id, readFileSync(`${dir}/${path}`))) add(entriesAt(dir, path));
  }
  // Git lists nothing in a folder that it ignores.
  if (listing === "") add(entriesAt(dir, ""));
  return edits;
}

async function trackedEdits(dir: string, diff: string): Promise<Map<string, TreeEntry | undefined>> {
  const edits = new Map<string, TreeEntry | undefined>();
  const leftOut: { path: string; id: string }[] = [];
  for (const [, mode = "", id = "", status, path = ""] of diff.matchAll(DIFFERING)) {
    const kind = KIND_BY_MODE[mode] ?? "file";
    if (status === "D") edits.set(path, undefined);
    else if (kind === "submodule") edits.set(path, { kind, id });
    else if (/^0+$/.test(id) || statAt(dir, path)) edits.set(path, readListed(dir, path).get(path));
    // A file that a sparse checkout leaves out counts as the index has it.
    else if (kind === "symlink") edits.set(path, { kind, id });
    else leftOut.push({ path, id });
  }
  const ids = leftOut.map(({ id }) => id);
  const contents = await blobs(dir, ids);
  leftOut.forEach(({ path, id }, index) => {
    const bytes = contents[index] as Uint8Array;
    edits.set(path, { kind: "file", id, bytes: mustLoad(path, bytes.length) ? bytes : undefined });
  });
  return edits;
}

/** A name that is not UTF-8 is not found again once it is decoded, and its file must not pass for absent. */
function readListed(dir: string, path: string): Tree {
  const files = entriesAt(dir, path);
  if (files.size === 0 && path.includes("\ufffd"))
    throw new Error(`The name ${quoteValue(path)} is not UTF-8, so the file cannot be read. Rename it.`);
  return files;
}

/** Whether the bytes are those of a blob, as it is or with the line ends of Windows. */
function isCheckoutOf(id: string, bytes: Buffer): boolean {
  return (
    blobId(bytes) === id || blobId(Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1")) === id
  );
}
