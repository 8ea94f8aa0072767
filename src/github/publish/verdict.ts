// The verdict as a label, and as branch protection sees it: a commit status and a check run. Those two belong to a commit,
// so pull requests that have the same head and base share them, and the worst of their verdicts is published.

import { headline } from "../../report/sentences.ts";
import type { Verdict } from "../../review/review.ts";
import { type CheckReport, type PublishedCheck, publishCheck, readChecks, withdrawCheck } from "../check-run.ts";
import type { Remote } from "../client.ts";
import { type CommitStatus, updateStatus, withdrawStatus, writeStatus } from "../commit-status.ts";
import { isRefusal, unlessRefused, unlessStatus } from "../failures.ts";
import type { Pull } from "../pulls.ts";
import type { ReviewContext } from "../review-context.ts";
import { attempt, type Unpublished } from "./unpublished.ts";

export interface VerdictReport extends Omit<CheckReport, "verdict" | "title"> {
  /** We have never commented on this pull request. */
  readonly isFirstReview?: boolean;
}

type CommitVerdict = Pick<CheckReport, "verdict" | "title">;

const BEST_FIRST: readonly Verdict[] = ["ready", "needs-approval", "blocked"];
const STATES: Readonly<Record<Verdict, CommitStatus["state"]>> = {
  ready: "success",
  "needs-approval": "pending",
  blocked: "failure",
};
export const LABELS: Readonly<Record<Verdict, string>> = {
  ready: "purl:ready",
  "needs-approval": "purl:needs-approval",
  blocked: "purl:blocked",
};
const MAX_ROUNDS = 3;

/** For a commit that belongs to one pull request only. */
export function publishVerdict(
  context: ReviewContext,
  pull: Pull,
  held: PublishedCheck | undefined,
  report: VerdictReport,
): Promise<Unpublished[]> {
  return write(context, pull, held, { ...report, verdict: report.review.verdict, title: headline(report.review) });
}

/**
 * For a head commit shared with `siblings`. Their reviews may run at the same time, so it reads again after writing.
 */
export async function publishSharedVerdict(
  context: ReviewContext,
  pull: Pull,
  siblings: readonly Pull[],
  report: VerdictReport,
): Promise<Unpublished[]> {
  let unpublished: Unpublished[] = [];
  let written: CommitVerdict | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const checkOf = await unlessRefused(readChecks(context, pull, report.commit));
    const worst = siblings
      .map((sibling) => siblingVerdict(sibling, checkOf?.(sibling)))
      .reduce(worse, { verdict: report.review.verdict, title: headline(report.review) });
    if (worst.verdict === written?.verdict) break;
    unpublished = await write(context, pull, checkOf?.(pull), { ...report, ...worst });
    written = worst;
  }
  return unpublished;
}

/**
 * Takes back a passing verdict when a review fails, because that review may have been started by a withdrawn approval.
 */
export async function withdrawVerdict(context: ReviewContext, pull: Pull): Promise<void> {
  const advice = "The last review did not finish. Comment `/purl recheck` to try again.";
  // The caller reports the failure of the review, which matters more than a failure here.
  await Promise.allSettled([
    withdrawStatus(context.remote, pull, advice),
    withdrawCheck(context, pull, "Not reviewed", advice),
  ]);
}

/** GitHub creates a label on its first use, if the token may write issues. */
export async function publishLabel({ octokit, repo }: Remote, pull: Pull, verdict: Verdict): Promise<void> {
  const issue = { ...repo, issue_number: pull.number };
  const wanted = LABELS[verdict];
  for (const name of Object.values(LABELS).filter((label) => label !== wanted && pull.labels.includes(label))) {
    await unlessStatus(404, octokit.rest.issues.removeLabel({ ...issue, name }));
  }
  if (pull.labels.includes(wanted)) return;
  await octokit.rest.issues.addLabels({ ...issue, labels: [wanted], request: { repeatable: true } });
}

function siblingVerdict({ number }: Pull, check: PublishedCheck | undefined): CommitVerdict {
  const verdict = check?.verdict ?? "needs-approval";
  const why = !check ? "is not reviewed yet" : verdict === "blocked" ? "is blocked" : "needs approval";
  return { verdict, title: `Pull request #${number} has the same commit, and ${why}` };
}

function worse(a: CommitVerdict, b: CommitVerdict): CommitVerdict {
  return BEST_FIRST.indexOf(b.verdict) > BEST_FIRST.indexOf(a.verdict) ? b : a;
}

async function write(
  context: ReviewContext,
  pull: Pull,
  held: PublishedCheck | undefined,
  report: VerdictReport & CommitVerdict,
): Promise<Unpublished[]> {
  const { commit, verdict, title } = report;
  // A commit other than the head is a merge queue's. It is reviewed only once, so a pending status would stall the
  // queue.
  const state = commit !== pull.head && verdict !== "ready" ? "failure" : STATES[verdict];
  // A first review has no status to compare with, which saves a request.
  const publishStatus = report.isFirstReview && !held ? writeStatus : updateStatus;
  const status = await attempt(
    "commit status",
    publishStatus(context.remote, pull, commit, { state, description: title }),
  );
  // Without a fingerprint, the next sweep tries the status again.
  const fingerprint = status.every(({ error }) => isRefusal(error)) ? report.fingerprint : undefined;
  return [...status, ...(await attempt("check run", publishCheck(context, pull, held, { ...report, fingerprint })))];
}
