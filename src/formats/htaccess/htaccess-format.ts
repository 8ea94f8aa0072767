import { intern } from "../../cache.ts";
import { topFolderOf } from "../../model/destinations.ts";
import { isBelow, type Namespace } from "../../model/namespace.ts";
import type { Fault, Located } from "../../model/problem.ts";
import { foldersUnder, type Routing } from "../../model/routing.ts";
import type { Rule } from "../../model/rule.ts";
import { originOf, type Settings } from "../../model/settings.ts";
import type { Tree, TreeEntry } from "../../model/tree.ts";
import { SplitMap } from "../../split-map.ts";
import { toBytes } from "../../text/bytes.ts";
import type { Contents, FileReading, Format, Service } from "../format.ts";
import { fileOf, folderIdOf, folderOf, idOfFile } from "./layout.ts";
import { HTACCESS } from "./list-folders.ts";
import { addOwners, offerOwner, ownersIn } from "./owners.ts";
import { type Comments, readComments } from "./read-comments.ts";
import {
  type HandWrittenFolder,
  type HandWrittenRouting,
  type HandWrittenSubtree,
  type RoutingOptions,
  readRouting,
} from "./read-routing.ts";
import { PLAIN_SERVER } from "./servers.ts";

/** A folder with a hand-written `.htaccess` for each namespace, as w3id.org keeps them. */
export const HTACCESS_FORMAT: Format = {
  name: "htaccess",
  read,
  namespaceOf: idOfFile,
  fileOf,
  ownersIn,
  addOwners,
  offerOwner,
};

/** The reading of a hand-written file. Nothing is parsed or compiled until it is asked for. */
export interface HandWrittenReading extends FileReading {
  readonly namespace: Namespace;
  readonly folder: HandWrittenFolder;
  readonly comments: Comments;
}

export function isHandWritten(routing: Routing | undefined): routing is HandWrittenRouting {
  return routing !== undefined && "options" in routing;
}

/** Undefined for any other file, and in a repository of another format. */
export function handWrittenReading({ readings }: Contents, file: string): HandWrittenReading | undefined {
  const reading = readings.get(file);
  return reading && "folder" in reading ? (reading as HandWrittenReading) : undefined;
}

/** The namespaces in these folders. */
export function namespacesIn({ readings }: Contents, folders: Iterable<HandWrittenFolder>): Namespace[] {
  return [...folders].flatMap(({ file }) => readings.get(file)?.namespace ?? []);
}

/** The namespaces in and below a top folder, which is given by its URL path. Empty in a repository of another format. */
export function namespacesUnder(contents: Contents, top: string): Namespace[] {
  const { routing } = contents;
  return isHandWritten(routing) ? namespacesIn(contents, foldersUnder(routing.subtrees, [top])) : [];
}

/** The namespaces below one, in a repository of either format. */
export function namespacesBelow(contents: Contents, parent: Namespace): Namespace[] {
  const isNested = isHandWritten(contents.routing) && !parent.shared;
  const near = isNested ? namespacesUnder(contents, toBytes(topFolderOf(parent.base))) : contents.namespaces;
  return near.filter((namespace) => isBelow(namespace, parent));
}

function read(tree: Tree, settings: Settings, previous?: Service): Contents {
  const start = folderOf(settings, "").length;
  // Later services keep these functions through their folders, so none of them may refer to the whole tree.
  const partOf = (top: string): ReadonlyMap<string, FileReading> => {
    // The files of a folder that is called `.htaccess` belong to the root, which has the fault for it.
    const subtree = top === `/${HTACCESS}` ? undefined : routing.subtrees.get(top);
    return subtree ? intern(readingsBySubtree, subtree, () => readingsIn(subtree, routing, settings)) : NO_READINGS;
  };
  const readings = new SplitMap<string, FileReading>(
    (file) => partOf("").get(file) ?? partOf(toBytes(topFolderOf(`/${file.slice(start)}`))).get(file),
    () => Array.from(routing.subtrees.keys(), partOf),
  );
  const routing = readRouting(
    tree,
    routingOptions(settings, readings),
    isHandWritten(previous?.routing) ? previous.routing : undefined,
  );
  let namespaces: readonly Namespace[] | undefined;
  return {
    get namespaces(): readonly Namespace[] {
      namespaces ??= [...readings.values()].flatMap(({ namespace }) => namespace ?? []);
      return namespaces;
    },
    readings,
    routing,
    faults: [],
  };
}

