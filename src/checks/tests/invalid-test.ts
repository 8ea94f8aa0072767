import { type Expectation, meets } from "../../analysis/expectations.ts";
import type { Service } from "../../formats/format.ts";
import { MAX_ACCEPT_LENGTH, passesOnlyWithoutAccept, whySkipped, writtenExpectationsOf } from "../../formats/tests.ts";
import { isBelow } from "../../model/namespace.ts";
import type { Problem } from "../../model/problem.ts";
import { resolve } from "../../model/resolve.ts";
import { encodePath } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";

export const INVALID_TEST: StateCheck = {
  id: "invalid-test",
  severity: "error",
  locked: true,
  reviewOnly: true,
  title: "A test asks for another project's PURL, or cannot be sent",
  explanation: `A test may ask only for its own project's PURLs: those below the base path, and the project's products and terms. A test that climbs out with \`..\`, or that a sub-path's file answers, would fail as soon as the other project changed its own PURL. Move it to that project's file. A test's \`accept\` may have ${MAX_ACCEPT_LENGTH} characters, since Apache refuses a longer header. A test that climbs out or is too long is not run, so one that is already merged stops no deploy.`,
  *run({ service, namespaces }): Iterable<Problem> {
    for (const expectation of writtenExpectationsOf(service, namespaces)) {
      const message = testProblem(service, expectation);
      if (message) yield { file: expectation.namespace.file, line: expectation.line, message };
    }
  },
};

function testProblem(service: Service, expectation: Expectation): string | undefined {
  const { settings, routing } = service;
  const { kind, request, expected, namespace } = expectation;
  const skipped = whySkipped(service, expectation);
  if (skipped?.kind === "long-accept") {
    return `Apache would refuse the test of ${quoteValue(request.path)}, since its \`accept\` has ${request.accept?.length} characters. Shorten it to ${MAX_ACCEPT_LENGTH} or fewer.`;
  }
  const mayAskSubPath = kind === "test" && settings.naming.subPaths && !namespace.shared;
  if (!skipped && !mayAskSubPath) return undefined;
  if (expectation.withoutAccept && passesOnlyWithoutAccept(service, expectation)) {
    return testProblem(service, expectation.withoutAccept);
  }
  const actual = resolve(routing, request);
  // `test-fails` reports a test that does not pass.
  if (!meets(actual, expected)) return undefined;
  const other = actual.rule?.origin.namespace;
  if (skipped) {
    const advice = other ? `Delete it, or move it to ${quoteValue(other.file)}.` : "Delete it.";
    return `${quoteValue(request.path)} is ${quoteValue(encodePath(skipped.path))}, which is outside ${quoteValue(`${namespace.base}/`)}. A project may test only its own PURLs. ${advice}`;
  }
  if (!other || !isBelow(other, namespace)) return undefined;
  return `${quoteValue(request.path)} belongs to ${quoteValue(other.file)}, and this test would stop its owners from changing it. Move the test to that file.`;
}
