// An instruction is one of the commands hold, unhold, withdraw and merge. A hold or a withdrawal is an objection. Anyone
// with write access can edit or delete its comment, which must not let a change through. So we remember each objection,
// in our comment and in our check run. A forged record can only stop a merge.

import type { Instruction } from "../review/ownership/people.ts";
import type { IssuedCommand } from "./commands.ts";

/** The record shares GitHub's limit on a comment's size with the report. */
const MAX_OBJECTIONS = 12;

/**
 * The instructions that stand, oldest first. `remembered` are the objections that an earlier review saw, and `merges`
 * the ids of the comments that asked to merge this head.
 */
export function instructionsIn(
  issuedCommands: readonly IssuedCommand[],
  remembered: readonly Instruction[],
  head: string,
  merges: readonly number[] = [],
): Instruction[] {
  const stands = ({ command, comment }: IssuedCommand): boolean => {
    if (command.kind === "unhold") return !comment.edited;
    if (command.kind !== "merge") return true;
    return !comment.edited && head.startsWith(command.commit ?? "") && merges.includes(comment.id);
  };
  const given = issuedCommands
    .filter(stands)
    .flatMap(({ command: { kind }, by, comment }) =>
      kind === "hold" || kind === "unhold" || kind === "withdraw" || kind === "merge"
        ? { id: comment.id, kind, by, at: comment.createdAt }
        : [],
    );
  const distinct = new Map([...remembered, ...given].map((each) => [`${each.id} ${each.kind}`, each]));
  return [...distinct.values()].sort((a, b) => a.id - b.id);
}

export function isObjection({ kind }: Pick<Instruction, "kind">): boolean {
  return kind === "hold" || kind === "withdraw";
}

/** The objections in the field of a stamp. */
export function readObjections(field: unknown): Instruction[] {
  const isWhole = (item?: Partial<Instruction>): item is Instruction =>
    typeof item?.id === "number" && typeof item.at === "string" && typeof item.by?.login === "string";
  return Array.isArray(field) ? field.filter(isWhole).filter(isObjection) : [];
}

/** Each person's latest of each kind. Those that count come first, so that strangers cannot crowd them out. */
export function objectionsToKeep(
  instructions: readonly Instruction[],
  accepted: readonly number[] = [],
): Instruction[] {
  const latest = new Map(instructions.filter(isObjection).map((each) => [`${each.kind} ${each.by.id}`, each]));
  const rank = ({ id }: Instruction): number => (accepted.includes(id) ? 0 : 1);
  return [...latest.values()].sort((a, b) => rank(a) - rank(b)).slice(0, MAX_OBJECTIONS);
}
