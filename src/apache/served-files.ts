// Which files of a hand-written repository reach a server. Every command that serves one goes through here.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Service } from "../formats/format.ts";
import { namesProgram } from "../formats/htaccess/allow-list.ts";
import { folderOf } from "../formats/htaccess/layout.ts";
import { loadService } from "../formats/load-service.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import type { TreeEntry } from "../model/tree.ts";
import { assertReleasable, brokenFileWarnings } from "../review/releasable.ts";
import { blobId } from "../sources/blob-id.ts";
import { folderTree } from "../sources/folder.ts";
import { blobs, ignoredPaths } from "../sources/git.ts";
import { gitTree } from "../sources/git-tree.ts";
import { withSettings } from "../sources/settings-file.ts";
import { visible } from "../text/quote.ts";
import { assertTargetFits, type BuildTarget, VHOST_FILE } from "./host-config.ts";
import { BUILD_LIST } from "./own-files.ts";
import type { SiteFiles } from "./site-files.ts";

/** A repository as a server gets it. */
export interface Served {
  /** Where the files are hand-written, its tree holds only the settings and what is served, all with their bytes. */
  readonly service: Service;
  readonly leftOut?: readonly LeftOut[];
}

/** A file of the document root that is not served, though its author may expect it to be. */
export interface LeftOut {
  readonly file: string;
  readonly reason: "a link or a submodule" | "a file that a server may run" | "a reserved name";
}

type ReadFiles = (files: readonly (readonly [string, TreeEntry])[]) => Promise<readonly Uint8Array[]>;

const NEVER_SERVED = /(?:^|\/)(?:\.git|\.github|\.\.?)(?:\/|$)/i;
/** A host reads `vhost.conf` as its own configuration. */
const RESERVED = [VHOST_FILE, BUILD_LIST];

/** The files as they lie in `dir`. Those that git ignores may be secrets, so none of them is served. */
export async function servedFolder(dir: string, settingsFile?: string, ignored?: ReadonlySet<string>): Promise<Served> {
  const service = loadService(withSettings(folderTree(dir, ignored), settingsFile));
  if (service.settings.handWritten && !ignored) {
    const paths = await ignoredPaths(dir);
    if ([...paths].some(Boolean)) return servedFolder(dir, settingsFile, paths);
  }
  return servedPart(service, async (files) => files.map(([file]) => readFileSync(join(dir, file))));
}

export async function servedCommit(dir: string, commit: string, settingsFile?: string): Promise<Served> {
  const service = loadService(withSettings(await gitTree(dir, commit), settingsFile));
  return servedPart(service, (files) =>
    blobs(
      dir,
      files.map(([, { id }]) => id),
    ),
  );
}

async function servedPart(service: Service, read: ReadFiles): Promise<Served> {
  // Faulty settings are refused later, and must not be judged anew on a part of the files.
  if (!service.settings.handWritten || service.faults.length > 0) return { service };
  const top = folderOf(service.settings, "");
  const tree = new Map<string, TreeEntry>();
  const leftOut: LeftOut[] = [];
  for (const [file, entry] of service.tree) {
    // The id of a stand-in is made plain, so that it equals the id of a stored release's copy.
    if (file === SETTINGS_FILE) tree.set(file, { ...entry, id: blobId(entry.bytes ?? new Uint8Array()) });
    else if (file.startsWith(top) && !NEVER_SERVED.test(file.slice(top.length))) {
      const reason = reasonToLeaveOut(file.slice(top.length), entry);
      if (reason) leftOut.push({ file, reason });
      else tree.set(file, entry);
    }
  }
  const unread = [...tree].filter(([, { bytes }]) => !bytes);
  const contents = await read(unread);
  for (const [index, [file, entry]] of unread.entries()) tree.set(file, { ...entry, bytes: contents[index] });
  return { service: loadService(tree), leftOut };
}

function reasonToLeaveOut(path: string, { kind }: TreeEntry): LeftOut["reason"] | undefined {
  if (kind !== "file") return "a link or a submodule";
  if (RESERVED.includes(path.split("/")[0]?.toLowerCase() ?? "")) return "a reserved name";
  return namesProgram(path) ? "a file that a server may run" : undefined;
}

/** The document root of a service that `servedFolder` or `servedCommit` gave. */
export function handWrittenSite({ tree, settings }: Service): SiteFiles<Uint8Array> {
  const top = folderOf(settings, "");
  const files = new Map<string, Uint8Array>();
  for (const file of [...tree.keys()].sort()) {
    if (file === SETTINGS_FILE) continue;
    const bytes = tree.get(file)?.bytes;
    if (!bytes || !file.startsWith(top)) throw new Error(`${visible(file)} was not read as a file to serve.`);
    files.set(file.slice(top.length), bytes);
  }
  return { files, links: new Map() };
}

/** Throws if the repository cannot be served with this target, and logs what will not work as its authors expect. */
export function assertServable(
  { service, leftOut = [] }: Served,
  target: BuildTarget,
  log: (line: string) => void,
): void {
  assertTargetFits(service.settings, target);
  assertReleasable(service);
  for (const { file, reason } of leftOut) log(`${visible(file)} is left out, since it is ${reason}.`);
  for (const warning of brokenFileWarnings(service)) log(warning);
}
