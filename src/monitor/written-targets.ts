// Hand-written rules promise no paths, so their PURLs are worked out from the paths that they are written for.

import { witnessesFor } from "../analysis/solve.ts";
import { requestOf } from "../checks/known-purls.ts";
import { holds } from "../model/condition.ts";
import { COMMON_MEDIA_TYPES } from "../model/media-types.ts";
import type { Request } from "../model/request.ts";
import { resolve } from "../model/resolve.ts";
import type { Routing } from "../model/routing.ts";
import { type Rule, writtenPath } from "../model/rule.ts";
import { compilePattern } from "../pattern/pattern.ts";
import { naturalSample, samplePaths, speltAs } from "../pattern/sample.ts";
import { encodePath } from "../text/bytes.ts";
import type { TargetName } from "./state.ts";

type AskingClient = Pick<TargetName, "accept" | "browser">;

const CLIENTS: readonly AskingClient[] = [
  {},
  { accept: "text/html" },
  { browser: true },
  { accept: "text/html", browser: true },
  ...COMMON_MEDIA_TYPES.map((accept) => ({ accept })),
];
/** A pattern such as `^(a|b|c)\.(ttl|owl)$` lists its paths. This many of them are asked. */
const MAX_LISTED_PATHS = 8;
/** A target that passes paths on to the top of a site, which unlike a folder should have a page. */
const SITE_ROOT = /^https?:\/\/(?:[\w-]+\.github\.io\/[\w.-]+|[^/$%]+)\/?(?:\$\d)?$/;

/** Requests that this rule answers with a URL which its author must expect to work. */
export function requestsFor(routing: Routing, rule: Rule, base: string): Request[] {
  // A fragment is not sent, so it may vary.
  const target = rule.action.target?.replace(/#.*/s, "");
  if (target === undefined) return [];
  const reaching = (path: string): Request[] => requestReaching(routing, rule, path);
  const matches = (path: string): boolean => path.startsWith(base) && Boolean(compilePattern(rule.pattern).exec(path));
  const samples = samplePaths(rule.pattern, new Map());
  const sampled = [...new Set(samples.map(({ text }) => speltAs(text, base)))];
  // A pattern with an open part names files below a folder. Without that part it gives the folder, which need not be listable.
  const listed = namedPath(rule) ?? (samples.some(({ arbitrary }) => arbitrary) ? [] : sampled);
  // An invented path would make up a URL too, unless every path leads to the same one.
  if (/\$\d/.test(target) || (rule.action.dependsOn !== undefined && /%[\d{]/.test(target))) {
    const isHome = SITE_ROOT.test(target) || target.endsWith(`${base.slice(base.lastIndexOf("/"))}/$1`);
    return [...listed, ...(isHome ? [`${base}/`] : [])].filter(matches).slice(0, MAX_LISTED_PATHS).flatMap(reaching);
  }
  const invented = [...sampled.slice(0, MAX_LISTED_PATHS), speltAs(naturalSample(rule.pattern), base)];
  for (const path of new Set([...listed.slice(0, MAX_LISTED_PATHS), `${base}/`, ...invented].filter(matches))) {
    const found = reaching(path);
    if (found.length > 0) return found;
  }
  return [];
}

function namedPath(rule: Rule): [string] | undefined {
  const written = writtenPath(rule);
  if (written === undefined) return undefined;
  // `Redirect /abc/paper` also answers the paths below that one, but it is written for the path itself.
  const endsInName = !written.endsWith("/") && !compilePattern(rule.pattern).exec(`${written}x`);
  return endsInName || rule.origin.paths.kind === "exact" ? [written] : undefined;
}

/** The request of the plainest client that gets this rule's answer, if there is one. */
function requestReaching(routing: Routing, rule: Rule, path: string): Request[] {
  const reaches = (request: Request): boolean => {
    if (holds(rule.condition, { ...request, path }) === false) return false;
    const origin = resolve(routing, request).rule?.origin;
    return origin?.file === rule.origin.file && origin.line === rule.origin.line;
  };
  const first = (clients: readonly AskingClient[]): Request | undefined =>
    clients.map((client) => requestOf({ purl: encodePath(path), ...client })).find(reaches);
  const request = first(CLIENTS) ?? first(witnessesFor([rule.condition], 1).map(({ accept }) => ({ accept })));
  return request ? [request] : [];
}
