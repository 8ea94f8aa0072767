/** One state of a repository: every file by its path, with `/` as the separator. Plain data, so it can cross to a worker. */
export type Tree = ReadonlyMap<string, TreeEntry>;

export interface TreeEntry {
  readonly kind: "file" | "symlink" | "submodule";
  /** Equal ids mean equal content. Folders, git and GitHub all use git's blob id, so their trees compare. */
  readonly id: string;
  /** Known only of trees from GitHub, where a change of mode alone must not ride along on a merge. */
  readonly executable?: boolean;
  /** Present for the regular files that a format may need to read. */
  readonly bytes?: Uint8Array;
  /** Set where the source has searched an `.htaccess` for `MAY_LEAVE` in vain, so that its bytes need not be fetched for that. */
  readonly staysInFolder?: boolean;
}

/** New entries by path, and `undefined` for a file that is removed. */
export type Edits = ReadonlyMap<string, TreeEntry | undefined>;

/** The modes with which git lists what is not a regular file. */
export const KIND_BY_MODE: Readonly<Record<string, TreeEntry["kind"]>> = { "120000": "symlink", "160000": "submodule" };

/** The folders above a file, outermost first, and the file. */
export function pathsTo(file: string): string[] {
  return [...Array.from(file.matchAll(/\//g), ({ index }) => file.slice(0, index)), file];
}

/** A tree from texts in memory. Its ids are the texts, so it compares only with trees made the same way. */
export function treeOf(files: Readonly<Record<string, string>>): Tree {
  return new Map(Object.entries(files).map(([path, text]) => [path, entryOf(text)]));
}

/** A copy of `tree` with one file replaced, or removed when `text` is undefined. */
export function withFile(tree: Tree, path: string, text: string | undefined): Tree {
  return withEdits(tree, new Map([[path, text === undefined ? undefined : entryOf(text)]]));
}

/** A copy of `tree` in which these paths are as in `source`, and so are removed if it lacks them. */
export function withPathsFrom(tree: Tree, source: Tree, paths: Iterable<string>): Tree {
  return withEdits(tree, new Map(Array.from(paths, (path) => [path, source.get(path)])));
}

export function withEdits(tree: Tree, edits: Edits): Tree {
  const copy = new Map(tree);
  for (const [path, entry] of edits) {
    if (entry) copy.set(path, entry);
    else copy.delete(path);
  }
  return copy;
}

/** Those of the edits that would change the tree. */
export function editsOf(tree: Tree, edits: Edits): Edits {
  return new Map([...edits].filter(([path, entry]) => !sameContent(entry, tree.get(path))));
}

/** The paths that were added, removed or edited. A rename is both of its paths. */
export function changedPaths(base: Tree, head: Tree): string[] {
  const paths: string[] = [];
  head.forEach((entry, path) => {
    if (entry !== base.get(path) && !sameFile(base, head, path)) paths.push(path);
  });
  for (const path of base.keys()) if (!head.has(path)) paths.push(path);
  return paths.sort();
}

/** Also true where neither tree has it. */
export function sameFile(a: Tree, b: Tree, path: string): boolean {
  return sameContent(a.get(path), b.get(path));
}

function sameContent(first: TreeEntry | undefined, second: TreeEntry | undefined): boolean {
  return first?.id === second?.id && first?.kind === second?.kind && !first?.executable === !second?.executable;
}

function entryOf(text: string): TreeEntry {
  return { kind: "file", id: `text:${text}`, bytes: new TextEncoder().encode(text) };
}
