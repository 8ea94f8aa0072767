import type { Problem } from "../config/problem.ts";
import { SETTINGS_FILE, type Settings, type Severity } from "../config/settings.ts";
import { changedPaths } from "../config/tree.ts";
import type { Service } from "../routing/service.ts";
import { CHECKS } from "./catalog.ts";
import type { Check, CheckInfo, Finding, Scope } from "./check.ts";
import { waiverFor } from "./waivers.ts";

export interface RunOptions {
  /** Judge the files that did not change too. */
  readonly all?: boolean;
  /** Only these checks, in place of the whole catalogue. */
  readonly checks?: readonly Check[];
}

/** The findings of `head`, in the order of their files and lines. With no base, all count as introduced. */
export function runChecks(head: Service, base?: Service, options: RunOptions = {}): Finding[] {
  const files = filesToJudge(head, base, options);
  const after = scopeOf(head, files);
  const before = base && scopeOf(base, files);
  // Severities come from the base, so that a change cannot switch off the check that it fails.
  const { settings } = base ?? head;
  const findings = (options.checks ?? CHECKS).flatMap((check): Finding[] => {
    const severity = severityOf(check, settings);
    if (severity === "off") return [];
    const problems = "run" in check ? [...check.run(after)] : before ? [...check.compare(before, after)] : [];
    const earlier = "run" in check && before && problems.length > 0 ? [...check.run(before)] : [];
    const isNew = newcomers(earlier);
    return problems.map((problem) =>
      waive({ ...problem, rule: check.id, severity, introduced: isNew(problem) }, check, head),
    );
  });
  return findings.sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}

export function severityOf(check: CheckInfo, settings: Settings): Severity | "off" {
  return check.locked ? check.severity : (settings.checks[check.id] ?? check.severity);
}

/** Undefined for all of them. New settings can change what any file means. */
export function filesToJudge(head: Service, base?: Service, { all }: RunOptions = {}): readonly string[] | undefined {
  const changed = base && !all ? changedPaths(base.tree, head.tree) : undefined;
  return changed?.includes(SETTINGS_FILE) ? undefined : changed;
}

export function scopeOf(service: Service, paths?: readonly string[]): Scope {
  const files = new Set(paths?.filter((path) => service.tree.has(path)) ?? service.tree.keys());
  return { service, files, projects: service.projects.filter((project) => files.has(project.file)) };
}

/** Each problem of the base excuses one like it, so that a second copy of an old mistake is still introduced. */
function newcomers(earlier: readonly Problem[]): (problem: Problem) => boolean {
  const unclaimed = new Map<string, number>();
  for (const problem of earlier) unclaimed.set(identityOf(problem), (unclaimed.get(identityOf(problem)) ?? 0) + 1);
  return (problem) => {
    const count = unclaimed.get(identityOf(problem)) ?? 0;
    unclaimed.set(identityOf(problem), count - 1);
    return count <= 0;
  };
}

/** Lines move when others are added, so the numbers that a message cites are no part of it. */
function identityOf({ file, subject, message }: Problem): string {
  return `${file}\n${subject ?? message.replace(/\b([Ll]ines? |\.yml:|\.htaccess:)\d+/g, "$1")}`;
}

function waive(finding: Finding, check: CheckInfo, service: Service): Finding {
  if (finding.severity !== "warning" || check.locked) return finding;
  const text = service.readings.get(finding.file)?.project?.text;
  const waived = text === undefined ? undefined : waiverFor(text, finding.line, finding.rule);
  return waived === undefined ? finding : { ...finding, severity: "notice", waived };
}
