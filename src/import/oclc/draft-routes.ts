import { foldCase } from "../../routing/bytes.ts";
import type { Draft, DraftEntry } from "../draft.ts";
import type { Remark } from "../refusal.ts";
import { printLiteral } from "../shape/print.ts";
import { spell, targetFor } from "../spelling.ts";
import { inOrder, type Route } from "./route.ts";

export interface Drafted extends Pick<Draft, "baseRedirect" | "entries"> {
  readonly notes: readonly Remark[];
}

const BARE_HOST = /^[a-z]+:\/\/[^/?#]*$/;
const NARROWED = "A request could add to the target's host name. Only paths that cannot are kept.";

/** The entries of the namespace at `base`. They ignore case, but for PURLs that differ in nothing else. */
export function draftRoutes(base: string, routes: readonly Route[]): Drafted {
  const notes: Remark[] = [];
  const safe = routes.flatMap((route) => {
    if (!route.partial || !BARE_HOST.test(route.location ?? "")) return [route];
    notes.push({ line: route.line, message: NARROWED });
    const below = { ...route, path: `${route.path}/`, location: `${route.location}/` };
    return [{ ...route, partial: false }, ...(route.path.endsWith("/") ? [] : [below])];
  });
  const spellings = new Map<string, Set<string>>();
  for (const { path } of safe)
    spellings.set(foldCase(path), (spellings.get(foldCase(path)) ?? new Set<string>()).add(path));

  const own = safe.flatMap((route) => (route.partial && route.path === base ? partsInside(route) : [route]));
  const distinct = new Map(own.toReversed().map((route) => [`${route.partial} ${route.path}`, route]));
  let baseRedirect: string | undefined;
  const entries = inOrder(own.filter((route) => distinct.get(`${route.partial} ${route.path}`) === route)).flatMap(
    ({ line, path, partial, status, location }): DraftEntry[] => {
      const { target, caveat } = location === undefined ? {} : targetFor(location);
      if (caveat) notes.push({ line, message: caveat });
      const fallback = { status, replacement: target && spell(target) };
      const caseSensitive = (spellings.get(foldCase(path))?.size ?? 1) > 1;
      const entry = { caseSensitive, branches: [], fallback, otherwise: "default", line } as const;
      if (path !== base)
        return [{ ...entry, kind: partial ? "prefix" : "exact", source: spell(path.slice(base.length)) }];
      if (status !== 302) return [{ ...entry, kind: "regex", source: `^${printLiteral(base)}$` }];
      baseRedirect = fallback.replacement;
      return [];
    },
  );
  return { baseRedirect, entries, notes };
}

/** A partial PURL that is a namespace's bare name keeps what falls in that namespace: `/abc` and `/abc/…`. */
function partsInside(route: Route): Route[] {
  const location = route.location === undefined ? undefined : `${route.location}/`;
  return [
    { ...route, partial: false },
    { ...route, path: `${route.path}/`, location },
  ];
}
