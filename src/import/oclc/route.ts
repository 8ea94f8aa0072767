import { PRESETS } from "../../formats/presets.ts";
import { nameFault } from "../../formats/yaml/layout.ts";
import { LIMITS } from "../../limits.ts";
import type { Answer } from "../../model/request.ts";
import { isRedirect, statusName } from "../../model/status.ts";
import { encodePath, foldCase, percentDecode, toBytes } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import { Refusal } from "../refusal.ts";
import type { Purl } from "./read-export.ts";

/** A PURL that an entry can stand for. */
export interface PurlRoute {
  readonly line: number;
  /** Decoded, as a byte string. */
  readonly path: string;
  readonly partial: boolean;
  readonly status: number;
  /** As it is sent, as a byte string. */
  readonly location?: string;
  readonly tombstone?: boolean;
  readonly maintainers: readonly string[];
}

/** Throws a `Refusal` for a PURL that has no equivalent. */
export function routeOf({ line, id, type, state, target, maintainers }: Purl): PurlRoute {
  const path = percentDecode(id);
  if (!/^\/[ -~\x80-\xff]*$/.test(path) || /\/\/|\/\.\.?(?:\/|$)|"|\$\{/.test(path)) {
    throw new Refusal(`${quoteValue(id)} is not a path that can be served.`);
  }
  const partial = type === "partial";
  const place = { line, path, partial, maintainers };
  if (state === "2") return { ...place, status: 410, tombstone: true };
  if (state !== "1") throw new Refusal(`${quoteValue(id)} has the status ${quoteValue(state)}, so it was never live.`);
  const status = partial ? 302 : Number(type);
  if (!statusName(status))
    throw new Refusal(`${quoteValue(id)} has the type ${quoteValue(type)}, which has no equivalent.`);
  if (!isRedirect(status)) return { ...place, status };
  if (target === undefined) throw new Refusal(`${quoteValue(id)} has no target.`);
  if (!/^(?:https?|ftp):\/\/[^/?#]/.test(target) || /["\\\p{Cc}]|\$[{\d]/u.test(target)) {
    throw new Refusal(`${quoteValue(id)} leads to ${quoteValue(target)}, which is not a plain http, https or ftp URL.`);
  }
  return { ...place, status, location: toBytes(target) };
}

export function keyOf({ partial, path }: Pick<PurlRoute, "partial" | "path">): string {
  return `${partial ? "partial" : "exact"} ${path}`;
}

/** Exact paths first, as they were listed, then prefixes, longest first. */
export function inOrder(routes: readonly PurlRoute[]): PurlRoute[] {
  const partials = routes.filter(({ partial }) => partial).sort((a, b) => b.path.length - a.path.length);
  return [...routes.filter(({ partial }) => !partial), ...partials];
}

/** What purl.org answers: the exact PURL, or else the longest partial one with the rest of the path added. */
export function answererFor(routes: readonly PurlRoute[]): (path: string) => Answer {
  const known = new Map(routes.map((route) => [keyOf(route), route]));
  const folded = new Map(routes.map((route) => [foldCase(keyOf(route)), route]));
  const find = (partial: boolean, path: string): PurlRoute | undefined =>
    known.get(keyOf({ partial, path })) ?? folded.get(foldCase(keyOf({ partial, path })));
  return (path) => {
    let route = find(false, path);
    for (let end = path.length; !route && end > 0; end--) route = find(true, path.slice(0, end));
    if (route?.location === undefined) return { status: route?.status ?? 404 };
    return { status: route.status, location: route.location + encodePath(path.slice(route.path.length)) };
  };
}

/** Leaves a file room to grow. */
const MAX_ROUTES = LIMITS.entries / 5;

/**
 * The routes below `name` by namespace: their first segment, or a sub-path where that holds too many. Those whose
 * segment cannot be a name, or is another's in other case, stay with the parent: at the top, the admins' file.
 */
export function groupRoutes(routes: readonly PurlRoute[], name = ""): Map<string, readonly PurlRoute[]> {
  if (name !== "" && routes.length <= MAX_ROUTES) return new Map([[name, routes]]);
  const depth = name === "" ? 1 : name.split("/").length + 1;
  const own: PurlRoute[] = [];
  const children = new Map<string, { segment: string; routes: PurlRoute[] }>();
  for (const route of routes) {
    const [segment = "", ...deeper] = route.path.split("/").slice(depth);
    const child = children.get(segment.toLowerCase()) ?? { segment, routes: [] };
    const fits = child.segment === segment && !nameFault(PRESETS.plain, segment) && (name === "" || deeper.length > 0);
    (fits ? child.routes : own).push(route);
    if (fits) children.set(segment.toLowerCase(), child);
  }
  const below = [...children.values()].flatMap((child) => [
    ...groupRoutes(child.routes, name === "" ? child.segment : `${name}/${child.segment}`),
  ]);
  return new Map(own.length > 0 ? [[name, own], ...below] : below);
}
