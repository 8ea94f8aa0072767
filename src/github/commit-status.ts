// The commit status is what a repository should require. A workflow's check run can vanish from the merge box when the
// workflow runs again on the same commit, but a status belongs to no check suite and stays.
import type { Remote } from "./client.ts";
import { unlessRefused } from "./failures.ts";
import { type Pull, pullUrl } from "./pulls.ts";

export interface CommitStatus {
  readonly state: "success" | "pending" | "failure" | "error";
  readonly description: string;
}

interface ListedStatus {
  readonly state: string;
  readonly description: string | null;
}

export const STATUS_NAME = "purl-steward/verdict";
const MAX_DESCRIPTION_LENGTH = 140;

/** It differs from the check run's name, because GitHub requires both a check run and a status that share a name. */
function contextFor({ toDefaultBranch, base }: Pull): string {
  return toDefaultBranch ? STATUS_NAME : `${STATUS_NAME} (${base})`;
}

/** The latest status of each name on a commit. */
export async function latestStatuses({ octokit, repo }: Remote, commit: string): Promise<Map<string, ListedStatus>> {
  const query = { ...repo, ref: commit, per_page: 100 };
  const newestFirst = await octokit.paginate(octokit.rest.repos.listCommitStatusesForRef, query);
  const latest = new Map<string, ListedStatus>();
  for (const status of newestFirst) if (!latest.has(status.context)) latest.set(status.context, status);
  return latest;
}

/** Writes only what differs, since GitHub takes at most 1,000 statuses for one commit and context. */
export async function updateStatus(remote: Remote, pull: Pull, commit: string, status: CommitStatus): Promise<void> {
  const shown = await readStatus(remote, pull, commit);
  const description = status.description.slice(0, MAX_DESCRIPTION_LENGTH);
  if (shown?.state !== status.state || shown.description !== description)
    await writeStatus(remote, pull, commit, status);
}

/** Replaces a status that passes, and leaves any other. */
export async function withdrawStatus(remote: Remote, pull: Pull, description: string): Promise<void> {
  const shown = await readStatus(remote, pull, pull.head);
  if (shown?.state === "success") await writeStatus(remote, pull, pull.head, { state: "error", description });
}

async function readStatus(remote: Remote, pull: Pull, commit: string): Promise<ListedStatus | undefined> {
  return (await unlessRefused(latestStatuses(remote, commit)))?.get(contextFor(pull));
}

export async function writeStatus(remote: Remote, pull: Pull, sha: string, status: CommitStatus): Promise<void> {
  const description = status.description.slice(0, MAX_DESCRIPTION_LENGTH);
  const body = { state: status.state, description, context: contextFor(pull), target_url: pullUrl(pull) };
  await remote.octokit.rest.repos.createCommitStatus({ ...remote.repo, sha, ...body, request: { repeatable: true } });
}
