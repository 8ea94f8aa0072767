// What the history of a clone says about who made a folder.
import type { FolderEdit, FolderHistory } from "../review/ownership/people.ts";
import { git } from "./git.ts";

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
  // The walk ends where the folder was made. Going on to the first commit would take longer than the review.
  const walk = [...LOG, ...EDITS, "--remove-empty", commit, "--", ...pathspecs];
  const edits = (await git(dir, walk)).split("\n").filter(Boolean).map(editOf);
  const [last, made] = [edits[0], edits.at(-1)];
  return last && made ? { made, last } : undefined;
}

function editOf(record: string): FolderEdit {
  const [date = "", name = "", email = ""] = record.split("\0");
  return { date, name, login: accountOf({ email })?.login };
}
