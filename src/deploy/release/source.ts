import { type Served, servedCommit, servedFolder } from "../../apache/served-files.ts";
import type { Service } from "../../formats/format.ts";
import { FALLBACK_FILE } from "../../formats/yaml/layout.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import { git, ignoredPaths } from "../../sources/git.ts";
import { type Commit, commitAt } from "./commit.ts";

/** What a release is built from. */
export interface ReleaseSource extends Served {
  readonly dir: string;
  /** Absent where git knows nothing of the folder. */
  readonly commit?: Commit;
}

/** The files as they lie in `dir`, committed or not. */
export async function folderSource(dir: string, settingsFile?: string): Promise<ReleaseSource> {
  const served = await servedFolder(dir, settingsFile, await ignoredPaths(dir));
  const tracked = await git(dir, ["ls-tree", "--name-only", "HEAD"]).catch(() => "");
  if (tracked === "") return { dir, ...served };
  const { handWritten, configFolder } = served.service.settings;
  const inputs = [SETTINGS_FILE, ...(handWritten ? [handWritten.documentRoot || "."] : [FALLBACK_FILE, configFolder])];
  const changes = await git(dir, ["--no-optional-locks", "status", "--porcelain", "-unormal", "--", ...inputs]);
  return { dir, ...served, commit: { ...(await commitAt(dir, "HEAD")), modified: changes !== "" } };
}

export async function commitSource(dir: string, commit: Commit, settingsFile?: string): Promise<ReleaseSource> {
  return { dir, ...(await servedCommit(dir, commit.id, settingsFile)), commit };
}

/** The files that hold the rules and the settings, from which a stored release is read again. */
export function inputsOf({ tree, namespaces }: Service): Map<string, Uint8Array> {
  const paths = [SETTINGS_FILE, FALLBACK_FILE, ...namespaces.map(({ file }) => file)].sort();
  return new Map(
    paths.flatMap((path) => {
      const bytes = tree.get(path)?.bytes;
      return bytes ? [[path, bytes]] : [];
    }),
  );
}
