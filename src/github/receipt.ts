// Which commit does a plain `/purl approve` approve? The comment does not say, and no date can: a push may land between
// the comment and our reading of it. So the check run of each commit carries a receipt of the moment when we reviewed
// that commit as the head. Only a command that comes after that moment, while the head stays put, is given to it.
// Nobody without write access can set a check run's text, so the receipt is not a comment's to forge.
import type { Instruction } from "../review/ownership/people.ts";
import type { Command, IssuedCommand } from "./commands.ts";
import { readObjections } from "./instructions.ts";
import { readStamp, stamp } from "./stamp.ts";

export interface Receipt {
  /** The id of the newest command at the time. Ids only grow. */
  readonly after: number;
  /** How often the branch had been force-pushed. A head can only leave and come back by force. */
  readonly forcePushes: number;
  /** The ids of the comments that approve this commit. Each counts only while it stands unedited. */
  readonly approvals: readonly number[];
  /** The ids of the comments that ask to merge this commit. */
  readonly merges?: readonly number[];
  readonly objections?: readonly Instruction[];
}

export interface HeadState {
  readonly issuedCommands: readonly IssuedCommand[];
  /** Whether the published review is for this commit. Absent before the first review. */
  readonly isPublished?: boolean;
  countForcePushes(): Promise<number>;
}

/** The receipt for the head as it is now, given the one that its check run holds. */
export async function renewReceipt(held: Receipt | undefined, now: HeadState): Promise<Receipt> {
  const after = Math.max(held?.after ?? 0, ...now.issuedCommands.map(({ comment }) => comment.id));
  // A first review assumes no force-pushes, to save a request. Too low a count can only refuse an approval.
  if (!held)
    return { after, forcePushes: now.isPublished === undefined ? 0 : await now.countForcePushes(), approvals: [] };

  const fresh = now.issuedCommands.filter(
    ({ command: { kind }, comment }) => (kind === "approve" || kind === "merge") && comment.id > held.after,
  );
  if (fresh.length === 0 && now.isPublished) return { ...held, after };
  const forcePushes = await now.countForcePushes();
  const headStayed = now.isPublished && forcePushes === held.forcePushes;
  const given = (kind: Command["kind"]): number[] =>
    headStayed ? fresh.filter(({ command }) => command.kind === kind).map(({ comment }) => comment.id) : [];
  // Forgetting deleted comments keeps the receipt within the size of a check run.
  const standing = held.approvals.filter((id) => now.issuedCommands.some(({ comment }) => comment.id === id));
  const merges = headStayed ? [...(held.merges ?? []), ...given("merge")] : [];
  return { after, forcePushes, approvals: [...standing, ...given("approve")], merges };
}

export function writeReceipt(receipt: Receipt, annotations: string): string {
  const { after, forcePushes, approvals, merges = [], objections = [] } = receipt;
  const instructions = { ...(merges.length > 0 && { merges }), ...(objections.length > 0 && { objections }) };
  return stamp("receipt", { after, forcePushes, approvals, ...instructions, annotations });
}

/** `annotations` is a digest of the annotations that were sent with the check run. */
export function readReceipt(text: string | null | undefined): { receipt?: Receipt; annotations?: unknown } {
  const { after, forcePushes, approvals, merges, objections, annotations } = readStamp("receipt", text) ?? {};
  if (typeof after !== "number" || typeof forcePushes !== "number" || !Array.isArray(approvals)) return {};
  const instructions = { merges: Array.isArray(merges) ? merges : [], objections: readObjections(objections) };
  return { receipt: { after, forcePushes, approvals, ...instructions }, annotations };
}
