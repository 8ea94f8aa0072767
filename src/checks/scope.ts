import type { Route } from "../analysis/routes.ts";
import { intern } from "../cache.ts";
import { faultsIn, type Service } from "../formats/format.ts";
import { handWrittenReading, namespacesBelow } from "../formats/htaccess/htaccess-format.ts";
import { sameLayout } from "../formats/load-service.ts";
import type { Namespace } from "../model/namespace.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import { toBytes } from "../text/bytes.ts";
import type { Scope } from "./check.ts";

/** The files of which some part could not be read. What else seems wrong with them may only follow from that. */
export function filesWithFaults(service: Service): Pick<ReadonlySet<string>, "has"> {
  return { has: (file) => faultsIn(service, new Set([file])).some(({ rule }) => rule !== "unknown-key") };
}

const routesByScope = new WeakMap<Scope, readonly Route[]>();

/** The compiled rules of the files in scope. Those of the default home page are judged once, when it is read. */
export function routesIn(scope: Scope): readonly Route[] {
  const { service, files, namespaces } = scope;
  return intern(routesByScope, scope, () => {
    const paths = new Set(["", service.settings.root, ...namespaces.map(({ base }) => toBytes(base))]);
    return [...paths]
      .flatMap((path) => service.routing.folders.get(path) ?? [])
      .flatMap((folder) =>
        folder.rules
          .filter(({ origin }) => files.has(origin.file) && origin.role !== "server" && origin.role !== "home")
          .map((rule) => ({ rule, folder })),
      );
  });
}

/** One route for each pattern that somebody wrote as a regex. */
export function regexesIn(scope: Scope): Route[] {
  return routesIn(scope).filter(
    ({ rule: { origin } }, n, routes) =>
      origin.paths.kind === "regex" && origin.role !== "term" && origin.paths !== routes[n - 1]?.rule.origin.paths,
  );
}

/** The files below one that Apache could not read and now can. No request has reached their rules, or been checked on them. */
function awakenedFiles(base: Service, head: Service, changed: ReadonlySet<string>): string[] {
  const isBroken = (service: Service, file: string): boolean =>
    handWrittenReading(service, file)?.folder.htaccess?.directives.broken !== undefined;
  return [...changed].flatMap((file) => {
    const mended = handWrittenReading(base, file)?.namespace;
    // Mending the root's file is too urgent to wait for the faults of every namespace.
    if (!mended || mended.shared || !isBroken(base, file) || isBroken(head, file)) return [];
    return namespacesBelow(head, mended).map(({ file }) => file);
  });
}

/** In the service's order. Of a hand-written repository, no others are made. */
function namespacesAmong(service: Service, files: ReadonlySet<string>): Namespace[] {
  if (!service.settings.handWritten) return service.namespaces.filter(({ file }) => files.has(file));
  const namespaces = [...files].flatMap((file) => service.readings.get(file)?.namespace ?? []);
  return namespaces.sort((a, b) => (`${a.base}/` < `${b.base}/` ? -1 : 1));
}

export interface Scopes {
  readonly head: Scope;
  readonly base?: Scope;
}

/**
 * The files to check on each side: those that changed, or with `all` every file. New settings can change what any file
 * means. The files in `named` are checked as well, and without a base they alone.
 */
export function scopesOf(
  head: Service,
  base: Service | undefined,
  changedFiles: readonly string[],
  all: boolean = false,
  named?: readonly string[],
): Scopes {
  const changed = new Set(base ? changedFiles : []);
  const checksAll = base ? all || changed.has(SETTINGS_FILE) || !sameLayout(base.settings, head.settings) : !named;
  const wanted = [...changed, ...(named ?? []), ...(base ? awakenedFiles(base, head, changed) : [])];
  const scopeOf = (service: Service): Scope => {
    const files = new Set(checksAll ? service.tree.keys() : wanted.filter((path) => service.tree.has(path)));
    return { service, files, changed, namespaces: namespacesAmong(service, files) };
  };
  return { head: scopeOf(head), base: base && scopeOf(base) };
}
