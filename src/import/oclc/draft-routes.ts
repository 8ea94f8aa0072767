import { groupBy } from "../../cache.ts";
import { printLiteral } from "../../pattern/print.ts";
import { foldCase } from "../../text/bytes.ts";
import type { Draft, DraftEntry } from "../draft.ts";
import type { Remark } from "../refusal.ts";
import { HOST_NARROWED, spell, targetFor } from "../spelling.ts";
import { inOrder, keyOf, type PurlRoute } from "./route.ts";

export interface Drafted extends Pick<Draft, "baseRedirect" | "entries"> {
  readonly notes: readonly Remark[];
}

const BARE_HOST = /^[a-z]+:\/\/[^/?#]*$/;
const KEPT_INSIDE = "This partial PURL also took longer names, which are other namespaces now.";

/** The entries of the namespace at `base`. They ignore case, but for PURLs that differ in nothing else. */
export function draftRoutes(base: string, listed: readonly PurlRoute[]): Drafted {
  const notes: Remark[] = [];
  const taken = new Set(listed.map(keyOf));
  const routes = listed.flatMap((route) => {
    const message = BARE_HOST.test(route.location ?? "")
      ? HOST_NARROWED
      : route.path === base
        ? KEPT_INSIDE
        : undefined;
    if (!route.partial || message === undefined) return [route];
    notes.push({ line: route.line, message });
    return wholeSegments(route).filter((part) => !taken.has(keyOf(part)));
  });
  const spellings = groupBy(new Set(routes.map(({ path }) => path)), foldCase);

  const entries = inOrder(routes).map(({ line, path, partial, status, location }): DraftEntry => {
    const { target, caveat } = location === undefined ? {} : targetFor(location);
    if (caveat) notes.push({ line, message: caveat });
    return {
      kind: path === base ? "regex" : partial ? "prefix" : "exact",
      source: path === base ? `^${printLiteral(base)}$` : spell(path.slice(base.length)),
      caseSensitive: base === "" || (spellings.get(foldCase(path))?.length ?? 1) > 1,
      branches: [],
      fallback: { status, replacement: target && spell(target) },
      otherwise: "default",
      line,
    };
  });
  const home = entries.find(({ kind, fallback }) => kind === "regex" && fallback?.status === 302);
  return { baseRedirect: home?.fallback?.replacement, entries: entries.filter((entry) => entry !== home), notes };
}

/** A partial PURL for `/abc` and `/abc/…`, and no longer for `/abcdef`. */
function wholeSegments(route: PurlRoute): PurlRoute[] {
  const location = route.location === undefined ? undefined : `${route.location}/`;
  const below = route.path.endsWith("/") ? [] : [{ ...route, path: `${route.path}/`, location }];
  return [{ ...route, partial: false }, ...below];
}
