// What the history of a clone says about names that were used before, and about who made a folder.
import { intern } from "../cache.ts";
import type { FolderEdit, FolderHistory } from "../review/ownership/people.ts";
import { git, isShallow, LOG } from "./git.ts";

export interface Account {
  readonly login: string;
  readonly id?: number;
}

const NO_REPLY = /^(?:(\d{1,15})\+)?([a-z\d][\w-]*)@users\.noreply\.github\.com$/i;

// A commit that only moves the folder under the document root neither made it nor changed it.
const EDITS = [
  ...["--no-merges", "--no-show-signature", "--encoding=UTF-8", "--no-patch", "--no-follow"],
  ...["--find-renames=100%", "--diff-filter=AMDT", "--format=%as%x00%aN%x00%aE"],
];

const DELETIONS = [
  ...["--first-parent", "-m", "--no-show-signature", "--format=", "-z", "--name-only", "--relative"],
  ...["--no-renames", "--diff-filter=D"],
];

/** Only a no-reply address of GitHub's gives an account. */
export function accountOf({ email }: { readonly email: string }): Account | undefined {
  const [, id, login] = NO_REPLY.exec(email.trim()) ?? [];
  return login === undefined ? undefined : { login, id: id === undefined ? undefined : Number(id) };
}

/** Who made a folder and who last changed it, under any of its paths. Undefined where the clone cannot tell. */
export async function folderHistory(
  dir: string,
  commit: string,
  paths: readonly string[],
): Promise<FolderHistory | undefined> {
  const pathspecs = paths.map((path) => `:(literal)${path}`);
  // The walk ends where the folder was made. Going on to the first commit would take longer than the review.
  const walk = [...LOG, ...EDITS, "--remove-empty", commit, "--", ...pathspecs];
  const [log, shallow] = await Promise.all([git(dir, walk), isShallow(dir)]);
  const edits = log.split("\n").filter(Boolean).map(editOf);
  const [last, made] = [edits[0], edits.at(-1)];
  return last && made && !shallow ? { made, last } : undefined;
}

function editOf(record: string): FolderEdit {
  const [date = "", name = "", email = ""] = record.split("\0");
  return { date, name, login: accountOf({ email })?.login };
}

const walks = new Map<string, Promise<ReadonlySet<string>>>();

/** Which of these files the history of a commit once held. */
export async function formerFiles(dir: string, commit: string, files: readonly string[]): Promise<Set<string>> {
  const deleted = files.length > 0 ? await deletedFiles(dir, commit) : new Set<string>();
  return new Set(files.filter((file) => deleted.has(keyOf(file))));
}

/** The walk for a new hand-written namespace takes as long as its review, so it starts before the files are read. */
export function prefetchFormerFiles(dir: string, commit: string): void {
  // A failure is reported to whoever then asks.
  deletedFiles(dir, commit).catch(() => {});
}

/** All that the branch itself has lost. Git lists that faster than it looks for one name in a large folder. */
function deletedFiles(dir: string, commit: string): Promise<ReadonlySet<string>> {
  return intern(walks, `${commit} ${dir}`, async () => {
    const names = await git(dir, [...LOG, ...DELETIONS, commit, "--"]);
    return new Set(names.split("\0").map(keyOf));
  });
}

/** A hand-written folder in another case had other PURLs. */
function keyOf(file: string): string {
  return file.endsWith("/.htaccess") ? file : file.toLowerCase();
}
