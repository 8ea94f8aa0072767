import { type Tree } from "../model/tree.ts";
/** A walk through history reads each tree only while it is near, and filling git's default cache of 96 MB slows it. */
export declare const LOG: readonly string[];
export declare const DEEPEN = "Run `git fetch --unshallow`, or set `fetch-depth: 0` for actions/checkout.";
/** Runs git in `dir`, with no shell, and gives its trimmed output. */
export declare function git(dir: string, args: readonly string[]): Promise<string>;
/** The full id of the commit that a revision names. */
export declare function commitOf(dir: string, revision: string): Promise<string>;
/** Also says whether the clone is shallow, which then takes no process of its own. */
export declare function lookUpCommit(dir: string, revision: string): Promise<{
    id: string;
    shallow: boolean;
}>;
export interface Commits {
    readonly base: string;
    readonly head: string;
    readonly shallow: boolean;
    /** True only if the base is a parent of the head. */
    readonly isChild: boolean;
}
/** As `lookUpCommit` for both, and in one process where their names allow it. */
export declare function lookUpCommits(dir: string, base: string, head: string): Promise<Commits>;
/** Whether the clone lacks the older part of its history. */
export declare function isShallow(dir: string): Promise<boolean>;
/** The files of `dir` at a revision, from git's objects. Contents that `known` holds already are not fetched again. */
export declare function gitTree(dir: string, revision: string, known?: Tree): Promise<Tree>;
/**
 * As `gitTree` for both sides of a change, which share the entries of unchanged files. A review reads the READMEs in
 * and above the folders that change. The others are nearly half of a hand-written repository, so they wait until asked for.
 * `onNewFolder` is called as soon as it is seen that the head has more `.htaccess` files than the base.
 */
export declare function gitChange(dir: string, from: string, to: string, onNewFolder?: () => void): Promise<{
    base: Tree;
    head: Tree;
}>;
/** What git ignores below `dir`, in the form that `folderTree` takes. Empty outside a repository. */
export declare function ignoredPaths(dir: string): Promise<Set<string>>;
/** The paths below `dir` that git tracks, or that the commit has, and whose files git finds to differ from the commit. */
export declare function differingPaths(dir: string, commit: string): Promise<Set<string>>;
/** The contents of these blobs, in order. */
export declare function blobs(dir: string, ids: readonly string[]): Promise<Uint8Array[]>;
