// Makes a `Routing` of a tree of hand-written files. A folder is listed, parsed and compiled only when first used.
import { LIMITS } from "../../limits.ts";
import { topFolderOf } from "../../model/destinations.ts";
import type { Directives, Server } from "../../model/directives.ts";
import { mergeDirectives, serverDirectives } from "../../model/merge-directives.ts";
import type { Namespace } from "../../model/namespace.ts";
import type { Folder, Routing, Subtree } from "../../model/routing.ts";
import type { Rule } from "../../model/rule.ts";
import type { Tree, TreeEntry } from "../../model/tree.ts";
import { SplitMap } from "../../split-map.ts";
import { toBytes } from "../../text/bytes.ts";
import { lastSegment, parentPath } from "../../text/path.ts";
import { compileFolder } from "./compile.ts";
import { NOT_MODELLED } from "./line-fault.ts";
import { type FileGroup, groupFiles, HTACCESS, type Listing, sameEntry, sameListing } from "./list-folders.ts";
import { mayReach, reachOf } from "./reach.ts";
import { emptyDraft } from "./read-directive.ts";
import { type Htaccess, readHtaccess } from "./read-htaccess.ts";

export interface RoutingOptions {
  /** The folder of the repository that is served: `ids`, or empty for its root. */
  readonly documentRoot: string;
  readonly origin: string;
  readonly server: Server;
  /** The namespace of a file, for its rules' origins. It may depend only on the files in and above the file's folder. */
  readonly namespaceOf?: (file: string) => Namespace | undefined;
}

export interface HandWrittenFolder extends Folder {
  readonly directives: Directives;
  /** The path in the repository that its `.htaccess` has, or would have. */
  readonly file: string;
  /** That file as read. Absent where there is none. */
  readonly htaccess?: Htaccess;
  /** The files directly in it, as the repository names them. */
  readonly fileNames: readonly string[];
}

export interface HandWrittenRouting extends Routing {
  readonly folders: ReadonlyMap<string, HandWrittenFolder>;
  readonly subtrees: ReadonlyMap<string, HandWrittenSubtree>;
  readonly options: RoutingOptions;
}

export interface HandWrittenSubtree extends Subtree<HandWrittenFolder> {
  readonly group: FileGroup;
}

/** A folder of `previous` is kept, with whatever it has worked out, if nothing that its answers depend on has changed. */
export function readRouting(tree: Tree, options: RoutingOptions, previous?: HandWrittenRouting): HandWrittenRouting {
  const subtrees = new Map<string, HandWrittenSubtree>();
  const folders = new SplitMap<string, HandWrittenFolder>(
    (path) => subtrees.get(topFolderOf(path))?.folders.get(path),
    () => Array.from(subtrees.values(), (subtree) => subtree.folders),
  );
  const routing = { folders, subtrees, aliases: new Map(), origin: options.origin, options };
  const groups = groupFiles(tree, options.documentRoot);
  if (previous && JSON.stringify(previous.options) === JSON.stringify(options))
    addSubtreesSince(previous, groups, routing);
  else addSubtrees(groups, routing);
  return routing;
}

interface UnfinishedRouting extends HandWrittenRouting {
  readonly subtrees: Map<string, HandWrittenSubtree>;
}

function addSubtrees(groups: ReadonlyMap<string, FileGroup>, routing: UnfinishedRouting): void {
  groups.forEach((group, top) => {
    routing.subtrees.set(top, new LazySubtree(group, routing));
  });
}

/** The folders that differ are made at once. If that waited, each routing would keep all those before it in memory. */
function addSubtreesSince(
  old: HandWrittenRouting,
  groups: ReadonlyMap<string, FileGroup>,
  routing: UnfinishedRouting,
): void {
  const { subtrees } = routing;
  const renew = (group: FileGroup, keptIn: HandWrittenRouting, outdated: ReadonlySet<string>): HandWrittenSubtree => {
    const folders = new Map<string, HandWrittenFolder>();
    group.listings.forEach((listing, path) => {
      const kept = outdated.has(path) ? undefined : keptIn.folders.get(path);
      folders.set(path, kept ?? new LazyFolder(routing, path, listing, old.folders.get(path)));
    });
    return { group, folders };
  };
  const { touched, changed } = changesSince(old, groups);
  groups.forEach((group, top) => {
    subtrees.set(top, (!touched.has(top) && old.subtrees.get(top)) || renew(group, old, changed));
  });
  const stale = new Set(changed.size > 0 ? staleFolders(changed, routing, old) : []);
  for (const top of new Set(Array.from(stale, topFolderOf))) {
    subtrees.set(top, renew((subtrees.get(top) as HandWrittenSubtree).group, routing, stale));
  }
}

interface Changes {
  /** The root, and the top folders whose files or inherited directives differ. */
  readonly touched: ReadonlySet<string>;
  /** The folders that are new or gone, or whose own files or inherited directives may have changed. */
  readonly changed: ReadonlySet<string>;
}

