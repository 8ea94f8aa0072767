// The requests with which a release is tried in a private Apache, and verified on a live server.

import { posix } from "node:path";
import type { Change } from "../analysis/impact/impact.ts";
import { probeIn, requestsThrough } from "../apache/hand-written-requests.ts";
import type { Service } from "../formats/format.ts";
import { folderOf } from "../formats/htaccess/layout.ts";
import { HTACCESS } from "../formats/htaccess/list-folders.ts";
import { chainedRules } from "../formats/htaccess/write-directives.ts";
import { expectationsOf } from "../formats/tests.ts";
import type { Namespace } from "../model/namespace.ts";
import type { Request } from "../model/request.ts";
import type { Folder } from "../model/routing.ts";
import { encodePath, toBytes } from "../text/bytes.ts";
import { differingPaths, type Manifest } from "./release/manifest.ts";
import { type Release, WWW } from "./release/release.ts";

const MAX_SAMPLED_TESTS = 100;
const MAX_SAMPLED_FILES = 50;
/** Where more hand-written files than this differ, as on a first deploy, each is asked for its first rule only. */
const MAX_THOROUGH_FILES = 100;

/** An even sample of the tests, and requests that fail on a server that lacks a module or an override that is needed. */
export function sampleRequests(service: Service): Request[] {
  const { settings, namespaces, routing } = service;
  const tests = evenSample(expectationsOf(service), MAX_SAMPLED_TESTS).map(({ request }) => request);
  if (settings.handWritten) return [...tests, ...firstRuleRequests(service, evenSample(namespaces, MAX_SAMPLED_FILES))];
  const folders = [...routing.folders.values()];
  const withHeaders = new Set([folders.find(({ cors }) => cors), folders.find(negotiates)]);
  const probes = [...withHeaders].flatMap((folder) => (folder ? probeIn(toBytes(folder.path)) : []));
  return [...tests, ...probes, { path: `${settings.root}/` }];
}

/** Up to two requests through the hand-written file of each namespace. */
export function firstRuleRequests(service: Service, namespaces: readonly Namespace[]): Request[] {
  return namespaces.flatMap(({ file }) => requestsThrough(service, file, 1));
}

/**
 * The PURL of each change, a request through each file or link that differs, and the sample.
 * A file can break its whole folder without changing any redirect, as when it needs a module that the server lacks.
 */
export function switchRequests(from: Manifest | undefined, to: Release, changes: readonly Change[]): Request[] {
  const { manifest, service } = to;
  // After a change of target or format, Apache reads other files than it did, so the same bytes prove nothing.
  const isAlike = from?.target === manifest.target && !from.handWritten === !manifest.handWritten;
  const proven = isAlike ? from : { files: {}, links: {} };
  const paths = differingPaths(proven, manifest, WWW);
  const maxRules = paths.length > MAX_THOROUGH_FILES ? 1 : Number.POSITIVE_INFINITY;
  const throughFiles = paths.flatMap((path) => {
    if (manifest.handWritten) return handWrittenRequests(service, path.slice(WWW.length), maxRules);
    const isLink = path in proven.links || path in manifest.links;
    return probeIn(toBytes((isLink ? path : posix.dirname(path)).slice(WWW.length - 1)));
  });
  const requests = [...changes.map(requestOf), ...throughFiles, ...sampleRequests(service)];
  return [...new Map(requests.map((request) => [JSON.stringify(request), request])).values()];
}

export function requestOf({ example, client }: Change): Request {
  return { path: example, ...client };
}

/** Whether a folder negotiates content, in which case its rules set the Vary header. */
export function negotiates({ rules }: Folder): boolean {
  return chainedRules(rules).length > 0;
}

/** At least one request for a path of the document root, whether its file was added, edited or removed. */
function handWrittenRequests(service: Service, path: string, maxRules: number): Request[] {
  if (posix.basename(path) !== HTACCESS) return [{ path: encodePath(toBytes(`/${path}`)) }];
  const folder = toBytes(`/${path}`.slice(0, -HTACCESS.length - 1));
  return [probeIn(folder), ...requestsThrough(service, folderOf(service.settings, "") + path, maxRules)];
}

function evenSample<Item>(items: readonly Item[], max: number): Item[] {
  const stride = Math.ceil(items.length / max);
  return items.filter((_, index) => index % stride === 0);
}
