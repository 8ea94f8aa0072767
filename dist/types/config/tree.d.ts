/** One state of a repository: every file by its path, with `/` as the separator. Plain data, so it can cross to a worker. */
export type Tree = ReadonlyMap<string, TreeEntry>;
export interface TreeEntry {
    readonly kind: "file" | "symlink" | "submodule";
    /** Equal ids mean equal content. Folders, git and GitHub all use git's blob id, so their trees compare. */
    readonly id: string;
    /** Known only of trees from GitHub, where a change of mode alone must not ride along on a merge. */
    readonly executable?: boolean;
    /** Present for the regular files that `isReadable` names, unless they exceed `LIMITS.fileBytes`. */
    readonly bytes?: Uint8Array;
}
/** Whether a source must load this file's content: settings, owners, and whatever might be meant as a project file. */
export declare function isReadable(path: string): boolean;
/** A tree from texts in memory. Its ids are the texts, so it compares only with trees made the same way. */
export declare function treeOf(files: Readonly<Record<string, string>>): Tree;
/** A copy of `tree` with one file replaced, or removed when `text` is undefined. */
export declare function withFile(tree: Tree, path: string, text: string | undefined): Tree;
/** The paths that were added, removed or edited. A rename is both of its paths. */
export declare function changedPaths(base: Tree, head: Tree): string[];
/** Also true where neither tree has it. */
export declare function sameFile(a: Tree, b: Tree, path: string): boolean;
