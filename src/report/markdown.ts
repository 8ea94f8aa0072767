import type { Impact } from "../analysis/impact/impact.ts";
import type { Preview } from "../analysis/impact/preview.ts";
import type { Finding } from "../checks/check.ts";
import { nameOf } from "../model/namespace.ts";
import type { Answer } from "../model/request.ts";
import { awaitedApprovers } from "../review/ownership/ownership.ts";
import type { Review, Verdict } from "../review/review.ts";
import { escapeByte } from "../text/bytes.ts";
import { count } from "../text/quote.ts";
import {
  type ChangeRow,
  changeRows,
  clientsText,
  coverageOf,
  INCIDENTAL_TITLE,
  previewTitle,
  splitIncidental,
  statusText,
} from "./change-rows.ts";
import { cell, codeBlock, codeSpan, escapeMessage, escapeText } from "./escape.ts";
import { ADVICE_TITLE, groupFindings, headline, nextStep, ownershipSentences, patchLines } from "./sentences.ts";

export interface MarkdownOptions {
  /** The head commit that was reviewed. */
  readonly commit?: string;
  /** Where a line of the change can be seen. */
  readonly fileUrl?: (file: string, line: number) => string;
  /** Mention the people whose approval is awaited, or these logins and teams in their place. */
  readonly mention?: boolean | readonly string[];
  /** The bot's commands work here. */
  readonly commands?: boolean;
  /** The maximum size in bytes. The verdict and the next step always fit, and the details are cut to make room. */
  readonly limit?: number;
}

/** Below GitHub's 65,535 for a comment or a check run, with room for a marker. */
const DEFAULT_LIMIT = 60_000;
const MAX_MENTIONS = 20;
const OPEN_TABLE_ROWS = 10;
const ICONS: Readonly<Record<Verdict, string>> = { ready: "✅", "needs-approval": "⏳", blocked: "❌" };

export function renderMarkdown(review: Review, options: MarkdownOptions = {}): string {
  const limit = options.limit ?? DEFAULT_LIMIT;
  // Every list gets the same room, and the room shrinks until the whole fits.
  for (let room = limit; ; room = Math.floor(room * 0.7)) {
    const markdown = render(review, options, room);
    if (room === 0 || new TextEncoder().encode(markdown).length <= limit) return markdown;
  }
}

