import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { getInput, info, error as logError, warning } from "@actions/core";
import { messageOf } from "../errors.ts";
import { autoMerge, mayMerge, startDeploy } from "../github/auto-merge.ts";
import { pullsOf, taskOf } from "../github/events.ts";
import { ApiSource } from "../github/gather/api-source.ts";
import { GitSource } from "../github/gather/git-source.ts";
import { withFallback } from "../github/gather/source.ts";
import { LocalEvaluator } from "../github/local-evaluator.ts";
import { monitorReader } from "../github/monitor-branch.ts";
import { retryPolicyFrom } from "../github/retries.ts";
import type { ReviewContext } from "../github/review-context.ts";
import { reviewMergeGroup } from "../github/review-merge-group.ts";
import { type ReviewOutcome, reviewPull } from "../github/review-pull.ts";
import { outdatedPulls } from "../github/sweep.ts";
import { STATE_BRANCH } from "../monitor/state.ts";
import { logOutcome, reportOutcome } from "./job-report.ts";
import { botLogin, flagInput, workflowEvent, workflowRemote } from "./runner.ts";
import { needsManualRerun } from "./workflow-run.ts";

/** Four sweeps an hour must leave some of the token's 1,000 requests to the reviews that events start. */
const MAX_REVIEWS_PER_SWEEP = 10;

export async function runReview(): Promise<void> {
  const context = await contextOfWorkflow();
  const event = workflowEvent();
  const task = taskOf(event.name, event.payload, context.botLogin);
  if (!task) return info(`This ${event.name} event calls for no review.`);
  if (task.kind === "merge-group") return reportOutcome(await reviewMergeGroup(context, task));
  if (event.name === "schedule") return sweep(context);

  const numbers = await pullsOf(context.remote, task);
  const [only] = numbers;
  if (only === undefined) return info("No open pull request is concerned.");
  // The verdict on somebody's pull request must not fail the job of a push to the base.
  if (task.kind === "open-pulls" || numbers.length > 1) return reviewAll(context, numbers);

  const outcome = await reviewPull(context, only, task.kind === "pull" ? task.payload : undefined);
  reportOutcome(outcome, context.manualRerun);
  await reviewAll(context, await mergeIfAllowed(context, only, outcome));
}

async function contextOfWorkflow(): Promise<ReviewContext> {
  const remote = workflowRemote();
  const api = new ApiSource(remote);
  const checkout = resolve(process.env.GITHUB_WORKSPACE ?? ".", getInput("directory"));
  const advice = { online: flagInput("online", true), allowPrivate: flagInput("allow-private", false) };
  return {
    remote,
    source: existsSync(join(checkout, ".git")) ? withFallback(api, new GitSource(checkout)) : api,
    evaluator: new LocalEvaluator(advice, getInput("settings")),
    monitor: monitorReader(remote, getInput("state-branch") || STATE_BRANCH),
    botLogin: botLogin(),
    retryMs: retryPolicyFrom(process.env).retryMs,
    manualRerun: await needsManualRerun(remote),
  };
}

async function sweep(context: ReviewContext): Promise<void> {
  const outdated = await outdatedPulls(context);
  info(`Pull requests whose review is missing or out of date: ${outdated.join(", ") || "none"}.`);
  if (outdated.length > MAX_REVIEWS_PER_SWEEP) info(`This sweep reviews the first ${MAX_REVIEWS_PER_SWEEP}.`);
  await reviewAll(context, outdated.slice(0, MAX_REVIEWS_PER_SWEEP));
}

async function reviewAll(context: ReviewContext, numbers: readonly number[]): Promise<void> {
  const waiting = new Set(numbers);
  for (const number of waiting) {
    waiting.delete(number);
    try {
      const outcome = await reviewPull(context, number);
      logOutcome(outcome);
      for (const stale of await mergeIfAllowed(context, number, outcome)) waiting.add(stale);
    } catch (error) {
      logError(`Pull request ${number}: ${messageOf(error)}`);
      process.exitCode = 2;
    }
  }
}

/** Our own merge starts no workflow. So this starts the deploy, and names the pull requests whose base has now moved. */
async function mergeIfAllowed(context: ReviewContext, number: number, outcome: ReviewOutcome): Promise<number[]> {
  if (!mayMerge(outcome)) return [];
  const merging = await autoMerge(context, number);
  if (merging.kind === "declined") {
    warning(`Pull request ${number} was not merged: ${merging.why}`);
    return [];
  }
  if (merging.kind === "queued") {
    info(`Pull request ${number} is in the merge queue.`);
    return [];
  }
  const { deployWorkflow, branch } = merging;
  try {
    await startDeploy(context.remote, deployWorkflow, branch);
    info(`Merged pull request ${number}, and started ${deployWorkflow}.`);
  } catch (error) {
    logError(
      `Pull request ${number} is merged but not deployed: ${deployWorkflow} did not start (${messageOf(error)}). ` +
        "Start it by hand. It must run on workflow_dispatch, and this job needs the permission actions: write.",
    );
    process.exitCode = 2;
  }
  const open = await pullsOf(context.remote, { kind: "open-pulls", base: branch });
  return open.filter((other) => other !== number);
}
