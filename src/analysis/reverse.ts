// Finds the PURLs that lead to a URL. Each rule's target suggests paths, and only those that `resolve` confirms are
// reported.

import { follow } from "../model/follow.ts";
import { hasValues } from "../model/query-values.ts";
import type { Client, Request } from "../model/request.ts";
import { type Resolution, resolve } from "../model/resolve.ts";
import { type Folder, ownPath, type Routing } from "../model/routing.ts";
import { isOwnRule, type Rule } from "../model/rule.ts";
import { samplePaths, speltAs } from "../pattern/sample.ts";
import { encodePath, foldCase, fromBytes, percentDecode, toBytes } from "../text/bytes.ts";
import { addsSlash } from "./loops.ts";
import { FILLER, naturalPaths } from "./natural-paths.ts";
import { type Captures, capturesFor, reversibleTarget } from "./reverse-target.ts";
import { type Witness, witnessesFor } from "./solve.ts";

/** A PURL that leads to a given URL. */
export interface Referrer {
  /** With headers where only some clients are sent there. */
  readonly request: Request;
  /** The rule that answers it. */
  readonly rule: Rule;
  /** One for each redirect on the way. The last has the URL as its location. */
  readonly answers: readonly Resolution[];
  /** It stands for many paths that the rule sends to the same place. */
  readonly example: boolean;
}

/** A limit is needed because a prefix that redirects into itself gives endless PURLs for one URL. */
const MAX_REFERRERS = 500;
const MAX_GUESSES = 3;
/** What every location made from a target starts with. */
const PLAIN_START = /^[\w:/.-]*\w/;

/** The PURLs of these folders that lead to a URL, directly or through other PURLs, the nearest first. */
export function purlsLeadingTo(
  routing: Routing,
  url: string,
  folders: Iterable<Folder> = routing.folders.values(),
): Referrer[] {
  const rules = [...folders].flatMap((folder) =>
    folder.rules.filter(({ origin }) => !origin.isIncidental).map((rule) => ({ folder, rule })),
  );
  const inward = rules.filter(({ rule }) => ownPath(routing, absoluteTarget(routing, rule)) !== undefined);
  const inexact = rules.filter(({ rule, folder }) => folder.directives && isOwnRule(rule) && rule.action.dependsOn);
  const referrers = new Map<string, Referrer>();
  const add = (found: readonly Referrer[]): void => {
    for (const referrer of found) {
      const key = JSON.stringify(referrer.request);
      if (!referrers.has(key) && referrers.size < MAX_REFERRERS) referrers.set(key, referrer);
    }
  };

  const decoded = percentDecode(url);
  const outward = rules.filter(({ rule }) => decoded.startsWith(PLAIN_START.exec(rule.action.target ?? "")?.[0] ?? ""));
  for (const placed of [...outward, ...inward])
    add(referrersThrough({ routing, url, ...placed, next: url, client: {} }));
  const found = [...referrers.values()].map(({ request }) => request.path);
  for (const placed of inexact) add(guessedReferrers({ routing, url, ...placed, next: url, client: {} }, found));
  const clients = new Set(["{}"]);
  // The map grows while it is read, so each PURL that is found is asked about in its turn.
  for (const { request } of referrers.values()) {
    const { path, ...client } = request;
    const known = clients.has(JSON.stringify(client));
    clients.add(JSON.stringify(client));
    const folder = routing.folders.get(percentDecode(path).replace(/\/$/, ""));
    const slash = path.endsWith("/") && folder?.directives ? folder.rules.find(addsSlash) : undefined;
    if (folder && slash)
      add(confirmed({ routing, url, folder, rule: slash, next: url, client }, path.slice(0, -1), false));
    for (const placed of inward) {
      if (known && isFixed(placed.rule)) continue;
      add(referrersThrough({ routing, url, ...placed, next: routing.origin + path, client }));
    }
  }
  return [...referrers.values()].sort((a, b) => a.answers.length - b.answers.length);
}

interface ChainStep {
  readonly routing: Routing;
  /** Where the whole chain must end. */
  readonly url: string;
  readonly folder: Folder;
  readonly rule: Rule;
  /** Where this rule must lead, for this client. */
  readonly next: string;
  readonly client: Client;
}

/** One way to read the next URL: the groups that would give it, and the query that the request must bring. */
interface UrlReading {
  readonly splits: readonly Captures[];
  readonly query: string;
}

/** The first reading that works is taken, since the others give the same PURLs with more escapes. */
function referrersThrough(step: ChainStep): Referrer[] {
  const target = reversibleTarget(step.rule, absoluteTarget(step.routing, step.rule));
  for (const { splits, query } of readingsOf(step, target.template)) {
    const referrers = splits.flatMap((captures) => {
      const asked = target.requestFor(captures);
      return samplePaths(step.rule.pattern, asked.groups).flatMap(({ text, arbitrary }) =>
        confirmed(step, encodePath(withinFolder(step.folder, text)) + (asked.query ?? query), arbitrary),
      );
    });
    const example = referrers.find((referrer) => referrer.example);
    if (referrers.length > 0) return referrers.filter((referrer) => !referrer.example || referrer === example);
  }
  return [];
}

