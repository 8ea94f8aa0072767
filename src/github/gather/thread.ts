import type { Vote } from "../../review/ownership/people.ts";
import { type HeldCheck, readCheck } from "../check-run.ts";
import { type Order, ordersIn } from "../commands.ts";
import { type Comment, listComments } from "../comments.ts";
import { statusOf, unlessRefused } from "../failures.ts";
import { type ReviewNote, readNote } from "../publish/review-comment.ts";
import type { Pull } from "../pulls.ts";
import { type Receipt, renewReceipt } from "../receipt.ts";
import type { Steward } from "../steward.ts";
import { commandVote, inOrder, reviewVotes } from "./votes.ts";

/** All that has been said on a pull request, by people and by us. */
export interface Thread {
  /** Absent if the token may not read them. */
  readonly comments?: readonly Comment[];
  readonly orders: readonly Order[];
  readonly note?: ReviewNote;
  readonly check?: HeldCheck;
  readonly receipt: Receipt;
  /** Absent if the token may not read reviews, one of which could ask for changes. */
  readonly votes?: readonly Vote[];
}

/** `pull` must be read first: the receipt claims that its head was in place before these comments were listed. */
export async function readThread(steward: Steward, pull: Pull): Promise<Thread> {
  const { remote, botLogin } = steward;
  const [comments, reviews, check] = await Promise.all([
    unlessRefused(listComments(remote, pull.number)),
    unlessRefused(reviewVotes(remote, pull.number)),
    unlessRefused(readCheck(steward, pull, pull.head)),
  ]);
  const orders = ordersIn(comments ?? []);
  const note = readNote(comments ?? [], botLogin);
  const receipt = await renewReceipt(check?.receipt, {
    orders,
    onShow: note && note.commit === pull.head,
    countForcePushes: () => countForcePushes(steward, pull.number),
  });
  const commands = orders.flatMap((order) => commandVote(order, pull.head, receipt) ?? []);
  return { comments, orders, note, check, receipt, votes: reviews && inOrder([...reviews, ...commands]) };
}

async function countForcePushes({ remote: { octokit, repo } }: Steward, number: number): Promise<number> {
  const query = { ...repo, issue_number: number, per_page: 100 };
  // The token that could list the comments can list these, so 404 means that none are kept.
  const events = await octokit
    .paginate(octokit.rest.issues.listEvents, query)
    .catch((error) => (statusOf(error) === 404 ? [] : Promise.reject(error)));
  return events.filter(({ event }) => event === "head_ref_force_pushed").length;
}
