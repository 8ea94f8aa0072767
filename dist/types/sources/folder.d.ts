import type { Tree } from "../model/tree.ts";
/** What Node's `Dirent` and `Stats` share. The library's types must do without Node's. */
interface FileType {
    isFile(): boolean;
    isDirectory(): boolean;
    isSymbolicLink(): boolean;
}
/**
 * The files in a folder, leaving out the paths in `ignored` (a folder's ends in `/`). Links are never followed. A file
 * that `known` holds with the same content is the same entry.
 */
export declare function folderTree(dir: string, ignored?: ReadonlySet<string>, known?: Tree): Tree;
/** As `folderTree`, for one file or folder of `dir`. Empty if there is none. */
export declare function entriesAt(dir: string, start: string, ignored?: ReadonlySet<string>, known?: Tree): Tree;
/** Undefined where nothing has that path, as when a file or a link has taken the place of one of its folders. */
export declare function statAt(dir: string, path: string): FileType | undefined;
/** Whether a path lies in a folder that is never part of a tree. */
export declare function isSkipped(path: string): boolean;
export {};
