import type { Change, Impact } from "../analysis/impact/impact.ts";
import { groupBy } from "../cache.ts";
import type { Answer } from "../model/request.ts";
import { UNKNOWN_STATUS } from "../model/status.ts";
import { coverageOf } from "../report/change-rows.ts";
import { visible } from "../text/quote.ts";
import type { DeployOutcome, HostOutcome, ReleaseSummary } from "./outcome.ts";
import { shortId } from "./release/commit.ts";

/** After a real switch, only this many changes are listed. */
const MAX_SHOWN = 20;

export function describeOutcome({ dryRun, hosts }: DeployOutcome): string {
  // Hosts that had the same release have the same changes, which are listed once.
  const groups = groupBy(hosts, (host) => host.before?.digest);
  const lines = [...groups.values()].flatMap((group) => [
    ...group.map((host) => `${host.destination}: ${describeHost(host, dryRun)}`),
    ...describeImpact(group.find(({ switched }) => switched)?.impact, dryRun ? Number.POSITIVE_INFINITY : MAX_SHOWN),
  ]);
  return [...lines, ...(dryRun ? ["This was a dry run: nothing was changed."] : [])].join("\n");
}

export function describeRelease({ name, target, commit, modified }: ReleaseSummary): string {
  const source = commit ? `commit ${shortId(commit)}${modified ? " with uncommitted changes" : ""}` : "no commit";
  return `${visible(name)} (${source}, ${target})`;
}

export function describeAnswer({ status, location }: Answer): string {
  if (status === UNKNOWN_STATUS) return "unknown";
  return location === undefined ? `${status}` : `${status} ${visible(location)}`;
}

function describeHost({ switched, verified, release, before }: HostOutcome, dryRun: boolean): string {
  const what = describeRelease(release);
  if (!switched) return `${what} is already live. Nothing to do.`;
  if (dryRun) return `${what} would ${before ? `replace ${describeRelease(before)}` : "be the first release"}.`;
  return `${what} is live${verified ? " and verified." : ". The live server was not verified."}`;
}

function describeImpact(impact: Impact | undefined, most: number): string[] {
  if (!impact) return [];
  const { changes, unproven } = impact;
  return [
    ...changes.slice(0, most).flatMap(describeChange),
    ...(changes.length > most ? [`  and ${changes.length - most} more changes`] : []),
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
