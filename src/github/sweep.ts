// GitHub holds the workflow runs of a first-time contributor's pull request, even those that a reviewer starts, and
// starts none for a pull request that conflicts. A scheduled sweep finds what has changed without an event.

import type { Assessment } from "./assess.ts";
import { readCheck } from "./check-run.ts";
import { commandsIn } from "./commands.ts";
import { type Comment, listComments } from "./comments.ts";
import { unlessRefused } from "./failures.ts";
import { tipsOf } from "./gather/source.ts";
import { type ReviewVote, reviewVotes } from "./gather/votes.ts";
import { isMergeWanted } from "./merge-command.ts";
import { openPulls, type Pull, siblingsOf } from "./pulls.ts";
import type { ReviewContext } from "./review-context.ts";
import { shortDigest } from "./stamp.ts";

/** What a review was based on, to be kept in its check run. Absent if every sweep should review it again. */
export function fingerprintOf(assessment: Assessment, tip: string, siblings: readonly Pull[]): string | undefined {
  const { pull, conversation } = assessment;
  const { review } = assessment.evaluation;
  // We receive no event when the other required checks pass, so the sweep has to retry the merge.
  const awaitsMerge =
    isMergeWanted(assessment) && review.verdict === "ready" && review.ownership?.byOwner && !pull.draft;
  // GitHub's log of pushes can lag, and until it shows the head an owner's change waits for approval.
  const awaitsPushLog = review.ownership?.pushedByOthers && conversation.pushLog?.pushes.length === 0;
  if (awaitsMerge || awaitsPushLog || !conversation.reviews) return undefined;
  return digestOf(pull, tip, siblings, review.verdict === "blocked" ? [] : conversation.reviews, conversation.comments);
}

/**
 * The open pull requests whose published review is missing or out of date, for at most three requests each. Those that
 * show as ready come first, since they could be merged by mistake.
 */
export async function outdatedPulls(context: ReviewContext): Promise<number[]> {
  const { remote, source } = context;
  const pulls = await openPulls(remote);
  const tips = await tipsOf(source, pulls);
  const urgent: number[] = [];
  const others: number[] = [];
  const routine: number[] = [];
  for (const pull of pulls) {
    const check = await unlessRefused(readCheck(context, pull, pull.head));
    if (check?.fingerprint) {
      // No review can lift an error.
      const reviews = check.verdict === "blocked" ? [] : await reviewVotes(remote, pull.number);
      const comments = await unlessRefused(listComments(remote, pull.number));
      if (check.fingerprint === digestOf(pull, tips.get(pull.base), siblingsOf(pull, pulls), reviews, comments))
        continue;
    }
    // A pull request without a fingerprint may come up at every sweep, so it must not keep the others waiting.
    if (check && !check.fingerprint) routine.push(pull.number);
    else if (check?.verdict === "ready") urgent.push(pull.number);
    else others.push(pull.number);
  }
  return [...urgent, ...others, ...routine];
}

/** Commands are included, because a workflow may not run on comments, and a run that one starts can be lost. */
function digestOf(
  { base, draft }: Pull,
  tip: string | undefined,
  siblings: readonly Pull[],
  reviews: readonly ReviewVote[],
  comments: readonly Comment[] = [],
): string {
  const commands = commandsIn(comments).map(({ command, comment }) => [comment.id, command, comment.edited]);
  return shortDigest([base, tip, draft, siblings.map(({ number }) => number), reviews, ...commands]);
}
