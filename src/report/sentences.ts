// What the text and the Markdown report both say. Values are quoted with `quoteValue`, as in a finding's message.

import type { Finding } from "../checks/check.ts";
import { nameOf, type Principal } from "../model/namespace.ts";
import {
  approversOf,
  type Consent,
  type FolderNote,
  type Ownership,
  otherOwners,
  type Requirement,
} from "../review/ownership/ownership.ts";
import type { FolderEdit } from "../review/ownership/people.ts";
import { counted, type Review, targetProblems, type Verdict } from "../review/review.ts";
import { count, quotePlace, quoteValue } from "../text/quote.ts";

export const ADVICE_TITLE = "What the targets answered (advice only)";

const MAX_QUOTED_LINES = 4;

const VERDICT_TITLES: Readonly<Record<Verdict, string>> = {
  ready: "Ready to merge",
  "needs-approval": "Needs approval",
  blocked: "Blocked",
};

const SOURCES: Readonly<Record<Consent["source"], string>> = {
  "project file": "from the project file",
  "owners line": "from the `# owners:` line",
  "README or comments": "from the README or comments",
  CODEOWNERS: "from CODEOWNERS",
  registry: "from the registry",
  "parent namespace": "from the parent namespace",
  settings: "from the settings",
  "write access": "by write access",
};

/** The verdict and the totals, as one line of plain text. */
export function headline(review: Review): string {
  const title = VERDICT_TITLES[review.verdict];
  const { length } = targetProblems(review.findings);
  if (length === 0) return `${title}: ${totals(review)}`;
  const problems = count(length, "target problem");
  return review.verdict === "ready"
    ? `${title}, but with ${problems}: ${totals(review)}`
    : `${title}: ${totals(review)}; ${problems}`;
}

function totals({ findings, impact }: Review): string {
  const found = `${count(counted(findings, "error").length, "error")}, ${count(counted(findings, "warning").length, "warning")}`;
  if (!impact) return found;
  const kinds = (["added", "retargeted", "removed"] as const).flatMap((kind) => {
    // A PURL that changes for several clients counts once.
    const { size } = new Set(
      impact.changes.flatMap((each) => (each.kind === kind && !each.incidental ? each.example : [])),
    );
    return size > 0 ? `${size} ${kind}` : [];
  });
  const proven = impact.unproven.length === 0;
  const none = impact.changes.length > 0 ? "only incidental changes" : "no PURL changes";
  if (kinds.length === 0) return `${found}; ${proven ? none : "effect on PURLs unproven"}`;
  return `${found}; PURLs: ${kinds.join(", ")}${proven ? "" : ", and perhaps more (unproven)"}`;
}

/** The findings as a report groups them. */
export function groupFindings(
  findings: readonly Finding[],
): Record<"errors" | "warnings" | "advice" | "notices" | "older", Finding[]> {
  return {
    errors: counted(findings, "error"),
    warnings: counted(findings, "warning"),
    advice: findings.filter(({ advisory }) => advisory),
    notices: counted(findings, "notice"),
    older: findings.filter(({ introduced }) => !introduced),
  };
}

export function patchLines({ diff }: Review): string[] {
  return diff.flatMap(({ patch }) => patch.trimEnd().split("\n"));
}

export function ownershipSentences(ownership: Ownership | undefined): string[] {
  if (!ownership) return ["Ownership was not judged, since no author was given."];
  return [
    ...(ownership.folders ?? []).map((note) => folderSentence(note, ownership.author)),
    ...ownership.requirements.map((requirement) => requirementSentence(requirement, ownership)),
    ...ownership.heldBy.map((login) =>
      ownership.heldByCommand?.includes(login)
        ? `${quoteValue(login)} put this on hold.`
        : `${quoteValue(login)} asked for changes, which holds this until they approve.`,
    ),
    ...ownership.lapsed.map(
      ({ login, at, why }) => `The approval by ${quoteValue(login)}${when(at)} does not count: ${why}.`,
    ),
    ...ownership.unreadable,
  ];
}

