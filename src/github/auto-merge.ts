// The only code that merges. Nothing that reviews imports it: the entry points do, once a review is done.
import { messageOf } from "../errors.ts";
import type { Remote } from "./client.ts";
import { isRefusal, statusOf } from "./failures.ts";
import { type Pull, readPull } from "./pulls.ts";
import { type Outcome, reviewPull } from "./review-pull.ts";
import type { Steward } from "./steward.ts";

export type Merging =
  | { readonly kind: "merged"; readonly branch: string; readonly deployWorkflow: string }
  | { readonly kind: "declined"; readonly why: string };

export function mayMerge(outcome: Outcome): boolean {
  if (outcome.kind !== "published") return false;
  const { pull, judgement, merged } = outcome.assessment;
  const { verdict, ownership } = judgement.review;
  // A person whose rights could not be read may be one who asked for changes.
  const isSound = verdict === "ready" && ownership?.byOwner && ownership.unreadable.length === 0 && merged?.exact;
  return Boolean(judgement.policy?.autoMerge && isSound && pull.toDefaultBranch && !pull.draft);
}

/** Reviews once more, since GitHub's guard covers only the head and not the base, and merges if that still allows it. */
export async function autoMerge(steward: Steward, number: number): Promise<Merging> {
  const outcome = await reviewPull(steward, number);
  const { pull, judgement } = outcome.kind === "published" ? outcome.assessment : {};
  if (!pull || !judgement?.policy || !mayMerge(outcome)) return { kind: "declined", why: "it is no longer ready" };
  try {
    await merge(steward.remote, pull);
  } catch (error) {
    // A merge whose answer was lost must still be deployed.
    if ((await readPull(steward.remote, number)).state !== "merged") {
      if (isRefusal(error) || [405, 409].includes(statusOf(error) ?? 0))
        return { kind: "declined", why: messageOf(error) };
      throw error;
    }
  }
  return { kind: "merged", branch: pull.base, deployWorkflow: judgement.policy.deployWorkflow };
}

/** A push made with GITHUB_TOKEN starts no workflow, but a dispatch does. */
export async function startDeploy({ octokit, repo }: Remote, workflow: string, branch: string): Promise<void> {
  // A second deploy of one commit changes nothing.
  const request = { repeatable: true };
  await octokit.rest.actions.createWorkflowDispatch({ ...repo, workflow_id: workflow, ref: branch, request });
}

async function merge({ octokit, repo }: Remote, { number, head }: Pull): Promise<void> {
  // Never repeated: the base may have moved during the pause.
  const guarded = { ...repo, pull_number: number, sha: head, request: { repeatable: false } };
  await octokit.rest.pulls.merge(guarded).catch((error) => {
    if (!/merge commits are not allowed/i.test(messageOf(error))) throw error;
    return octokit.rest.pulls.merge({ ...guarded, merge_method: "squash" });
  });
}
