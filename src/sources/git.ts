import { execFile, execFileSync } from "node:child_process";
import type { Writable } from "node:stream";
import { isReadme, mustLoad } from "../formats/file-names.ts";
import { changedPaths, KIND_BY_MODE, pathsTo, type Tree, type TreeEntry } from "../model/tree.ts";
import { withoutLastSegment } from "../text/path.ts";
import { folderName } from "../text/quote.ts";

const CAT_FILE = ["cat-file", "--batch=%(objectsize)", "--buffer"];
const IDS_A_WRITE = 128;
const MAX_OUTPUT = 1024 ** 3;
/** A name that git can read only as one revision: no option, range or path. */
const PLAIN_REVISION = /^(?!.*\.\.)\w[\w./~^-]*$/;

export const DEEPEN = "Run `git fetch --unshallow`, or set `fetch-depth: 0` for actions/checkout.";

/** Runs git in `dir`, with no shell, and gives its trimmed output. */
export async function git(dir: string, args: readonly string[]): Promise<string> {
  return (await gitBytes(dir, args)).toString("utf8").trim();
}

/** The full id of the commit that a revision names. */
export async function commitOf(dir: string, revision: string): Promise<string> {
  return (await lookUpCommit(dir, revision)).id;
}

/** Also says whether the clone is shallow, which then takes no process of its own. */
export async function lookUpCommit(dir: string, revision: string): Promise<{ id: string; shallow: boolean }> {
  const verify = ["--verify", "--quiet", "--end-of-options", `${revision}^{commit}`];
  try {
    const [shallow, id = ""] = (await git(dir, ["rev-parse", "--is-shallow-repository", ...verify])).split("\n");
    return { id, shallow: shallow === "true" };
  } catch (cause) {
    const { status, stdout = "", message } = cause as Error & { status?: number; stdout?: string };
    if (/not a git repository/i.test(message)) {
      throw new Error(`${revision} is not a commit, since ${folderName(dir)} is not in a git repository.`, { cause });
    }
    // With any other status, git could not look at all, and says why.
    if (status !== 1) throw cause;
    const advice = stdout.startsWith("true")
      ? `The clone is shallow, so it may lack that commit or branch. ${DEEPEN} A branch may need a fetch of its own.`
      : "If it is a remote branch, fetch it first.";
    throw new Error(`${revision} is not a commit of the git repository in ${folderName(dir)}. ${advice}`, { cause });
  }
}

export interface Commits {
  readonly base: string;
  readonly head: string;
  readonly shallow: boolean;
  /** True only if the base is a parent of the head. */
  readonly isChild: boolean;
}

/** As `lookUpCommit` for both, and in one process where their names allow it. */
export async function lookUpCommits(dir: string, base: string, head: string): Promise<Commits> {
  if (PLAIN_REVISION.test(base) && PLAIN_REVISION.test(head)) {
    const names = [`${base}^{commit}`, `${head}^{commit}`, `${head}^{commit}^@`];
    const output = await git(dir, ["rev-parse", "--is-shallow-repository", ...names, "--"]).catch(() => "");
    const [shallow, baseId, headId, ...parents] = output.split("\n");
    if (baseId && headId)
      return { base: baseId, head: headId, shallow: shallow === "true", isChild: parents.includes(baseId) };
  }
  // Asking for each by itself also says which one is missing, and why.
  const { id, shallow } = await lookUpCommit(dir, base);
  return { base: id, head: await commitOf(dir, head), shallow, isChild: false };
}

/** Whether the clone lacks the older part of its history. */
export async function isShallow(dir: string): Promise<boolean> {
  return (await git(dir, ["rev-parse", "--is-shallow-repository"])) === "true";
}

/** The files of `dir` at a revision, from git's objects. Contents that `known` holds already are not fetched again. */
export async function gitTree(dir: string, revision: string, known?: Tree): Promise<Tree> {
  const listing = listingAt(dir, revision);
  return withLoader(dir, async (load) => treeFrom(await listing, known, load));
}

/**
 * As `gitTree` for both sides of a change, which share the entries of unchanged files. A review reads the READMEs in
 * and above the folders that change. The others are nearly half of a hand-written repository, so they wait until asked for.
 * `onNewFolder` is called as soon as it is seen that the head has more `.htaccess` files than the base.
 */
export async function gitChange(
  dir: string,
  from: string,
  to: string,
  onNewFolder?: () => void,
): Promise<{ base: Tree; head: Tree }> {
  const listing = Promise.all([listingAt(dir, from), listingAt(dir, to)]);
  // This process starts up while those two list, and fetches the base's files while the head's listing is read.
  return withLoader(dir, async (load) => {
    const listings = await listing;
    const [before = 0, after = 0] = listings.map((text) => text.match(/\/\.htaccess\0/g)?.length ?? 0);
    if (after > before) onNewFolder?.();
    const readmes = new Map<Unloaded, string>();
    const want = (entry: Unloaded, path: string): unknown => (isReadme(path) ? readmes.set(entry, path) : load(entry));
    const base = treeFrom(listings[0], undefined, want);
    const head = treeFrom(listings[1], base, want);
    const near = new Set(changedPaths(base, head).flatMap((path) => pathsTo(path).map(withoutLastSegment)));
    const later: Unloaded[] = [];
    readmes.forEach((path, entry) => {
      if (near.has(withoutLastSegment(path))) load(entry);
      else later.push(entry);
    });
    loadOnFirstUse(dir, later);
    return { base, head };
  });
}

type Unloaded = { -readonly [Key in keyof TreeEntry]: TreeEntry[Key] };

