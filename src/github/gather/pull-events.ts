import type { Remote } from "../client.ts";
import { unlessStatus } from "../failures.ts";

/** What has happened to a pull request that bears on its reviews. */
export interface PullEvents {
  readonly forcePushes: number;
  /** When it was last moved to another base branch. */
  readonly baseChangedAt?: string;
  /** The ids of the dismissed reviews that had asked for changes. A dismissed review no longer says what it was. */
  readonly dismissedRequests: ReadonlySet<number>;
  /** Everyone who was ever asked for a review: a login, or a team's slug. */
  readonly reviewRequests: readonly { readonly name: string; readonly by?: string }[];
}

/** GitHub moves a pull request by itself when its base branch is merged and deleted. */
const BASE_CHANGES = ["base_ref_changed", "automatic_base_change_succeeded"];

export async function readPullEvents({ octokit, repo }: Remote, number: number): Promise<PullEvents> {
  const query = { ...repo, issue_number: number, per_page: 100 };
  // A token that could list the comments can list events too, so 404 means that there are none.
  const events = (await unlessStatus(404, octokit.paginate(octokit.rest.issues.listEvents, query))) ?? [];
  const baseChanges = events.filter(({ event }) => BASE_CHANGES.includes(event)).map(({ created_at }) => created_at);
  const dismissed = events.flatMap((event) => ("dismissed_review" in event ? event.dismissed_review : []));
  return {
    forcePushes: events.filter(({ event }) => event === "head_ref_force_pushed").length,
    baseChangedAt: baseChanges.sort().at(-1),
    dismissedRequests: new Set(
      dismissed.filter(({ state }) => state === "changes_requested").map(({ review_id }) => review_id),
    ),
    reviewRequests: events.flatMap((event) => {
      const login = "requested_reviewer" in event ? event.requested_reviewer?.login : undefined;
      const name = login ?? ("requested_team" in event ? event.requested_team?.slug : undefined);
      return event.event === "review_requested" && name ? { name, by: event.actor?.login } : [];
    }),
  };
}
