import { lstatSync, readdirSync, readFileSync, readlinkSync, statSync } from "node:fs";
import { mustLoad } from "../formats/file-names.ts";
import type { Tree, TreeEntry } from "../model/tree.ts";
import { blobId } from "./blob-id.ts";

const SKIPPED = new Set([".git", "node_modules"]);

/** What Node's `Dirent` and `Stats` share. The library's types must do without Node's. */
interface FileType {
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

/**
 * The files in a folder, leaving out the paths in `ignored` (a folder's ends in `/`). Links are never followed. A file
 * that `known` holds with the same content is the same entry.
 */
export function folderTree(dir: string, ignored: ReadonlySet<string> = new Set(), known?: Tree): Tree {
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${dir} is not a folder.`);
  return entriesAt(dir, "", ignored, known);
}

/** As `folderTree`, for one file or folder of `dir`. Empty if there is none. */
export function entriesAt(dir: string, start: string, ignored: ReadonlySet<string> = new Set(), known?: Tree): Tree {
  const tree = new Map<string, TreeEntry>();
  const walk = (prefix: string): void => {
    for (const item of readdirSync(`${dir}/${prefix}`, { withFileTypes: true })) {
      const path = prefix + item.name;
      if (!SKIPPED.has(item.name) && !ignored.has(path) && !ignored.has(`${path}/`)) add(path, item);
    }
  };
  const add = (path: string, item: FileType | undefined): void => {
    if (item?.isDirectory()) walk(`${path}/`);
    else if (item?.isFile()) tree.set(path, fileEntry(dir, path, known?.get(path)));
    else if (item?.isSymbolicLink())
      tree.set(path, { kind: "symlink", id: blobId(readlinkSync(`${dir}/${path}`, "buffer")) });
  };
  if (start === "") walk("");
  else add(start, statAt(dir, start));
  return tree;
}

/** Undefined where nothing has that path, as when a file or a link has taken the place of one of its folders. */
export function statAt(dir: string, path: string): FileType | undefined {
  const slash = path.lastIndexOf("/");
  if (slash >= 0 && !statAt(dir, path.slice(0, slash))?.isDirectory()) return undefined;
  return lstatSync(`${dir}/${path}`, { throwIfNoEntry: false });
}

/** Whether a path lies in a folder that is never part of a tree. */
export function isSkipped(path: string): boolean {
  return path.split("/").some((name) => SKIPPED.has(name));
}

function fileEntry(dir: string, path: string, known: TreeEntry | undefined): TreeEntry {
  const bytes = readFileSync(`${dir}/${path}`);
  if (known?.bytes && bytes.equals(known.bytes)) return known;
  return { kind: "file", id: blobId(bytes), bytes: mustLoad(path, bytes.length) ? bytes : undefined };
}
