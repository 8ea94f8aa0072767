import { chmodSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { AnySiteFiles } from "./site-files.ts";

export interface WriteResult {
  /** The file system takes `obi` and `OBI` for one name, so it holds no links and matches folders in any case. */
  readonly ignoresCase: boolean;
}

export const IGNORES_CASE =
  "This file system ignores case, so folders have no links and match in any case. --target vhost is exact on any system.";

/** Writes into a new or empty folder. */
export function writeSite({ files, links }: AnySiteFiles, folder: string): WriteResult {
  writeReadable(files, folder, "wx");
  const ignoresCase = existsSync(join(folder, ".HTACCESS"));
  // A link differs from its folder only in case, so on such a file system the folder has that name already.
  if (!ignoresCase) for (const [path, name] of links) symlinkSync(name, join(folder, path));
  return { ignoresCase };
}

/** Apache's workers can read the files whatever the umask. With `wx` it throws where the disk takes two names for one. */
export function writeReadable(files: AnySiteFiles["files"], folder: string, flag: "w" | "wx"): void {
  const made = new Set<string>();
  function makeFolder(path: string): void {
    if (made.has(path)) return;
    if (path !== ".") makeFolder(dirname(path));
    mkdirSync(join(folder, path), { recursive: true });
    chmodSync(join(folder, path), 0o755);
    made.add(path);
  }

  makeFolder(".");
  for (const [path, content] of files) {
    makeFolder(dirname(path));
    writeFileSync(join(folder, path), content, { flag });
    chmodSync(join(folder, path), 0o644);
  }
}
