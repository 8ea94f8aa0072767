import type { Finding } from "../checks/check.ts";
import { findingsToAnnotate, type Review, type Verdict } from "../review/review.ts";
import { sameLogin } from "./client.ts";
import { unlessRefused } from "./failures.ts";
import { type Pull, pullUrl } from "./pulls.ts";
import { type Receipt, readReceipt, writeReceipt } from "./receipt.ts";
import type { ReviewContext } from "./review-context.ts";
import { markerOf, readStamp, shortDigest, stamp } from "./stamp.ts";

// A change that needs approval must not be `neutral`, because branch protection counts that as passed.
const CONCLUSIONS = {
  ready: "success",
  "needs-approval": "action_required",
  blocked: "failure",
} as const satisfies Record<Verdict, string>;
const VERDICTS = Object.keys(CONCLUSIONS) as Verdict[];
const LEVELS = { error: "failure", warning: "warning", notice: "notice" } as const;
const ANNOTATIONS_PER_REQUEST = 50;
const MAX_ANNOTATIONS = 250;
const RESULT_STAMP = "result";

/** Our check run for one pull request on one commit, as GitHub holds it. */
export interface PublishedCheck {
  readonly id: number;
  /** True unless a newer check run with the same name has replaced it. */
  readonly isLatest: boolean;
  readonly conclusion: string | null;
  readonly title: string | null;
  readonly summary: string | null;
  readonly text: string | null;
  readonly receipt?: Receipt;
  /** The pull request's own verdict. The conclusion can be worse, if another pull request has the same head. */
  readonly verdict: Verdict;
  /** A digest of what the review was based on. Absent if the next sweep should review again in any case. */
  readonly fingerprint?: unknown;
  readonly annotations: { readonly digest: unknown; readonly count: number };
}

export interface CheckReport {
  readonly commit: string;
  readonly review: Review;
  /** The verdict that the commit gets, which may be worse than the review's. */
  readonly verdict: Verdict;
  readonly title: string;
  readonly markdown: string;
  readonly receipt: Receipt;
  readonly fingerprint?: string;
}

interface Annotation {
  readonly path: string;
  readonly start_line: number;
  readonly end_line: number;
  readonly annotation_level: (typeof LEVELS)[keyof typeof LEVELS];
  readonly title: string;
  readonly message: string;
}

/** A check belongs to a commit, so a pull request to another branch, with other owners, must not pass the same one. */
function nameFor({ toDefaultBranch, base }: Pull): string {
  return toDefaultBranch ? "purl-steward" : `purl-steward (${base})`;
}

function externalIdFor({ number }: Pull): string {
  return `purl-steward:pull:${number}`;
}

function identityOf(pull: Pull, commit: string): { name: string; head_sha: string; external_id: string } {
  return { name: nameFor(pull), head_sha: commit, external_id: externalIdFor(pull) };
}

export async function readCheck(
  context: ReviewContext,
  pull: Pull,
  commit: string,
): Promise<PublishedCheck | undefined> {
  return (await readChecks(context, pull, commit))(pull);
}

/** Reads the runs that have the name of `pull`'s check, and gives a look-up for any pull request that shares it. */
export async function readChecks(
  { remote, botLogin }: ReviewContext,
  pull: Pull,
  commit: string,
): Promise<(pull: Pull) => PublishedCheck | undefined> {
  const query = { ...remote.repo, ref: commit, check_name: nameFor(pull), filter: "all", per_page: 100 } as const;
  const { data } = await remote.octokit.rest.checks.listForRef(query);
  const runs = data.check_runs.toSorted((a, b) => b.id - a.id);
  const ours = runs.filter(({ app }) => !app || sameLogin(`${app.slug}[bot]`, botLogin));
  return (wanted) => {
    const run = ours.find(({ external_id }) => external_id === externalIdFor(wanted));
    if (!run) return undefined;
    const { id, conclusion } = run;
    const { title, summary, text, annotations_count: count } = run.output;
    const { receipt, annotations: digest } = readReceipt(text);
    const shown = { id, isLatest: run === runs[0], conclusion, title, summary, text };
    return { ...shown, ...readResult(text, conclusion), receipt, annotations: { digest, count } };
  };
}

