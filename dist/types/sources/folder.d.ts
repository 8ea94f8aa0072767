import type { Tree } from "../model/tree.ts";
/**
 * The files in a folder, leaving out the paths in `ignored` (a folder's ends in `/`). Links are never followed. A file
 * that `known` holds with the same content is the same entry.
 */
export declare function folderTree(dir: string, ignored?: ReadonlySet<string>, known?: Tree): Tree;
