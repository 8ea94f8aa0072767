import type { Vote } from "../../review/ownership/people.ts";
import type { Remote } from "../client.ts";
import type { Order } from "../commands.ts";
import type { Receipt } from "../receipt.ts";

const KINDS: Readonly<Record<string, Vote["kind"]>> = {
  APPROVED: "approve",
  CHANGES_REQUESTED: "request-changes",
  DISMISSED: "approve",
};

export async function reviewVotes({ octokit, repo }: Remote, number: number): Promise<Vote[]> {
  const reviews = await octokit.paginate(octokit.rest.pulls.listReviews, {
    ...repo,
    pull_number: number,
    per_page: 100,
  });
  return reviews.flatMap(({ user, state, commit_id, submitted_at }) => {
    const kind = KINDS[state.toUpperCase()];
    if (!kind || !user) return [];
    const vote: Vote = { by: { login: user.login, id: user.id }, kind, via: "review", at: submitted_at };
    return [{ ...vote, commit: commit_id ?? undefined, ...(state === "DISMISSED" && { void: "it was dismissed" }) }];
  });
}

/** The vote that an order casts, if it is an approval. */
export function commandVote({ command, by, comment }: Order, head: string, receipt: Receipt): Vote | undefined {
  if (command.kind !== "approve") return undefined;
  const vote: Vote = { by, kind: "approve", via: "command", at: comment.createdAt };
  // Anyone with write access can edit another person's comment.
  if (comment.edited) return { ...vote, void: "the comment was edited" };
  // Only a whole id names a commit: it is cheap to make two commits whose ids start alike.
  if (command.commit?.length === head.length) return { ...vote, commit: command.commit };
  if (!head.startsWith(command.commit ?? "")) return { ...vote, void: "it names another commit" };
  if (receipt.approvals.includes(comment.id)) return { ...vote, commit: head };
  return { ...vote, void: `commit ${head.slice(0, 7)} was pushed or first reviewed after it` };
}

/** Oldest first. Within one second the order is unknown, and a request for changes has the last word. */
export function inOrder(votes: readonly Vote[]): Vote[] {
  const rank = ({ at = "", kind }: Vote): string => `${at} ${kind === "approve" ? 0 : 1}`;
  return votes.toSorted((a, b) => rank(a).localeCompare(rank(b)));
}
