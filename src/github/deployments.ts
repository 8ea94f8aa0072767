import type { Remote } from "./client.ts";

export interface DeploymentRequest {
  readonly commit: string;
  readonly environment: string;
}

export interface DeploymentStatus {
  readonly state: "in_progress" | "success" | "failure";
  readonly description: string;
  readonly logUrl?: string;
  readonly serviceUrl?: string;
}

const DESCRIPTION_LIMIT = 140;

/** Gives the new Deployment's id. */
export async function createDeployment({ octokit, repo }: Remote, request: DeploymentRequest): Promise<number> {
  const { data } = await octokit.rest.repos.createDeployment({
    ...repo,
    ref: request.commit,
    environment: request.environment,
    description: "PURLs, by purl-steward",
    // By default GitHub merges the default branch into the ref, and waits for every check, this very job among them.
    auto_merge: false,
    required_contexts: [],
  });
  if (!("id" in data)) throw new Error(data.message ?? "GitHub made no Deployment.");
  return data.id;
}

export async function reportDeployment({ octokit, repo }: Remote, id: number, status: DeploymentStatus): Promise<void> {
  await octokit.rest.repos.createDeploymentStatus({
    ...repo,
    deployment_id: id,
    state: status.state,
    description: [...status.description].slice(0, DESCRIPTION_LIMIT).join(""),
    log_url: status.logUrl,
    environment_url: status.serviceUrl,
  });
}

/** The numbers of the pull requests whose merge brought these commits into this repository. */
export async function pullsMergedAs({ octokit, repo }: Remote, commits: readonly string[]): Promise<number[]> {
  const numbers = new Set<number>();
  for (const commit_sha of commits) {
    const { data } = await octokit.rest.repos.listPullRequestsAssociatedWithCommit({ ...repo, commit_sha });
    for (const { number, merged_at, base } of data) {
      // In a fork, GitHub also lists the pull requests of the original.
      const ours = base.repo.full_name.toLowerCase() === `${repo.owner}/${repo.repo}`.toLowerCase();
      if (merged_at && ours) numbers.add(number);
    }
  }
  return [...numbers];
}
