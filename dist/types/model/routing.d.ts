import type { Directives } from "./directives.ts";
import type { Rule } from "./rule.ts";
/** A request tries the rules of the deepest folder it maps to, then those of each parent. The first that applies answers. */
export interface Routing {
    /** By path. Holds the root, and every parent of a folder it holds. */
    readonly folders: ReadonlyMap<string, Folder>;
    /** Present where `folders` are made on first use: the same folders, by `topFolderOf` their paths. */
    readonly subtrees?: ReadonlyMap<string, Subtree>;
    /** From a link's path to its folder's. */
    readonly aliases: ReadonlyMap<string, string>;
    /** Scheme and host of the service, for targets that start with `/`. */
    readonly origin: string;
}
/** A top folder with all below it, or the root by itself. A later routing shares those in which nothing has changed. */
export interface Subtree<Member extends Folder = Folder> {
    /** By path, and each after its parent. */
    readonly folders: ReadonlyMap<string, Member>;
}
/** A folder of the document root. */
export interface Folder {
    /** Its URL path with no final slash; empty for the root. */
    readonly path: string;
    /** The path of a link to it, such as `/obo/OBI`. */
    readonly alias?: string;
    readonly rules: readonly Rule[];
    /**
     * Present where the files are written by hand. `resolve` runs these, and `rules` is compiled from them: a complete
     * list, which leaves no request to a parent's. Both are worked out on first use.
     */
    readonly directives?: Directives;
    /** Answers in and below it carry `Access-Control-Allow-Origin: *`. */
    readonly cors: boolean;
}
/** The folders whose rules a decoded path tries, deepest first. Folder names are case-sensitive. */
export declare function foldersFor(routing: Routing, path: string): Folder[];
/** The folders in and below these top folders. */
export declare function foldersUnder<Member extends Folder>(subtrees: ReadonlyMap<string, Subtree<Member>>, tops: readonly string[]): Member[];
/** The folders whose paths, with a final slash, start with this text. */
export declare function foldersStartingWith({ folders, subtrees }: Routing, start: string): Folder[];
/** The folders of a routing, less the subtrees that it shares with another. No folder of those is made. */
export declare function unsharedFolders<Member extends Folder>({ folders, subtrees }: Subtree<Member> & {
    readonly subtrees?: ReadonlyMap<string, Subtree<Member>>;
}, other: Routing): Member[];
/** The rules of a folder that could match a decoded path, in order. */
export declare function candidatesIn({ rules }: Folder, path: string): readonly Rule[];
/** Whether a rule could match in this folder or below it. */
export declare function reaches({ literalPrefix }: Rule, { path }: Pick<Folder, "path">): boolean;
/** What a client requests of the service for a URL or target that leads back to it. Undefined for any other. */
export declare function ownPath({ origin }: Routing, url: string): string | undefined;
