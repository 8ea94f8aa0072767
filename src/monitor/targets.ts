// What to ask: each PURL that a file names, with the URL at which it leaves the service.

import { type Expectation, meets } from "../analysis/expectations.ts";
import { type KnownPurl, requestOf } from "../checks/known-purls.ts";
import { rulesOf, type Service } from "../formats/format.ts";
import { expectationsOf } from "../formats/tests.ts";
import { isProject } from "../formats/yaml/project.ts";
import { asUrlText } from "../http/redirects.ts";
import { isBrowser } from "../model/clients.ts";
import { follow } from "../model/follow.ts";
import type { Namespace } from "../model/namespace.ts";
import { hasValues } from "../model/query-values.ts";
import type { Resolution } from "../model/resolve.ts";
import { promisesData } from "./content.ts";
import { keyOf, type TargetName } from "./state.ts";
import { requestsFor } from "./written-targets.ts";

export interface MonitoredTarget extends TargetName {
  /** An ontology or data file was promised. */
  readonly data: boolean;
  /** It is one of a project's example terms. */
  readonly term?: boolean;
  /** An ontology names it as its version IRI or as an import, and no file of the repository need do so. */
  readonly linked?: boolean;
}

type Kind = Expectation["kind"];

/** A bare prefix leads to a folder, which need not be listable. */
export const WATCHED: readonly Kind[] = ["product", "exact", "test", "term"];

export function targetsOf(
  service: Service,
  namespaces: readonly Namespace[] = service.namespaces,
  kinds: readonly Kind[] = WATCHED,
): MonitoredTarget[] {
  const targets = new Map<string, MonitoredTarget>();
  const expectations = [
    ...expectationsOf(service, namespaces),
    ...namespaces.flatMap((namespace) => [
      ...exampleTermsOf(service, namespace),
      ...writtenPathsOf(service, namespace),
    ]),
  ];
  for (const expectation of expectations) {
    const target = kinds.includes(expectation.kind) ? targetOf(service, expectation) : undefined;
    if (target && !targets.has(keyOf(target))) targets.set(keyOf(target), target);
  }
  return [...targets.values()];
}

function targetOf(
  service: Service,
  { kind, request, expected, namespace, line, withoutAccept }: Expectation,
): MonitoredTarget | undefined {
  const chain = follow(service.routing, request);
  const [first] = chain;
  const url = exitOf(chain);
  // A tombstone has no target. Nor has a PURL whose own rule was refused or is missing, which `check` reports.
  if (first === undefined || url === undefined) return undefined;
  // An implied test makes its query's values up, so nothing need be behind its target.
  if (kind !== "test" && first.rule && hasValues(first.rule.action)) return undefined;
  if (first.rule?.origin.role === "fallback" && !meets(first, expected)) return undefined;
  // Stored state knows a `browser: true` test by no Accept, so the name has one only where it decides the target.
  const isSameWithout = withoutAccept && exitOf(follow(service.routing, withoutAccept.request)) === url;
  const accept = isSameWithout ? undefined : request.accept;
  const name = { purl: request.path, accept, browser: isBrowser(request) || undefined, url };
  const data = promisesData({ ...name, isProduct: kind === "product" });
  return { ...name, project: namespace.id, file: namespace.file, line, data, term: kind === "term" };
}

/** The terms of a custom browser have no expected answer, so they are not among the tests. They have a target, though. */
function exampleTermsOf({ settings }: Service, namespace: Namespace): Expectation[] {
  return (isProject(namespace) ? namespace.exampleTerms : []).map(({ value, line }) => {
    const request = { path: `${settings.root}/${value}` };
    return { kind: "term", request, expected: { status: 303 }, namespace, line };
  });
}

function writtenPathsOf(service: Service, namespace: Namespace): Expectation[] {
  if (service.format.name !== "htaccess") return [];
  return rulesOf(service, namespace).flatMap((rule) =>
    requestsFor(service.routing, rule, namespace.base).map(
      (request): Expectation => ({ kind: "exact", request, expected: rule.action, namespace, line: rule.origin.line }),
    ),
  );
}

/** Every answer that the service gives on the way from a PURL. */
export function chainOf(service: Service, name: Omit<KnownPurl, "project">): Resolution[] {
  return follow(service.routing, requestOf(name));
}

/** The last URL that a chain names. */
export function exitOf(chain: readonly Resolution[]): string | undefined {
  const location = chain.findLast((answer) => answer.location !== undefined)?.location;
  return location && asUrlText(location);
}
