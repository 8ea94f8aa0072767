import type { Redirect, RewriteRule, Setter } from "./htaccess.ts";
import type { Source, SourceFolder } from "./read-source.ts";

/** The directives in force in a folder: its own, merged with its parents' as each Apache module merges them. */
export interface Scope {
  readonly folder: SourceFolder;
  readonly parent?: Scope;
  readonly rewrite: RewriteScope;
  /** Its own first, then those of each parent. */
  readonly redirects: readonly Redirect[];
  readonly setters: readonly Setter[];
  readonly errorPages: ReadonlyMap<number, string>;
  readonly directorySlash: boolean;
}

/** Taken whole from the nearest folder that has any directive of mod_rewrite. */
export interface RewriteScope {
  readonly engine: boolean;
  /** That folder's path, which patterns do not see. */
  readonly path: string;
  readonly base?: string;
  readonly options: readonly string[];
  readonly rules: readonly RewriteRule[];
}

/** By the folders' paths. */
export type Scopes = Pick<ReadonlyMap<string, Scope>, "get">;

const NO_REWRITING: RewriteScope = { engine: false, path: "", options: [], rules: [] };

export function scopesOf(source: Source): Scopes {
  const scopes = new Map<string, Scope>();
  for (const folder of source.values()) {
    const { path, htaccess: own } = folder;
    const parent = path === "" ? undefined : scopes.get(path.slice(0, path.lastIndexOf("/")));
    const inherited = parent?.redirects ?? [];
    const redirects = own?.redirects.length ? [...own.redirects, ...inherited] : inherited;
    const forAll = redirects.find(({ form }) => form === "all");
    scopes.set(path, {
      folder,
      parent,
      rewrite: rewriteScope(folder, parent?.rewrite ?? NO_REWRITING),
      redirects: forAll ? [forAll] : redirects,
      setters: [...(parent?.setters ?? []), ...(own?.setters ?? [])],
      errorPages: new Map([...(parent?.errorPages ?? []), ...(own?.errorPages ?? [])]),
      directorySlash: own?.directorySlash ?? parent?.directorySlash ?? true,
    });
  }
  return scopes;
}

function rewriteScope({ path, htaccess }: SourceFolder, parent: RewriteScope): RewriteScope {
  const own = htaccess?.rewrite;
  if (!own) return parent;
  const options = own.options ?? parent.options;
  const before = options.includes("inheritbefore") && !options.includes("inherit") ? parent.rules : [];
  const after = options.includes("inherit") ? parent.rules : [];
  const base = own.base ?? (options.includes("mergebase") ? parent.base : undefined);
  return { engine: own.engine ?? parent.engine, path, base, options, rules: [...before, ...own.rules, ...after] };
}

/** The scope of the deepest folder that a path leads into. */
export function scopeAt(scopes: Scopes, path: string): Scope {
  for (let end = path.length; end >= 0; end = end === 0 ? -1 : path.lastIndexOf("/", end - 1)) {
    const scope = scopes.get(path.slice(0, end));
    if (scope) return scope;
  }
  throw new Error("The source has no root folder.");
}

export function rewriteRulesOf({ rewrite }: Scope): readonly RewriteRule[] {
  return rewrite.engine ? rewrite.rules : [];
}
