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
export declare const KIND_BY_MODE: Readonly<Record<string, TreeEntry["kind"]>>;
/** The folders above a file, outermost first, and the file. */
export declare function pathsTo(file: string): string[];
/** A tree from texts in memory. Its ids are the texts, so it compares only with trees made the same way. */
export declare function treeOf(files: Readonly<Record<string, string>>): Tree;
/** A copy of `tree` with one file replaced, or removed when `text` is undefined. */
export declare function withFile(tree: Tree, path: string, text: string | undefined): Tree;
/** A copy of `tree` in which these paths are as in `source`, and so are removed if it lacks them. */
export declare function withPathsFrom(tree: Tree, source: Tree, paths: Iterable<string>): Tree;
export declare function withEdits(tree: Tree, edits: Edits): Tree;
/** Those of the edits that would change the tree. */
export declare function editsOf(tree: Tree, edits: Edits): Edits;
/** The paths that were added, removed or edited. A rename is both of its paths. */
export declare function changedPaths(base: Tree, head: Tree): string[];
/** Also true where neither tree has it. */
export declare function sameFile(a: Tree, b: Tree, path: string): boolean;
