import type { Preview } from "../analysis/impact/preview.ts";
import { groupBy } from "../cache.ts";
import type { Finding } from "../checks/check.ts";
import { answerText } from "../model/request.ts";
import type { Severity } from "../model/settings.ts";
import { type Review, SEVERITIES, type Verdict } from "../review/review.ts";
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
import { ADVICE_TITLE, groupFindings, headline, nextStep, ownershipSentences, patchLines } from "./sentences.ts";
import { type Paint, PLAIN, type Style, safeForLog } from "./terminal.ts";

export interface TextOptions {
  readonly paint?: Paint;
  /** End with the number of findings of each check. */
  readonly totals?: boolean;
  /** Leave the notices to the totals. */
  readonly foldNotices?: boolean;
  /** Only count the warnings and notices from before the change, if they are so many that they would bury it. */
  readonly foldOlder?: boolean;
  /** The only files and folders that were reviewed. */
  readonly paths?: readonly string[];
}

const MAX_OLDER = 50;

const VERDICT_COLOURS: Readonly<Record<Verdict, Style>> = {
  ready: "green",
  "needs-approval": "yellow",
  blocked: "red",
};
const SEVERITY_COLOURS: Readonly<Record<Severity, Style>> = { error: "red", warning: "yellow", notice: "cyan" };
const CHANGE_COLOURS: Readonly<Record<string, Style>> = { added: "green", retargeted: "yellow", removed: "red" };
const DIFF_COLOURS: Readonly<Record<string, Style>> = { "+": "green", "-": "red", "@": "cyan" };

/** For a terminal or a CI log. */
export function renderText(review: Review, options: TextOptions = {}): string {
  const { paint = PLAIN, totals, foldNotices, foldOlder, paths } = options;
  const { impact, ownership } = review;
  const findings = review.findings.filter(
    ({ severity, advisory }) => !foldNotices || severity !== "notice" || advisory,
  );
  const folded = review.findings.length - findings.length;
  const { errors, warnings, advice, notices, older } = groupFindings(findings);
  const olderShown =
    foldOlder && older.length > MAX_OLDER ? older.filter(({ severity }) => severity === "error") : older;
  const olderFolded = older.length - olderShown.length;
  const [shown, incidental] = splitIncidental(impact?.changes ?? []);
  // Each line is made safe before it is painted, so that the only escape sequences in the output are our own.
  const section = (title: string, lines: readonly string[], colour = (line: string): string => line): string[] =>
    lines.length > 0 ? [paint("bold", safeForLog(title)), ...lines.map((line) => `  ${colour(safeForLog(line))}`)] : [];
  const listed = (title: string, some: readonly Finding[]): string[] =>
    section(title, some.map(findingLine), (line) => paintFinding(line, paint));
  const blocks = [
    [
      paint("bold", paint(VERDICT_COLOURS[review.verdict], safeForLog(headline(review)))),
      ...(paths ? [safeForLog(`Only ${paths.join(", ")} ${paths.length === 1 ? "was" : "were"} reviewed.`)] : []),
    ],
    listed("Errors", errors),
    listed("Warnings", warnings),
    listed(ADVICE_TITLE, advice),
    listed("Notices", notices),
    listed("From before this change", olderShown),
    ...(impact?.previews ?? []).map((preview) => section(previewTitle(preview), previewLines(preview))),
    section("PURL changes", changeRows(shown).flatMap(changeLines), (line) =>
      line.replace(/^(?:added|retargeted|removed)/, (kind) => paint(CHANGE_COLOURS[kind], kind)),
    ),
    section(
      INCIDENTAL_TITLE,
      incidental.map(({ example }) => example),
    ),
    section("Unproven", impact?.unproven ?? []),
    section("Generated Apache configuration", patchLines(review), (line) => paint(DIFF_COLOURS[line.charAt(0)], line)),
    section("Approval", ownershipSentences(ownership)),
    section("Totals by check", totals ? totalLines(review.findings) : [], (line) =>
      line.replace(/error|warning|notice/, (word) => paint(SEVERITY_COLOURS[word as Severity], word)),
    ),
    [
      ...(folded > 0
        ? [`${count(folded, "notice")} not listed. Add --notices to see ${folded === 1 ? "it" : "them"}.`]
        : []),
      ...(olderFolded > 0
        ? [`${count(olderFolded, "finding")} from before this change not listed. Add --notices to see them all.`]
        : []),
      `${count(review.tests, "test")} ran on the model.`,
      `${paint("bold", "Next step:")} ${safeForLog(nextStep(review))}`,
    ],
  ];
  const written = blocks.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
  return `${written.join("\n\n")}\n`;
}

function findingLine({ file, line, severity, message, rule, waived, fix }: Finding): string {
  const waiver = waived === undefined ? "" : ` Waived: ${waived}`;
  return `${file}:${line}: ${severity}: ${message}${waiver} [${rule}${fix ? ", fixable with --fix" : ""}]`;
}

function paintFinding(line: string, paint: Paint): string {
  return line
    .replace(/\[[^[]*$/, (check) => paint("dim", check))
    .replace(
      /^(.*?:\d+:) (error|warning|notice):/,
      (_, place: string, severity: Severity) =>
        `${paint("bold", place)} ${paint(SEVERITY_COLOURS[severity], `${severity}:`)}`,
    );
}

/** The gravest first, and among those the most frequent. */
function totalLines(findings: readonly Finding[]): string[] {
  const width = String(findings.length).length;
  return SEVERITIES.flatMap((severity) => {
    const own = findings.filter((finding) => finding.severity === severity);
    return [...groupBy(own, ({ rule }) => rule)]
      .sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || (a < b ? -1 : 1))
      .map(([rule, { length }]) => `${String(length).padStart(width)}  ${severity.padEnd("warning".length)}  ${rule}`);
  });
}

function previewLines({ purls, omitted }: Preview): string[] {
  const lines = purls.flatMap(({ path, answers }) => [
    path,
    ...answers.map((answer) => {
      const text = answer.location === undefined ? statusText(answer.status, path) : answerText(answer);
      return `  ${clientsText(answer.clients)}: ${text}`;
    }),
  ]);
  return omitted > 0 ? [...lines, `and ${count(omitted, "more path")}`] : lines;
}

function changeLines({ change, audience, likewise }: ChangeRow): string[] {
  const coverage = coverageOf(change);
  return [
    `${change.kind} ${change.example}${audience && ` for ${audience}`}`,
    ...(coverage ? [`  covers  ${coverage}`] : []),
    `  before  ${answerText(change.before)}`,
    `  after   ${answerText(change.after)}`,
    ...(likewise ? [`  likewise for ${likewise}`] : []),
  ];
}
