// Which files a branch has lost. Finding out takes a walk through its whole history, which can be longer than a review.
// So the result is kept, and a later run walks only the commits that are new.
import { resolve } from "node:path";
import { git } from "./git.ts";
import { LOG } from "./history.ts";
import { type CacheFile, cacheFile } from "./user-cache.ts";

/** Git lists all that was deleted faster than it looks for one name in a large folder. */
const DELETIONS = [
  ...["--first-parent", "-m", "--no-show-signature", "--format=", "-z", "--name-only", "--relative"],
  ...["--no-renames", "--diff-filter=D"],
];

/** `-m` shows a merge as the user's settings say, and most of the choices hide what it deleted. */
const WHOLE_MERGES = ["-c", "log.diffMerges=separate"];

const VERSION = 1;
const MAX_NAME_LENGTH = 200;

interface Walk {
  readonly version: typeof VERSION;
  readonly commit: string;
  /** The `keyOf` each file that the commit's line of history has deleted, and perhaps of some that other lines have. */
  readonly keys: readonly string[];
}

/** Those of the files that the history of a commit once held. `commit` is a full id. */
export async function deletedAmong(
  dir: string,
  commit: string,
  files: readonly string[],
  shallow: boolean = false,
): Promise<Set<string>> {
  if (files.length === 0) return new Set();
  const among = (keys: ReadonlySet<string>): Set<string> => new Set(files.filter((file) => keys.has(keyOf(file))));
  // The history of a shallow clone's commit can still grow.
  const cache = shallow ? undefined : cacheFor(dir);
  const known = readWalk(cache);
  const save = (keys: ReadonlySet<string>): void =>
    cache?.write(JSON.stringify({ version: VERSION, commit, keys: [...keys] } satisfies Walk));
  // This fails where the clone no longer has the known commit.
  const newer = known && (await deletedSince(dir, commit, known.commit).catch(() => undefined));
  if (known && newer) {
    const keys = new Set([...known.keys, ...newer]);
    // A name among them may have been deleted only later or elsewhere, which the whole walk then shows.
    if (among(keys).size === 0) {
      if (known.commit !== commit) save(keys);
      return new Set();
    }
  }
  const keys = new Set(await deletedIn(dir, [commit]));
  save(keys);
  return among(keys);
}

/** What `commit`'s line of history deleted after it parted from `known`'s. Undefined if they meet only through a merge. */
async function deletedSince(dir: string, commit: string, known: string): Promise<string[] | undefined> {
  if (commit === known) return [];
  const [listing, deleted] = await Promise.all([
    git(dir, ["rev-list", "--first-parent", "--parents", `${commit}...${known}`, "--"]),
    deletedIn(dir, [commit, `^${known}`]),
  ]);
  const parents = new Map(listing.split("\n").map((line) => line.split(" ", 2) as [string, string | undefined]));
  const firstShared = (tip: string | undefined): string | undefined => {
    let id = tip;
    while (id && parents.has(id)) id = parents.get(id);
    return id;
  };
  return firstShared(commit) === firstShared(known) ? deleted : undefined;
}

async function deletedIn(dir: string, revisions: readonly string[]): Promise<string[]> {
  return (await git(dir, [...WHOLE_MERGES, ...LOG, ...DELETIONS, ...revisions, "--"])).split("\0").map(keyOf);
}

/** Git gives the names from `dir`, so each folder has a cache of its own. */
function cacheFor(dir: string): CacheFile | undefined {
  const name = `deleted-${Buffer.from(resolve(dir)).toString("base64url")}`;
  return name.length > MAX_NAME_LENGTH ? undefined : cacheFile(name);
}

function readWalk(cache: CacheFile | undefined): Walk | undefined {
  try {
    const walk = JSON.parse(`${cache?.read()}`);
    return walk.version === VERSION && Array.isArray(walk.keys) ? walk : undefined;
  } catch {
    return undefined;
  }
}

/** A hand-written folder in another case had other PURLs. */
function keyOf(file: string): string {
  return file.endsWith("/.htaccess") ? file : file.toLowerCase();
}
