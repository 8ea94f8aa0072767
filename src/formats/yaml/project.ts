import { intern } from "../../cache.ts";
import type { Namespace, Test } from "../../model/namespace.ts";
import type { Located } from "../../model/problem.ts";
import type { Contents } from "../format.ts";

/** What could be read of one project file. Parts with faults are left out. Strings are trimmed and not yet decoded. */
export interface Project extends Namespace {
  readonly baseUrl?: Located<string>;
  readonly baseRedirect?: Located<string>;
  /** Answer `base` with a 301 to `base/`, as a web server does for a folder. */
  readonly trailingSlash?: Located<boolean>;
  /** The default of its entries, and how `base` itself is matched. */
  readonly caseSensitive: boolean;
  readonly cors?: Located<boolean>;
  readonly products: readonly Product[];
  /** The file says `products: none`. */
  readonly declaresNoProducts: boolean;
  /** `custom` where the file has only a `term_url`. */
  readonly termBrowser?: Located<string>;
  /** The target of its terms, where it has a browser of its own. */
  readonly termUrl?: Located<string>;
  /** A regex for the part of a term id after the IDSPACE and its separator, in place of that in the settings. */
  readonly termPattern?: Located<string>;
  /** The file says `term_browser: none`. */
  readonly declaresNoTerms: boolean;
  readonly exampleTerms: readonly Located<string>[];
  readonly entries: readonly Entry[];
}

export interface Product {
  readonly name: Located<string>;
  readonly target: Located<string>;
}

export const ENTRY_KINDS = ["exact", "prefix", "regex"] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

export interface Entry {
  readonly kind: EntryKind;
  /** A path below the project's base, or for `regex` a pattern on the whole path. */
  readonly source: Located<string>;
  /** A request must have the parameters of one of these, if there are any. */
  readonly queries: readonly Located<string>[];
  /** Absent on a tombstone, and on a negotiated entry with no default. */
  readonly replacement?: Located<string>;
  readonly status: number;
  readonly caseSensitive: boolean;
  /** Its targets are sent as written, and not decoded first. */
  readonly keepsEscapes: boolean;
  /** Empty unless the entry negotiates. */
  readonly branches: readonly Branch[];
  /**
   * What a negotiated entry gives a client that asks for none of its types:
   * its default, a 406, or whatever the entries after it say.
   */
  readonly otherwise: "default" | "not acceptable" | "continue";
  readonly tests: readonly Test[];
  readonly line: number;
  readonly endLine: number;
}

/** One choice of a negotiated entry. compile-choices.ts says who gets it. */
export interface Branch {
  readonly accept: readonly Located<string>[];
  /** Also taken by any client whose User-Agent starts with `Mozilla/`. */
  readonly browsers: boolean;
  /** Also taken by a request that has the parameters of one of these. */
  readonly queries: readonly Located<string>[];
  readonly replacement?: Located<string>;
  readonly status: number;
  readonly line: number;
}

const projectLists = new WeakMap<readonly Namespace[], readonly Project[]>();

/** The namespaces that were read from project files, which in a repository of another format are none. */
export function projectsOf({ namespaces }: { readonly namespaces: readonly Namespace[] }): readonly Project[] {
  return intern(projectLists, namespaces, () => namespaces.filter(isProject));
}

export function isProject(namespace: Namespace | undefined): namespace is Project {
  return namespace !== undefined && "entries" in namespace;
}

export function projectIn({ readings }: Contents, file: string): Project | undefined {
  const namespace = readings.get(file)?.namespace;
  return isProject(namespace) ? namespace : undefined;
}

/** The whole path of an entry, or its regex. */
export function purlOf(project: Project, { kind, source }: Entry): string {
  return kind === "regex" ? source.value : project.base + source.value;
}
