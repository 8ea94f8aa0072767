// A new project has no owner to mention, and admins by write access have no names in the settings. So its reviewers are
// asked through GitHub's own review request, once for each pull request.

import { nameOf, type Principal } from "../../model/namespace.ts";
import type { Ownership } from "../../review/ownership/ownership.ts";
import type { Assessment } from "../assess.ts";
import { type Remote, sameLogin } from "../client.ts";
import { isOutage, isRefusal, statusOf, unlessRefused } from "../failures.ts";
import { readPullEvents } from "../gather/pull-events.ts";
import type { ReviewContext } from "../review-context.ts";
import type { ReviewRequest } from "../review-note.ts";
import { awaitsApprovers } from "./review-comment.ts";

/** GitHub's limit for one pull request. */
const MAX_REVIEWERS = 15;

/**
 * Asks for the review of a new project, unless that was done. Gives what to remember, or nothing if it is not due.
 * `isUntouched` says that we have never written to this pull request.
 */
export async function requestReview(
  context: ReviewContext,
  assessment: Assessment,
  isUntouched: boolean,
): Promise<ReviewRequest | undefined> {
  const { remote, botLogin } = context;
  const { pull, conversation, evaluation, newFiles = [] } = assessment;
  const { ownership } = evaluation.review;
  if (conversation.note?.request) return conversation.note.request;
  const isDue = ownership?.requirements.some(
    ({ file, needs, metBy }) => needs === "admin" && !metBy && newFiles.includes(file),
  );
  if (!ownership || !isDue || !awaitsApprovers(evaluation.review, pull)) return undefined;

  // The events outlive our comment, and a request that was removed.
  const reviewRequests = isUntouched ? [] : (await readPullEvents(remote, pull.number)).reviewRequests;
  if (reviewRequests.some(({ by }) => sameLogin(by, botLogin))) return { refused: [] };
  const requested = [...pull.requestedReviewers, ...reviewRequests.map(({ name }) => name)];
  const aware = [
    pull.author.login,
    ...(conversation.note?.asked ?? []),
    ...(conversation.votes ?? []).map(({ by }) => by.login),
    ...requested.flatMap((name) => [name, `${remote.repo.owner}/${name}`]),
  ].map((name) => name.toLowerCase());
  const candidates = await reviewersFor(remote, ownership, evaluation.policy?.reviewers);
  if (candidates.length === 0) return undefined;
  const names = candidates.filter((name) => !aware.includes(name.toLowerCase())).slice(0, MAX_REVIEWERS);
  const reached = await send(remote, pull.number, names);
  return { refused: names.filter((name) => !reached.includes(name.toLowerCase())) };
}

async function reviewersFor(
  { octokit, repo }: Remote,
  { admins, author }: Ownership,
  reviewers: readonly Principal[] = [],
): Promise<string[]> {
  const others = (names: readonly string[]): string[] => names.filter((name) => !sameLogin(name, author));
  const named = others(reviewers.map(nameOf));
  if (named.length > 0) return named;
  if (admins.length > 0) return others(admins.map(nameOf));
  const query = { ...repo, permission: "push", per_page: 100 } as const;
  const writers = (await unlessRefused(octokit.rest.repos.listCollaborators(query)))?.data ?? [];
  const rank = ({ permissions }: (typeof writers)[number]): number =>
    permissions?.admin ? 0 : permissions?.maintain ? 1 : 2;
  const people = writers.filter(({ type }) => type !== "Bot").sort((a, b) => rank(a) - rank(b));
  return others(people.map(({ login }) => login));
}

/** The names, in lower case, that GitHub took. It refuses all of them if one is not a collaborator. */
async function send(remote: Remote, number: number, names: readonly string[]): Promise<string[]> {
  const { octokit, repo } = remote;
  const org = `${repo.owner.toLowerCase()}/`;
  const reviewers = names.filter((name) => !name.includes("/"));
  const team_reviewers = names.flatMap((name) => (name.toLowerCase().startsWith(org) ? name.slice(org.length) : []));
  if (reviewers.length + team_reviewers.length === 0) return [];
  try {
    // Asking someone whose review is already requested notifies nobody, so this may be repeated.
    const body = { ...repo, pull_number: number, reviewers, team_reviewers, request: { repeatable: true } };
    const { data } = await octokit.rest.pulls.requestReviewers(body);
    const users = data.requested_reviewers?.map(({ login }) => login) ?? reviewers;
    const teams = data.requested_teams?.map(({ slug }) => slug) ?? team_reviewers;
    return [...users, ...teams.map((slug) => org + slug)].map((name) => name.toLowerCase());
  } catch (error) {
    if (isRefusal(error) || isOutage(error) || statusOf(error) === 422) return [];
    throw error;
  }
}
