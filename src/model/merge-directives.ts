import { charge } from "../meter.ts";
import type { Directives, FileDirectives, Options, Rewriting, Server } from "./directives.ts";

/** What is in force above the document root. */
export function serverDirectives(server: Server): Directives {
  return {
    server,
    files: new Set(),
    redirects: [],
    setEnvIfs: [],
    setEnvs: [],
    errorDocuments: [],
    addTypes: [],
    options: { exactly: server.options, added: [], removed: [] },
    directorySlash: true,
    indexFiles: server.indexFiles,
  };
}

/** Each of Apache's modules has a way of its own to lay a folder's file over its parent's. */
export function mergeDirectives(
  parent: Directives,
  folder: string,
  files: ReadonlySet<string>,
  own: FileDirectives | undefined,
): Directives {
  if (!own) return { ...parent, own, files };
  // Each folder copies what it inherits.
  const { redirects, setEnvIfs, setEnvs, errorDocuments, addTypes, rewriting } = parent;
  for (const list of [redirects, setEnvIfs, setEnvs, errorDocuments, addTypes, rewriting?.rules])
    charge(list?.length ?? 0);
  return {
    server: parent.server,
    own,
    files,
    broken: parent.broken ?? own.broken,
    unmodelled: mergeUnmodelled(parent.unmodelled, own.unmodelled),
    content: (parent.content ?? "") + (own.content ?? "") || undefined,
    rewriting: own.rewriting ? { ...mergeRewriting(parent.rewriting, own.rewriting), folder } : parent.rewriting,
    redirects: [...own.redirects, ...parent.redirects],
    setEnvIfs: [...parent.setEnvIfs, ...own.setEnvIfs],
    setEnvs: [...parent.setEnvs, ...own.setEnvs],
    errorDocuments: [...parent.errorDocuments, ...own.errorDocuments],
    addTypes: [...parent.addTypes, ...own.addTypes],
    options: own.options ? mergeOptions(parent.options, own.options) : parent.options,
    directorySlash: own.directorySlash ?? parent.directorySlash,
    indexFiles: own.indexFiles ?? parent.indexFiles,
    fallback: own.fallback ?? parent.fallback,
    access: own.access ?? parent.access,
    describesFiles: own.describesFiles ?? parent.describesFiles,
  };
}

function mergeUnmodelled(parent: Directives["unmodelled"], own: Directives["unmodelled"]): Directives["unmodelled"] {
  return parent && own ? { ...parent, isPassive: parent.isPassive && own.isPassive } : (parent ?? own);
}

function mergeRewriting(parent: Rewriting | undefined, own: Rewriting): Rewriting {
  if (!parent) return own;
  const options = own.options ?? parent.options;
  const has = (option: string): boolean => options?.includes(option) ?? false;
  const handsDown = (option: string): boolean => (parent.options?.includes(option) ?? false) && !has("ignoreinherit");
  let { rules } = own;
  if (has("inherit") || handsDown("inheritdown")) rules = [...rules, ...parent.rules];
  else if (has("inheritbefore") || handsDown("inheritdownbefore")) rules = [...parent.rules, ...rules];
  const base = own.base ?? (has("mergebase") ? parent.base : undefined);
  return { engine: own.engine ?? parent.engine, base, options, rules };
}

function mergeOptions(parent: Required<Options>, own: Options): Required<Options> {
  if (own.exactly) return { ...own, exactly: own.exactly };
  const added = [...without(parent.added, own.removed), ...own.added];
  const removed = [...without(parent.removed, own.added), ...own.removed];
  return { exactly: [...new Set([...without(parent.exactly, removed), ...added])], added, removed };
}

export function without<Item>(items: readonly Item[], unwanted: readonly Item[]): Item[] {
  return items.filter((item) => !unwanted.includes(item));
}
