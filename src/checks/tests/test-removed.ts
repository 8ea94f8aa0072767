import type { Expectation } from "../../analysis/expectations.ts";
import { writtenExpectationsOf } from "../../formats/tests.ts";
import { sameAnswer } from "../../model/request.ts";
import { resolve } from "../../model/resolve.ts";
import { firstFew, quoteValue } from "../../text/quote.ts";
import type { ChangeCheck } from "../check.ts";
import { describeAnswer, describeRequest } from "../messages.ts";
import { editedNamespaces } from "../persistence/moves.ts";
import { placeInHead } from "../persistence/place-in-head.ts";
import { filesWithFaults } from "../scope.ts";

const MAX_NAMED = 3;

export const TEST_REMOVED: ChangeCheck = {
  id: "test-removed",
  severity: "notice",
  title: "A test is deleted",
  explanation:
    "A test names a PURL that really exists, often an old release behind a prefix. Once it is deleted, neither a deploy nor the monitor asks that PURL. If the rule changes, keep the test and update its `to`.",
  *compare(earlier, later) {
    const [base, head] = [earlier.service, later.service];
    const keyOf = ({ request }: Expectation): string =>
      JSON.stringify([request.path, request.accept, request.userAgent]);
    for (const namespace of editedNamespaces(earlier)) {
      const { file } = namespace;
      const edited = head.readings.get(file)?.namespace;
      // A deleted file is reported as a whole, and a test that cannot be read has its own error.
      if (!edited || filesWithFaults(head).has(file)) continue;
      const tests = writtenExpectationsOf(base, [namespace]).filter(({ kind }) => kind === "test");
      if (tests.length === 0) continue;
      const kept = new Set(writtenExpectationsOf(head, [edited]).map(keyOf));
      const [first, ...others] = tests.filter((test) => !kept.has(keyOf(test)));
      if (!first) continue;
      const [before, after] = [resolve(base.routing, first.request), resolve(head.routing, first.request)];
      const answer = sameAnswer(before, after)
        ? "Its answer stays the same."
        : `It would now ${describeAnswer(after)}.`;
      const paths = others.map(({ request }) => quoteValue(request.path));
      const also = others.length > 0 ? ` Also deleted: ${firstFew(paths, MAX_NAMED)}.` : "";
      const place = before.rule?.origin.file === file ? placeInHead(head, before.rule) : { file, line: 1 };
      yield {
        ...place,
        message: `The test of ${describeRequest(first.request)} is deleted, so nothing asks that PURL any more. ${answer}${also}`,
      };
    }
  },
};
