import type { Change } from "../analysis/impact/impact.ts";
import { describeAnswer } from "../deploy/describe.ts";
import type { DeployOutcome } from "../deploy/outcome.ts";
import { shortId } from "../deploy/release/commit.ts";
import { cell, codeBlock, codeSpan } from "../report/escape.ts";

/** What both comments say of the run. */
export interface DeployRun {
  readonly commit: string;
  readonly environment: string;
  /** Scheme and host of the service. */
  readonly origin: string;
  readonly logUrl?: string;
}

const LIVE_HEADING = "### Your PURLs are live";
const MAX_SHOWN = 20;
const MAX_VALUE_LENGTH = 1000;
const MAX_REASON_LENGTH = 10_000;

export function liveComment({ hosts }: DeployOutcome, run: DeployRun): string {
  const switched = hosts.filter((host) => host.switched);
  const where = ["the server", "both servers"][hosts.length - 1] ?? `all ${hosts.length} servers`;
  const proof = switched.every(({ verified }) => verified) ? "and verified there" : "where it was not verified";
  return [
    LIVE_HEADING,
    `Commit ${codeSpan(shortId(run.commit))} is on ${where} of ${codeSpan(run.environment)}${switched.length > 0 ? `, ${proof}` : ""}.`,
    ...changeTable(switched[0]?.impact?.changes ?? [], run.origin),
    ...logLink(run),
  ].join("\n\n");
}

export function failureComment(reason: string, run: DeployRun): string {
  return [
    "### Your PURLs are not live yet",
    `The deploy of commit ${codeSpan(shortId(run.commit))} to ${codeSpan(run.environment)} did not go through:`,
    codeBlock(reason.slice(0, MAX_REASON_LENGTH)),
    "An admin needs to look at this. The next deploy that succeeds takes your change along.",
    ...logLink(run),
  ].join("\n\n");
}

export function saysLive(comment: string): boolean {
  return comment.startsWith(LIVE_HEADING);
}

function changeTable(changes: readonly Change[], origin: string): string[] {
  if (changes.length === 0) return [];
  const span = (text: string): string => cell(codeSpan(text.slice(0, MAX_VALUE_LENGTH)));
  const rows = changes
    .slice(0, MAX_SHOWN)
    .map(({ kind, example, after }) => `| ${span(origin + example)} | ${kind} | ${span(describeAnswer(after))} |`);
  return [
    ["| Changed by this deploy | How | Answers now |", "|---|---|---|", ...rows].join("\n"),
    ...(changes.length > MAX_SHOWN ? [`And ${changes.length - MAX_SHOWN} more.`] : []),
  ];
}

function logLink({ logUrl }: DeployRun): string[] {
  return logUrl ? [`[The deploy's log](${logUrl})`] : [];
}
