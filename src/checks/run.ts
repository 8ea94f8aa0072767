import { groupBy } from "../cache.ts";
import type { Service } from "../formats/format.ts";
import type { Problem } from "../model/problem.ts";
import type { Settings, Severity } from "../model/settings.ts";
import { changedPaths } from "../model/tree.ts";
import { CHECKS } from "./catalog.ts";
import type { Check, CheckInfo, Finding, StateProblem } from "./check.ts";
import { type Scopes, scopesOf } from "./scope.ts";

export interface RunOptions {
  /** Check the files that did not change too. */
  readonly all?: boolean;
  /** Only these checks, in place of the whole catalogue. */
  readonly checks?: readonly Check[];
}

/** The findings of `head`, in the order of their files and lines. With no base, all count as introduced. */
export function runChecks(head: Service, base?: Service, options: RunOptions = {}): Finding[] {
  const changedFiles = base ? changedPaths(base.tree, head.tree) : [];
  return findingsIn(scopesOf(head, base, changedFiles, options.all), options.checks);
}

/** Runs one check on one side. A review passes its own, which keeps the check within a budget. */
export type Collect = (id: string, find: () => Iterable<Problem>) => Problem[];

export function findingsIn(
  { head: after, base: before }: Scopes,
  checks: readonly Check[] = CHECKS,
  collect: Collect = (_, find) => [...find()],
): Finding[] {
  const head = after.service;
  // Severities come from the base, so that a change cannot switch off the check that it fails.
  const { settings } = before?.service ?? head;
  const findingsOf = (check: Check): Finding[] => {
    const severity = severityOf(check, settings);
    if (severity === "off" || (check.format && check.format !== head.format.name)) return [];
    let problems: StateProblem[] = [];
    let old = new Set<Problem>();
    if ("run" in check) {
      problems = collect(check.id, () => check.run(after));
      if (before && problems.length > 0) old = new Set(collect(check.id, () => oldAmong(problems, check.run(before))));
    } else if (before) {
      problems = collect(check.id, () => check.compare(before, after));
    }
    const fixable = problems.filter((problem) => problem.findFix && !old.has(problem));
    const fixed = fixable.length === 0 ? [] : collect(check.id, () => withFixes(fixable));
    const fixedOf = new Map(fixed.map((problem, index) => [fixable[index], problem]));
    return problems.map((found) => {
      const { findFix: _, ...problem }: StateProblem = fixedOf.get(found) ?? found;
      return waive({ ...problem, rule: check.id, severity, introduced: !old.has(found) }, check, head);
    });
  };
  // Checks that guard safety run first, so that advice on style cannot use up a review's budget before them.
  const urgent = new Map(checks.filter(({ locked }) => locked).map((check) => [check, findingsOf(check)]));
  const findings = checks.flatMap((check) => urgent.get(check) ?? findingsOf(check));
  return findings.sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}

export function severityOf(check: CheckInfo, settings: Settings): Severity | "off" {
  return check.locked ? check.severity : (settings.checks[check.id] ?? check.severity);
}

function* withFixes(problems: readonly StateProblem[]): Iterable<Problem> {
  for (const problem of problems) yield { ...problem, ...problem.findFix?.() };
}

/**
 * Those of the head's problems that the base has too. Each problem of the base cancels only one, so a second copy of an old
 * mistake counts as introduced. The search in the base ends once none is left to cancel.
 */
function* oldAmong(problems: readonly Problem[], earlier: Iterable<Problem>): Iterable<Problem> {
  const unclaimed = groupBy(problems.toReversed(), identityOf);
  let left = problems.length;
  for (const problem of earlier) {
    const twin = unclaimed.get(identityOf(problem))?.pop();
    if (!twin) continue;
    yield twin;
    if (--left === 0) return;
  }
}

/** Line numbers in a message are ignored when comparing problems, since lines move when others are added. */
function identityOf({ file, subject, message }: Problem): string {
  return `${file}\n${subject ?? message.replace(/\b([Ll]ines? |\.yml:|\.htaccess:)\d+/g, "$1")}`;
}

function waive(finding: Finding, check: CheckInfo, service: Service): Finding {
  if (finding.severity !== "warning" || check.locked) return finding;
  const waiver = service.readings
    .get(finding.file)
    ?.namespace?.waivers.find(
      ({ checks, reason, covers: [first, last] }) =>
        reason !== "" && checks.includes(check.id) && first <= finding.line && finding.line <= last,
    );
  return waiver ? { ...finding, severity: "notice", waived: waiver.reason } : finding;
}
