// What the job itself shows. None of it needs a token that can write.
import { error, info, notice, setOutput, warning } from "@actions/core";
import { messageOf } from "../errors.ts";
import { isRefusal } from "../github/failures.ts";
import { reviewMarkdown } from "../github/publish/review-comment.ts";
import { permissionFor } from "../github/publish/unpublished.ts";
import type { ReviewOutcome } from "../github/review-pull.ts";
import { renderJson } from "../report/json.ts";
import { headline } from "../report/sentences.ts";
import { counted, findingsToAnnotate, type Review } from "../review/review.ts";
import { addToSummary, setReportOutput } from "./runner.ts";
import { hasReadOnlyToken, isShownOnChange } from "./workflow-run.ts";

const ANNOTATORS = { error, warning, notice };
/** The Actions runner drops annotations beyond this number. */
const MAX_ANNOTATIONS_PER_LEVEL = 10;

/** For a job that is about one change: its summary, annotations, outputs and status. */
export function reportOutcome(outcome: ReviewOutcome, manualRerun?: boolean): void {
  logOutcome(outcome);
  if (outcome.kind === "closed") return;
  const { pull, evaluation } = outcome.assessment;
  addToSummary(reviewMarkdown(evaluation, pull, { manualRerun }));
  if (evaluation.obstacle) error(evaluation.obstacle);
  annotate(evaluation.review);
  setOutputs(evaluation.review);
  // A failed job on the default branch's tip would mark that commit as failed, and stop it from being deployed.
  if (evaluation.review.verdict === "blocked" && isShownOnChange()) process.exitCode = 1;
}

export function logOutcome(outcome: ReviewOutcome): void {
  if (outcome.kind === "closed") {
    info("The pull request is closed, so it was not reviewed.");
    return;
  }
  const { pull, evaluation } = outcome.assessment;
  info(`Pull request ${pull.number}: ${headline(evaluation.review)}`);
  if (outcome.kind === "overtaken") info("It kept changing, so publishing is left to the next run.");
  for (const { part, error: failure } of outcome.kind === "published" ? outcome.unpublished : []) {
    if (isRefusal(failure) && hasReadOnlyToken()) {
      info(`The token may not write the ${part}, since it can only read on this event.`);
    } else if (isRefusal(failure)) {
      warning(
        `GitHub refused the ${part} (${messageOf(failure)}). The workflow's permissions must include ${permissionFor(part)}.`,
      );
    } else {
      error(`The ${part} could not be published: ${messageOf(failure)}`);
      process.exitCode = 2;
    }
  }
}

function annotate(review: Review): void {
  for (const [level, write] of Object.entries(ANNOTATORS)) {
    const findings = findingsToAnnotate(review).filter(({ severity }) => severity === level);
    for (const { message, rule, file, line, column } of findings.slice(0, MAX_ANNOTATIONS_PER_LEVEL)) {
      write(message, { title: rule, file, startLine: line, startColumn: column });
    }
  }
}

function setOutputs(review: Review): void {
  setOutput("verdict", review.verdict);
  setOutput("errors", counted(review.findings, "error").length);
  setOutput("warnings", counted(review.findings, "warning").length);
  setOutput("notices", counted(review.findings, "notice").length);
  setOutput("changes", review.impact?.changes.length ?? 0);
  setReportOutput(renderJson(review));
}
