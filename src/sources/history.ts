// What the history of a clone says about who made a folder.
import type { FolderEdit, FolderHistory } from "../review/ownership/people.ts";
import { git, gitBytes } from "./git.ts";

export interface Account {
  readonly login: string;
  readonly id?: number;
}

const NO_REPLY = /^(?:(\d{1,15})\+)?([a-z\d][\w-]*)@users\.noreply\.github\.com$/i;

/** A walk through history reads each tree only while it is near, and filling git's default cache of 96 MB slows it. */
export const LOG: readonly string[] = ["-c", "core.deltaBaseCacheLimit=8m", "log"];

// A commit that only moves the folder under the document root neither made it nor changed it.
const EDITS = [
  ...["--no-merges", "--no-show-signature", "--encoding=UTF-8", "--no-patch", "--no-follow"],
  ...["--find-renames=100%", "--diff-filter=AMDT", "--format=%as%x00%aN%x00%aE"],
];

/** The ancestors in which a folder is looked for lie from 100 to about 25,000 commits back. */
const FIRST_LEAP = 100;
const LEAP_GROWTH = 1.15;
const LEAPS = 40;

/** Only a no-reply address of GitHub's gives an account. */
export function accountOf({ email }: { readonly email: string }): Account | undefined {
  const [, id, login] = NO_REPLY.exec(email.trim()) ?? [];
  return login === undefined ? undefined : { login, id: id === undefined ? undefined : Number(id) };
}

/** Who made a folder and who last changed it, under any of its paths. The clone must have its whole history. */
export async function folderHistory(
  dir: string,
  commit: string,
  paths: readonly string[],
): Promise<FolderHistory | undefined> {
  const pathspecs = paths.map((path) => `:(literal)${path}`);
  const editsFrom = async (...start: string[]): Promise<FolderEdit[]> => {
    // The walk ends where the folder was made. Going on to the first commit would take longer than the review.
    const walk = [...LOG, ...EDITS, "--remove-empty", ...start, "--", ...pathspecs];
    return (await git(dir, walk)).split("\n").filter(Boolean).map(editOf);
  };
  const [[last], oldest] = await Promise.all([
    editsFrom("--max-count=1", commit),
    earlyCommitWith(dir, commit, paths).then(editsFrom),
  ]);
  const made = oldest.at(-1);
  return last && made ? { made, last } : undefined;
}

/** Walking back to where an old folder was made takes longer than a review, so this leaps over most of the way. */
async function earlyCommitWith(dir: string, commit: string, paths: readonly string[]): Promise<string> {
  if (paths.some((path) => /[\r\n]/.test(path))) return commit;
  const ancestors = Array.from({ length: LEAPS }, (_, n) => `${commit}~${Math.round(FIRST_LEAP * LEAP_GROWTH ** n)}`);
  const names = ancestors.flatMap((ancestor) => [ancestor, ...paths.map((path) => `${ancestor}:./${path}`)]);
  // A bare repository refuses relative paths, and is walked all the way.
  const output = await gitBytes(dir, ["cat-file", "--batch-check"], { input: `${names.join("\n")}\n` }).catch(() => "");
  const lines = `${output}`.split("\n");
  let early = commit;
  while (lines.length > paths.length) {
    const [ancestor = "", ...folders] = lines.splice(0, 1 + paths.length);
    if (!folders.some((line) => /^\w+ tree \d+$/.test(line))) break;
    early = ancestor.replace(/ .*/, "");
  }
  return early;
}

function editOf(record: string): FolderEdit {
  const [date = "", name = "", email = ""] = record.split("\0");
  return { date, name, login: accountOf({ email })?.login };
}