async function listingAt(dir: string, revision: string): Promise<string> {
  return (await gitBytes(dir, ["ls-tree", "-r", "-z", "--long", "--end-of-options", revision])).toString("utf8");
}

/** Gives the result of `work` once the entries that it passed to `load` have their contents. Git fetches them meanwhile. */
async function withLoader<Result>(
  dir: string,
  work: (load: (entry: Unloaded) => void) => Promise<Result>,
): Promise<Result> {
  const { stdin, output } = startGit(dir, CAT_FILE);
  // Where the work fails too, its error says more.
  output.catch(() => {});
  const entries: Unloaded[] = [];
  let unsent = "";
  const result = await work((entry) => {
    unsent += `${entry.id}\n`;
    if (entries.push(entry) % IDS_A_WRITE !== 0) return;
    stdin?.write(unsent);
    unsent = "";
  }).finally(() => stdin?.end(unsent));
  const ids = entries.map(({ id }) => id);
  blobsIn(await output, ids).forEach((bytes, index) => {
    (entries[index] as Unloaded).bytes = bytes;
  });
  return result;
}

/** The first use of any of them fetches all, as a check of every folder needs. */
function loadOnFirstUse(dir: string, entries: readonly Unloaded[]): void {
  let contents: Map<TreeEntry, Uint8Array | undefined> | undefined;
  function get(this: TreeEntry): Uint8Array | undefined {
    if (!contents) {
      const ids = entries.map(({ id }) => id);
      const output = execFileSync("git", ["-C", dir, ...CAT_FILE], {
        input: `${ids.join("\n")}\n`,
        maxBuffer: MAX_OUTPUT,
      });
      contents = new Map(blobsIn(output, ids).map((bytes, index) => [entries[index] as TreeEntry, bytes]));
    }
    return contents.get(this);
  }
  for (const entry of entries) Object.defineProperty(entry, "bytes", { get, enumerable: true });
}

/** Passes the entries whose contents must be fetched to `want`. */
function treeFrom(listing: string, known: Tree | undefined, want: (entry: Unloaded, path: string) => unknown): Tree {
  const tree = new Map<string, TreeEntry>();
  const row = /(\d+) \w+ (\w+) +(\S+)\t([^\0]+)\0/g;
  // Destructuring thousands of rows would take longer than matching them.
  for (let match = row.exec(listing); match; match = row.exec(listing)) {
    const { 1: mode = "", 2: id = "", 3: size, 4: path = "" } = match;
    const kind = (mode !== "100644" && KIND_BY_MODE[mode]) || "file";
    const same = known?.get(path);
    const entry = same?.id === id && same.kind === kind ? same : { kind, id, bytes: undefined };
    tree.set(path, entry);
    if (entry !== same && kind === "file" && mustLoad(path, Number(size))) want(entry, path);
  }
  return tree;
}

/** What git ignores below `dir`, in the form that `folderTree` takes. Empty outside a repository. */
export async function ignoredPaths(dir: string): Promise<Set<string>> {
  const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  return new Set((await git(dir, args).catch(() => "")).split("\0"));
}

/** The paths below `dir` that git tracks, or that the commit has, and whose files git finds to differ from the commit. */
export async function differingPaths(dir: string, commit: string): Promise<Set<string>> {
  // Without this setting, a file that was only touched is listed too.
  const config = ["-c", "diff.autoRefreshIndex=true"];
  const args = ["diff", "-z", "--name-only", "--relative", "--no-renames", "--ignore-submodules=none", commit, "--"];
  return new Set((await gitBytes(dir, [...config, ...args])).toString("utf8").split("\0"));
}

/** The contents of these blobs, in order. */
export async function blobs(dir: string, ids: readonly string[]): Promise<Uint8Array[]> {
  return ids.length === 0 ? [] : blobsIn(await gitBytes(dir, CAT_FILE, `${ids.join("\n")}\n`), ids);
}

function blobsIn(output: Buffer, ids: readonly string[]): Uint8Array[] {
  const { buffer, byteOffset } = output;
  let offset = 0;
  return ids.map((id) => {
    let size = 0;
    for (let byte = output[offset++]; byte !== 0x0a; byte = output[offset++]) {
      if (byte === undefined || byte < 0x30 || byte > 0x39) throw new Error(`git does not have the object ${id}.`);
      size = size * 10 + byte - 0x30;
    }
    const bytes = new Uint8Array(buffer, byteOffset + offset, size);
    offset += size + 1;
    return bytes;
  });
}

function gitBytes(dir: string, args: readonly string[], input?: string): Promise<Buffer> {
  const { stdin, output } = startGit(dir, args);
  stdin?.end(input);
  return output;
}

function startGit(dir: string, args: readonly string[]): { stdin?: Writable; output: Promise<Buffer> } {
  let stdin: Writable | undefined;
  const output = new Promise<Buffer>((resolve, reject) => {
    const options = { encoding: "buffer", maxBuffer: MAX_OUTPUT } as const;
    const child = execFile("git", ["-C", dir, ...args], options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (error.code === "ENOENT") {
        return reject(new Error("This needs git, which is not on the PATH. Install it, or add it to the PATH."));
      }
      const cause = stderr.toString().trim() || error.message;
      reject(
        Object.assign(new Error(`git ${args[0] === "-c" ? args[2] : args[0]} failed: ${cause}`), {
          status: error.code,
          stdout: stdout.toString(),
        }),
      );
    });
    // If git exits early, its own message says more than a broken pipe does.
    stdin = child.stdin?.on("error", () => {});
  });
  return { stdin, output };
}