function requirementSentence(requirement: Requirement, ownership: Ownership): string {
  const { file, metBy, reasons, owners } = requirement;
  if (metBy) {
    const who = `${quoteValue(metBy.login)}, an ${metBy.role} (${SOURCES[metBy.source]})`;
    return `${quoteValue(file)} was ${metBy.how === "author" ? "changed" : "approved"} by ${who}.`;
  }
  const others = otherOwners(requirement, ownership);
  const sources = new Set(
    owners.filter((owner) => others.includes(owner.principal)).map((owner) => SOURCES[owner.source]),
  );
  const admins =
    ownership.admins.length > 0
      ? `${names(approversOf(requirement, ownership)) || "nobody else"}, ${SOURCES.settings}`
      : "anyone with write access";
  const who =
    others.length > 0
      ? `an owner (${names(others)}, ${[...sources].join(" and ")}) or an admin`
      : `an admin (${admins})`;
  return `${quoteValue(file)} needs the approval of ${who}, because ${reasons.join(", and ")}.`;
}

function names(principals: readonly Principal[]): string {
  return principals.map((principal) => quoteValue(nameOf(principal))).join(" or ");
}

function when(at: string | undefined): string {
  return at === undefined ? "" : ` on ${at.slice(0, 10)} at ${at.slice(11, 16)} UTC`;
}

/** `approval` says how one is given, where there is a way. */
export function nextStep(review: Review, approval: string = ""): string {
  const step = stepForVerdict(review, approval);
  const [first, ...others] = targetProblems(review.findings);
  if (!first) return step;
  const place = quotePlace(first);
  const check =
    others.length === 0
      ? `Check the target at ${place}, which does not work as it should.`
      : `Check the ${others.length + 1} target problems above, starting at ${place}.`;
  if (review.verdict === "blocked") return `${step} ${check}`;
  return `${check} ${review.verdict === "ready" ? "If that is expected, an admin can merge this." : step}`;
}

function stepForVerdict(review: Review, approval: string): string {
  const { verdict, findings, ownership, impact } = review;
  const errors = counted(findings, "error").length;
  const warnings = counted(findings, "warning").length;
  if (verdict === "blocked") return `Fix the ${errors === 1 ? "error" : "errors"} above.`;
  if (verdict === "ready") return impact ? "An admin can merge this." : "Nothing needs doing.";
  if (ownership?.heldByCommand?.length) {
    const holders = ownership.heldByCommand.map(quoteValue).join(" and ");
    return `This is on hold until ${holders}, or an admin other than the author, comments \`/purl unhold\`.`;
  }
  if (ownership && ownership.heldBy.length > 0)
    return `Make the changes that ${ownership.heldBy.map(quoteValue).join(" and ")} asked for, and ask for a new review.`;
  const open = ownership?.requirements.filter((requirement) => !requirement.metBy) ?? [];
  const ownersWillDo = ownership
    ? open.every((requirement) => otherOwners(requirement, ownership).length > 0)
    : !impact?.unproven.length;
  const approver = ownersWillDo ? "owner or admin" : "admin";
  const mend = warnings > 0 ? `Fix the ${warnings === 1 ? "warning" : "warnings"} above, if you agree. ` : "";
  return `${mend}${warnings > 0 ? "As it stands, an" : "An"} ${approver} must approve${approval}.`;
}

/** Whether the author is a listed maintainer of a folder, with the lines that say so, or else its history. */
function folderSentence({ folder, authorListed, lines, history }: FolderNote, author: string): string {
  if (lines.length === 0) {
    const past = history && ` It was made by ${editText(history.made)}, and last changed by ${editText(history.last)}.`;
    return `${quoteValue(folder)} lists no maintainer's GitHub login.${past ?? ""}`;
  }
  const quotes = lines.slice(0, MAX_QUOTED_LINES).map((at) => `${quotePlace(at)} says ${quoteValue(at.text)}`);
  const more = lines.length > quotes.length ? `, and ${lines.length - quotes.length} more are listed` : "";
  return `${quoteValue(author)} is ${authorListed ? "" : "not "}listed as a maintainer of ${quoteValue(folder)}: ${quotes.join("; ")}${more}.`;
}

function editText({ name, login, date }: FolderEdit): string {
  const who =
    login && name && login !== name ? `${quoteValue(name)} (${quoteValue(login)})` : quoteValue(login ?? name);
  return /^[\d-]+$/.test(date) ? `${who} on ${date}` : who;
}