/**
 * The target of a rule that is not exact says little. So its own examples are tried, and those with the last segments of
 * the URL, and of the PURLs that are known to lead there, in place of what varies.
 */
function guessedReferrers(step: ChainStep, known: readonly string[]): Referrer[] {
  const { rule, url } = step;
  const start = PLAIN_START.exec(rule.action.target ?? "")?.[0] ?? "";
  const mayFit = start.startsWith("/") || url.startsWith(start);
  const endings = [url, ...known.slice(0, MAX_GUESSES)].flatMap((text) => {
    const segments = percentDecode(text).split(/[/#=]/);
    return [1, 2, 3].map((count) => segments.slice(-count).join("/"));
  });
  const names = new Set(endings.flatMap((ending) => [ending, ending.replace(/\.[a-z]+$/, "")]));
  for (const sample of [...naturalPaths(rule)].slice(0, MAX_GUESSES)) {
    const own = confirmed(step, encodePath(sample), sample.includes(FILLER));
    if (own.length > 0) return own;
    const guesses =
      mayFit && sample.includes(FILLER) ? Array.from(names, (name) => sample.replace(FILLER, () => name)) : [];
    const found = guesses.flatMap((path) => confirmed(step, encodePath(path), false));
    if (found.length > 0) return found;
  }
  return [];
}

function confirmed({ routing, url, rule, client }: ChainStep, path: string, example: boolean): Referrer[] {
  // The client that the rest of the chain needs comes first, and then those that this rule names.
  for (const { query, ...needed } of rule.condition ? [{}, ...witnessesFor([rule.condition])] : ([{}] as Witness[])) {
    const request = { path: query && !path.includes("?") ? `${path}?${query}` : path, ...client, ...needed };
    const answers = follow(routing, request);
    const arrival = answers.findIndex(({ location }) => location !== undefined && isSame(routing, location, url));
    if (arrival >= 0 && answers[0]?.rule === rule)
      return [{ request, rule, answers: answers.slice(0, arrival + 1), example }];
  }
  return [];
}

function readingsOf({ routing, rule, next }: ChainStep, target: string): UrlReading[] {
  const inner = ownPath(routing, target);
  // A fixed target may spell the next PURL in any way that the rules accept, so only following it can tell.
  if (inner !== undefined && isFixed(rule)) return [{ splits: [new Map()], query: "" }];
  const [template, wanted] =
    inner === undefined ? [target, next] : [inner, speltAs(ownPath(routing, next) ?? "", inner)];
  const [, head = "", query = "", fragment = ""] = /^([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(wanted) ?? [];
  if (template === "" || head === "") return [];
  // Apache encodes a target's path again but not what follows it, and hands on the query of a request.
  const heads = /^\w+:\/\/[^/]*\/?$/.test(head) ? [head.replace(/\/?$/, "/"), head.replace(/\/$/, "")] : [head];
  const keepsEscapes = rule.action.escape === "nothing" || rule.action.escape === "groups";
  return [...heads.map(percentDecode), ...(keepsEscapes ? heads.map(toBytes) : [])].flatMap((path) => {
    const tails = new Set([query + fragment, query].flatMap((tail) => [toBytes(tail), percentDecode(tail)]));
    const read = (text: string, brought: string): UrlReading => ({
      splits: capturesFor(template, text),
      query: brought,
    });
    return [...(query ? [read(path, query)] : []), ...[...tails].map((tail) => read(path + tail, ""))];
  });
}

function isFixed({ action }: Rule): boolean {
  return !/\$\d/.test(action.target ?? "") && !hasValues(action);
}

/** In a `RewriteRule`, a final `?` only drops the request's query. */
function absoluteTarget({ origin }: Routing, { action: { target = "", escape: escaping } }: Rule): string {
  const sent = escaping === "nothing" || escaping === "path and query" ? target.replace(/\?$/, "") : target;
  return sent.startsWith("/") ? origin + sent : sent;
}

/** A pattern that is not anchored says nothing of the folder that it lies in. */
function withinFolder({ path, alias = path }: Folder, text: string): string {
  const rooted = text.startsWith("/") ? text : `/${text}`;
  return [path, alias].some((base) => rooted === base || rooted.startsWith(`${base}/`)) ? rooted : path + rooted;
}

/** Escapes may differ, as in a test. A client keeps the fragment that it came with, so a location need not have it. */
function isSame(routing: Routing, location: string, url: string): boolean {
  const found = fromBytes(location) ?? location;
  const [a, b] = [ownPath(routing, found), ownPath(routing, url)];
  if (a !== undefined && b !== undefined) {
    const alike = foldCase(percentDecode(a)) === foldCase(percentDecode(b));
    return alike && resolve(routing, { path: a }).rule === resolve(routing, { path: b }).rule;
  }
  const plain = (text: string): string => percentDecode(text.replace(/^(\w+:\/\/[^/?#]*)\/?/, "$1/"));
  return [url, url.replace(/#.*/s, "")].map(plain).includes(plain(found));
}
