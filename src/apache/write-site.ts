import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { SiteFiles } from "./site-files.ts";

export interface Written {
  /** The file system takes `obi` and `OBI` for one name, so it holds no links and matches folders in any case. */
  readonly ignoresCase: boolean;
}

export const IGNORES_CASE =
  "This file system ignores case, so folders have no links and match in any case. --target vhost is exact on any system.";

/** Writes into a new or empty folder, readable by Apache's workers whatever the umask. */
export function writeSite({ files, links }: SiteFiles, folder: string): Written {
  const made = new Set<string>();
  function makeFolder(path: string): void {
    if (made.has(path)) return;
    if (path !== ".") makeFolder(dirname(path));
    mkdirSync(join(folder, path), { recursive: true });
    chmodSync(join(folder, path), 0o755);
    made.add(path);
  }

  for (const [path, text] of files) {
    makeFolder(dirname(path));
    writeFileSync(join(folder, path), text, { flag: "wx" });
    chmodSync(join(folder, path), 0o644);
  }
  const linked = [...links].map(([path, name]) => link(name, join(folder, path)));
  return { ignoresCase: linked.includes(false) };
}

/** A link differs from its folder only in case, so where its name is taken, that folder answers to it already. */
function link(name: string, path: string): boolean {
  try {
    symlinkSync(name, path);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}
