import pLimit from "p-limit";
import type { Logger } from "pino";
import { messageOf } from "../errors.ts";
import { autoMerge, mayMerge } from "../github/auto-merge.ts";
import { pullsOf, type Task } from "../github/events.ts";
import { isRefusal } from "../github/failures.ts";
import { tipsOf } from "../github/gather/source.ts";
import { permissionFor } from "../github/publish/unpublished.ts";
import { openPulls, type Pull, siblingsOf } from "../github/pulls.ts";
import type { ReviewContext } from "../github/review-context.ts";
import { reviewMergeGroup } from "../github/review-merge-group.ts";
import { type ReviewOutcome, reviewPull } from "../github/review-pull.ts";
import { WorkQueue } from "./work-queue.ts";

/** Well below the 100 requests at once that GitHub allows. */
const REVIEWS_AT_ONCE = 4;
/** The pauses before retries, in multiples of `retryMs`. After the last, the next catch-up tries again. */
const RETRIES = [10, 60, 300];

/** Queues the reviews and merges of one repository. Its state only saves requests, so a restart loses nothing. */
export class RepositoryScheduler {
  readonly queue: WorkQueue;
  /** One merge at a time, so that each is reviewed on top of the one before. */
  private readonly mergeTurn = pLimit(1);
  /** The state of each open pull request at the last catch-up. */
  private seen = new Map<number, string>();

  constructor(
    private readonly context: ReviewContext,
    private readonly log: Logger,
  ) {
    this.queue = new WorkQueue({
      concurrency: REVIEWS_AT_ONCE,
      retriesMs: RETRIES.map((units) => units * context.retryMs),
      onFailure: (job, error, willRetry) => log.error({ job, error: messageOf(error), willRetry }, "failed"),
    });
  }

  take(task: Task): void {
    if (task.kind === "pull") {
      this.review(task.number);
    } else if (task.kind === "merge-group") {
      this.queue.add(`group ${task.head}`, async () => this.record(await reviewMergeGroup(this.context, task)));
    } else {
      this.queue.add(JSON.stringify(task), async () => {
        for (const number of await pullsOf(this.context.remote, task)) this.review(number);
      });
    }
  }

  /**
   * GitHub does not resend a missed webhook, so this reviews every pull request that has changed since the last call.
   */
  catchUp(): void {
    this.queue.add("catch-up", async () => {
      const { remote, source } = this.context;
      const pulls = await openPulls(remote);
      const tips = await tipsOf(source, pulls);
      const before = this.seen;
      const stateOf = (pull: Pull): string =>
        `${pull.head} ${tips.get(pull.base)} ${pull.updatedAt} ${siblingsOf(pull, pulls).length}`;
      this.seen = new Map(pulls.map((pull) => [pull.number, stateOf(pull)]));
      for (const [number, state] of this.seen) if (before.get(number) !== state) this.review(number);
    });
  }

  private review(number: number): void {
    this.queue.add(`pull ${number}`, async () => {
      let settled = false;
      try {
        const outcome = await reviewPull(this.context, number);
        this.record(outcome);
        settled = mayMerge(outcome) ? await this.merge(number) : outcome.kind !== "overtaken";
      } finally {
        if (!settled) this.seen.delete(number);
      }
    });
  }

  // An app's merge is a push like any other: it starts the deploy workflow, and brings us the webhook for the rest.
  private async merge(number: number): Promise<boolean> {
    const merging = await this.mergeTurn(() => autoMerge(this.context, number));
    if (merging.kind === "declined") this.log.warn({ pull: number, why: merging.why }, "not merged");
    else this.log.info({ pull: number }, merging.kind);
    return merging.kind !== "declined";
  }

  private record(outcome: ReviewOutcome): void {
    if (outcome.kind !== "published") return;
    const { pull, evaluation } = outcome.assessment;
    for (const { part, error } of outcome.unpublished) {
      if (!isRefusal(error)) throw error;
      this.log.warn({ pull: pull.number, part, needs: permissionFor(part) }, "not permitted to publish");
    }
    this.log.info({ pull: pull.number, commit: pull.head, verdict: evaluation.review.verdict }, "reviewed");
  }
}
