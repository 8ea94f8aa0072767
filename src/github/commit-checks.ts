import type { Remote } from "./client.ts";
import { latestStatuses } from "./commit-status.ts";
import { unlessRefused } from "./failures.ts";

/** A check run or a commit status, in the terms that both share. */
export interface CommitCheck {
  readonly name: string;
  readonly state: "passed" | "skipped" | "pending" | "failed";
  /** GitHub filed it under this commit only because that was the default branch's tip when something else happened. */
  readonly incidental?: boolean;
}

// Any state that is not listed here, even one that GitHub adds later, counts as a failure.
const STATES = new Map<string, CommitCheck["state"]>([
  ["success", "passed"],
  ["neutral", "skipped"],
  ["skipped", "skipped"],
  ["pending", "pending"],
]);
/** The events on which the review of a pull request, or the monitor, runs from the default branch. */
const INCIDENTAL_EVENTS = new Set(["workflow_run", "issue_comment", "schedule"]);

/** The latest result of each check on a commit. */
export async function checksOn(remote: Remote, commit: string): Promise<CommitCheck[]> {
  const { octokit, repo } = remote;
  const [runs, statuses] = await Promise.all([
    octokit.paginate(octokit.rest.checks.listForRef, { ...repo, ref: commit, filter: "latest", per_page: 100 }),
    latestStatuses(remote, commit),
  ]);
  const hasJobs = runs.some(({ app }) => app?.slug === "github-actions");
  const incidental = hasJobs ? await incidentalSuites(remote, commit) : [];
  return [
    ...runs.map(({ name, status, conclusion, check_suite }) => ({
      ...checkOf(name, status === "completed" ? conclusion : "pending"),
      incidental: incidental.includes(check_suite?.id ?? 0),
    })),
    ...Array.from(statuses, ([name, { state }]) => checkOf(name, state)),
  ];
}

/** If the token may not read workflow runs there are none, so every job counts. */
async function incidentalSuites({ octokit, repo }: Remote, commit: string): Promise<number[]> {
  const query = { ...repo, head_sha: commit, per_page: 100 };
  const runs = await unlessRefused(octokit.paginate(octokit.rest.actions.listWorkflowRunsForRepo, query));
  return (runs ?? []).filter(({ event }) => INCIDENTAL_EVENTS.has(event)).flatMap((run) => run.check_suite_id ?? []);
}

function checkOf(name: string, word: string | null): CommitCheck {
  return { name, state: STATES.get(word ?? "") ?? "failed" };
}
