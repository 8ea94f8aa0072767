import { meets } from "../../analysis/expectations.ts";
import { rulesOf, type Service } from "../../formats/format.ts";
import { isHandWritten, namespacesIn } from "../../formats/htaccess/htaccess-format.ts";
import { passesOnlyWithoutAccept, whySkipped, writtenExpectationsOf } from "../../formats/tests.ts";
import { FALLBACK_FILE } from "../../formats/yaml/layout.ts";
import type { Namespace } from "../../model/namespace.ts";
import { overlap } from "../../model/prefix-index.ts";
import { resolve } from "../../model/resolve.ts";
import { unsharedFolders } from "../../model/routing.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import { foldCase } from "../../text/bytes.ts";
import { quotePlace } from "../../text/quote.ts";
import type { ChangeCheck } from "../check.ts";
import { describeAnswer, describeRequest } from "../messages.ts";
import { filesWithFaults } from "../scope.ts";

export const BREAKS_TEST: ChangeCheck = {
  id: "breaks-test",
  severity: "error",
  locked: true,
  title: "A change breaks a test in another file",
  explanation:
    "A test in a file that the change leaves alone passed before, and fails now: a new rule answers its PURL first, or the rule that it relied on is gone. Narrow or restore the rule, or update the test in the same change.",
  *compare({ service: base }, { service: head, files, changed }) {
    const faulty = filesWithFaults(head);
    const others = withinReach(base, head, changed).filter(({ file }) => !files.has(file));
    for (const test of writtenExpectationsOf(head, others)) {
      if (whySkipped(head, test)) continue;
      // A test must go on passing in the form in which the base passes it, unless the change mends it.
      const isLenient = test.withoutAccept && passesOnlyWithoutAccept(base, test);
      if (isLenient && meets(resolve(head.routing, test.request), test.expected)) continue;
      const { request, expected, namespace, line } = (isLenient && test.withoutAccept) || test;
      const after = resolve(head.routing, request);
      if (meets(after, expected)) continue;
      const before = resolve(base.routing, request);
      // A file that cannot be read loses all its rules, and has its own error.
      if (!meets(before, expected) || faulty.has(before.rule?.origin.file ?? "")) continue;
      const testPlace = { file: namespace.file, line };
      const place = after.rule && changed.has(after.rule.origin.file) ? after.rule.origin : testPlace;
      const message = `${describeRequest(request)} would ${describeAnswer(after, expected)}, but ${quotePlace(testPlace)} says that it should ${describeAnswer(expected, after)}. Leave that PURL as it was, or update the test too.`;
      yield { file: place.file, line: place.line, message };
    }
  },
};

/** The projects with a path that a rule of the changed files could match, before or after. */
function withinReach(base: Service, head: Service, changed: ReadonlySet<string>): readonly Namespace[] {
  if (isHandWritten(head.routing)) {
    // A reading is kept from the base unless something that its answers depend on has changed.
    return namespacesIn(head, unsharedFolders(head.routing, base.routing)).filter(
      (namespace) =>
        head.readings.get(namespace.file) !== base.readings.get(namespace.file) && namespace.tests.length > 0,
    );
  }
  if (changed.has(SETTINGS_FILE) || changed.has(FALLBACK_FILE)) return head.namespaces;
  const prefixes = [...new Set([base, head].flatMap((service) => prefixesOf(service, changed)))];
  return head.namespaces.filter((namespace) => {
    const start = foldCase(namespace.base);
    return prefixes.some((prefix) => overlap(prefix, start));
  });
}

function prefixesOf(service: Service, changed: ReadonlySet<string>): string[] {
  return service.namespaces
    .filter(({ file }) => changed.has(file))
    .flatMap((namespace) => {
      // Entries sit in their namespace's folder, and are tried for no path outside it.
      const outside = rulesOf(service, namespace).filter(
        ({ origin: { role } }) => role !== "base" && (namespace.shared || role !== "entry"),
      );
      return [
        ...(namespace.shared ? [] : [foldCase(namespace.base)]),
        ...outside.map(({ literalPrefix }) => literalPrefix),
      ];
    });
}
