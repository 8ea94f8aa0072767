// Tries, on a real pull request, the reads that a review relies on. This is where GitHub may differ from what we expect.

import { quoteValue } from "../../text/quote.ts";
import { listComments } from "../comments.ts";
import { latestStatuses, STATUS_NAME } from "../commit-status.ts";
import { readPullEvents } from "../gather/pull-events.ts";
import { requestPushLog } from "../gather/pushes.ts";
import { reviewVotes } from "../gather/votes.ts";
import { openPulls, type Pull } from "../pulls.ts";
import { type Diagnosis, type Installation, ok, orUnchecked, unchecked, warning } from "./diagnosis.ts";

export async function checkPulls(installation: Installation): Promise<Diagnosis[]> {
  const { remote, branch } = installation;
  const pull = (await openPulls(remote, branch)).at(-1);
  if (!pull) {
    const fix = "Open one from a fork, and run the doctor again.";
    return [unchecked("A review at work", `no pull request to ${quoteValue(branch)} is open`, fix)];
  }
  const { number } = pull;
  const reads = Promise.all([
    listComments(remote, number),
    reviewVotes(remote, number),
    readPullEvents(remote, number),
  ]);
  const parts = `The comments, reviews and events of pull request ${number}`;
  const checks = await Promise.all([
    orUnchecked(
      parts,
      reads.then(() => [ok(`${parts} can be read.`)]),
    ),
    orUnchecked(`Who pushed to pull request ${number}`, checkPushLog(installation, pull)),
    orUnchecked(
      `The status of pull request ${number}`,
      checkVerdict(installation, pull),
      "Give the token `statuses: read`.",
    ),
  ]);
  return checks.flat();
}

async function checkPushLog({ remote }: Installation, pull: Pull): Promise<Diagnosis[]> {
  const log = await requestPushLog(remote, pull);
  const pushes = `who pushed to pull request ${pull.number}`;
  if (log?.complete) return [ok(`GitHub shows ${pushes}.`)];
  const message = log
    ? `GitHub's log of ${pushes} has a gap, so even an owner's change there needs an approval.`
    : `GitHub does not show ${pushes}, so the bot would not merge it.`;
  return [
    warning(message, "That is expected of a private or deleted fork, and just after a push. Otherwise, report it."),
  ];
}

async function checkVerdict({ remote }: Installation, { number, head }: Pull): Promise<Diagnosis[]> {
  const state = (await latestStatuses(remote, head)).get(STATUS_NAME)?.state;
  if (state && state !== "error") return [ok(`Pull request ${number} has the status \`${STATUS_NAME}\`.`)];
  const message = state
    ? `The last review of pull request ${number} did not finish.`
    : `Pull request ${number} has no status \`${STATUS_NAME}\`.`;
  return [warning(message, "Comment `/purl recheck` on it. If nothing changes, read the log of the review.")];
}
