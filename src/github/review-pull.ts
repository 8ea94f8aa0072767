import { setTimeout as sleep } from "node:timers/promises";
import { type Assessment, assess } from "./assess.ts";
import { isOutage, isRefusal } from "./failures.ts";
import { conflict } from "./obstacle.ts";
import { publish } from "./publish/publish.ts";
import type { Unpublished } from "./publish/unpublished.ts";
import { withdrawVerdict } from "./publish/verdict.ts";
import { type Pull, type PullPayload, pullOf, readPull } from "./pulls.ts";
import type { ReviewContext } from "./review-context.ts";

export type ReviewOutcome =
  | { readonly kind: "closed" }
  /** The pull request kept changing, so nothing was published. The event that changed it starts another review. */
  | { readonly kind: "overtaken"; readonly assessment: Assessment }
  | { readonly kind: "published"; readonly assessment: Assessment; readonly unpublished: readonly Unpublished[] };

const MAX_PASSES = 4;

/**
 * Reviews a pull request as it is now, and publishes the result. A pass starts from what GitHub holds, so after a race
 * or a lost answer the next pass adds just what is missing. `payload` stands in if the token may not read it.
 */
export async function reviewPull(
  context: ReviewContext,
  number: number,
  payload?: PullPayload,
): Promise<ReviewOutcome> {
  const { remote } = context;
  let latest = payload && pullOf(payload, remote);
  const read = async (): Promise<Pull> => {
    const pull = await readPull(remote, number).catch((error) =>
      payload && isRefusal(error) ? pullOf(payload, remote) : Promise.reject(error),
    );
    latest = pull;
    return pull;
  };
  try {
    return await reviewUntilSettled(context, read);
  } catch (error) {
    if (latest?.state === "open") await withdrawVerdict(context, latest);
    throw error;
  }
}

async function reviewUntilSettled(context: ReviewContext, read: () => Promise<Pull>): Promise<ReviewOutcome> {
  const { source } = context;
  for (let pass = 1, pull = await read(); pull.state === "open"; pass++) {
    const isLast = pass === MAX_PASSES;
    const tip = await source.tip(pull.base);
    const assessment = await assess(context, pull, tip, () =>
      pull.conflicts ? Promise.reject(conflict()) : source.merged(tip, pull),
    );
    // An older result must never replace a newer one. Talk alone does not hold the last pass back, or a steady
    // stream of comments could keep a stale verdict in place.
    const [now, tipNow] = await Promise.all([read(), source.tip(pull.base)]);
    if (tipNow === tip && isSameProposal(now, pull) && (isLast || now.updatedAt === pull.updatedAt)) {
      const unpublished = await publish(context, { ...assessment, pull: now }, tip);
      if (isLast || !unpublished.some(({ error }) => isOutage(error)))
        return { kind: "published", assessment, unpublished };
      await sleep(context.retryMs * pass);
      pull = await read();
    } else if (isLast) {
      return { kind: "overtaken", assessment };
    } else {
      pull = now;
    }
  }
  return { kind: "closed" };
}

function isSameProposal(a: Pull, b: Pull): boolean {
  return a.head === b.head && a.base === b.base && a.state === b.state && a.draft === b.draft;
}
