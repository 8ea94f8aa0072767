import type { Instruction } from "../review/ownership/people.ts";
import { type Comment, ownComments } from "./comments.ts";
import { readObjections } from "./instructions.ts";
import { markerOf, readStamp, stamp } from "./stamp.ts";

/** State kept in our comment so that nobody is answered or notified twice. It is never trusted for approvals. */
export interface ReviewNote {
  /** The commit that the comment shows. */
  readonly commit: unknown;
  /** The base branch that it was reviewed against. Absent in the comments of the first release. */
  readonly base?: unknown;
  /** The id of the newest command that was answered. */
  readonly answered: number;
  /** Everyone who has ever been mentioned. */
  readonly asked: readonly string[];
  /** Whether the comment currently mentions anyone. */
  readonly asking: boolean;
  /** Present once the review of a new project has been requested. */
  readonly request?: ReviewRequest;
  readonly objections?: readonly Instruction[];
}

export interface ReviewRequest {
  /** The logins and teams that GitHub would not ask, which are mentioned instead. */
  readonly refused: readonly string[];
}

const NAME = "review";

export function reviewCommentsIn(comments: readonly Comment[], botLogin: string): Comment[] {
  return ownComments(comments, botLogin, markerOf(NAME));
}

export function readNote(reviewComments: readonly Comment[]): ReviewNote | undefined {
  const fields = readStamp(NAME, reviewComments[0]?.body);
  if (!fields) return undefined;
  const { commit, base, answered, asked, asking, request, objections } = fields;
  const refused = (request as Partial<ReviewRequest> | undefined)?.refused;
  return {
    commit,
    base,
    answered: Number(answered) || 0,
    asked: Array.isArray(asked) ? asked : [],
    asking: asking === true,
    request: Array.isArray(refused) ? { refused: refused.map(String) } : undefined,
    objections: readObjections(objections),
  };
}

export function writeNote(note: ReviewNote): string {
  return stamp(NAME, note);
}
