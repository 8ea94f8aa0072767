import type { Instruction, Vote } from "../../review/ownership/people.ts";
import { type PublishedCheck, readCheck } from "../check-run.ts";
import { queryGraphql, type Remote } from "../client.ts";
import { commandsIn, type IssuedCommand, isPermissive } from "../commands.ts";
import { type Comment, listComments, ownComments } from "../comments.ts";
import { unlessRefused } from "../failures.ts";
import { instructionsIn } from "../instructions.ts";
import type { Pull } from "../pulls.ts";
import { type Receipt, renewReceipt } from "../receipt.ts";
import type { ReviewContext } from "../review-context.ts";
import { type ReviewNote, readNote, reviewCommentsIn } from "../review-note.ts";
import { markerOf, readStamp } from "../stamp.ts";
import { type PullEvents, readPullEvents } from "./pull-events.ts";
import { type PushLog, readPushLog } from "./pushes.ts";
import {
  asGiven,
  commandVote,
  endedByBaseChange,
  endedByWithdrawal,
  inOrder,
  type ReviewVote,
  reviewVotes,
} from "./votes.ts";

/** All that has been said on a pull request, by people and by us. */
export interface Conversation {
  /** Absent if the token may not read them. */
  readonly comments?: readonly Comment[];
  readonly issuedCommands: readonly IssuedCommand[];
  /** The commands that still need a reply or a reaction. */
  readonly unanswered: readonly IssuedCommand[];
  /** Our comment with the review. There can be several if two runs posted at once. */
  readonly reviewComments: readonly Comment[];
  readonly note?: ReviewNote;
  readonly check?: PublishedCheck;
  readonly receipt: Receipt;
  readonly instructions: readonly Instruction[];
  /** Absent if the token may not read the reviews or the comments, one of which could hold the change. */
  readonly votes?: readonly Vote[];
  /** The reviews among the votes, exactly as GitHub lists them. */
  readonly reviews?: readonly ReviewVote[];
  /** Absent if GitHub does not show it. */
  readonly pushLog?: PushLog;
}

export const REPLY_STAMP = "reply";
/** Limits our replies, so that posting many commands cannot make the bot flood the pull request. */
const MAX_REPLIES = 5;

const COMMENT_EDITS = `query CommentEdits($ids: [ID!]!) {
  nodes(ids: $ids) { ... on IssueComment { id lastEditedAt } }
}`;
const MAX_IDS_PER_QUERY = 100;

interface CommentEdits {
  readonly nodes?: readonly ({ readonly id: string; readonly lastEditedAt: string | null } | null)[];
}

/** `pull` must be read first: the receipt claims that its head was in place before these comments were listed. */
export async function readConversation(context: ReviewContext, pull: Pull): Promise<Conversation> {
  const { remote, botLogin } = context;
  const [comments, reviews, check, pushLog] = await Promise.all([
    unlessRefused(listComments(remote, pull.number)),
    unlessRefused(reviewVotes(remote, pull.number)),
    unlessRefused(readCheck(context, pull, pull.head)),
    readPushLog(context, pull),
  ]);
  const issuedCommands = await confirmEdits(remote, commandsIn(comments ?? []));
  const reviewComments = reviewCommentsIn(comments ?? [], botLogin);
  const note = readNote(reviewComments);
  const replies = ownComments(comments ?? [], botLogin, markerOf(REPLY_STAMP));
  const repliedTo = replies.map(({ body }) => readStamp(REPLY_STAMP, body)?.to);
  const unanswered = issuedCommands
    .filter(({ comment: { id, edited } }) => id > (note?.answered ?? 0) && !edited && !repliedTo.includes(id))
    .slice(-MAX_REPLIES);
  // Read only when needed, and after the votes, so that no change of base that followed one is missed.
  let request: Promise<PullEvents> | undefined;
  const readEvents = (): Promise<PullEvents> => (request ??= readPullEvents(remote, pull.number));
  const receipt = await renewReceipt(check?.receipt, {
    issuedCommands,
    isPublished: note && note.commit === pull.head && (note.base ?? pull.base) === pull.base,
    countForcePushes: async () => (await readEvents()).forcePushes,
  });
  const commands = issuedCommands.flatMap((issued) => commandVote(issued, pull.head, receipt) ?? []);
  const remembered = [...(note?.objections ?? []), ...(check?.receipt?.objections ?? [])];
  const instructed = instructionsIn(issuedCommands, remembered, pull.head, receipt.merges);
  const hasApproval = [...(reviews ?? []), ...commands].some((vote) => vote.kind === "approve" && !vote.void);
  const events =
    reviews && (hasApproval || instructed.some(({ kind }) => kind === "merge")) ? await readEvents() : undefined;
  const given = reviews?.map((review) => asGiven(review, pushLog?.pushes ?? [], events));
  // Like an approval, a request to merge holds for one base branch.
  const instructions = instructed.filter(({ kind, at }) => kind !== "merge" || at > (events?.baseChangedAt ?? ""));
  const withEnd = (vote: Vote): Vote => endedByWithdrawal(endedByBaseChange(vote, events), instructions);
  const votes = comments && given && inOrder([...given, ...commands].map(withEnd));
  return {
    comments,
    issuedCommands,
    unanswered,
    reviewComments,
    instructions,
    note,
    check,
    receipt,
    votes,
    reviews,
    pushLog,
  };
}

/**
 * Settles which commands were edited. `updated_at` can move without an edit, and stays the same for an edit within
 * the first second, so GraphQL is asked about every permissive command and every other that looks edited. Where it
 * does not answer, the dates decide.
 */
async function confirmEdits(remote: Remote, issuedCommands: readonly IssuedCommand[]): Promise<IssuedCommand[]> {
  const toConfirm = issuedCommands.filter(({ command, comment }) => isPermissive(command) || comment.edited);
  const ids = toConfirm.flatMap(({ comment }) => comment.nodeId ?? []);
  const edited = new Map<string | undefined, boolean>();
  for (let start = 0; start < ids.length; start += MAX_IDS_PER_QUERY) {
    const batch = { ids: ids.slice(start, start + MAX_IDS_PER_QUERY) };
    const answer = await queryGraphql<CommentEdits>(remote, COMMENT_EDITS, batch);
    for (const node of answer?.nodes ?? []) if (node) edited.set(node.id, node.lastEditedAt !== null);
  }
  return issuedCommands.map(({ comment, ...issued }) => ({
    ...issued,
    comment: { ...comment, edited: edited.get(comment.nodeId) ?? comment.edited },
  }));
}
