import type { Change, Impact } from "../analysis/impact/impact.ts";
import { groupBy } from "../cache.ts";
import { type Answer, answerText } from "../model/request.ts";
import { UNKNOWN_STATUS } from "../model/status.ts";
import { coverageOf } from "../report/change-rows.ts";
import { visible } from "../text/quote.ts";
import type { DeployOutcome, HostOutcome, ReleaseSummary } from "./outcome.ts";
import { shortId } from "./release/commit.ts";
import type { Drift } from "./release/stored.ts";

/** After a real switch, only this many changes are listed. */
const MAX_CHANGES_SHOWN = 20;
const MAX_DRIFT_SHOWN = 5;

export function describeOutcome({ dryRun, hosts }: DeployOutcome): string {
  // Hosts that had the same release have the same changes, which are listed once.
  const groups = groupBy(hosts, (host) => host.before?.digest);
  const lines = [...groups.values()].flatMap((group) => [
    ...group.map((host) => `${host.destination}: ${describeHost(host, dryRun)}`),
    ...describeImpact(
      group.find(({ switched }) => switched)?.impact,
      dryRun ? Number.POSITIVE_INFINITY : MAX_CHANGES_SHOWN,
    ),
  ]);
  return [...lines, ...(dryRun ? ["This was a dry run: nothing was changed."] : [])].join("\n");
}

export function describeRelease({ name, target, commit, modified }: ReleaseSummary): string {
  const source = commit ? `commit ${shortId(commit)}${modified ? " with uncommitted changes" : ""}` : "no commit";
  return `${visible(name)} (${source}, ${target})`;
}

export function describeAnswer(answer: Answer): string {
  return answer.status === UNKNOWN_STATUS ? "unknown" : visible(answerText(answer));
}

function describeHost({ switched, verified, release, before, drift }: HostOutcome, dryRun: boolean): string {
  const what = describeRelease(release);
  if (drift)
    return `${what} is live, but has drifted: ${describeDrift(drift)}. \`--force\` puts a fresh copy in place.`;
  if (!switched) return `${what} is already live. Nothing to do.`;
  if (dryRun) return `${what} would ${before ? `replace ${describeRelease(before)}` : "be the first release"}.`;
  return `${what} is live${verified ? " and verified." : ". The live server was not verified."}`;
}

function describeImpact(impact: Impact | undefined, max: number): string[] {
  if (!impact) return [];
  const { changes, unproven } = impact;
  return [
    ...changes.slice(0, max).flatMap(describeChange),
    ...(changes.length > max ? [`  and ${changes.length - max} more changes`] : []),
    ...(changes.length + unproven.length === 0 ? ["  No PURL changes its answer."] : []),
    ...unproven.map((reason) => `  This list may be incomplete. ${visible(reason)}`),
  ];
}

function describeChange({ kind, example, pattern, client, before, after }: Change): string[] {
  const accept = client?.accept === undefined ? "" : ` with Accept: ${client.accept}`;
  const coverage = coverageOf({ pattern, example });
  return [
    visible(`  ${kind} ${example}${accept}${coverage ? `  (and others of ${coverage})` : ""}`),
    `    - ${describeAnswer(before)}`,
    `    + ${describeAnswer(after)}`,
  ];
}

export function describeDrift(drift: readonly Drift[]): string {
  const named = drift.map(({ kind, path }) => `${visible(path)} ${kind}`);
  return shortened(named, MAX_DRIFT_SHOWN).join(", ");
}

/** The first `max` lines, and one that counts the rest. */
export function shortened(lines: readonly string[], max: number): readonly string[] {
  return lines.length > max ? [...lines.slice(0, max), `and ${lines.length - max} more`] : lines;
}
