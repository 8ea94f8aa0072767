// What to ask a server of hand-written files, and how to judge its answers.
import type { Expectation } from "../analysis/expectations.ts";
import { intern } from "../cache.ts";
import { type Answering, exampleOf, examplesOf } from "../checks/htaccess/examples.ts";
import { type HandWrittenFile, handWrittenFile } from "../checks/htaccess/file-check.ts";
import type { Service } from "../formats/format.ts";
import { isHandWritten } from "../formats/htaccess/htaccess-format.ts";
import { readRouting } from "../formats/htaccess/read-routing.ts";
import { expectationsOf } from "../formats/tests.ts";
import { withoutOrigin } from "../model/location.ts";
import type { Answer, Request } from "../model/request.ts";
import type { Routing } from "../model/routing.ts";
import { runDirectives } from "../model/run-directives.ts";
import { UNKNOWN_STATUS } from "../model/status.ts";
import { encodePath } from "../text/bytes.ts";
import { canBeSent } from "./ask.ts";

/** A name to ask for within a folder. The folder itself would not do, since a server may answer that with a listing. */
const PROBE = "purl-steward-probe";

/** `folder` is a URL path, as a byte string. */
export function probeIn(folder: string): Request {
  return { path: encodePath(`${folder}/${PROBE}`) };
}

/** A request that makes Apache read the file, and one for each of its first `maxRules` rules that a request reaches. */
export function requestsThrough(service: Service, path: string, maxRules: number): Request[] {
  const file = handWrittenFile(service, path);
  if (!file) return [];
  const requests = [probeIn(file.folder.path)];
  for (const directive of answeringIn(file)) {
    if (requests.length > maxRules) break;
    const example = exampleOf(file, directive);
    if (example && canBeSent(example.request)) requests.push(example.request);
  }
  return requests;
}

/**
 * The tests in comments, and the model's answer wherever it knows one on the paths that the rules are written for.
 * `url` is that of a running server, whose scheme and host may show in its answers.
 */
export function handWrittenExpectations(service: Service, url?: string): Expectation[] {
  const origin = url !== undefined && URL.canParse(url) ? new URL(url).origin : undefined;
  const routing = origin === undefined ? service.routing : routingWith(service, origin.startsWith("https:"));
  const implied = service.namespaces.flatMap((namespace) => {
    const file = handWrittenFile(service, namespace.file);
    if (!file) return [];
    const asked = answeringIn(file).flatMap((directive) =>
      examplesOf(file, directive).flatMap(({ request }) =>
        canBeSent(request) ? { request, line: directive.line } : [],
      ),
    );
    return [{ request: probeIn(file.folder.path), line: 1 }, ...asked].flatMap(({ request, line }): Expectation[] => {
      const { status, location } = runDirectives(routing, { ...request, origin });
      // A server behind a proxy names itself with another scheme or port, so only the path of such a location is compared.
      const expected = { status, location: location && withoutOrigin(location, origin ?? routing.origin) };
      return status === UNKNOWN_STATUS ? [] : [{ kind: "rule", request, expected, namespace, line }];
    });
  });
  return [...expectationsOf(service), ...implied];
}

/**
 * The model's answer, if the server's is another. Where the model does not know, anything but a failure will do.
 * A host is often asked behind its TLS proxy, so the answer for either scheme counts, and at any port of its own.
 */
export function missedAnswer(service: Service, request: Request, actual: Answer): Answer | undefined {
  const { domain, serve } = service.settings;
  const local = (location?: string): string | undefined =>
    location?.replace(/^https?:\/\/([^/:]+)(?::\d+)?/, (start, host) => (host === domain ? "" : start));
  const fits = ({ status, location }: Answer): boolean =>
    status === UNKNOWN_STATUS
      ? actual.status !== 500
      : status === actual.status && local(location) === local(actual.location);
  const expected = runDirectives(service.routing, request);
  if (fits(expected) || fits(runDirectives(routingWith(service, !serve.https), request))) return undefined;
  return { status: expected.status, location: expected.location };
}

const otherSchemes = new WeakMap<Routing, Routing>();

function routingWith({ routing, tree }: Service, https: boolean): Routing {
  if (!isHandWritten(routing) || routing.options.server.https === https) return routing;
  const { options } = routing;
  return intern(otherSchemes, routing, () => readRouting(tree, { ...options, server: { ...options.server, https } }));
}

function answeringIn({ rules, directives }: HandWrittenFile): Answering[] {
  return [...rules, ...directives.redirects];
}
