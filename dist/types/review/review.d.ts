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
export declare const SEVERITIES: readonly Severity[];
/** The findings of one severity that count for or against a change. */
export declare function counted(findings: readonly Finding[], severity: Severity): Finding[];
/** What asking the targets found wrong. It never affects the verdict, but whoever merges must hear of it. */
export declare function targetProblems(findings: readonly Finding[]): Finding[];
export declare function verdictOf({ findings, impact, ownership }: Pick<Review, "findings" | "impact" | "ownership">): Verdict;
/** The findings to show beside the diff, errors first. Online findings vary with the network, so they are left out. */
export declare function findingsToAnnotate({ findings }: Review): Finding[];
