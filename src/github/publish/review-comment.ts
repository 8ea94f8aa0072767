import { nameOf } from "../../model/namespace.ts";
import { escapeMessage } from "../../report/escape.ts";
import { renderMarkdown } from "../../report/markdown.ts";
import { awaitedApprovers } from "../../review/ownership/ownership.ts";
import type { Review, Verdict } from "../../review/review.ts";
import type { Evaluation } from "../evaluator.ts";
import type { Pull } from "../pulls.ts";
import { type ReviewNote, type ReviewRequest, writeNote } from "../review-note.ts";

/** The note shares GitHub's limit on a comment's size with the report. */
const MAX_REMEMBERED = 30;
const MAX_SIBLINGS_NAMED = 5;
const LOGIN_OR_TEAM = /^[\w-]+(?:\/[\w.-]+)?$/;

/** What the reader should know beyond the review itself. */
export interface ReviewRemarks {
  /** The workflow does not run on comments. */
  readonly manualRerun?: boolean;
  /** Other open pull requests with the same head and base. */
  readonly siblings?: readonly Pull[];
  /** An owner could merge it with `/purl merge`. */
  readonly offersMerge?: boolean;
}

/** The review as people read it, in a comment, a check run or a job summary. */
export function reviewMarkdown(
  { review, obstacle }: Evaluation,
  pull: Pull,
  remarks: ReviewRemarks = {},
  mention: readonly string[] = [],
): string {
  if (obstacle) return `### ❌ Blocked: not reviewed\n\n**Next step:** ${escapeMessage(obstacle)}\n`;
  const fileUrl = (file: string, line: number): string =>
    `${pull.repoUrl}/blob/${pull.head}/${file.split("/").map(encodeURIComponent).join("/")}#L${line}`;
  const markdown = renderMarkdown(review, { commit: pull.head, fileUrl, mention, commands: !remarks.manualRerun });
  return [markdown, ...remarkParagraphs(review.verdict, pull, remarks)].join("\n");
}

function remarkParagraphs(
  verdict: Verdict,
  { head }: Pull,
  { manualRerun, siblings = [], offersMerge }: ReviewRemarks,
): string[] {
  const paragraphs: string[] = [];
  if (offersMerge) paragraphs.push(`An owner can also merge it, by commenting \`/purl merge ${head}\`.\n`);
  if (manualRerun && verdict !== "blocked") {
    paragraphs.push(
      "This workflow does not hear commands, and may not hear reviews. After an approving review or a request for changes, an admin must re-run its job.\n",
    );
  }
  if (siblings.length > 0) {
    const numbers = siblings.slice(0, MAX_SIBLINGS_NAMED).map(({ number }) => `#${number}`);
    paragraphs.push(
      `The same commit is also proposed in ${numbers.join(", ")}. They share one check, which shows the worst verdict. Close all but one.\n`,
    );
  }
  return paragraphs;
}

/**
 * An edit notifies those whom it adds. So a mention stays for as long as it is needed, and once it has gone it returns
 * only if there is someone new to ask.
 */
export function commentBody(
  evaluation: Evaluation,
  pull: Pull,
  progress: Pick<ReviewNote, "answered" | "request" | "objections">,
  earlier: ReviewNote | undefined,
  remarks: ReviewRemarks,
): string {
  const { answered, request, objections } = progress;
  const awaited = awaitsApprovers(evaluation.review, pull) ? namesToMention(evaluation.review, request) : [];
  const names = awaited.map((name) => name.toLowerCase());
  const before = earlier?.asked ?? [];
  const asking = names.some((name) => earlier?.asking || !before.includes(name));
  const asked = [...new Set([...before, ...names])].slice(0, MAX_REMEMBERED);
  const note: ReviewNote = {
    commit: pull.head,
    base: pull.base,
    answered,
    asked,
    asking,
    request,
    objections: objections?.length ? objections : undefined,
  };
  return `${writeNote(note)}\n${reviewMarkdown(evaluation, pull, remarks, asking ? awaited : [])}`.trimEnd();
}

export function awaitsApprovers({ verdict, ownership }: Review, { draft }: Pull): boolean {
  return verdict === "needs-approval" && !draft && ownership?.heldBy.length === 0;
}

/** A review request that reached everyone takes the place of mentioning the admins. */
function namesToMention({ ownership }: Review, request: ReviewRequest | undefined): string[] {
  if (!ownership) return [];
  const approvers = awaitedApprovers(ownership);
  const needed =
    request?.refused.length === 0 ? approvers.filter((each) => !ownership.admins.includes(each)) : approvers;
  const names = [...(request?.refused ?? []).filter((name) => LOGIN_OR_TEAM.test(name)), ...needed.map(nameOf)];
  return [...new Map(names.map((name) => [name.toLowerCase(), name])).values()];
}
