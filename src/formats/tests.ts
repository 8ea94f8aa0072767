// Which tests may be run. Every deploy runs them all, so one project's test must not be able to stop another's deploy.

import { type Expectation, expectationsFor, meets } from "../analysis/expectations.ts";
import { intern } from "../cache.ts";
import type { Namespace } from "../model/namespace.ts";
import { requestPath } from "../model/request-path.ts";
import { resolve } from "../model/resolve.ts";
import { compilePattern } from "../pattern/pattern.ts";
import { visible } from "../text/quote.ts";
import { rulesOf, type Service } from "./format.ts";
import { homeRuleOf } from "./yaml/default-home.ts";
import { isProject } from "./yaml/project.ts";

/** Apache answers 400 to a header line of more than 8,190 bytes, before it tries any rule. */
export const MAX_ACCEPT_LENGTH = 8190 - "Accept: ".length;

export type SkipReason =
  | { readonly kind: "long-accept" }
  /** `path` is what Apache makes of the test's path, once `..` and escapes are resolved. */
  | { readonly kind: "outside"; readonly path: string };

/** Why a test is not run, if it is not. */
export function whySkipped(service: Service, { kind, request, namespace }: Expectation): SkipReason | undefined {
  if ((request.accept?.length ?? 0) > MAX_ACCEPT_LENGTH) return { kind: "long-accept" };
  if (namespace.shared || kind === "base" || kind === "product" || kind === "term") return undefined;
  // Only a segment that starts with a dot can climb out of the base.
  if (!/\/(?:\.|%2e)/i.test(request.path)) return undefined;
  const parsed = requestPath(request.path);
  if ("refused" in parsed) return undefined;
  const { path } = parsed;
  if (`${path}/`.startsWith(`${namespace.base}/`)) return undefined;
  const alias = service.routing.folders.get(namespace.base)?.alias;
  if (alias && `${path}/`.startsWith(`${alias}/`)) return undefined;
  const isOwn = rulesOf(service, namespace).some(
    ({ pattern, origin: { role } }) => (role === "product" || role === "term") && compilePattern(pattern).exec(path),
  );
  return isOwn ? undefined : { kind: "outside", path };
}

const expectations = new WeakMap<Namespace, readonly Expectation[]>();

/** Every test of these namespaces. Those of each are made once, and last as long as its file is unchanged. */
export function writtenExpectationsOf(service: Service, namespaces: readonly Namespace[]): Expectation[] {
  return namespaces.flatMap((namespace) =>
    intern(expectations, namespace, () => [...expectationsFor(namespace, rulesOf(service, namespace))]),
  );
}

/**
 * Whether a `browser: true` test passes only without a browser's Accept. Project files that were written for
 * version 1.0 may hold such a test, and it must not stop their deploys.
 */
export function passesOnlyWithoutAccept({ format, routing }: Service, expectation: Expectation): boolean {
  const passes = ({ request, expected }: Expectation): boolean => meets(resolve(routing, request), expected);
  const { withoutAccept } = expectation;
  return format.name === "yaml" && withoutAccept !== undefined && !passes(expectation) && passes(withoutAccept);
}

/** A line for each such test, for the commands that run tests. */
export function testWarningsOf(service: Service): string[] {
  return writtenExpectationsOf(service, service.namespaces)
    .filter((expectation) => passesOnlyWithoutAccept(service, expectation))
    .map(({ namespace, line, request }) =>
      visible(
        `${namespace.file}:${line} warning: a real browser gets another answer for ${request.path} than this test expects. It is run without a browser's Accept.`,
      ),
    );
}

/** A test for each path of a namespace that the default home page answers, which depends on the other files too. */
function homeExpectationsOf({ routing }: Service, namespace: Namespace): Expectation[] {
  const rule = isProject(namespace) ? homeRuleOf(namespace) : undefined;
  return (rule?.origin.paths.promised ?? []).flatMap(({ path }): Expectation[] => {
    const { status, location, rule: answering } = resolve(routing, { path });
    if (answering !== rule) return [];
    return [
      { kind: "base", request: { path }, expected: { status, location }, namespace, line: namespace.idspace.line },
    ];
  });
}

/**
 * The tests that are run: those of the default home page and all that are written, less those that cannot be sent or
 * ask for another namespace's PURL. One that passes only without a browser's Accept is run without it.
 */
export function expectationsOf(service: Service, namespaces: readonly Namespace[] = service.namespaces): Expectation[] {
  return writtenExpectationsOf(service, namespaces)
    .filter((test) => !whySkipped(service, test))
    .map((test) => (test.withoutAccept && passesOnlyWithoutAccept(service, test) ? test.withoutAccept : test))
    .concat(namespaces.flatMap((namespace) => homeExpectationsOf(service, namespace)));
}
