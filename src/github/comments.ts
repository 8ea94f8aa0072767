import { type Remote, sameLogin } from "./client.ts";
import { unlessRefused } from "./failures.ts";

export interface Comment {
  readonly id: number;
  /** The comment's id in the GraphQL API. */
  readonly nodeId?: string;
  readonly body: string;
  /** Absent if the account was deleted. */
  readonly author?: { readonly login: string; readonly id: number; readonly isBot: boolean };
  readonly createdAt: string;
  /** Guessed from the comment's dates, until `confirmEdits` has asked GitHub. */
  readonly edited: boolean;
}

/** The comments on an issue or pull request, oldest first. */
export async function listComments({ octokit, repo }: Remote, number: number): Promise<Comment[]> {
  const query = { ...repo, issue_number: number, per_page: 100 };
  const comments = await octokit.paginate(octokit.rest.issues.listComments, query);
  return comments.map(({ id, node_id, body, user, created_at, updated_at }) => ({
    id,
    nodeId: node_id,
    body: body ?? "",
    author: user ? { login: user.login, id: user.id, isBot: user.type === "Bot" } : undefined,
    createdAt: created_at,
    edited: updated_at !== created_at,
  }));
}

/** Anyone can type a marker, so a comment is ours only if its author is. */
export function ownComments(comments: readonly Comment[], botLogin: string, marker: string): Comment[] {
  return comments.filter(({ author, body }) => sameLogin(author?.login, botLogin) && body.startsWith(marker));
}

/** Replaces `existing` with one comment that has this body. There can be several if two runs posted at once. */
export async function keepComment(
  { octokit, repo }: Remote,
  number: number,
  existing: readonly Comment[],
  body: string,
): Promise<void> {
  const { issues } = octokit.rest;
  const [first, ...doubles] = existing;
  if (!first) await issues.createComment({ ...repo, issue_number: number, body });
  else if (first.body !== body) await issues.updateComment({ ...repo, comment_id: first.id, body });
  for (const { id } of doubles) await unlessRefused(issues.deleteComment({ ...repo, comment_id: id }));
}
