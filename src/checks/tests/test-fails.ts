import { type Expectation, meets } from "../../analysis/expectations.ts";
import { rulesOf, type Service } from "../../formats/format.ts";
import { passesOnlyWithoutAccept, writtenExpectationsOf } from "../../formats/tests.ts";
import { type Resolution, resolve } from "../../model/resolve.ts";
import { isOwnRule } from "../../model/rule.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { percentDecode } from "../../text/bytes.ts";
import { quotePlace, quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";
import { describeFailure } from "../messages.ts";
import { filesWithFaults } from "../scope.ts";
import { repeatedBase } from "../yaml/base-repeated.ts";

export const TEST_FAILS: StateCheck = {
  id: "test-fails",
  severity: "error",
  locked: true,
  // The commands that run the tests in Apache could otherwise never report a failure.
  reviewOnly: true,
  title: "A PURL does not go where its file says",
  explanation:
    "Every listed test is run, and so is one for each base redirect, product, example term, exact entry and bare prefix. A review runs them on the model, its own imitation of Apache. They run on Apache itself before a deploy, which a failure would stop. Correct the test or the entry; if another entry answers first, change their order.",
  *run({ service, namespaces }) {
    const faulty = filesWithFaults(service);
    for (const expectation of writtenExpectationsOf(service, namespaces)) {
      // A test outside the entries may be for one that could not be read.
      const { namespace, line } = expectation;
      if (faulty.has(namespace.file) && namespace.tests.some(({ from }) => from.line === line)) continue;
      const actual = resolve(service.routing, expectation.request);
      if (meets(actual, expectation.expected) || isStrayTerm(service, expectation)) continue;
      // `browser-test` warns of these.
      if (passesOnlyWithoutAccept(service, expectation)) continue;
      const subject = describeFailure(expectation, actual);
      yield { file: namespace.file, line, message: `${subject} ${adviceFor(service, expectation, actual)}`, subject };
    }
  },
};

/** A term that its own rule does not match. `example-term` reports these, in better words. */
function isStrayTerm(service: Service, { kind, request, namespace }: Expectation): boolean {
  const rule = kind === "term" && rulesOf(service, namespace).find(({ origin }) => origin.role === "term");
  return Boolean(rule && !compilePattern(rule.pattern).exec(percentDecode(request.path)));
}

function adviceFor(
  { settings }: Service,
  { kind, request, namespace, line }: Expectation,
  { rule }: Resolution,
): string {
  const repeated = kind === "test" && repeatedBase(request.path.slice(namespace.base.length), namespace, settings);
  if (repeated) return `\`from\` is added to the base, so leave out ${quoteValue(repeated)}.`;
  if (!isOwnRule(rule)) {
    return "No entry matches it. Correct the path, or the entry that was meant to.";
  }
  if (rule.origin.file !== namespace.file) {
    return `${quotePlace(rule.origin)} answers it first. Use a path of this project's own.`;
  }
  const [first, last] = rule.origin.paths.span ?? [0, 0];
  if (first <= line && line <= last) return "Correct the test or the replacement.";
  if (kind === "test") {
    return `Line ${rule.origin.line} answers it. Correct the test, or put the entry that was meant before that one.`;
  }
  return `Line ${rule.origin.line} answers it first. Move this above it, or delete one of the two.`;
}