const NO_READINGS: ReadonlyMap<string, FileReading> = new Map();
// What a later routing keeps of an earlier one keeps its readings too.
const readingsBySubtree = new WeakMap<HandWrittenSubtree, ReadonlyMap<string, FileReading>>();
const readingByFolder = new WeakMap<HandWrittenFolder, HandWrittenReading>();

function readingsIn(
  { folders, group }: HandWrittenSubtree,
  routing: HandWrittenRouting,
  settings: Settings,
): Map<string, FileReading> {
  const readings = new Map<string, FileReading>();
  for (const folder of folders.values()) {
    const { file } = folder;
    const entry = group.listings.get(folder.path)?.files.get(HTACCESS);
    if (!entry) {
      for (const [path, reading] of obstaclesIn(routing, folder)) readings.set(path, reading);
      continue;
    }
    // It lies in a folder that is called `.htaccess`, and keeps the fault that it got for that.
    if (readings.has(file)) continue;
    const id = folderIdOf(settings, file) ?? "";
    readings.set(
      file,
      intern(readingByFolder, folder, () => new LazyReading(folder, id, entry)),
    );
  }
  return readings;
}

/** A link, which Apache would follow, or the files of a folder that is called `.htaccess`. Each gets the fault. */
function obstaclesIn({ subtrees }: HandWrittenRouting, { path, htaccess }: HandWrittenFolder): [string, FileReading][] {
  return (htaccess?.faults ?? []).flatMap((fault) => {
    const near = subtrees.get(topFolderOf(`${path}/${HTACCESS}`))?.group.files ?? [];
    const files = near.filter((file) => `${file}/`.startsWith(`${fault.file}/`));
    return files.map((file): [string, FileReading] => [file, { rules: [], faults: [{ ...fault, file }] }]);
  });
}

function routingOptions(settings: Settings, readings: ReadonlyMap<string, FileReading>): RoutingOptions {
  const { documentRoot = "", server = PLAIN_SERVER } = settings.handWritten ?? {};
  return { documentRoot, server, origin: originOf(settings), namespaceOf: (file) => readings.get(file)?.namespace };
}

// These are classes, because thousands of objects with getters of their own are slow to make.

class LazyReading implements HandWrittenReading {
  readonly namespace: Namespace;
  #comments?: Comments;
  #rules?: readonly Rule[];

  constructor(
    readonly folder: HandWrittenFolder,
    id: string,
    entry: TreeEntry,
  ) {
    this.namespace = new LazyNamespace(this, id, entry);
  }

  get comments(): Comments {
    const addressesUs = (): boolean => /owners|purl-steward/.test(this.namespace.text);
    this.#comments ??= readComments((addressesUs() && this.folder.htaccess) || { comments: [], lines: [] });
    return this.#comments;
  }

  get rules(): readonly Rule[] {
    const { file } = this.folder;
    this.#rules ??= this.folder.rules.filter(({ origin }) => origin.role === "entry" && origin.file === file);
    return this.#rules;
  }

  get faults(): readonly Fault[] {
    return this.folder.htaccess?.faults ?? [];
  }
}

class LazyNamespace implements Namespace {
  readonly idspace: Located<string>;
  readonly base: string;
  readonly shared: boolean;
  readonly file: string;
  readonly #reading: HandWrittenReading;
  readonly #entry: TreeEntry;
  #text?: string;

  constructor(
    reading: HandWrittenReading,
    readonly id: string,
    entry: TreeEntry,
  ) {
    this.idspace = { value: id, line: 1, column: 1 };
    this.shared = id === "";
    this.base = this.shared ? "" : `/${id}`;
    this.file = reading.folder.file;
    this.#reading = reading;
    this.#entry = entry;
  }

  get text(): string {
    this.#text ??= new TextDecoder().decode(this.#entry.bytes).replaceAll("\r\n", "\n");
    return this.#text;
  }

  get owners(): Namespace["owners"] {
    return this.#reading.comments.owners;
  }

  get tests(): Namespace["tests"] {
    return this.#reading.comments.tests;
  }

  get waivers(): Namespace["waivers"] {
    return this.#reading.comments.waivers;
  }
}
