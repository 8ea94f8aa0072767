import type { Ownership } from "./ownership.ts";
import type { People, Vote } from "./people.ts";
import { samePerson } from "./roles.ts";

export interface Tally {
  /** Only approvals of the head commit are listed. */
  readonly approvals: readonly Vote[];
  /** A request for changes outlives a push, as it does on GitHub. */
  readonly holds: readonly Vote[];
  readonly lapsed: Ownership["lapsed"];
}

/** Finds the latest vote of each person whose vote counts. */
export function tally({ votes = [], headCommit, author }: People, hasSay: (vote: Vote) => boolean): Tally {
  const approvals: Vote[] = [];
  const holds: Vote[] = [];
  const lapsed: Ownership["lapsed"][number][] = [];
  const latest = votes.filter((vote, index) => !votes.slice(index + 1).some((later) => samePerson(later.by, vote.by)));
  for (const last of latest) {
    const standing = votes.findLast((vote) => !vote.void && samePerson(vote.by, last.by));
    const whyNotCounted = (vote: Vote): string | undefined =>
      samePerson(vote.by, author)
        ? "it is their own change"
        : !hasSay(vote)
          ? "they are neither an admin nor an owner who may approve these files"
          : (vote.void ?? vote.ended ?? staleness(vote, headCommit));
    if (standing?.kind === "approve" && !whyNotCounted(standing)) {
      approvals.push(standing);
      continue;
    }
    if (standing?.kind === "request-changes" && !standing.ended && hasSay(standing)) holds.push(standing);
    const why = last.kind === "approve" ? whyNotCounted(last) : undefined;
    if (why) lapsed.push({ login: last.by.login, at: last.at, why });
  }
  return { approvals, holds, lapsed };
}

function staleness({ commit }: Vote, headCommit: string | undefined): string | undefined {
  if (commit === undefined || headCommit === undefined) return "it cannot be tied to a commit";
  if (commit === headCommit) return undefined;
  return `it was given for ${commit.slice(0, 7)}, and lapsed when ${headCommit.slice(0, 7)} was pushed`;
}
