import { type Edits, type Tree } from "../model/tree.ts";
/** The files of `dir` at a revision. Contents that `known` holds already are not fetched again. */
export declare function gitTree(dir: string, revision: string, known?: Tree): Promise<Tree>;
/** As `gitTree`, with no file's content. */
export declare function listedTree(dir: string, revision: string): Promise<Tree>;
/**
 * As `gitTree` for both sides of a change, which share the entries of unchanged files. Of a hand-written repository it
 * fetches the namespaces that change, and those that may rewrite into others. The rest wait until they are asked for.
 * The head is `to` with any `edits`.
 */
export declare function gitChange(dir: string, from: string, to: string, edits?: Edits | Promise<Edits>): Promise<{
    base: Tree;
    head: Tree;
}>;
