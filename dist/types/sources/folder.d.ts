import { type Tree } from "../config/tree.ts";
/** The files in a folder, leaving out the paths in `ignored` (a folder's ends in `/`). Links are never followed. */
export declare function folderTree(dir: string, ignored?: ReadonlySet<string>): Tree;
