import { hash } from "node:crypto";
import type { Finding } from "../checks/check.ts";
import { headline } from "../report/headline.ts";
import type { Review, Verdict } from "../review/review.ts";
import { annotated } from "./annotated.ts";
import { unlessRefused } from "./failures.ts";
import type { Pull } from "./pulls.ts";
import { type Receipt, readReceipt, writeReceipt } from "./receipt.ts";
import type { Steward } from "./steward.ts";

// Not `neutral` for a change that waits: branch protection counts that as passed.
const CONCLUSIONS = {
  ready: "success",
  "needs-approval": "action_required",
  blocked: "failure",
} as const satisfies Record<Verdict, string>;
const LEVELS = { error: "failure", warning: "warning", notice: "notice" } as const;
const ANNOTATIONS_PER_REQUEST = 50;
const MOST_ANNOTATIONS = 250;

/** Our check run on a commit, as GitHub holds it. */
export interface HeldCheck {
  readonly id: number;
  /** No other run has taken its name since. */
  readonly isLatest: boolean;
  readonly conclusion: string | null;
  readonly summary: string | null;
  readonly text: string | null;
  readonly receipt?: Receipt;
  readonly annotations: { readonly digest: unknown; readonly count: number };
}

export interface CheckReport {
  readonly commit: string;
  readonly review: Review;
  readonly markdown: string;
  readonly receipt: Receipt;
}

interface Annotation {
  readonly path: string;
  readonly start_line: number;
  readonly end_line: number;
  readonly annotation_level: (typeof LEVELS)[keyof typeof LEVELS];
  readonly title: string;
  readonly message: string;
}

/** A check belongs to a commit, so a pull request to another branch, with other owners, must not pass the same one. */
function nameFor({ toDefaultBranch, base }: Pull): string {
  return toDefaultBranch ? "purl-steward" : `purl-steward (${base})`;
}

function externalIdFor({ number }: Pull): string {
  return `purl-steward:pull:${number}`;
}

export async function readCheck(
  { remote, botLogin }: Steward,
  pull: Pull,
  commit: string,
): Promise<HeldCheck | undefined> {
  const query = { ...remote.repo, ref: commit, check_name: nameFor(pull), filter: "all", per_page: 100 } as const;
  const { data } = await remote.octokit.rest.checks.listForRef(query);
  const runs = data.check_runs.toSorted((a, b) => b.id - a.id);
  const isOurs = ({ app, external_id }: (typeof runs)[number]): boolean =>
    external_id === externalIdFor(pull) && (!app || `${app.slug}[bot]` === botLogin.toLowerCase());
  const run = runs.find(isOurs);
  if (!run) return undefined;
  const { summary, text, annotations_count: count } = run.output;
  const { receipt, annotations: digest } = readReceipt(text);
  const isLatest = run === runs[0];
  return { id: run.id, isLatest, conclusion: run.conclusion, summary, text, receipt, annotations: { digest, count } };
}

export async function publishCheck(
  { remote: { octokit, repo } }: Steward,
  pull: Pull,
  held: HeldCheck | undefined,
  { commit, review, markdown, receipt }: CheckReport,
): Promise<void> {
  const annotations = annotated(review).slice(0, MOST_ANNOTATIONS).map(annotationOf);
  const digest = hash("sha256", JSON.stringify(annotations)).slice(0, 16);
  const output = { title: headline(review), summary: markdown, text: writeReceipt(receipt, digest) };
  const conclusion = CONCLUSIONS[review.verdict];
  const run = { ...repo, status: "completed", conclusion, details_url: `${pull.repoUrl}/pull/${pull.number}` } as const;

  const updates = async ({ id, ...shown }: HeldCheck): Promise<boolean> =>
    (shown.conclusion === conclusion && shown.summary === markdown && shown.text === output.text) ||
    (await unlessRefused(octokit.rest.checks.update({ ...run, check_run_id: id, output }))) !== undefined;
  const create = async (): Promise<{ id: number; sent: number }> => {
    const first = annotations.slice(0, ANNOTATIONS_PER_REQUEST);
    const identity = { name: nameFor(pull), head_sha: commit, external_id: externalIdFor(pull) };
    const { data } = await octokit.rest.checks.create({
      ...run,
      ...identity,
      output: { ...output, annotations: first },
    });
    return { id: data.id, sent: first.length };
  };
  // Annotations can be added but never taken back, so a run that shows others is replaced by a new one of its name.
  const fits = held?.isLatest && (held.annotations.digest === digest || held.annotations.count === 0);
  const { id, sent } = fits && (await updates(held)) ? { id: held.id, sent: held.annotations.count } : await create();
  for (let start = sent; start < annotations.length; start += ANNOTATIONS_PER_REQUEST) {
    const batch = { ...output, annotations: annotations.slice(start, start + ANNOTATIONS_PER_REQUEST) };
    await octokit.rest.checks.update({ ...repo, check_run_id: id, output: batch, request: { repeatable: false } });
  }
}

/** A green check must not outlive a review that failed, which may have been called for by a withdrawn approval. */
export async function withdrawCheck(steward: Steward, pull: Pull): Promise<void> {
  const held = await readCheck(steward, pull, pull.head);
  if (held?.conclusion !== "success") return;
  const { octokit, repo } = steward.remote;
  const summary = "The last review did not finish. Comment `/purl recheck` to try again.";
  const output = { title: "Not reviewed", summary, text: held.text ?? undefined };
  await octokit.rest.checks.update({ ...repo, check_run_id: held.id, conclusion: "failure", output });
}

function annotationOf({ file, line, severity, rule, message }: Finding): Annotation {
  return { path: file, start_line: line, end_line: line, annotation_level: LEVELS[severity], title: rule, message };
}
