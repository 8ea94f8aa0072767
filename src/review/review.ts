import type { Impact } from "../analysis/impact/impact.ts";
import type { Finding } from "../checks/check.ts";
import type { Severity } from "../model/settings.ts";
import type { Ownership } from "./ownership/ownership.ts";

export type Verdict = "ready" | "needs-approval" | "blocked";

/** All that is known of a change. Plain data, so it can cross from a worker. */
export interface Review {
  readonly verdict: Verdict;
  readonly findings: readonly Finding[];
  /** Absent without a base. */
  readonly impact?: Impact;
  /** The generated files that differ. */
  readonly diff: readonly FileDiff[];
  readonly changedFiles: readonly string[];
  /** Absent when no author was given, and ownership was not judged. */
  readonly ownership?: Ownership;
  /** How many of the repository's tests were run on the model. */
  readonly tests: number;
}

export interface FileDiff {
  /** Below the document root. */
  readonly path: string;
  /** A unified diff. */
  readonly patch: string;
}

/** The gravest first. */
export const SEVERITIES: readonly Severity[] = ["error", "warning", "notice"];

/** The findings of one severity that count for or against a change. */
export function counted(findings: readonly Finding[], severity: Severity): Finding[] {
  return findings.filter((finding) => finding.severity === severity && finding.introduced && !finding.advisory);
}

/** What asking the targets found wrong. It never affects the verdict, but whoever merges must hear of it. */
export function targetProblems(findings: readonly Finding[]): Finding[] {
  return findings.filter((finding) => finding.advisory && finding.severity !== "notice");
}

export function verdictOf({ findings, impact, ownership }: Pick<Review, "findings" | "impact" | "ownership">): Verdict {
  if (counted(findings, "error").length > 0) return "blocked";
  const waits = ownership
    ? ownership.heldBy.length > 0 || ownership.requirements.some((requirement) => !requirement.metBy)
    : counted(findings, "warning").length > 0 || (impact?.unproven.length ?? 0) > 0;
  return waits ? "needs-approval" : "ready";
}

/** The findings to show beside the diff, errors first. Online findings vary with the network, so they are left out. */
export function findingsToAnnotate({ findings }: Review): Finding[] {
  return SEVERITIES.flatMap((severity) => counted(findings, severity)).filter(({ file }) => file !== "");
}
