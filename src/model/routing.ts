import { memoise } from "../cache.ts";
import { foldCase } from "../text/bytes.ts";
import { topFolderOf } from "./destinations.ts";
import type { Directives } from "./directives.ts";
import { overlap, prefixIndexOf } from "./prefix-index.ts";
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
export function foldersFor(routing: Routing, path: string): Folder[] {
  const chain: Folder[] = [];
  let folder = routing.folders.get("");
  for (let start = 1; folder; ) {
    chain.push(folder);
    if (start >= path.length) break;
    const slash = path.indexOf("/", start);
    const end = slash < 0 ? path.length : slash;
    const next = `${folder.path}/${path.slice(start, end)}`;
    folder = routing.folders.get(routing.aliases.get(next) ?? next);
    start = end + 1;
  }
  return chain.reverse();
}

/** The folders in and below these top folders. */
export function foldersUnder<Member extends Folder>(
  subtrees: ReadonlyMap<string, Subtree<Member>>,
  tops: readonly string[],
): Member[] {
  return tops.flatMap((top) => [...(subtrees.get(top)?.folders.values() ?? [])]);
}

/** The folders whose paths, with a final slash, start with this text. */
export function foldersStartingWith({ folders, subtrees }: Routing, start: string): Folder[] {
  if (!subtrees || start.length < 2) return [...folders.values()].filter(({ path }) => `${path}/`.startsWith(start));
  const top = topFolderOf(start);
  const tops = top === start ? [...subtrees.keys()].filter((name) => name.startsWith(start)) : [top];
  return foldersUnder(subtrees, tops).filter(({ path }) => `${path}/`.startsWith(start));
}

/** The folders of a routing, less the subtrees that it shares with another. No folder of those is made. */
export function unsharedFolders<Member extends Folder>(
  { folders, subtrees }: Subtree<Member> & { readonly subtrees?: ReadonlyMap<string, Subtree<Member>> },
  other: Routing,
): Member[] {
  if (!subtrees) return [...folders.values()];
  const found: Member[] = [];
  subtrees.forEach((subtree, top) => {
    if (subtree !== other.subtrees?.get(top)) for (const folder of subtree.folders.values()) found.push(folder);
  });
  return found;
}

/** The rules of a folder that could match a decoded path, in order. */
export function candidatesIn({ rules }: Folder, path: string): readonly Rule[] {
  return prefixIndexOf(rules).prefixesOf(foldCase(path));
}

/** Whether a rule could match in this folder or below it. */
export function reaches({ literalPrefix }: Rule, { path }: Pick<Folder, "path">): boolean {
  return overlap(`${foldCase(path)}/`, literalPrefix);
}

/** What may stand before the path in a URL of the service: either scheme, any user, and a default port. */
const beforePath = memoise(100, (origin: string): RegExp => {
  const host = origin.replace(/^.*\/\//, "").replace(/\W/g, "\\$&");
  return new RegExp(`^(?:(?=/)|https?://(?:[^/?#]*@)?${host}\\.?(?::(?:80|443)?)?(?=[/?#$]|$))`, "i");
});

/** What a client requests of the service for a URL or target that leads back to it. Undefined for any other. */
export function ownPath({ origin }: Routing, url: string): string | undefined {
  const start = beforePath(origin).exec(url)?.[0];
  if (start === undefined) return undefined;
  return url
    .slice(start.length)
    .replace(/#.*/s, "")
    .replace(/^(?=\?|$)/, "/");
}
