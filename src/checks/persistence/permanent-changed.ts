import { rulesOf } from "../../formats/format.ts";
import { expectationsOf } from "../../formats/tests.ts";
import { resolve } from "../../model/resolve.ts";
import type { Rule } from "../../model/rule.ts";
import { isPermanent } from "../../model/status.ts";
import { quoteValue } from "../../text/quote.ts";
import type { ChangeCheck } from "../check.ts";
import { describeAnswer, describeRequest } from "../messages.ts";
import { filesWithFaults } from "../scope.ts";
import { editedNamespaces, mayBeUnread, movedPurls, rulesLike } from "./moves.ts";
import { placeOfChange } from "./place-in-head.ts";

const ADVICE = "Browsers and caches remember the old answer, so keep its target working.";

export const PERMANENT_CHANGED: ChangeCheck = {
  id: "permanent-changed",
  severity: "warning",
  title: "A permanent redirect is changed",
  explanation:
    "Browsers and caches keep a 301 or 308 without asking again, so some clients will go to the old target for a long time. Change one only if the old target still works or redirects. For anything that may move, use the default, `temporary`, or in an `.htaccess` `R=302` or `R=303`.",
  *compare(earlier, later) {
    const [base, head] = [earlier.service, later.service];
    const isHandWritten = base.settings.handWritten !== undefined;
    const reported = new Set<Rule>();
    for (const { request, before, after } of movedPurls(earlier, later, (_, rule) => isPermanent(rule.action.status))) {
      if (!isPermanent(before.status) || reported.has(before.rule)) continue;
      // A hand-written file usually moves all its targets at once. `purl-removed` reports a PURL that it drops.
      const isFileReported = (): boolean => [...reported].some(({ origin }) => origin.file === before.rule.origin.file);
      if (isHandWritten && (!after.location || after.location === before.location || isFileReported())) continue;
      reported.add(before.rule);
      const message = `${describeRequest(request)} has been a permanent redirect to ${quoteValue(before.location ?? "")}, and would ${describeAnswer(after, before)}. ${ADVICE}`;
      yield { ...placeOfChange(head, before.rule, after.rule), message };
    }
    if (isHandWritten) return;
    // A regex names no PURL but those of its tests, which may not reach all its choices. So its rules are compared too.
    const faulty = filesWithFaults(head);
    const edited = editedNamespaces(earlier);
    const tests = expectationsOf(base, edited).filter(({ kind }) => kind === "test");
    const tested = new Set(tests.map(({ request }) => resolve(base.routing, request).rule));
    for (const rule of edited.flatMap((namespace) => rulesOf(base, namespace))) {
      const { status, target } = rule.action;
      if (rule.origin.paths.kind !== "regex" || !isPermanent(status)) continue;
      if (tested.has(rule) || reported.has(rule) || (faulty.has(rule.origin.file) && mayBeUnread(rule, head))) continue;
      const successors = rulesLike(rule, head);
      if (successors.some(({ action }) => action.status === status && action.target === target)) continue;
      const message = `What matches ${quoteValue(rule.origin.paths.text)} has been a permanent redirect to ${quoteValue(target ?? "")}, and that rule is changed or gone. ${ADVICE}`;
      yield { ...placeOfChange(head, rule, successors.at(0)), message };
    }
  },
};
