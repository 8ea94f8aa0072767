// The last paragraph of the review comment says what became of an automatic merge. It is never trusted for approvals.

import { escapeMessage } from "../../report/escape.ts";
import type { Assessment } from "../assess.ts";
import { keepComment, listComments } from "../comments.ts";
import type { Pull } from "../pulls.ts";
import type { ReviewContext } from "../review-context.ts";
import { readNote, reviewCommentsIn } from "../review-note.ts";
import { markerOf, readStamp, stamp } from "../stamp.ts";

export interface MergeRemark {
  /** Whether this commit has been in the merge queue. */
  readonly queued: boolean;
  /** Why it was not merged. Absent while it is in the queue. */
  readonly why?: string;
}

const NAME = "merge";
const REMARK = new RegExp(`\\n\\n(${markerOf(NAME)}.*\\n.*)$`);

/** The remark to keep when the comment is written anew: it holds while the same commit stays ready. */
export function standingRemark({ pull, conversation, evaluation }: Assessment): string {
  const remark = conversation.reviewComments[0]?.body.match(REMARK)?.[1];
  const { policy, review } = evaluation;
  const holds = (policy?.autoMerge || policy?.mergeCommand) && review.verdict === "ready" && pull.toDefaultBranch;
  return holds && readStamp(NAME, remark)?.commit === pull.head ? `\n\n${remark}` : "";
}

export function wasQueued(assessment: Assessment): boolean {
  return readStamp(NAME, standingRemark(assessment).trim())?.queued === true;
}

/** Replaces the remark, or with none given removes it. A comment that has moved on to another commit is left alone. */
export async function publishRemark(
  { remote, botLogin }: ReviewContext,
  pull: Pull,
  remark?: MergeRemark,
): Promise<void> {
  const ours = reviewCommentsIn(await listComments(remote, pull.number), botLogin);
  if (!ours[0] || readNote(ours)?.commit !== pull.head) return;
  const body = ours[0].body.replace(REMARK, "") + (remark ? markdownOf(remark, pull) : "");
  await keepComment(remote, pull.number, ours, body);
}

function markdownOf({ queued, why }: MergeRemark, { head }: Pull): string {
  const text = why ? `**Not merged automatically:** ${escapeMessage(why)}` : "**Added to the merge queue.**";
  return `\n\n${stamp(NAME, { commit: head, queued })}\n${text}`;
}
