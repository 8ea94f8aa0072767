// Who put the commits on a pull request's branch? The names in a commit are whatever its maker typed, and a webhook
// tells of one push only. The activity log of the branch's repository names the account behind every push.

import { setTimeout as sleep } from "node:timers/promises";
import { changedPaths, type Tree } from "../../model/tree.ts";
import type { Person, Pushers } from "../../review/ownership/people.ts";
import { samePerson } from "../../review/ownership/roles.ts";
import { type Remote, remoteOf } from "../client.ts";
import { isRefusal, unlessRefused } from "../failures.ts";
import { Obstacle } from "../obstacle.ts";
import type { Pull } from "../pulls.ts";
import type { ReviewContext } from "../review-context.ts";
import type { Merged } from "./source.ts";

export interface Push {
  /** Absent if the push created the branch. */
  readonly before?: string;
  readonly after: string;
  /** Absent if the account was deleted. */
  readonly by?: Person;
  readonly at: string;
}

export interface PushLog {
  /** Those that led to the head, oldest first. */
  readonly pushes: readonly Push[];
  /** False if GitHub's log leaves out some of the pushes. */
  readonly complete: boolean;
}

const PAGE_SIZE = 100;
/** Comparing a push costs a few requests. Any push beyond this limit is assumed to have changed the result. */
const MAX_PUSHES_COMPARED = 3;

/** Absent if GitHub does not show the log, as for a private or deleted fork. */
export async function readPushLog({ remote, retryMs }: ReviewContext, pull: Pull): Promise<PushLog | undefined> {
  const log = await requestPushLog(remote, pull);
  if (!log || log.pushes.length > 0) return log;
  // The log can lag behind the pull request.
  await sleep(retryMs);
  return requestPushLog(remote, pull);
}

export async function requestPushLog(remote: Remote, { origin, head, createdAt }: Pull): Promise<PushLog | undefined> {
  const [repository, branch] = origin?.split(":") ?? [];
  if (!repository) return undefined;
  const { octokit, repo } = remoteOf(remote.octokit, repository);
  const query = { ...repo, ref: `refs/heads/${branch}`, per_page: PAGE_SIZE };
  const newestFirst = (await unlessRefused(octokit.rest.repos.listActivities(query)))?.data;
  if (!newestFirst) return undefined;

  const pushes: Push[] = [];
  // Deleting a branch and restoring it is skipped, so that it cannot hide the pushes before it.
  const entries = newestFirst.filter(
    ({ activity_type, after }, index) =>
      activity_type !== "branch_deletion" &&
      !(activity_type === "branch_creation" && newestFirst[index + 1]?.before === after),
  );
  for (const { activity_type, before, after, actor, timestamp: at } of entries) {
    if (after !== (pushes[0]?.before ?? head)) {
      if (pushes.length > 0) return { pushes, complete: false };
      // This push is newer than the head that is under review.
      continue;
    }
    const by = actor ? { login: actor.login, id: actor.id } : undefined;
    pushes.unshift({ before: activity_type === "branch_creation" ? undefined : before, after, by, at });
    if (activity_type === "branch_creation") return { pushes, complete: true };
  }
  // A branch that came with the fork was never created. Its log must at least reach back to the opening.
  const [oldest] = pushes;
  return {
    pushes,
    complete: oldest !== undefined && (newestFirst.length < PAGE_SIZE || oldest.at < (createdAt ?? "")),
  };
}

export function pushersOf(log: PushLog | undefined, author: Person): Pushers {
  if (!log) return { kind: "hidden" };
  if (!log.complete || log.pushes.some(({ by }) => !by)) return { kind: "incomplete" };
  const others = log.pushes.flatMap(({ by }) => (by && !samePerson(by, author) ? by : []));
  return { kind: "known", others: [...new Map(others.map((person) => [person.id, person])).values()] };
}

/** Leaves out other people's pushes that make no difference to the merged result, as "Update branch" makes none. */
export async function withoutUpdates(
  { source }: ReviewContext,
  { author, head }: Pull,
  tip: string,
  merged: Merged,
  log: PushLog,
): Promise<PushLog> {
  const resultAt = async (commit?: string): Promise<Tree> =>
    !commit ? merged.base : commit === head ? merged.head : (await source.merged(tip, { head: commit })).head;
  const isUpdate = async ({ before, after }: Push): Promise<boolean> => {
    try {
      return changedPaths(await resultAt(before), await resultAt(after)).length === 0;
    } catch (error) {
      if (error instanceof Obstacle || isRefusal(error)) return false;
      throw error;
    }
  };

  // Pushes in a row by one person are compared as one.
  const runs: Push[] = [];
  for (const push of log.pushes) {
    const last = runs.at(-1);
    if (last?.by && last.by.id === push.by?.id) runs[runs.length - 1] = { ...push, before: last.before };
    else runs.push(push);
  }
  const updates = new Set<Push>();
  for (const run of runs.filter(({ by }) => !by || !samePerson(by, author)).slice(-MAX_PUSHES_COMPARED)) {
    if (await isUpdate(run)) updates.add(run);
  }
  return { ...log, pushes: runs.filter((run) => !updates.has(run)) };
}
