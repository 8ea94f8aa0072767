import type { Remote } from "./client.ts";

/** A check run or a commit status, in the terms that both share. */
export interface CommitCheck {
  readonly name: string;
  readonly state: "passed" | "skipped" | "pending" | "failed";
}

// Any word that is not listed, even one that GitHub adds later, counts as a failure.
const STATES = new Map<string, CommitCheck["state"]>([
  ["success", "passed"],
  ["neutral", "skipped"],
  ["skipped", "skipped"],
  ["pending", "pending"],
]);

/** The latest result of each check on a commit. */
export async function checksOn({ octokit, repo }: Remote, commit: string): Promise<CommitCheck[]> {
  const query = { ...repo, ref: commit, per_page: 100 };
  const [runs, statuses] = await Promise.all([
    octokit.paginate(octokit.rest.checks.listForRef, { ...query, filter: "latest" }),
    octokit.paginate(octokit.rest.repos.listCommitStatusesForRef, query),
  ]);
  // Statuses come newest first.
  const latest = statuses.filter((status) => status === statuses.find(({ context }) => context === status.context));
  return [
    ...runs.map(({ name, status, conclusion }) => checkOf(name, status === "completed" ? conclusion : "pending")),
    ...latest.map(({ context, state }) => checkOf(context, state)),
  ];
}

function checkOf(name: string, word: string | null): CommitCheck {
  return { name, state: STATES.get(word ?? "") ?? "failed" };
}
