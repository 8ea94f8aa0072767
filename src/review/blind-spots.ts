// A YAML file with an error gives the model fewer rules than its author wrote, so the computed impact may be wrong.
// A hand-written file is deployed as it is, and the model knows what Apache makes of its errors.

import type { Change, Impact } from "../analysis/impact/impact.ts";
import type { Finding } from "../checks/check.ts";
import { ERROR_STATUS } from "../checks/htaccess/serving.ts";
import { describeRequest } from "../checks/messages.ts";
import { severityOf } from "../checks/run.ts";
import { faultsIn, type Service } from "../formats/format.ts";
import { resolve } from "../model/resolve.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import { quoteValue } from "../text/quote.ts";
import { counted } from "./review.ts";

/** An error that the base already had does not block a change, but it may hide other edits to that file. */
export function withOldErrors(
  impact: Impact,
  findings: readonly Finding[],
  changedFiles: readonly string[],
  head: Service,
): Impact {
  const old = findings.filter(
    ({ severity, introduced, file }) =>
      severity === "error" && !introduced && changedFiles.includes(file) && !isServedAsItIs(file, head),
  );
  const reasons = new Set(
    old.map(({ file }) => `${quoteValue(file)} had an error before this change, and still has it.`),
  );
  return { ...impact, unproven: [...impact.unproven, ...reasons] };
}

/** The files that the change makes unreadable, in whole or in part. */
export function unreadableFiles(head: Service, findings: readonly Finding[]): ReadonlySet<string> {
  // A duplicate IDSPACE is the one error of reading that loses no rule.
  const faults = new Set(
    faultsIn(head, new Set(findings.map(({ file }) => file)))
      .map(({ rule }) => rule)
      .filter((rule) => rule !== "duplicate-idspace"),
  );
  const errors = counted(findings, "error").filter(({ rule, file }) => faults.has(rule) && !isServedAsItIs(file, head));
  return new Set(errors.map(({ file }) => file));
}

function isServedAsItIs(file: string, { settings }: Service): boolean {
  return settings.handWritten !== undefined && file !== SETTINGS_FILE;
}

/** Leaves out the changes that may only come from a rule that could not be read, and says so. */
export function withUnreadable(impact: Impact, files: ReadonlySet<string>, base: Service, head: Service): Impact {
  if (files.size === 0) return impact;
  const isCertain = ({ example, client }: Change): boolean => {
    const [before, after] = [base, head].map(({ routing }) => resolve(routing, { path: example, ...client }).rule);
    if (!before || !files.has(before.origin.file)) return true;
    return after?.origin.file === before.origin.file && after.pattern === before.pattern;
  };
  const reasons = [...files].map((file) => `The effect of ${quoteValue(file)} is unknown until all of it can be read.`);
  return {
    // The settings decide how every other file is read.
    changes: files.has(SETTINGS_FILE) ? [] : impact.changes.filter(isCertain),
    unproven: [...impact.unproven, ...reasons],
  };
}

/**
 * The checks try a few requests on each hand-written rule, and the comparison may find a 500 that they missed, as where a
 * deleted rule lets its PURLs through to one that fails. One is enough to block the change.
 */
export function missedFailures(base: Service, head: Service, impact: Impact, findings: readonly Finding[]): Finding[] {
  const severity = severityOf(ERROR_STATUS, base.settings);
  if (!head.settings.handWritten || severity === "off" || counted(findings, severity).length > 0) return [];
  // Any rule that passes a control character on gives a 500, and nobody asks for such a path.
  const change = impact.changes.find(
    ({ after, example, incidental }) => after.status === 500 && !incidental && !/%(?:[01].|7f)/i.test(example),
  );
  if (!change) return [];
  const request = { path: change.example, ...change.client };
  const { cause, rule } = resolve(head.routing, request);
  const { file = "", line = 1 } = cause ?? rule?.origin ?? change;
  const message = `${describeRequest(request)} would now answer 500. \`purl-steward resolve --explain\` shows the rules that it meets.`;
  return [{ rule: ERROR_STATUS.id, severity, file, line, message, introduced: true }];
}
