import { passesOnlyWithoutAccept, writtenExpectationsOf } from "../../formats/tests.ts";
import { resolve } from "../../model/resolve.ts";
import type { StateCheck } from "../check.ts";
import { describeFailure } from "../messages.ts";

export const BROWSER_TEST: StateCheck = {
  id: "browser-test",
  severity: "warning",
  format: "yaml",
  title: "A browser's test does not hold for a real browser",
  explanation:
    "The test passes for a browser's `User-Agent` alone, but a real browser also sends an `Accept` header, which names `application/xml` and `*/*` after `text/html`, and so gets another answer. Correct the choices, or the test. Until then the test is run without that header, so it stops no deploy. With `client: browser` in place of `browser: true`, it is an error.",
  *run({ service, namespaces }) {
    for (const test of writtenExpectationsOf(service, namespaces)) {
      if (!passesOnlyWithoutAccept(service, test)) continue;
      const outcome = describeFailure(test, resolve(service.routing, test.request));
      const message = `${outcome} The test passes only without the \`Accept\` header that a real browser sends. Correct the choices, or the test.`;
      yield { file: test.namespace.file, line: test.line, message, subject: outcome };
    }
  },
};
