// Renders a run of the monitor as text or JSON, and its progress while it runs.

import { describeUse, isUsed } from "../checks/known-purls.ts";
import { versionedJson } from "../text/json.ts";
import { count, visible } from "../text/quote.ts";
import type { TargetResult } from "./follow-target.ts";
import { healthOf, summaryOf, type TargetHealth } from "./health.ts";
import { hostsDown, lastHostOf } from "./outages.ts";
import type { MonitorEvent, MonitorOutcome } from "./record-run.ts";
import { keyOf, type TargetState } from "./state.ts";

const WORST_FIRST: readonly TargetState[] = ["broken", "wrong-content", "moved", "unknown", "ok"];

const PROGRESS_TERMINAL_MS = 100;
const PROGRESS_LOG_MS = 5000;

export const SUSPECT_NOTE =
  "Everything failed, so the fault is probably in this machine's network. The run counts against no target.";

export function runAsJson({ results, state, suspect, events }: MonitorOutcome): string {
  const health = new Map(healthOf(state).map((target) => [keyOf(target), target]));
  const targets = results.map(
    ({ target, state, status, ms, detail, movedTo, downgradedTo, timingOutSince, ontology }) => {
      const { purl, url, accept, browser, project, file, line, importedBy, versionOf } = target;
      const history = historyOf(health.get(keyOf(target)));
      const seen = { state, status, ms, detail, movedTo, downgradedTo, timingOutSince, ontology };
      return { purl, url, ...seen, accept, browser, project, file, line, importedBy, versionOf, ...history };
    },
  );
  return versionedJson({ suspect, targets, events });
}

export function runAsText({ results, suspect, events }: MonitorOutcome): string {
  const down = hostsDown(results);
  const listed = results.filter((result) => result.detail !== undefined && !down.has(lastHostOf(result) ?? ""));
  const sections = [
    [totalsOf(results)],
    suspect ? [SUSPECT_NOTE] : [],
    [...down].map((host) => hostLine(host, results)),
    ...WORST_FIRST.map((state) => listed.filter((each) => each.state === state).flatMap(linesOf)),
    events.map(eventLine),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(visible).join("\n"))
    .join("\n\n");
}

export function totalsOf(results: readonly TargetResult[]): string {
  const counts = Object.entries(summaryOf(results).counts).filter(([state, count]) => state === "ok" || count > 0);
  return `${count(results.length, "target")}: ${counts.map(([state, count]) => `${count} ${state}`).join(", ")}`;
}

function historyOf(health: TargetHealth | undefined): object {
  return {
    fallen: health?.fallen !== undefined,
    failures: health?.failures ?? 0,
    availability: health?.availability ?? null,
    medianMs: health?.medianMs ?? null,
  };
}

function hostLine(host: string, results: readonly TargetResult[]): string {
  const there = results.filter((result) => lastHostOf(result) === host);
  const worst = there.find(({ state }) => state === "broken") ?? there.find(({ overdue }) => overdue);
  return `${worst?.state}  all ${count(there.length, "target")} on ${host}: ${worst?.detail}`;
}

function linesOf({ target, state, detail, movedTo }: TargetResult): string[] {
  const client = target.browser ? " (for browsers)" : target.accept ? ` (for ${target.accept})` : "";
  return [
    `${state}  ${target.purl}${client}  ${target.file}:${target.line}`,
    `  ${target.url}: ${detail}${movedTo === undefined ? "" : `. Use ${movedTo}`}`,
    ...(isUsed(target) ? [`  It is ${describeUse(target, String)}.`] : []),
  ];
}

function eventLine(event: MonitorEvent): string {
  switch (event.kind) {
    case "fallen":
      return `Fallen: ${event.purl} has failed in several runs.`;
    case "revived":
      return `Revived: ${event.purl} works again.`;
    case "host-down":
      return `Host down: ${event.host} has failed in several runs, and with it ${count(event.purls.length, "PURL")}.`;
    case "host-up":
      return `Host up: ${event.host} answers again, and with it ${count(event.purls.length, "PURL")}.`;
  }
}

interface ProgressStream {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** Rewrites one line on a terminal. Elsewhere it adds a line every few seconds. */
export function progressOn(stream: ProgressStream): (done: number, total: number) => void {
  let shownAt = Number.NEGATIVE_INFINITY;
  return (done, total) => {
    if (done < total && performance.now() - shownAt < (stream.isTTY ? PROGRESS_TERMINAL_MS : PROGRESS_LOG_MS)) return;
    shownAt = performance.now();
    const line = `Asked ${done} of ${total} targets`;
    stream.write(stream.isTTY ? `\r${line}${done === total ? "\n" : ""}` : `${line}\n`);
  };
}
