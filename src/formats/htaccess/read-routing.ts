// Makes a `Routing` of a tree of hand-written files. A file is parsed, and a folder compiled, only when first used.
import { LIMITS } from "../../limits.ts";
import type { Directives, Server } from "../../model/directives.ts";
import { mergeDirectives, serverDirectives } from "../../model/merge-directives.ts";
import type { Namespace } from "../../model/namespace.ts";
import type { Folder, Routing } from "../../model/routing.ts";
import type { Rule } from "../../model/rule.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import type { Tree, TreeEntry } from "../../model/tree.ts";
import { toBytes } from "../../text/bytes.ts";
import { compileFolder } from "./compile.ts";
import { NOT_MODELLED } from "./line-fault.ts";
import { mayReach, reachOf } from "./reach.ts";
import { emptyDraft } from "./read-directive.ts";
import { type Htaccess, readHtaccess } from "./read-htaccess.ts";

export const HTACCESS = ".htaccess";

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
  readonly options: RoutingOptions;
}

/** What a folder holds directly. */
interface Listing {
  /** Its path in the repository, with a final slash unless empty. */
  readonly prefix: string;
  readonly parent?: string;
  readonly files: Map<string, TreeEntry>;
  /** Set where it is a link or a submodule, and so may hold anything. */
  link?: TreeEntry;
}

/** A folder of `previous` is kept, with whatever it has worked out, if nothing that its answers depend on has changed. */
export function readRouting(tree: Tree, options: RoutingOptions, previous?: HandWrittenRouting): HandWrittenRouting {
  const folders = new Map<string, HandWrittenFolder>();
  const routing = { folders, aliases: new Map(), origin: options.origin, options };
  const old = JSON.stringify(previous?.options) === JSON.stringify(options) ? previous : undefined;
  const listed = listFolders(tree, options.documentRoot);
  const changed = old ? changedFolders(listed, old) : undefined;
  const create = (path: string, listing: Listing): HandWrittenFolder =>
    new LazyFolder(routing, path, listing, old?.folders.get(path));
  // Here and below, `forEach` is several times faster than `for…of` while the code is still being interpreted.
  listed.forEach((listing, path) => {
    folders.set(path, (!changed?.has(path) && old?.folders.get(path)) || create(path, listing));
  });
  if (old && changed?.size) {
    for (const path of staleFolders(changed, listed, routing, old))
      folders.set(path, create(path, listed.get(path) as Listing));
  }
  return routing;
}

/** The folders that are new or gone, or whose own files or inherited directives may have changed. */
function changedFolders(listed: ReadonlyMap<string, Listing>, old: HandWrittenRouting): Set<string> {
  const changed = new Set<string>();
  const oldRoot = LazyFolder.listingOf(old.folders.get(""));
  const isRootFileKept =
    sameEntry(oldRoot?.files.get(HTACCESS), listed.get("")?.files.get(HTACCESS)) &&
    listed.has(`/${HTACCESS}`) === old.folders.has(`/${HTACCESS}`);
  const parents = new Set<string>();
  const addOrRemove = (path: string): void => {
    changed.add(path);
    const slash = path.lastIndexOf("/");
    const parent = old.folders.get(path.slice(0, slash));
    if (parent && dependsOnSubfolder(parent, path.slice(slash + 1))) parents.add(parent.path);
  };
  for (const path of listed.keys()) if (!old.folders.has(path)) addOrRemove(path);
  for (const path of old.folders.keys()) if (!listed.has(path)) addOrRemove(path);
  listed.forEach((listing, path) => {
    const isParentKept = listing.parent ? !changed.has(listing.parent) : isRootFileKept;
    const isKept = isParentKept && !parents.has(path);
    if (!isKept || !sameListing(listing, LazyFolder.listingOf(old.folders.get(path)))) changed.add(path);
  });
  return changed;
}

/** A subfolder can stand where Apache looks for the rules or the index file, or take a name from MultiViews. */
function dependsOnSubfolder({ directives }: HandWrittenFolder, name: string): boolean {
  const { files, indexFiles } = directives;
  return name === HTACCESS || indexFiles.includes(name) || [...files].some((file) => file.startsWith(`${name}.`));
}

/** The unchanged folders whose internal rewrites lead to a folder that has changed. */
function staleFolders(
  changed: ReadonlySet<string>,
  listed: ReadonlyMap<string, Listing>,
  routing: Routing,
  old: Routing,
): string[] {
  const files = new Map<string, TreeEntry>();
  listed.forEach((listing, path) => {
    const entry = listing.files.get(HTACCESS);
    if (entry) files.set(path, entry);
  });
  const isUnchanged = (within: Routing, path: string): boolean =>
    reachOf(within, path).every((folder) => !changed.has(folder.path));
  return mayReach(routing, files, [...changed]).filter(
    (path) => !changed.has(path) && !(isUnchanged(routing, path) && isUnchanged(old, path)),
  );
}

function listFolders(tree: Tree, documentRoot: string): Map<string, Listing> {
  const top = documentRoot === "" ? "" : `${documentRoot}/`;
  let last: Listing = { prefix: top, parent: undefined, files: new Map(), link: undefined };
  const listed = new Map([["", last]]);
  function listingOf(prefix: string): Listing {
    if (prefix === last.prefix) return last;
    const path = prefix === top ? "" : toBytes(`/${prefix.slice(top.length, -1)}`);
    let listing = listed.get(path);
    if (!listing) {
      const parent = path.slice(0, path.lastIndexOf("/"));
      if (parent !== "") listingOf(prefix.slice(0, prefix.lastIndexOf("/", prefix.length - 2) + 1));
      listing = { prefix, parent, files: new Map(), link: undefined };
      listed.set(path, listing);
    }
    last = listing;
    return listing;
  }
  tree.forEach((entry, file) => {
    // The settings are never deployed, and may be a stand-in that the repository does not have.
    if (!file.startsWith(top) || file === SETTINGS_FILE) return;
    const slash = file.lastIndexOf("/") + 1;
    const name = file.slice(slash);
    if (entry.kind === "file" || name === HTACCESS) listingOf(file.slice(0, slash)).files.set(name, entry);
    else listingOf(`${file}/`).link = entry;
  });
  return listed;
}

/** A file whose content was not loaded reads differently from the same file with it. */
function sameEntry(a: TreeEntry | undefined, b: TreeEntry | undefined): boolean {
  return a === b || (a?.id === b?.id && a?.kind === b?.kind && !a?.bytes === !b?.bytes);
}

function sameListing(a: Listing, b: Listing | undefined): boolean {
  if (a.files.size !== b?.files.size || !sameEntry(a.link, b.link)) return false;
  for (const name of a.files.keys()) if (!sameEntry(a.files.get(name), b.files.get(name))) return false;
  return true;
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
    if (entry && before?.file === this.file && sameEntry(entry, LazyFolder.listingOf(before)?.files.get(HTACCESS))) {
      this.#same = before;
    }
  }

  static listingOf(folder: Folder | undefined): Listing | undefined {
    return folder instanceof LazyFolder ? folder.#listing : undefined;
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