function render(review: Review, options: MarkdownOptions, room: number): string {
  const { findings, impact, ownership, diff } = review;
  const list = (items: readonly Finding[]): string => fit(items, room, (finding) => findingItem(finding, options));
  const { errors, warnings, advice, notices, older } = groupFindings(findings);
  const bullets = (sentences: readonly string[]): string => fit(sentences, room, (text) => `- ${escapeMessage(text)}`);
  const patches = fit(patchLines(review), room, String);
  const blocks = [
    `### ${ICONS[review.verdict]} ${headline(review)}`,
    section("Errors", list(errors)),
    section("Warnings", list(warnings)),
    section(ADVICE_TITLE, list(advice)),
    section("Approval", bullets(ownershipSentences(ownership))),
    section("Unproven", bullets(impact?.unproven ?? [])),
    ...(impact ? impactBlocks(impact, review.verdict, room) : []),
    folded(`Generated Apache configuration: ${count(diff.length, "file")}`, patches && codeBlock(patches, "diff")),
    folded(count(notices.length, "notice"), list(notices)),
    folded(`${count(older.length, "finding")} from before this change`, list(older)),
    closing(review, options),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

/** As many lines as there is room for, and a count of the rest. */
function fit<T>(items: readonly T[], room: number, lineOf: (item: T) => string): string {
  const lines: string[] = [];
  let used = 0;
  for (const item of items) {
    const line = lineOf(item);
    used += line.length + 1;
    if (used > room)
      return [...lines, "", `… and ${items.length - lines.length} more, which purl-steward check lists.`].join("\n");
    lines.push(line);
  }
  return lines.join("\n");
}

function section(title: string, body: string): string {
  return body && `**${title}**\n\n${body}`;
}

function folded(summary: string, body: string, open: boolean = false): string {
  return body ? `<details${open ? " open" : ""}><summary>${summary}</summary>\n\n${body}\n\n</details>` : "";
}

function findingItem({ file, line, message, rule, waived, fix }: Finding, { fileUrl }: MarkdownOptions): string {
  const place = codeSpan(`${file}:${line}`);
  const url = fileUrl?.(file, line).replace(/[^\w:/.#%?=&~-]/g, (character) =>
    character < "\x80" ? escapeByte(character) : "",
  );
  const waiver = waived === undefined ? "" : ` Waived: ${codeSpan(waived)}`;
  return `- ${url ? `[${place}](${url})` : place} ${escapeMessage(message)}${waiver} <sub>${escapeText(rule)}${fix ? " · has a fix" : ""}</sub>`;
}

function impactBlocks({ changes, previews = [] }: Impact, verdict: Verdict, room: number): string[] {
  const [shown, incidental] = splitIncidental(changes);
  const rows = changeRows(shown);
  const changeTable = (items: readonly ChangeRow[]): string => table(["PURL", "Answer"], fit(items, room, changeLine));
  // The changes stay folded where they would distract from an error, or repeat a preview.
  const isRepeated = previews.length > 0 && shown.every(({ kind }) => kind === "added");
  const isOpen = verdict !== "blocked" && !isRepeated && rows.length <= OPEN_TABLE_ROWS;
  return [
    ...previews.map((preview) => previewBlock(preview, room)),
    folded(count(rows.length, "PURL change"), changeTable(rows), isOpen),
    folded(INCIDENTAL_TITLE, changeTable(changeRows(incidental))),
  ];
}

function table(titles: readonly string[], rows: string): string {
  return rows && `| ${titles.join(" | ")} |\n|${"---|".repeat(titles.length)}\n${rows}`;
}

function answerCell({ status, location }: Answer): string {
  return location === undefined ? `${status}` : `${status} ${codeSpan(location)}`;
}

function changeLine({ change, audience, likewise }: ChangeRow): string {
  const coverage = coverageOf(change);
  const details = [
    `${change.kind}: ${codeSpan(change.example)}`,
    ...(coverage ? [`<sub>and others of ${codeSpan(coverage)}</sub>`] : []),
    ...(audience ? [`<sub>for ${escapeMessage(audience)}</sub>`] : []),
    ...(likewise ? [`<sub>likewise for ${escapeMessage(likewise)}</sub>`] : []),
  ];
  // The URLs are stacked, because side by side they do not fit a comment and small differences are hard to see.
  const answers = [`was ${answerCell(change.before)}`, `now ${answerCell(change.after)}`];
  return `| ${[details, answers].map((lines) => cell(lines.join("<br>"))).join(" | ")} |`;
}

function previewBlock(preview: Preview, room: number): string {
  const lines = preview.purls.flatMap(({ path, answers }) =>
    answers.map((answer, index) => {
      const text = answer.location === undefined ? statusText(answer.status, path) : answerCell(answer);
      return `| ${[index === 0 ? codeSpan(path) : "", clientsText(answer.clients), text].map(cell).join(" | ")} |`;
    }),
  );
  const rows = table(["PURL", "Asked by", "Answer"], fit(lines, room, String));
  const more = preview.omitted > 0 ? `\n\n<sub>Its rules answer ${count(preview.omitted, "more path")}.</sub>` : "";
  return room > 0 ? section(escapeMessage(previewTitle(preview)), rows + more) : "";
}

function closing(review: Review, { commit, mention, commands }: MarkdownOptions): string {
  const how = commands ? `, with a review or by commenting \`/purl approve${commit ? ` ${commit}` : ""}\`` : "";
  const waitsForPeople = mention && review.verdict === "needs-approval" && review.ownership?.heldBy.length === 0;
  const awaited = waitsForPeople && review.ownership ? awaitedApprovers(review.ownership).map(nameOf) : [];
  const names = typeof mention === "object" ? mention : awaited;
  // These names are safe to mention, because they come from the base branch or from GitHub and have been validated.
  const mentions = names
    .slice(0, MAX_MENTIONS)
    .map((name) => ` @${name}`)
    .join("");
  const reviewed = commit
    ? `<sub>Reviewed ${commit.slice(0, 7)}.${commands ? " Comment `/purl help` for commands." : ""}</sub>\n\n`
    : "";
  return `${reviewed}**Next step:** ${escapeMessage(nextStep(review, how))}${mentions}`;
}
