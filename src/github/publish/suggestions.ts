import type { Finding } from "../../checks/check.ts";
import { losesBytes } from "../../checks/fixes.ts";
import type { Fix } from "../../model/problem.ts";
import type { Tree } from "../../model/tree.ts";
import { escapeMessage } from "../../report/escape.ts";
import { sameLogin } from "../client.ts";
import { unlessStatus } from "../failures.ts";
import type { Merged } from "../gather/source.ts";
import type { Pull } from "../pulls.ts";
import type { ReviewContext } from "../review-context.ts";
import { readStamp, shortDigest, stamp } from "../stamp.ts";

const NAME = "suggestion";
const MAX_SUGGESTIONS = 20;
const MAX_BODY_LENGTH = 10_000;

interface Suggestion {
  /** Identifies a fix by its text, so that it is not offered again when later commits move its line. */
  readonly key: string;
  readonly path: string;
  readonly fix: Fix;
  readonly body: string;
}

interface ChangedFile {
  readonly filename: string;
  readonly sha: string | null;
  readonly patch?: string;
}

/**
 * Posts each certain fix once, as a suggestion that one click commits. `isUntouched` says that we have never written to
 * this pull request.
 */
export async function publishSuggestions(
  { remote: { octokit, repo }, botLogin }: ReviewContext,
  pull: Pull,
  findings: readonly Finding[],
  { base, head: merged }: Merged,
  isUntouched: boolean,
): Promise<void> {
  const all = withoutOverlaps(findings.flatMap((finding) => suggestionOf(finding, merged) ?? []));
  if (all.length === 0) return;
  const query = { ...repo, pull_number: pull.number };
  const comments = isUntouched
    ? []
    : await octokit.paginate(octokit.rest.pulls.listReviewComments, { ...query, per_page: 100 });
  const posted = comments
    .filter(({ user }) => sameLogin(user?.login, botLogin))
    .map(({ body }) => readStamp(NAME, body)?.key);
  if (all.every(({ key }) => posted.includes(key))) return;

  // A new file is all one hunk, unless GitHub shows it as the renaming of one that was removed.
  const areAllNew = all.every(({ path }) => !base.has(path)) && [...base.keys()].every((path) => merged.has(path));
  const files = areAllNew ? [] : await octokit.paginate(octokit.rest.pulls.listFiles, { ...query, per_page: 100 });
  const fresh = all
    .filter((suggestion) => areAllNew || files.some((file) => isWithinOneHunk(suggestion, file, merged)))
    .slice(0, MAX_SUGGESTIONS)
    .filter(({ key }) => !posted.includes(key));
  if (fresh.length === 0) return;
  const review = {
    commit_id: pull.head,
    event: "COMMENT" as const,
    body: "Choose **Commit suggestion** to apply a fix.",
    comments: fresh.map(({ path, body, fix: { line, endLine } }) => ({
      ...{ path, body, line: endLine, side: "RIGHT" },
      ...(line < endLine && { start_line: line, start_side: "RIGHT" }),
    })),
  };
  // 422 means that the diff has changed since it was listed. The push that changed it starts another review.
  await unlessStatus(422, octokit.rest.pulls.createReview({ ...query, ...review }));
}

function suggestionOf(
  { file, rule, message, fix, introduced, advisory }: Finding,
  merged: Tree,
): Suggestion | undefined {
  // Findings that depend on a target's live answer may be wrong tomorrow, so they are not offered as fixes.
  if (!fix || !introduced || advisory || losesBytes(fix)) return undefined;
  const lines = new TextDecoder().decode(merged.get(file)?.bytes).split(/\r?\n/);
  const key = shortDigest([file, rule, lines.slice(fix.line - 1, fix.endLine), fix.lines]);
  const text = fix.lines.map((line) => `${line}\n`).join("");
  // The suggested text cannot be escaped, so the fence is made longer than any run of backticks in it.
  const fence = "`".repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2) + 1);
  const body = `${stamp(NAME, { key })}\n${escapeMessage(message)}\n\n${fence}suggestion\n${text}${fence}`;
  return body.length <= MAX_BODY_LENGTH ? { key, path: file, fix, body } : undefined;
}

/** Where two fixes touch the same line, only the first is kept. */
function withoutOverlaps(suggestions: readonly Suggestion[]): Suggestion[] {
  const taken = new Set<string>();
  return suggestions.filter(({ path, fix: { line, endLine } }) => {
    const places = Array.from({ length: endLine - line + 1 }, (_, offset) => `${line + offset} ${path}`);
    if (places.some((place) => taken.has(place))) return false;
    for (const place of places) taken.add(place);
    return true;
  });
}

/** GitHub takes only lines within one hunk. Their numbers are right only if merging left the file as the head has it. */
function isWithinOneHunk({ path, fix }: Suggestion, { filename, sha, patch = "" }: ChangedFile, merged: Tree): boolean {
  if (filename !== path || (sha && sha !== merged.get(path)?.id)) return false;
  return [...patch.matchAll(/^@@ \S+ \+(\d+)(?:,(\d+))?/gm)].some(
    ([, start, length = 1]) => fix.line >= Number(start) && fix.endLine < Number(start) + Number(length),
  );
}
