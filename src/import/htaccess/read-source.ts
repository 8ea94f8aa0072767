// Reads a document root into a tree that is safe to give to Apache, and lists the namespaces in it.
import { readFileSync, readlinkSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { InputError } from "../../errors.ts";
import { HTACCESS } from "../../formats/htaccess/list-folders.ts";
import { LIMITS } from "../../limits.ts";
import { ancestorsOf } from "../../model/namespace.ts";
import type { Tree, TreeEntry } from "../../model/tree.ts";
import { folderTree } from "../../sources/folder.ts";
import { parentPath } from "../../text/path.ts";
import { quoteValue } from "../../text/quote.ts";
import { type Loaded, loadFile, refusedFile } from "./load-file.ts";

export interface SourceFolder extends Partial<Loaded> {
  /** Its path with no slash at either end; empty for the root. */
  readonly name: string;
  readonly readme?: string;
  /** For a link, or a folder below one: the name of the folder that it is a copy of. */
  readonly copyOf?: string;
  /** The name of a link to it that differs only in case. */
  readonly alias?: string;
}

export interface Source {
  /** Each `.htaccess` as it is loaded. Other files are there by name only. */
  readonly tree: Tree;
  /** The folders with an `.htaccess`, and those on the way to one. */
  readonly namespaces: ReadonlyMap<string, SourceFolder>;
}

const README = /^readme(?:\.\w+)?$/i;

/** No link is followed. One that names a folder beside it stands for a copy of what was read there. */
export function readSource(dir: string): Source {
  if (statSync(dir, { throwIfNoEntry: false })?.isFile())
    throw new Error(`${dir} is not a folder. Extract an archive first, and name the folder that holds the namespaces.`);
  const [root, entries] = documentRoot(dir);
  const tree = new Map<string, TreeEntry>();
  const folders = new Map<string, SourceFolder>();
  const readmes = new Map<string, string>();
  const links: string[] = [];
  for (const [path, { kind, id, bytes }] of entries) {
    const [name, file] = [parentPath(path), posix.basename(path)];
    if (file === HTACCESS) {
      const unread = kind === "file" ? `It is larger than ${LIMITS.fileBytes} bytes.` : "It is a symbolic link.";
      const loaded = bytes ? loadFile(path, bytes) : refusedFile(unread);
      folders.set(name, { name, ...loaded });
      tree.set(path, { kind: "file", id, bytes: Buffer.from(loaded.text) });
    } else if (kind === "file") {
      tree.set(path, { kind, id });
      if (README.test(file) && !readmes.has(name) && statSync(join(root, path)).size <= LIMITS.fileBytes)
        readmes.set(name, readFileSync(join(root, path), "utf8"));
    } else if (!README.test(file)) links.push(path);
  }
  if (folders.size === 0) throw new InputError(`There is no ${HTACCESS} file in ${dir} or below it.`);

  const [files, originals] = [[...tree], [...folders.values()]];
  for (const link of links) {
    const destination = readlinkSync(join(root, link));
    const original = `${link.replace(/[^/]*$/, "")}${posix.normalize(destination).replace(/\/$/, "")}`;
    const copied = files.filter(([path]) => path.startsWith(`${original}/`));
    for (const [path, entry] of copied) tree.set(link + path.slice(original.length), entry);
    for (const folder of originals.filter(({ name }) => `${name}/`.startsWith(`${original}/`))) {
      const name = link + folder.name.slice(original.length);
      folders.set(name, { ...folder, name, copyOf: folder.name });
    }
    const why = `It is a symbolic link to ${quoteValue(destination)}, which is no folder beside it, so it is not followed.`;
    if (copied.length === 0) folders.set(link, { name: link, ...refusedFile(why) });
  }
  foldAliases(folders);
  for (const name of [...folders.keys()].flatMap(ancestorsOf)) if (!folders.has(name)) folders.set(name, { name });
  const sorted = [...folders].sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    tree,
    namespaces: new Map(sorted.map(([name, each]) => [name, { ...each, readme: readmes.get(each.copyOf ?? name) }])),
  };
}

/** An archive of a document root unpacks to a folder with no other folder in it than `www`. */
function documentRoot(dir: string): [root: string, entries: [string, TreeEntry][]] {
  const all = [...folderTree(dir, new Set([".github/"]))].sort(([a], [b]) => (a < b ? -1 : 1));
  const inside = all.filter(([path]) => path.includes("/") || path === HTACCESS);
  if (inside.length === 0 || !inside.every(([path]) => path.startsWith("www/"))) return [dir, all];
  return [join(dir, "www"), inside.map(([path, entry]) => [path.slice("www/".length), entry])];
}

/** A second name comes with `naming.lowercase`, which holds for the whole repository or not at all. */
function foldAliases(folders: Map<string, SourceFolder>): void {
  const capitalised = [...folders.values()].filter(({ name }) => name !== name.toLowerCase());
  if (!capitalised.every(({ name, copyOf }) => name.toLowerCase() === copyOf)) return;
  for (const { name, copyOf = "" } of capitalised) {
    folders.delete(name);
    folders.set(copyOf, { ...folders.get(copyOf), name: copyOf, alias: name });
  }
}
