import type { Person } from "../review/ownership/people.ts";
import type { Remote } from "./client.ts";

export interface Pull {
  readonly number: number;
  readonly state: "open" | "closed" | "merged";
  readonly draft: boolean;
  readonly author: Person;
  readonly head: string;
  /** `owner/name:branch`. Absent if the fork was deleted. */
  readonly origin?: string;
  readonly base: string;
  readonly toDefaultBranch: boolean;
  /** GitHub's trial merge, which may be of an older head or base. */
  readonly testMerge?: string;
  readonly conflicts: boolean;
  /** The base branch requires it to be up to date, and it is not. */
  readonly behind: boolean;
  readonly createdAt?: string;
  readonly labels: readonly string[];
  /** The logins, and the slugs of the teams, whose review is requested. */
  readonly requestedReviewers: readonly string[];
  /** Changes with every push, comment and review. */
  readonly updatedAt: string;
  /** The page of the repository. */
  readonly repoUrl: string;
}

/** What we read of a pull request, from the API or from an event. */
export interface PullPayload {
  readonly number: number;
  readonly state: string;
  readonly draft?: boolean;
  readonly merged?: boolean;
  readonly mergeable?: boolean | null;
  readonly mergeable_state?: string;
  readonly created_at?: string;
  readonly merge_commit_sha?: string | null;
  readonly updated_at: string;
  readonly user: Person | null;
  readonly labels?: readonly { readonly name: string }[];
  readonly requested_reviewers?: readonly { readonly login: string }[] | null;
  readonly requested_teams?: readonly { readonly slug: string }[] | null;
  readonly head: { readonly sha: string; readonly ref: string; readonly repo: { readonly full_name: string } | null };
  readonly base: {
    readonly ref: string;
    readonly repo?: { readonly default_branch?: string; readonly html_url?: string };
  };
}

export function pullOf(payload: PullPayload, { repo }: Remote): Pull {
  const { number, user, head, base } = payload;
  return {
    number,
    state: payload.merged ? "merged" : payload.state === "closed" ? "closed" : "open",
    draft: payload.draft ?? false,
    author: user ? { login: user.login, id: user.id } : { login: "ghost" },
    head: head.sha,
    origin: head.repo ? `${head.repo.full_name}:${head.ref}` : undefined,
    base: base.ref,
    toDefaultBranch: base.ref === (base.repo?.default_branch ?? base.ref),
    testMerge: payload.merge_commit_sha ?? undefined,
    conflicts: payload.mergeable === false,
    behind: payload.mergeable_state === "behind",
    createdAt: payload.created_at,
    labels: payload.labels?.map(({ name }) => name) ?? [],
    requestedReviewers: [
      ...(payload.requested_reviewers ?? []).map(({ login }) => login),
      ...(payload.requested_teams ?? []).map(({ slug }) => slug),
    ],
    updatedAt: payload.updated_at,
    repoUrl: base.repo?.html_url ?? `https://github.com/${repo.owner}/${repo.repo}`,
  };
}

export async function readPull(remote: Remote, number: number): Promise<Pull> {
  const { data } = await remote.octokit.rest.pulls.get({ ...remote.repo, pull_number: number });
  return pullOf(data, remote);
}

/** Oldest first. */
export async function openPulls(remote: Remote, base?: string): Promise<Pull[]> {
  const { octokit, repo } = remote;
  const pulls = await octokit.paginate(octokit.rest.pulls.list, { ...repo, state: "open", base, per_page: 100 });
  return pulls.map((pull) => pullOf(pull, remote)).sort((a, b) => a.number - b.number);
}

/** The other pull requests that have the same head and base. GitHub shows the same checks on all of them. */
export function siblingsOf({ number, head, base }: Pull, open: readonly Pull[]): Pull[] {
  return open.filter((other) => other.number !== number && other.head === head && other.base === base);
}

export function pullUrl({ repoUrl, number }: Pull): string {
  return `${repoUrl}/pull/${number}`;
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
