// Who changed which project file, from git.

import type { Service } from "../formats/format.ts";
import { git, isShallow } from "../sources/git.ts";
import { folderName } from "../text/quote.ts";

/** One way in which someone signs a commit. */
export interface Signature {
  readonly name: string;
  readonly email: string;
}

export interface Commit {
  readonly date: string;
  /** As `.mailmap` has it, then as it was signed. */
  readonly author: readonly [Signature, Signature];
  /** Today's project files that it changed, under whatever name they had then. */
  readonly files: readonly string[];
  /** Those of them that it added. */
  readonly created: readonly string[];
  /** All that it changed in the config folder, files that are gone included. */
  readonly breadth: number;
}

export interface History {
  /** Newest first. */
  readonly commits: readonly Commit[];
  /** Why it may not tell the whole story. */
  readonly gap?: string;
}

// Each flag that a user's git configuration could change is spelled out. Project files are so alike that git's usual
// 50% would take a new project for the renaming of one that the same commit deletes.
const LOG = [
  ...["log", "--no-merges", "--date-order", "--root", "--relative", "--no-show-signature", "--encoding=UTF-8"],
  ...["-z", "--name-status", "--find-renames=90%", "--format=%x00%x01%as%x00%aN%x00%aE%x00%an%x00%ae"],
];

export async function historyOf(dir: string, { settings, namespaces }: Service): Promise<History> {
  const head = await git(dir, ["rev-parse", "--verify", "HEAD"]).catch((error: Error) => error);
  if (head instanceof Error) {
    return { commits: [], gap: `There is no git history that can be read in ${folderName(dir)}. ${head.message}` };
  }
  // Hand-written files are followed everywhere, since the namespaces may once have had another document root.
  const paths = settings.handWritten ? ":(glob)**/.htaccess" : `${settings.configFolder}/`;
  const log = await git(dir, [...LOG, "--", paths]);
  // From each name that a file had at this point of the walk to the name that it has today.
  const namesToday = new Map(namespaces.map(({ file }) => [file, file]));
  const commits = log
    .split("\0\x01")
    .slice(1)
    .map((record) => commitOf(record.split("\0"), namesToday));
  if (!(await isShallow(dir))) return { commits };
  // The commit at which a shallow clone is cut seems to add every file.
  const gap = "The clone is shallow, so most of the history is missing. Run git fetch --unshallow.";
  return { commits: commits.slice(0, -1), gap };
}

function commitOf(fields: readonly string[], namesToday: Map<string, string>): Commit {
  const [date = "", name = "", email = "", signedName = "", signedEmail = "", ...changes] = fields;
  const files: string[] = [];
  const created: string[] = [];
  let breadth = 0;
  for (; changes.length >= 2; breadth++) {
    const status = changes.shift()?.trim().charAt(0);
    const former = status === "R" ? changes.shift() : undefined;
    const path = changes.shift() ?? "";
    const nameToday = namesToday.get(path);
    // What came before a deletion was another project of the same name.
    if (status === "D" || status === "R") namesToday.delete(path);
    if (nameToday === undefined || status === "D") continue;
    if (former !== undefined) namesToday.set(former, nameToday);
    files.push(nameToday);
    if (status === "A") created.push(nameToday);
  }
  const author = [
    { name, email },
    { name: signedName, email: signedEmail },
  ] as const;
  return { date, author, files, created, breadth };
}
