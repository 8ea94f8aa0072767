import { groupBy, intern } from "../cache.ts";
import { chargeOnce } from "../meter.ts";
import { type Atom, allOf, type Condition } from "../model/condition.ts";
import { topFolderOf } from "../model/destinations.ts";
import type { Namespace } from "../model/namespace.ts";
import { PrefixIndex, prefixIndexOf } from "../model/prefix-index.ts";
import { type Folder, foldersFor, foldersUnder, type Routing } from "../model/routing.ts";
import type { Rule } from "../model/rule.ts";
import { compilePattern, escapeLiteral } from "../pattern/pattern.ts";
import { printLiteral } from "../pattern/print.ts";
import { foldCase } from "../text/bytes.ts";
import { EVERYTHING, intersect, type Language } from "./automata/language.ts";
import { languageOf } from "./automata/subsets.ts";

/** A rule in its folder. It applies to the paths that map to the folder and match its pattern. */
export interface Route {
  readonly rule: Rule;
  readonly folder: Folder;
}

const SEGMENT = String.raw`(?:[^/.\x00]|\.[^/.\x00]|\.\.[^/\x00])[^/\x00]*`;

/** What is left of requests once Apache has normalised and decoded them: no empty, `.` or `..` segment, and no NUL. */
export const REQUEST_PATHS: Language = languageOf(`^/(?:${SEGMENT}/)*(?:${SEGMENT})?$`);

const tables = new WeakMap<Routing, Routes>();

/** The automata that it builds live as long as the routing does, and no longer. */
export function routesOf(routing: Routing): Routes {
  return intern(tables, routing, () => new Routes(routing));
}

/** A routing seen as one ordered list of routes. It looks into a folder only when asked about it. */
export class Routes {
  readonly routing: Routing;
  readonly #languages = new Map<string, Language>();
  readonly #folderPatterns = new Map<Folder, string>();
  readonly #indexes = new Map<string, PrefixIndex<Folder>>();
  #byTop: Map<string, Folder[]> | undefined;
  #spellings: Map<string, string[]> | undefined;

  constructor(routing: Routing) {
    this.routing = routing;
  }

  /**
   * The routes that could match a path with this prefix, in the order in which Apache tries them. With `endsName`, only
   * a slash can follow the prefix, so the folders whose names merely start alike are not compiled. Nor are those that
   * `isWanted` refuses.
   */
  overlapping(
    literalPrefix: string,
    endsName: boolean = false,
    isWanted: (folder: Folder) => boolean = () => true,
  ): Route[] {
    const start = endsName ? `${literalPrefix}/` : literalPrefix;
    return this.#indexFor(start)
      .overlapping(start)
      .filter(isWanted)
      .sort((a, b) => b.path.length - a.path.length)
      .flatMap((folder) =>
        prefixIndexOf(folder.rules)
          .overlapping(literalPrefix)
          .map((rule) => ({ rule, folder })),
      );
  }

  /** A prefix nearly always names its top folder in full, and then the thousands of others need no look. */
  #indexFor(start: string): PrefixIndex<Folder> {
    const indexOf = (folders: Folder[]): PrefixIndex<Folder> =>
      new PrefixIndex(folders, (folder) => `${foldCase(folder.path)}/`);
    const { folders } = this.routing;
    if (!start.includes("/", 1)) return intern(this.#indexes, "", () => indexOf([...folders.values()]));
    const top = topFolderOf(start);
    const known = this.#indexes.get(top);
    if (known) return known;
    const near = this.#foldersInAnyCase(top);
    const index = indexOf([...this.#foldersInAnyCase(""), ...near]);
    if (near.length > 0) this.#indexes.set(top, index);
    return index;
  }

  /** `top` is in lower case, and stands for each spelling. */
  #foldersInAnyCase(top: string): readonly Folder[] {
    const { folders, subtrees } = this.routing;
    if (subtrees) {
      this.#spellings ??= groupBy(subtrees.keys(), foldCase);
      return foldersUnder(subtrees, this.#spellings.get(top) ?? []);
    }
    this.#byTop ??= groupBy(folders.values(), ({ path }) => foldCase(topFolderOf(path)));
    return this.#byTop.get(top) ?? [];
  }

  /** The route of a rule that answered this decoded path. */
  routeAt(path: string, rule: Rule): Route | undefined {
    const folder = foldersFor(this.routing, path).find(({ rules }) => rules.includes(rule));
    return folder && { rule, folder };
  }

  language(pattern: string): Language {
    chargeOnce(pattern, compilePattern(pattern).cost);
    return intern(this.#languages, pattern, () => languageOf(pattern));
  }

  pathsOf({ rule, folder }: Route): Language {
    const inFolder = folder.path === "" ? EVERYTHING : this.language(this.patternOf(folder));
    return intersect([this.language(rule.pattern), inFolder]);
  }

  /** Holds for the requests to which a route applies, whether or not an earlier one answers them. */
  conditionOf({ rule, folder }: Route): Condition {
    const patterns = folder.path === "" ? [rule.pattern] : [rule.pattern, this.patternOf(folder)];
    return allOf([...patterns.map((pattern): Atom => ({ kind: "matches", input: "path", pattern })), rule.condition]);
  }

  /** Matches the paths that map to a folder or below it, by its name or through a link. */
  patternOf(folder: Folder): string {
    return intern(this.#folderPatterns, folder, () => this.#printPattern(folder));
  }

  #printPattern({ path }: Folder): string {
    let parent = "";
    let pattern = "^";
    for (const name of path.split("/").slice(1)) {
      const own = `${parent}/${name}`;
      const link = this.routing.folders.get(own)?.alias;
      const names = link?.startsWith(`${parent}/`) ? [name, link.slice(parent.length + 1)] : [name];
      pattern += `/(?:${names.map(printLiteral).join("|")})`;
      parent = own;
    }
    return `${pattern}(?:/|$)`;
  }
}

/** Every path of the route starts with this, once it is in lower case. */
export function prefixOf({ rule, folder }: Route): string {
  const path = foldCase(folder.path);
  return path.length > rule.literalPrefix.length ? path : rule.literalPrefix;
}

/** Whether the first of two routes that apply to one request is tried before the second. */
export function precedes(a: Route, b: Route): boolean {
  if (a.folder !== b.folder) return a.folder.path.length > b.folder.path.length;
  return a.folder.rules.indexOf(a.rule) < a.folder.rules.indexOf(b.rule);
}

/** Matches a namespace's base and all below it, in any case. */
export function spacePattern({ base }: Namespace): string {
  return `(?i)^${escapeLiteral(base)}(?:/|$)`;
}
