// Whether the bot is asked to merge, by the policy or by `/purl merge`. Nothing here can merge.

import type { Instruction } from "../review/ownership/people.ts";
import type { Assessment } from "./assess.ts";
import { isObjection } from "./instructions.ts";

/** Why nobody's `/purl merge` would be taken now, in words that follow "because". */
export function mergeCommandObstacle({ pull, evaluation: { policy, review } }: Assessment): string | undefined {
  if (policy && !policy.mergeCommand) return "the settings do not switch on `policy.merge_command`";
  if (pull.draft) return "this is a draft";
  if (!pull.toDefaultBranch) return "this does not go into the default branch";
  if (review.verdict !== "ready") return "this is not ready. Ask again once it is";
  if (review.ownership?.byOwner) return undefined;
  return "only a change that its owners made alone, and that needs no admin, is merged this way. An admin can merge it";
}

/** Why the `/purl merge` in the comment with this id is not taken, in words that follow "because". */
export function mergeCommandRefusal(assessment: Assessment, id: number): string | undefined {
  const obstacle = mergeCommandObstacle(assessment);
  if (obstacle) return obstacle;
  const { instructions } = assessment.conversation;
  const accepted = assessment.evaluation.review.ownership?.acceptedInstructions ?? [];
  if (!instructions.some((each) => each.id === id && each.kind === "merge")) {
    return `it may have been meant for another commit than the latest. Look at the change as it is now, and comment \`/purl merge ${assessment.pull.head}\``;
  }
  if (!accepted.includes(id)) return "only an owner of every changed file, or an admin, may ask for that";
  const isCancelled = instructions.some((each) => each.id > id && isObjection(each) && accepted.includes(each.id));
  return isCancelled ? "a hold or a withdrawal came after the request" : undefined;
}

/** The requests to merge that stand. Only these are kept in the receipt, so one that was refused never comes back. */
export function mergeRequests(assessment: Assessment): Instruction[] {
  return assessment.conversation.instructions.filter(
    ({ id, kind }) => kind === "merge" && !mergeCommandRefusal(assessment, id),
  );
}

export function isMergeWanted(assessment: Assessment): boolean {
  return Boolean(assessment.evaluation.policy?.autoMerge) || mergeRequests(assessment).length > 0;
}
