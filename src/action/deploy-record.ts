import { warning } from "@actions/core";
import { messageOf } from "../errors.ts";
import type { Remote } from "../github/client.ts";
import { keepComment, listComments, ownComments } from "../github/comments.ts";
import { pullsMergedAs } from "../github/pulls.ts";
import { type DeployRun, saysLive } from "./deploy-comment.ts";
import { botLogin } from "./runner.ts";

/** Reports a deploy to GitHub. Nothing here throws, because a failure to report must not fail the deploy. */
export interface DeployRecord {
  setState(state: "in_progress" | "success" | "failure", description: string): Promise<void>;
  /** Leaves one comment for each environment on the pull requests that these commits merged. */
  tell(commits: readonly string[], comment: string): Promise<void>;
}

const MAX_DESCRIPTION_LENGTH = 140;

export async function openRecord(remote: Remote, run: DeployRun): Promise<DeployRecord> {
  const id = await attempt("record the Deployment", () => createDeployment(remote, run));
  const setState: DeployRecord["setState"] = async (state, text) => {
    if (id === undefined) return;
    const description = [...text].slice(0, MAX_DESCRIPTION_LENGTH).join("");
    const status = { deployment_id: id, state, description, log_url: run.logUrl, environment_url: run.origin };
    await attempt("update the Deployment", () =>
      remote.octokit.rest.repos.createDeploymentStatus({ ...remote.repo, ...status }),
    );
  };
  await setState("in_progress", "Testing and staging the release");
  const marker = `<!-- purl-steward:deploy ${encodeURIComponent(run.environment)} -->`;
  return {
    setState,
    async tell(commits, comment): Promise<void> {
      for (const number of (await attempt("find the pull requests", () => pullsMergedAs(remote, commits))) ?? []) {
        await attempt(`comment on pull request ${number}`, async () => {
          const existing = ownComments(await listComments(remote, number), botLogin(), marker);
          // An old run that is started again and fails takes nothing off the servers.
          if (!saysLive(comment) && existing.some(({ body }) => saysLive(body.slice(marker.length).trim()))) return;
          await keepComment(remote, number, existing, `${marker}\n${comment}`);
        });
      }
    },
  };
}

/** Gives the new Deployment's id. */
async function createDeployment({ octokit, repo }: Remote, { commit, environment }: DeployRun): Promise<number> {
  const { data } = await octokit.rest.repos.createDeployment({
    ...repo,
    ref: commit,
    environment,
    description: "PURLs, by purl-steward",
    // By default GitHub merges the default branch into the ref, and waits for every check, this very job among them.
    auto_merge: false,
    required_contexts: [],
  });
  if (!("id" in data)) throw new Error(data.message ?? "GitHub made no Deployment.");
  return data.id;
}

async function attempt<T>(what: string, request: () => Promise<T>): Promise<T | undefined> {
  try {
    return await request();
  } catch (error) {
    const advice = "The job needs the permissions deployments: write and pull-requests: write.";
    warning(`Could not ${what}: ${messageOf(error)}. ${advice}`);
    return undefined;
  }
}
