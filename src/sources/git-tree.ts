// Trees from git's objects.
import { existsSync } from "node:fs";
import { isReadme, mustLoad } from "../formats/file-names.ts";
import { findDocumentRoot } from "../formats/htaccess/layout.ts";
import { MAY_LEAVE } from "../formats/htaccess/reach.ts";
import {
  changedPaths,
  type Edits,
  editsOf,
  KIND_BY_MODE,
  type Tree,
  type TreeEntry,
  withEdits,
} from "../model/tree.ts";
import { blobs, blobsNow, gitBytes } from "./git.ts";

/** Fewer `.htaccess` files than this are fetched sooner than they are searched. */
const MIN_SEARCHED = 10;
/** After this many namespaces have been fetched late, each by a process of its own, all the rest are. */
const MAX_LATE_FETCHES = 4;

type Unloaded = { -readonly [Key in keyof TreeEntry]: TreeEntry[Key] };

/** A file whose content a format may read. */
interface Wanted {
  readonly path: string;
  readonly entry: Unloaded;
}

/** The files of `dir` at a revision. Contents that `known` holds already are not fetched again. */
export async function gitTree(dir: string, revision: string, known?: Tree): Promise<Tree> {
  const wanted: Wanted[] = [];
  const tree = treeFrom(await listingAt(dir, revision), known, wanted);
  await load(dir, wanted);
  return tree;
}

/** As `gitTree`, with no file's content. */
export async function listedTree(dir: string, revision: string): Promise<Tree> {
  return treeFrom(await listingAt(dir, revision), undefined, []);
}

/**
 * As `gitTree` for both sides of a change, which share the entries of unchanged files. Of a hand-written repository it
 * fetches the namespaces that change, and those that may rewrite into others. The rest wait until they are asked for.
 * The head is `to` with any `edits`.
 */
export async function gitChange(
  dir: string,
  from: string,
  to: string,
  edits?: Edits | Promise<Edits>,
): Promise<{ base: Tree; head: Tree }> {
  // The search takes longest, so it starts first, unless the folder looks like one of project files.
  const searching = existsSync(`${dir}/config/`) ? undefined : filesThatStay(dir, from);
  const [before, after, edited] = await Promise.all([
    listingAt(dir, from),
    to === from ? undefined : listingAt(dir, to),
    edits,
  ]);
  const wanted: Wanted[] = [];
  const base = treeFrom(before, undefined, wanted);
  const committed = after === undefined ? base : treeFrom(after, base, wanted);
  const head = edited ? withEdits(committed, editsOf(committed, edited)) : committed;
  if ((before.match(/\/\.htaccess\0/g)?.length ?? 0) < MIN_SEARCHED) {
    await searching;
    await load(dir, wanted);
    return { base, head };
  }

  const root = findDocumentRoot(base);
  const start = root === "" ? 0 : root.length + 1;
  const namespaceOf = (path: string): string => path.slice(0, path.indexOf("/", start) + 1);
  const changed = new Set(["", ...changedPaths(base, head).map(namespaceOf)]);
  const near = new Set(changed);
  const staying = await (searching ?? filesThatStay(dir, from));
  const now: Wanted[] = [];
  const later: Wanted[] = [];
  // `forEach` is several times faster than `for…of` while the code is still being interpreted.
  wanted.forEach(({ path, entry }) => {
    if (staying.has(path)) entry.staysInFolder = entry === base.get(path);
    else if (path.endsWith("/.htaccess")) near.add(namespaceOf(path));
  });
  wanted.forEach((file) => {
    const neededIn = file.entry.staysInFolder ? near : isReadme(file.path) ? changed : undefined;
    (neededIn?.has(namespaceOf(file.path)) === false ? later : now).push(file);
  });
  const loading = load(dir, now);
  loadOnFirstUse(dir, later, namespaceOf);
  await loading;
  return { base, head };
}

async function listingAt(dir: string, revision: string): Promise<string> {
  return (await gitBytes(dir, ["ls-tree", "-r", "-z", "--long", "--end-of-options", revision])).toString("utf8");
}

/** Adds the files whose contents must be fetched to `wanted`. */
function treeFrom(listing: string, known: Tree | undefined, wanted: Wanted[]): Tree {
  const tree = new Map<string, TreeEntry>();
  const row = /(\d+) \w+ (\w+) +(\S+)\t([^\0]+)\0/g;
  // Destructuring thousands of rows would take longer than matching them.
  for (let match = row.exec(listing); match; match = row.exec(listing)) {
    const { 1: mode = "", 2: id = "", 3: size, 4: path = "" } = match;
    const kind = (mode !== "100644" && KIND_BY_MODE[mode]) || "file";
    const same = known?.get(path);
    const entry = same?.id === id && same.kind === kind ? same : { kind, id, bytes: undefined };
    tree.set(path, entry);
    if (entry !== same && kind === "file" && mustLoad(path, Number(size))) wanted.push({ path, entry });
  }
  return tree;
}

/**
 * The `.htaccess` files of a commit in which git does not find `MAY_LEAVE`. Whatever it fails to search is not among them,
 * so a git without PCRE only makes the review slower.
 */
async function filesThatStay(dir: string, commit: string): Promise<Set<string>> {
  const format = ["--files-without-match", "-z", "--no-full-name", "--no-color", "--no-recurse-submodules"];
  const search = ["--threads=1", "--text", "--no-textconv", "--ignore-case", "--perl-regexp", "-e", MAY_LEAVE.source];
  // In another locale, bytes that are not UTF-8 could hide a match.
  const env = { ...process.env, LC_ALL: "C" };
  const output = await gitBytes(dir, ["grep", ...format, ...search, commit, "--", "*/.htaccess"], { env }).catch(
    () => "",
  );
  return new Set(`\0${output}`.slice(0, -1).split(`\0${commit}:`));
}

function idsOf(files: readonly Wanted[]): string[] {
  return files.map(({ entry }) => entry.id);
}

async function load(dir: string, files: readonly Wanted[]): Promise<void> {
  const contents = await blobs(dir, idsOf(files));
  files.forEach(({ entry }, index) => {
    entry.bytes = contents[index];
  });
}

/** The first use of a file fetches its namespace, as when a redirect leads there. */
function loadOnFirstUse(dir: string, files: readonly Wanted[], namespaceOf: (path: string) => string): void {
  const contents = new Map<TreeEntry, Uint8Array | undefined>();
  let fetches = 0;
  function get(this: TreeEntry): Uint8Array | undefined {
    if (!contents.has(this)) {
      const namespace = namespaceOf(files.find(({ entry }) => entry === this)?.path ?? "");
      const batch = fetches++ < MAX_LATE_FETCHES ? files.filter(({ path }) => path.startsWith(namespace)) : files;
      const fetched = blobsNow(dir, idsOf(batch));
      batch.forEach(({ entry }, index) => {
        contents.set(entry, fetched[index]);
      });
    }
    return contents.get(this);
  }
  const property = { get, enumerable: true };
  for (const { entry } of files) Object.defineProperty(entry, "bytes", property);
}
