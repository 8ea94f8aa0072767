import type { Assessment } from "../assess.ts";
import { keepComment } from "../comments.ts";
import { unlessRefused } from "../failures.ts";
import { objectionsToKeep } from "../instructions.ts";
import { mergeCommandObstacle, mergeRequests } from "../merge-command.ts";
import { openPulls, siblingsOf } from "../pulls.ts";
import type { ReviewContext } from "../review-context.ts";
import { fingerprintOf } from "../sweep.ts";
import { standingRemark } from "./merge-remark.ts";
import { publishReplies } from "./replies.ts";
import { commentBody, reviewMarkdown } from "./review-comment.ts";
import { requestReview } from "./review-request.ts";
import { publishSuggestions } from "./suggestions.ts";
import { attempt, type Unpublished } from "./unpublished.ts";
import { LABELS, publishLabel, publishSharedVerdict, publishVerdict } from "./verdict.ts";

/**
 * Brings GitHub in line with an assessment that was made at the commit `tip` of the base. Each part writes only what
 * differs, and fails without stopping the rest.
 */
export async function publish(context: ReviewContext, assessment: Assessment, tip: string): Promise<Unpublished[]> {
  const { remote } = context;
  const { pull, conversation, evaluation, merged } = assessment;
  const { review } = evaluation;
  // A token that cannot list pull requests cannot read their reviews either, and so calls nothing ready.
  const siblings = siblingsOf(pull, (await unlessRefused(openPulls(remote, pull.base))) ?? []);
  const offersMerge = !context.manualRerun && !evaluation.policy?.autoMerge && !mergeCommandObstacle(assessment);
  const remarks = { manualRerun: context.manualRerun, siblings, offersMerge };
  const objections = objectionsToKeep(conversation.instructions, review.ownership?.acceptedInstructions);
  const isFirstReview = conversation.comments !== undefined && !conversation.note;
  // With no comment, check run or label of ours, no request is spent on looking for anything else that we wrote.
  const hasLabel = Object.values(LABELS).some((label) => pull.labels.includes(label));
  const isUntouched = isFirstReview && !conversation.check && !hasLabel;

  // The check run precedes the comment, so that its receipt exists by the time anyone can answer the comment.
  const report = {
    commit: pull.head,
    review,
    markdown: reviewMarkdown(evaluation, pull, remarks),
    receipt: { ...conversation.receipt, merges: mergeRequests(assessment).map(({ id }) => id), objections },
    fingerprint: fingerprintOf(assessment, tip, siblings),
    isFirstReview,
  };
  const unpublished = await (siblings.length > 0
    ? publishSharedVerdict(context, pull, siblings, report)
    : publishVerdict(context, pull, conversation.check, report));
  // Without the comments we cannot tell whether ours is among them.
  if (conversation.comments) {
    const unsent = await attempt("replies", publishReplies(remote, assessment));
    const answered = unsent.length === 0 ? conversation.receipt.after : (conversation.note?.answered ?? 0);
    const request = await requestReview(context, assessment, isUntouched).catch((error): undefined => {
      unpublished.push({ part: "review request", error });
    });
    const body =
      commentBody(evaluation, pull, { answered, request, objections }, conversation.note, remarks) +
      standingRemark(assessment);
    const commenting = keepComment(remote, pull.number, conversation.reviewComments, body);
    unpublished.push(...unsent, ...(await attempt("comment", commenting)));
  }
  if (merged) {
    const suggesting = publishSuggestions(context, pull, review.findings, merged, isUntouched);
    unpublished.push(...(await attempt("suggestions", suggesting)));
  }
  return [...unpublished, ...(await attempt("label", publishLabel(remote, pull, review.verdict)))];
}
