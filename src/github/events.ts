import { type Remote, sameLogin } from "./client.ts";
import { mayHoldCommand } from "./commands.ts";
import { openPulls, type Pull, type PullPayload } from "./pulls.ts";

/**
 * What an event calls for. It says only where to look: the facts are read afresh, so an event that comes late, twice
 * or out of order does no harm.
 */
export type Task =
  | { readonly kind: "pull"; readonly number: number; readonly payload?: PullPayload }
  | { readonly kind: "commit"; readonly commit: string; readonly origin: string }
  | { readonly kind: "open-pulls"; readonly base?: string; readonly head?: string }
  | MergeGroup;

export interface MergeGroup {
  readonly kind: "merge-group";
  /** The queue's branch. */
  readonly ref: string;
  readonly base: string;
  readonly head: string;
}

interface Payload {
  readonly action?: string;
  readonly sender?: { readonly login: string };
  readonly pull_request?: PullPayload;
  readonly issue?: { readonly number: number; readonly pull_request?: unknown };
  readonly comment?: { readonly body?: string };
  readonly changes?: { readonly base?: unknown; readonly body?: { readonly from?: string } };
  readonly ref?: string;
  readonly deleted?: boolean;
  readonly merge_group?: { readonly head_ref: string; readonly base_sha: string; readonly head_sha: string };
  readonly check_run?: { readonly head_sha: string };
  readonly check_suite?: { readonly head_sha: string };
  readonly workflow_run?: {
    readonly head_sha: string;
    readonly head_branch: string | null;
    readonly head_repository?: { readonly full_name: string } | null;
  };
}

/** The actions of `pull_request` that can change a review. So can an edit of the base. */
const REVIEWED_ACTIONS = new Set([
  "opened",
  "reopened",
  "synchronize",
  "closed",
  "ready_for_review",
  "converted_to_draft",
]);

/** Whether a webhook can change a review. A workflow makes this choice in its `on`. */
export function affectsReview(name: string, event: unknown): boolean {
  const { action = "", changes } = event as Payload;
  return name !== "pull_request" || REVIEWED_ACTIONS.has(action) || changes?.base !== undefined;
}

export function taskOf(name: string, event: unknown, botLogin: string): Task | undefined {
  const payload = event as Payload;
  const { action, pull_request: pull, issue, merge_group: group, workflow_run: run } = payload;
  const isOurOwn = sameLogin(payload.sender?.login, botLogin);
  switch (name) {
    case "pull_request":
    case "pull_request_target":
    case "pull_request_review":
      if (!pull || (isOurOwn && name === "pull_request_review")) return undefined;
      // A closed pull request no longer holds back the others that have its head.
      if (action === "closed") return { kind: "open-pulls", base: pull.base.ref, head: pull.head.sha };
      return { kind: "pull", number: pull.number, payload: pull };
    case "issue_comment": {
      const isCommand = [payload.comment?.body, payload.changes?.body?.from].some(mayHoldCommand);
      return issue?.pull_request && isCommand && !isOurOwn ? { kind: "pull", number: issue.number } : undefined;
    }
    case "workflow_run":
      if (!run) return undefined;
      return { kind: "commit", commit: run.head_sha, origin: `${run.head_repository?.full_name}:${run.head_branch}` };
    case "check_run":
    case "check_suite": {
      const commit = (payload.check_run ?? payload.check_suite)?.head_sha;
      return action === "rerequested" && commit ? { kind: "commit", commit, origin: "" } : undefined;
    }
    case "push": {
      const base = payload.ref?.match(/^refs\/heads\/(?!gh-readonly-queue\/)(.+)/)?.[1];
      return base && !payload.deleted ? { kind: "open-pulls", base } : undefined;
    }
    case "merge_group":
      if (!group || action === "destroyed") return undefined;
      return { kind: "merge-group", ref: group.head_ref, base: group.base_sha, head: group.head_sha };
    case "schedule":
    case "workflow_dispatch":
      return { kind: "open-pulls" };
    default:
      return undefined;
  }
}

/** The numbers of the pull requests that a task is about. */
export async function pullsOf(remote: Remote, task: Exclude<Task, MergeGroup>): Promise<number[]> {
  if (task.kind === "pull") return [task.number];
  const pulls = await openPulls(remote, task.kind === "open-pulls" ? task.base : undefined);
  // A workflow run from a fork names no pull request, so we search by branch, which works even after a later push.
  const isConcerned = ({ head, origin }: Pull): boolean =>
    task.kind === "open-pulls" ? head === (task.head ?? head) : head === task.commit || origin === task.origin;
  return pulls.filter(isConcerned).map(({ number }) => number);
}
