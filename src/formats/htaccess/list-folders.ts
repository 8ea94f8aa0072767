// Sorts the files of a tree into the folders of the document root.
import { intern } from "../../cache.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import type { Tree, TreeEntry } from "../../model/tree.ts";
import { toBytes } from "../../text/bytes.ts";

export const HTACCESS = ".htaccess";

/** What a folder holds directly. */
export interface Listing {
  /** Its path in the repository, with a final slash unless empty. */
  readonly prefix: string;
  readonly parent?: string;
  readonly files: Map<string, TreeEntry>;
  /** Set where it is a link or a submodule, and so may hold anything. */
  link?: TreeEntry;
}

/**
 * The files below one top folder, or those directly in the root. A review lists the folders of only a few. Later routings
 * keep a group, so it does not hold on to the whole tree.
 */
export class FileGroup {
  /** The document root's path in the repository, with a final slash unless empty. */
  readonly #root: string;
  readonly files: string[] = [];
  /** One for each of `files`. */
  readonly entries: TreeEntry[] = [];
  #listings: ReadonlyMap<string, Listing> | undefined;

  constructor(root: string) {
    this.#root = root;
  }

  /** By URL path, and each after its parent. */
  get listings(): ReadonlyMap<string, Listing> {
    this.#listings ??= listFolders(this.#root, this);
    return this.#listings;
  }

  /** The `.htaccess` files, less one in the repository's root. */
  ruleFiles(): TreeEntry[] {
    return this.entries.filter((_, at) => this.files[at]?.endsWith("/.htaccess"));
  }

  /** Whether it has the same files in the same order. */
  isSameAs(other: FileGroup | undefined): boolean {
    if (this.files.length !== other?.files.length) return false;
    return this.files.every((file, at) => file === other.files[at] && sameEntry(this.entries[at], other.entries[at]));
  }
}

/** By the URL path of each top folder. The root's own files come first, under the empty path. */
export function groupFiles(tree: Tree, documentRoot: string): Map<string, FileGroup> {
  const root = documentRoot === "" ? "" : `${documentRoot}/`;
  const newGroup = (): FileGroup => new FileGroup(root);
  const groups = new Map([["", newGroup()]]);
  let last: { readonly prefix: string; readonly group: FileGroup } | undefined;
  // Here and elsewhere, `forEach` is several times faster than `for…of` while the code is still being interpreted.
  tree.forEach((entry, file) => {
    let group = last && file.startsWith(last.prefix) ? last.group : undefined;
    if (!group) {
      // The settings are never deployed, and may be a stand-in that the repository does not have.
      if (!file.startsWith(root) || file === SETTINGS_FILE) return;
      const slash = file.indexOf("/", root.length);
      const name = file.slice(root.length, slash < 0 ? undefined : slash);
      group = intern(groups, slash < 0 && isListedFile(name, entry) ? "" : toBytes(`/${name}`), newGroup);
      if (slash >= 0) last = { prefix: file.slice(0, slash + 1), group };
    }
    group.files.push(file);
    group.entries.push(entry);
  });
  return groups;
}

/** Any other entry is a link or a submodule, and stands for a folder. */
function isListedFile(name: string, { kind }: TreeEntry): boolean {
  return kind === "file" || name === HTACCESS;
}

function listFolders(root: string, { files, entries }: FileGroup): Map<string, Listing> {
  const listed = new Map<string, Listing>();
  function listingOf(prefix: string): Listing {
    const path = prefix === root ? "" : toBytes(`/${prefix.slice(root.length, -1)}`);
    const parent = path === "" ? undefined : path.slice(0, path.lastIndexOf("/"));
    return intern(listed, path, () => {
      if (parent) listingOf(prefix.slice(0, prefix.lastIndexOf("/", prefix.length - 2) + 1));
      return { prefix, parent, files: new Map(), link: undefined };
    });
  }
  // Only the root's group can be empty, and the root is always a folder.
  if (files.length === 0) listingOf(root);
  files.forEach((file, at) => {
    const entry = entries[at] as TreeEntry;
    const slash = file.lastIndexOf("/") + 1;
    const name = file.slice(slash);
    if (isListedFile(name, entry)) listingOf(file.slice(0, slash)).files.set(name, entry);
    else listingOf(`${file}/`).link = entry;
  });
  return listed;
}

/** A file whose content was not loaded reads differently from the same file with it. */
export function sameEntry(a: TreeEntry | undefined, b: TreeEntry | undefined): boolean {
  return a === b || (a?.id === b?.id && a?.kind === b?.kind && !a?.bytes === !b?.bytes);
}

export function sameListing(a: Listing, b: Listing | undefined): boolean {
  if (a.files.size !== b?.files.size || !sameEntry(a.link, b.link)) return false;
  for (const name of a.files.keys()) if (!sameEntry(a.files.get(name), b.files.get(name))) return false;
  return true;
}