/** A run that was withdrawn, or written by release 1.0, has no such stamp. Its conclusion gives its verdict. */
function readResult(text: string | null, conclusion: string | null): Pick<PublishedCheck, "verdict" | "fingerprint"> {
  const result = readStamp(RESULT_STAMP, text?.split("\n").find(isResultStamp));
  const isIts = (verdict: Verdict): boolean =>
    result ? verdict === result.verdict : CONCLUSIONS[verdict] === conclusion;
  return { verdict: VERDICTS.find(isIts) ?? "blocked", fingerprint: result?.fingerprint };
}

function isResultStamp(line: string): boolean {
  return line.startsWith(markerOf(RESULT_STAMP));
}

export async function publishCheck(
  { remote: { octokit, repo } }: ReviewContext,
  pull: Pull,
  held: PublishedCheck | undefined,
  { commit, review, verdict, title, markdown, receipt, fingerprint }: CheckReport,
): Promise<void> {
  const annotations = findingsToAnnotate(review).slice(0, MAX_ANNOTATIONS).map(annotationOf);
  const digest = shortDigest(annotations);
  const text = `${writeReceipt(receipt, digest)}\n${stamp(RESULT_STAMP, { verdict: review.verdict, fingerprint })}`;
  const output = { title, summary: markdown, text };
  const conclusion = CONCLUSIONS[verdict];
  const run = { ...repo, status: "completed", conclusion, details_url: pullUrl(pull) } as const;

  const tryUpdate = async ({ id, ...shown }: PublishedCheck): Promise<boolean> =>
    (shown.conclusion === conclusion && shown.title === title && shown.summary === markdown && shown.text === text) ||
    (await unlessRefused(octokit.rest.checks.update({ ...run, check_run_id: id, output }))) !== undefined;
  const create = async (): Promise<{ id: number; sent: number }> => {
    const first = annotations.slice(0, ANNOTATIONS_PER_REQUEST);
    const { data } = await octokit.rest.checks.create({
      ...run,
      ...identityOf(pull, commit),
      output: { ...output, annotations: first },
    });
    return { id: data.id, sent: first.length };
  };
  // Annotations can be added but never taken back, so a run that shows others is replaced by a new one of its name.
  const fits = held?.isLatest && (held.annotations.digest === digest || held.annotations.count === 0);
  const { id, sent } = fits && (await tryUpdate(held)) ? { id: held.id, sent: held.annotations.count } : await create();
  for (let start = sent; start < annotations.length; start += ANNOTATIONS_PER_REQUEST) {
    const batch = { ...output, annotations: annotations.slice(start, start + ANNOTATIONS_PER_REQUEST) };
    await octokit.rest.checks.update({ ...repo, check_run_id: id, output: batch, request: { repeatable: false } });
  }
}

/** Fails the check run of a pull request that was ready, and keeps its receipt. */
export async function withdrawCheck(context: ReviewContext, pull: Pull, title: string, summary: string): Promise<void> {
  const held = await readCheck(context, pull, pull.head);
  if (held?.verdict !== "ready") return;
  const { octokit, repo } = context.remote;
  const kept = held.text?.split("\n").filter((line) => !isResultStamp(line));
  const output = { title, summary, text: kept?.join("\n") };
  const failed = { ...repo, conclusion: "failure", output } as const;
  // If GitHub shows another pull request's check run, only a new run can replace it.
  if (held.isLatest) await octokit.rest.checks.update({ ...failed, check_run_id: held.id });
  else await octokit.rest.checks.create({ ...failed, ...identityOf(pull, pull.head) });
}

function annotationOf({ file, line, severity, rule, message }: Finding): Annotation {
  return { path: file, start_line: line, end_line: line, annotation_level: LEVELS[severity], title: rule, message };
}
