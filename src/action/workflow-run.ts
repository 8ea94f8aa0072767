// What a review needs to know about the event that started the job, and about the job's workflow.

import type { Remote } from "../github/client.ts";
import { parseWorkflow } from "../github/doctor/read-workflows.ts";
import { unlessRefused } from "../github/failures.ts";
import type { PullPayload } from "../github/pulls.ts";
import { workflowEvent } from "./runner.ts";

const PULL_EVENTS = ["pull_request", "pull_request_target"];

/** Whether GitHub shows this job on the change. It shows the job of any other event on the default branch's tip. */
export function isShownOnChange(): boolean {
  return [...PULL_EVENTS, "pull_request_review", "merge_group"].includes(workflowEvent().name);
}

/** On these events GitHub lets the token only read if the change is from a fork or Dependabot, whatever the workflow asks. */
export function hasReadOnlyToken(): boolean {
  const { name, payload } = workflowEvent();
  if (name !== "pull_request" && name !== "pull_request_review") return false;
  const pull = (payload as { pull_request?: PullPayload }).pull_request;
  return pull?.head.repo?.full_name !== process.env.GITHUB_REPOSITORY || pull?.user?.login === "dependabot[bot]";
}

/** Whether this workflow is known not to run on comments, so that an approval counts only once it is run again. */
export async function needsManualRerun({ octokit, repo }: Remote): Promise<boolean> {
  const path = process.env.GITHUB_WORKFLOW_REF?.match(/\.github\/workflows\/[^@]+/)?.[0];
  if (!path || !PULL_EVENTS.includes(workflowEvent().name)) return false;
  const ref = process.env.GITHUB_WORKFLOW_SHA;
  const file = (await unlessRefused(octokit.rest.repos.getContent({ ...repo, path, ref })))?.data;
  if (!file || !("content" in file)) return false;
  return !parseWorkflow(path, Buffer.from(file.content, "base64").toString()).events.has("issue_comment");
}
