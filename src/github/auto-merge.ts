// The only way to the code that merges. Nothing that reviews imports it: the entry points do, once a review is done.

import { setTimeout as sleep } from "node:timers/promises";
import type { Assessment } from "./assess.ts";
import { attemptMerge, type MergeAttempt } from "./auto-merge/attempt-merge.ts";
import { type Remote, sameLogin } from "./client.ts";
import { unlessRefused } from "./failures.ts";
import { isObjection } from "./instructions.ts";
import { isMergeWanted, mergeCommandObstacle, mergeRequests } from "./merge-command.ts";
import { publishRemark, standingRemark, wasQueued } from "./publish/merge-remark.ts";
import { type Pull, readPull } from "./pulls.ts";
import type { ReviewContext } from "./review-context.ts";
import { type ReviewOutcome, reviewPull } from "./review-pull.ts";

export type AutoMergeResult =
  | { readonly kind: "merged"; readonly branch: string; readonly deployWorkflow: string }
  | { readonly kind: "queued" }
  | { readonly kind: "declined"; readonly why: string };

/** How often the branch is brought up to date before giving up on a base that keeps moving. */
const MAX_UPDATES = 2;
/** The pauses while GitHub updates a branch, in multiples of `retryMs`. */
const UPDATE_PAUSES = [1, 2, 4, 8];

/** Whether `autoMerge` has work: to merge an owner's ready change, or to say why other people's pushes prevent that. */
export function mayMerge(outcome: ReviewOutcome): boolean {
  if (outcome.kind !== "published") return false;
  const { pull, evaluation } = outcome.assessment;
  const { verdict, ownership } = evaluation.review;
  const isOwnersChange = verdict === "ready" && (ownership?.byOwner || ownership?.pushedByOthers);
  return Boolean(isMergeWanted(outcome.assessment) && isOwnersChange && pull.toDefaultBranch && !pull.draft);
}

/**
 * Reviews once more, since GitHub's guard covers only the head and not the base, and merges if that still allows it.
 * Where it cannot merge, the review comment says why.
 */
export async function autoMerge(context: ReviewContext, number: number): Promise<AutoMergeResult> {
  let first: Assessment | undefined;
  for (let updates = 0; ; updates++) {
    const outcome = await reviewPull(context, number);
    const found = outcome.kind === "published" ? outcome.assessment : undefined;
    const isCarried = first && found && outlivesUpdate(first, found, context.botLogin);
    const assessment = isCarried || mayMerge(outcome) ? found : undefined;
    first ??= assessment;
    const policy = assessment?.evaluation.policy;
    if (!assessment || !policy) return { kind: "declined", why: "it is no longer ready" };

    const { pull } = assessment;
    const queued = wasQueued(assessment);
    const reason = reasonNotToMerge(assessment);
    const attempt: MergeAttempt = reason
      ? { kind: "declined", why: reason }
      : await attemptMerge(context, pull, queued);
    if (attempt.kind === "merged") {
      // Failing to remove an outdated remark must not stop the merge from being deployed.
      if (standingRemark(assessment)) await publishRemark(context, pull).catch(() => {});
      return { kind: "merged", branch: pull.base, deployWorkflow: policy.deployWorkflow };
    }
    if (attempt.kind === "queued") {
      await unlessRefused(publishRemark(context, pull, { queued: true }));
      return { kind: "queued" };
    }
    // An update by a workflow's own token starts no workflow, so the new head is reviewed here.
    if (attempt.kind === "updating" && updates < MAX_UPDATES && (await headMoves(context, pull))) continue;
    const cause =
      attempt.kind === "declined"
        ? attempt.why
        : "the branch must be up to date with its base, and is being updated. Comment `/purl recheck` to try again.";
    // A request to merge may have ended with an update of the branch, so a recheck would not be enough.
    const why = policy.autoMerge ? cause : cause.replace(/(?<=Comment `\/purl )recheck/, "merge");
    await unlessRefused(publishRemark(context, pull, { queued, why }));
    return { kind: "declined", why };
  }
}

/** A push made with GITHUB_TOKEN starts no workflow, but a dispatch does. */
export async function startDeploy({ octokit, repo }: Remote, workflow: string, branch: string): Promise<void> {
  // Retrying is safe, because deploying the same commit twice changes nothing.
  const request = { repeatable: true };
  await octokit.rest.actions.createWorkflowDispatch({ ...repo, workflow_id: workflow, ref: branch, request });
}

/** A `/purl merge` is for one commit. It carries over to a new head only if our own update of the branch made that. */
function outlivesUpdate(asked: Assessment, now: Assessment, botLogin: string): boolean {
  const { pushLog, issuedCommands, instructions } = now.conversation;
  const pushes = pushLog?.pushes ?? [];
  const start = pushes.findIndex(({ before }) => before === asked.pull.head);
  const isOurs = start >= 0 && pushes.slice(start).every(({ by }) => sameLogin(by?.login, botLogin));
  const stands = (id: number): boolean =>
    issuedCommands.some(({ comment }) => comment.id === id && !comment.edited) &&
    !instructions.some((later) => later.id > id && isObjection(later));
  return isOurs && !mergeCommandObstacle(now) && mergeRequests(asked).some(({ id }) => stands(id));
}

/** Why a change that is ready is still left to an admin. */
function reasonNotToMerge({ conversation, evaluation, merged }: Assessment): string | undefined {
  if (!evaluation.review.ownership?.byOwner)
    return "not every push to it is known to be an owner's. An admin can merge it.";
  if (!conversation.pushLog) return "who pushed to this branch could not be established. An admin can merge it.";
  // A person whose rights could not be read may be one who asked for changes.
  if (evaluation.review.ownership.unreadable.length > 0) {
    return "a source of owners or admins could not be read. An admin can merge it.";
  }
  if (merged?.exact) return undefined;
  return "the base has changed the same file, and GitHub has no current trial merge. Comment `/purl recheck` to try again.";
}

async function headMoves({ remote, retryMs }: ReviewContext, { number, head }: Pull): Promise<boolean> {
  for (const units of UPDATE_PAUSES) {
    await sleep(units * retryMs);
    if ((await readPull(remote, number)).head !== head) return true;
  }
  return false;
}
