import { type Remote, sameLogin } from "./client.ts";

export interface Issue {
  readonly number: number;
  readonly open: boolean;
  readonly body: string;
}

/** Open and closed, oldest first. Anyone can type a marker, so an issue is ours only if its author is. */
export async function listOwnIssues({ octokit, repo }: Remote, botLogin: string): Promise<Issue[]> {
  const query = { ...repo, creator: botLogin, state: "all", direction: "asc", per_page: 100 } as const;
  const issues = await octokit.paginate(octokit.rest.issues.listForRepo, query);
  return issues
    .filter(({ user, pull_request }) => sameLogin(user?.login, botLogin) && !pull_request)
    .map(({ number, state, body }) => ({ number, open: state === "open", body: body ?? "" }));
}

export interface NewIssue {
  readonly title: string;
  readonly body: string;
  readonly label: string;
}

export async function openIssue({ octokit, repo }: Remote, botLogin: string, issue: NewIssue): Promise<number> {
  const { title, body, label } = issue;
  const { data } = await octokit.rest.issues.create({ ...repo, title, body, labels: [label] });
  // We find our issues by their author, so we would miss this one and open another at every run.
  if (!sameLogin(data.user?.login, botLogin)) {
    throw new Error(`The token stands for ${data.user?.login}, not ${botLogin}. Set the input bot-login to that.`);
  }
  return data.number;
}

/** The issue is edited first, so that a failure in between loses a comment instead of posting it twice. */
export async function updateIssue({ octokit, repo }: Remote, issue: Issue, comment?: string): Promise<void> {
  const which = { ...repo, issue_number: issue.number };
  await octokit.rest.issues.update({ ...which, body: issue.body, state: issue.open ? "open" : "closed" });
  if (comment !== undefined) await octokit.rest.issues.createComment({ ...which, body: comment });
}
