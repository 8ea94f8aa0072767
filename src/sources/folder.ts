import { readdirSync, readFileSync, readlinkSync, statSync } from "node:fs";
import { mustLoad } from "../formats/file-names.ts";
import type { Tree, TreeEntry } from "../model/tree.ts";
import { blobId } from "./blob-id.ts";

const SKIPPED = new Set([".git", "node_modules"]);

/**
 * The files in a folder, leaving out the paths in `ignored` (a folder's ends in `/`). Links are never followed. A file
 * that `known` holds with the same content is the same entry.
 */
export function folderTree(dir: string, ignored: ReadonlySet<string> = new Set(), known?: Tree): Tree {
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${dir} is not a folder.`);
  const tree = new Map<string, TreeEntry>();
  const walk = (prefix: string): void => {
    for (const item of readdirSync(`${dir}/${prefix}`, { withFileTypes: true })) {
      const path = prefix + item.name;
      if (SKIPPED.has(item.name) || ignored.has(path) || ignored.has(`${path}/`)) continue;
      if (item.isDirectory()) walk(`${path}/`);
      else if (item.isFile()) tree.set(path, fileEntry(dir, path, known?.get(path)));
      else if (item.isSymbolicLink())
        tree.set(path, { kind: "symlink", id: blobId(readlinkSync(`${dir}/${path}`, "buffer")) });
    }
  };
  walk("");
  return tree;
}

function fileEntry(dir: string, path: string, known: TreeEntry | undefined): TreeEntry {
  const bytes = readFileSync(`${dir}/${path}`);
  if (known?.bytes && bytes.equals(known.bytes)) return known;
  return { kind: "file", id: blobId(bytes), bytes: mustLoad(path, bytes.length) ? bytes : undefined };
}
