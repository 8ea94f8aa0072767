// One attempt to get a reviewed commit into its base branch, in whichever way the repository's rules allow.

import { messageOf } from "../../errors.ts";
import { quoteValue } from "../../text/quote.ts";
import { queryGraphql, type Remote, sameLogin, WORKFLOW_LOGIN } from "../client.ts";
import { isGraphqlRefusal, statusOf } from "../failures.ts";
import { type Pull, readPull } from "../pulls.ts";
import type { ReviewContext } from "../review-context.ts";

export type MergeAttempt =
  | { readonly kind: "merged" }
  | { readonly kind: "queued" }
  | { readonly kind: "updating" }
  /** `why` follows "Not merged automatically:", and quotes values with `code`. */
  | { readonly kind: "declined"; readonly why: string };

interface MergeRules {
  readonly mergeCommitAllowed: boolean;
  readonly squashMergeAllowed: boolean;
  readonly pullRequest: {
    readonly id: string;
    readonly isMergeQueueEnabled: boolean;
    readonly isInMergeQueue: boolean;
  };
}

const MERGE_RULES = `query MergeRules($owner: String!, $repo: String!, $number: Int!) {
  repository(owner: $owner, name: $repo) {
    mergeCommitAllowed
    squashMergeAllowed
    pullRequest(number: $number) { id isMergeQueueEnabled isInMergeQueue }
  }
}`;
const ENQUEUE = `mutation Enqueue($id: ID!, $head: GitObjectID!) {
  enqueuePullRequest(input: { pullRequestId: $id, expectedHeadOid: $head }) { clientMutationId }
}`;
const REBASE_BRANCH = `mutation RebaseBranch($id: ID!, $head: GitObjectID!) {
  updatePullRequestBranch(input: { pullRequestId: $id, expectedHeadOid: $head, updateMethod: REBASE }) { clientMutationId }
}`;

const METHOD_REFUSED = /(?:merge commits|merges|merge method).* not allowed|must not contain merge commits/i;
/** GitHub lists no more of a pull request's commits than this. */
const MAX_LISTED_COMMITS = 250;

/** `wasQueued` says that this commit has been in the merge queue before. */
export async function attemptMerge(context: ReviewContext, pull: Pull, wasQueued: boolean): Promise<MergeAttempt> {
  const { remote } = context;
  try {
    return await merge(remote, pull);
  } catch (error) {
    const now = await readPull(remote, pull.number);
    // GitHub may have merged although its response was lost, and that merge must still be deployed.
    if (now.state === "merged") return { kind: "merged" };
    if (statusOf(error) !== 405) return declinedBy(error, "GitHub refused the merge");

    const variables = { ...remote.repo, number: pull.number };
    const rules = (await queryGraphql<{ repository?: MergeRules }>(remote, MERGE_RULES, variables))?.repository;
    if (rules?.pullRequest.isMergeQueueEnabled) return enqueue(context, pull, rules, wasQueued);
    return now.behind ? updateBranch(remote, pull, rules) : declinedBy(error, "GitHub refused the merge");
  }
}

/** Tries each method in turn, since a branch's rules can forbid one that the repository allows. */
async function merge(remote: Remote, pull: Pull): Promise<MergeAttempt> {
  // This request is never retried, because the base may have moved during the pause.
  const guarded = { ...remote.repo, pull_number: pull.number, sha: pull.head, request: { repeatable: false } };
  for (const merge_method of ["merge", "squash"] as const) {
    try {
      await remote.octokit.rest.pulls.merge({ ...guarded, merge_method });
      return { kind: "merged" };
    } catch (error) {
      if (!METHOD_REFUSED.test(messageOf(error))) throw error;
    }
  }
  // Rebasing drops merge commits with whatever they changed or undid, so its result may not be the one reviewed.
  if (await mayHoldMergeCommit(remote, pull)) {
    const why = "only rebasing is allowed, and that would drop this branch's merge commits. Rebase the branch.";
    return { kind: "declined", why };
  }
  await remote.octokit.rest.pulls.merge({ ...guarded, merge_method: "rebase" });
  return { kind: "merged" };
}

async function mayHoldMergeCommit({ octokit, repo }: Remote, { number }: Pull): Promise<boolean> {
  const commits = await octokit.paginate(octokit.rest.pulls.listCommits, {
    ...repo,
    pull_number: number,
    per_page: 100,
  });
  return commits.length >= MAX_LISTED_COMMITS || commits.some(({ parents }) => parents.length > 1);
}

async function enqueue(
  { remote, botLogin }: ReviewContext,
  { head }: Pull,
  { pullRequest: { id, isInMergeQueue } }: MergeRules,
  wasQueued: boolean,
): Promise<MergeAttempt> {
  if (isInMergeQueue) return { kind: "queued" };
  if (wasQueued) {
    const why = "it was taken out of the merge queue, by an admin or by a failed check. An admin can add it again.";
    return { kind: "declined", why };
  }
  // What a workflow's own token does starts no workflow, so the entry would wait for its checks and stall the queue.
  if (sameLogin(botLogin, WORKFLOW_LOGIN)) {
    const why =
      "the branch has a merge queue, which runs no checks on what a workflow's own token adds. " +
      "An admin can add it to the queue, or give the Action an app's token as `github-token`.";
    return { kind: "declined", why };
  }
  try {
    await remote.octokit.graphql(ENQUEUE, { id, head });
    return { kind: "queued" };
  } catch (error) {
    return declinedBy(error, "GitHub refused to add it to the merge queue");
  }
}

async function updateBranch(
  { octokit, repo }: Remote,
  { number, head }: Pull,
  rules?: MergeRules,
): Promise<MergeAttempt> {
  try {
    if (rules && !rules.mergeCommitAllowed && !rules.squashMergeAllowed) {
      await octokit.graphql(REBASE_BRANCH, { id: rules.pullRequest.id, head });
    } else {
      const request = { repeatable: false };
      await octokit.rest.pulls.updateBranch({ ...repo, pull_number: number, expected_head_sha: head, request });
    }
    return { kind: "updating" };
  } catch (error) {
    const cause = "the branch must be up to date with its base, and the bot may not update it";
    return declinedBy(error, cause, 'Press "Update branch" on this page.');
  }
}

/** Any failure that is not a refusal is thrown again. */
function declinedBy(
  error: unknown,
  cause: string,
  advice: string = "Comment `/purl recheck` to try again, or ask an admin to merge.",
): MergeAttempt {
  if (!isGraphqlRefusal(error) && ![405, 409, 422].includes(statusOf(error) ?? 0)) throw error;
  const message = messageOf(error).replace(/\s+/g, " ");
  return { kind: "declined", why: `${cause} (${quoteValue(message)}). ${advice}` };
}