function changesSince(old: HandWrittenRouting, groups: ReadonlyMap<string, FileGroup>): Changes {
  const rootFileIn = (group: FileGroup | undefined): TreeEntry | undefined =>
    group?.listings.get("")?.files.get(HTACCESS);
  const isRootFileKept =
    sameEntry(rootFileIn(old.subtrees.get("")?.group), rootFileIn(groups.get(""))) &&
    groups.has(`/${HTACCESS}`) === old.subtrees.has(`/${HTACCESS}`);
  const touched = new Set([""]);
  groups.forEach((group, top) => {
    if (!isRootFileKept || !group.isSameAs(old.subtrees.get(top)?.group)) touched.add(top);
  });
  old.subtrees.forEach((_, top) => {
    if (!groups.has(top)) touched.add(top);
  });
  const before = new Map([...touched].flatMap((top) => [...(old.subtrees.get(top)?.group.listings ?? [])]));
  const after = new Map([...touched].flatMap((top) => [...(groups.get(top)?.listings ?? [])]));

  const changed = new Set<string>();
  const parents = new Set<string>();
  for (const path of [...after.keys(), ...before.keys()]) {
    if (before.has(path) === after.has(path)) continue;
    changed.add(path);
    const parent = old.folders.get(parentPath(path));
    if (parent && dependsOnSubfolder(parent, lastSegment(path))) parents.add(parent.path);
  }
  for (const [path, listing] of after) {
    const isParentKept = listing.parent ? !changed.has(listing.parent) : isRootFileKept;
    if (!isParentKept || parents.has(path) || !sameListing(listing, before.get(path))) changed.add(path);
  }
  return { touched, changed };
}

/** A subfolder can stand where Apache looks for the rules or the index file, or take a name from MultiViews. */
function dependsOnSubfolder({ directives }: HandWrittenFolder, name: string): boolean {
  const { files, indexFiles } = directives;
  return name === HTACCESS || indexFiles.includes(name) || [...files].some((file) => file.startsWith(`${name}.`));
}

/** The unchanged folders whose internal rewrites lead to a folder that has changed. */
function staleFolders(changed: ReadonlySet<string>, routing: HandWrittenRouting, old: Routing): string[] {
  const isUnchanged = (within: Routing, path: string): boolean =>
    reachOf(within, path).every((folder) => !changed.has(folder.path));
  return mayReach(routing, [...changed]).filter(
    (path) => !changed.has(path) && !(isUnchanged(routing, path) && isUnchanged(old, path)),
  );
}

class LazySubtree implements HandWrittenSubtree {
  readonly #routing: HandWrittenRouting;
  #folders?: ReadonlyMap<string, HandWrittenFolder>;

  constructor(
    readonly group: FileGroup,
    routing: HandWrittenRouting,
  ) {
    this.#routing = routing;
  }

  get folders(): ReadonlyMap<string, HandWrittenFolder> {
    this.#folders ??= new Map(
      Array.from(this.group.listings, ([path, listing]) => [path, new LazyFolder(this.#routing, path, listing)]),
    );
    return this.#folders;
  }
}

/** A class, because thousands of objects with getters of their own are slow to make. */
class LazyFolder implements HandWrittenFolder {
  readonly file: string;
  readonly cors: boolean;
  readonly #routing: HandWrittenRouting;
  readonly #listing: Listing;
  /** An earlier folder with the same file, which may have been read already. */
  readonly #same?: HandWrittenFolder;
  #htaccess?: Htaccess;
  #directives?: Directives;
  #rules?: readonly Rule[];

  constructor(
    routing: HandWrittenRouting,
    readonly path: string,
    listing: Listing,
    before?: HandWrittenFolder,
  ) {
    const entry = listing.files.get(HTACCESS);
    this.file = listing.prefix + HTACCESS;
    this.cors = routing.options.server.cors;
    this.#routing = routing;
    this.#listing = listing;
    const earlier = before instanceof LazyFolder ? before.#listing.files.get(HTACCESS) : undefined;
    if (entry && before?.file === this.file && sameEntry(entry, earlier)) this.#same = before;
  }

  get fileNames(): readonly string[] {
    return [...this.#listing.files.keys()];
  }

  get htaccess(): Htaccess | undefined {
    const isFolder = (): boolean => this.#routing.folders.has(`${this.path}/${HTACCESS}`);
    this.#htaccess ??= this.#same?.htaccess ?? readFile(this.file, this.#listing, isFolder());
    return this.#htaccess;
  }

  get directives(): Directives {
    if (this.#directives) return this.#directives;
    const { folders, options } = this.#routing;
    const { parent } = this.#listing;
    const inherited = (parent === undefined ? undefined : folders.get(parent))?.directives;
    const names = new Set(this.fileNames.map(toBytes));
    const own = this.htaccess?.directives;
    this.#directives = mergeDirectives(inherited ?? serverDirectives(options.server), this.path, names, own);
    return this.#directives;
  }

  get rules(): readonly Rule[] {
    const { path, file, directives } = this;
    const routing = this.#routing;
    this.#rules ??= compileFolder({ routing, path, file, directives, namespaceOf: routing.options.namespaceOf });
    return this.#rules;
  }
}

function readFile(file: string, { files, link, prefix }: Listing, isFolder: boolean): Htaccess | undefined {
  const entry = files.get(HTACCESS);
  const linked = "This is a symbolic link or a submodule, which is never followed. Replace it with regular files.";
  const unread = (path: string, rule: string, message: string): Htaccess => {
    const cause = { file: path, line: 1, message };
    const directives = { ...emptyDraft(path), unmodelled: cause, content: (link ?? entry)?.id };
    return { directives, faults: [{ rule, ...cause }], comments: [], lines: [] };
  };
  if (link) return unread(prefix.slice(0, -1), "not-a-file", linked);
  if (isFolder) return unread(file, "not-a-file", "This is a folder, where Apache expects a file.");
  if (!entry) return undefined;
  if (entry.kind !== "file") return unread(file, "not-a-file", linked);
  if (entry.bytes && entry.bytes.length <= LIMITS.fileBytes) return readHtaccess(file, entry.bytes);
  return unread(file, NOT_MODELLED, `The file was not read. It may be larger than ${LIMITS.fileBytes / 1024} KB.`);
}
