import { type Tree } from "../config/tree.ts";
/** Runs git in `dir`, with no shell, and gives its trimmed output. */
export declare function git(dir: string, args: readonly string[]): Promise<string>;
/** The full id of the commit that a revision names. */
export declare function commitOf(dir: string, revision: string): Promise<string>;
/** The files of `dir` at a revision, from git's objects. Contents that `known` holds already are not fetched again. */
export declare function gitTree(dir: string, revision: string, known?: Tree): Promise<Tree>;
/** What git ignores below `dir`, in the form that `folderTree` takes. Empty outside a repository. */
export declare function ignoredPaths(dir: string): Promise<Set<string>>;
