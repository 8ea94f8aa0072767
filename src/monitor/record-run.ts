import { groupBy } from "../cache.ts";
import type { TargetResult } from "./follow-target.ts";
import { currentTargets } from "./health.ts";
import { hostsDown, lastHostOf, suspectsOwnNetwork } from "./outages.ts";
import {
  ABSENT,
  type Fall,
  fails,
  keyOf,
  MARKS,
  type MonitorState,
  type Observation,
  STATE_VERSION,
  type TargetRecord,
  works,
} from "./state.ts";
import { withTimeOuts } from "./time-outs.ts";

export const KEPT_RUNS = 90;
/** A removed target keeps its history this long, since a mistake in its file may hide it for a few runs. */
const KEPT_ABSENT_RUNS = 10;
export const FALL_AFTER = 3;

export interface RecordOptions {
  readonly at: string;
  readonly fallAfter: number;
}

export interface MonitorOutcome {
  readonly results: readonly TargetResult[];
  readonly suspect: boolean;
  readonly state: MonitorState;
  readonly events: readonly MonitorEvent[];
}

/** Each is reported once, in the run in which it happens. */
export type MonitorEvent =
  | { readonly kind: "fallen" | "revived"; readonly purl: string; readonly url: string; readonly project: string }
  | { readonly kind: "host-down" | "host-up"; readonly host: string; readonly purls: readonly string[] };

const SUSPECT: Observation = {
  state: "unknown",
  status: null,
  ms: 0,
  detail: "everything failed in this run, so the monitor's own network was suspected",
};

/** The history with one more run in it, and what that run has to report. */
export function recordRun(
  before: MonitorState,
  asked: readonly TargetResult[],
  options: RecordOptions,
): MonitorOutcome {
  const suspect = suspectsOwnNetwork(asked);
  const earlier = new Map(before.targets.map((record) => [keyOf(record), record]));
  const results = asked.map((result) =>
    suspect ? result : withTimeOuts(result, earlier.get(keyOf(result.target)), before.runs, options.at),
  );
  const down = hostsDown(results);
  const present = results.map((result) => {
    const host = lastHostOf(result);
    const fall = { at: options.at, host: host !== undefined && down.has(host) ? host : undefined };
    const record = earlier.get(keyOf(result.target));
    // A suspect run neither starts a series of time-outs nor ends one.
    const seen = suspect ? { ...SUSPECT, timingOutSince: record?.timingOutSince } : result;
    return recordOf(result, seen, record, fall, options.fallAfter);
  });
  for (const record of present) earlier.delete(keyOf(record));
  const absent = [...earlier.values()]
    .filter(({ marks }) => !marks.endsWith(ABSENT.repeat(KEPT_ABSENT_RUNS)))
    .map((record) => ({ ...record, ...historyWith(record, ABSENT, null) }));
  const runs = [...before.runs, { at: options.at, suspect: suspect || undefined }].slice(-KEPT_RUNS);
  const state: MonitorState = { version: STATE_VERSION, runs, targets: [...present, ...absent] };
  return { results, suspect, state, events: eventsBetween(before, state) };
}

function recordOf(
  { target, ontology, overdue }: TargetResult,
  { state, status, ms, detail, movedTo, downgradedTo, timingOutSince }: Observation,
  earlier: TargetRecord | undefined,
  fall: Fall,
  fallAfter: number,
): TargetRecord {
  const { purl, accept, browser, project, file, line, url, importedBy, versionOf } = target;
  // A new URL starts with no failures, but a PURL that was reported as down stays down while the new URL fails too.
  const standing = earlier?.url === url || (earlier?.fallen && fails(state)) ? earlier : undefined;
  const failures = works(state) ? 0 : (standing?.failures ?? 0) + Number(fails(state));
  const fallen = works(state)
    ? undefined
    : fails(state) || overdue
      ? fallOf(standing?.fallen, fall, overdue || failures >= fallAfter)
      : standing?.fallen;
  const history = historyWith(earlier, MARKS[state], status === null ? null : ms);
  const name = { purl, accept, browser, project, file, line, url, importedBy, versionOf };
  const seen = { state, status, ms, detail, movedTo, downgradedTo, ontology, timingOutSince };
  return { ...name, ...seen, failures, fallen, ...history };
}

function fallOf(earlier: Fall | undefined, now: Fall, oftenEnough: boolean): Fall | undefined {
  if (earlier === undefined) return oftenEnough ? now : undefined;
  // The host has recovered but this target has not, so from now on it is reported to its own project.
  return earlier.host !== undefined && earlier.host !== now.host ? now : earlier;
}

function historyWith(
  earlier: TargetRecord | undefined,
  mark: string,
  ms: number | null,
): Pick<TargetRecord, "marks" | "times"> {
  return {
    marks: `${earlier?.marks ?? ""}${mark}`.slice(-KEPT_RUNS),
    times: [...(earlier?.times ?? []), ms].slice(-KEPT_RUNS),
  };
}

function eventsBetween(before: MonitorState, after: MonitorState): MonitorEvent[] {
  const earlier = new Map(before.targets.map((record) => [keyOf(record), record]));
  const wasDown = purlsByHost(before.targets);
  const isDown = purlsByHost(currentTargets(after));
  const events: MonitorEvent[] = [];
  const back: TargetRecord[] = [];
  for (const record of currentTargets(after)) {
    const { purl, url, project, fallen, state } = record;
    const was = earlier.get(keyOf(record));
    const host = was?.fallen?.host;
    if (fallen && fallen.host === undefined && (!was?.fallen || host !== undefined)) {
      events.push({ kind: "fallen", purl, url, project });
    } else if (was?.fallen && works(state)) {
      if (host !== undefined && was.url === url && !isDown.has(host)) back.push(was);
      else events.push({ kind: "revived", purl, url, project });
    }
  }
  for (const [host, purls] of isDown) if (!wasDown.has(host)) events.push({ kind: "host-down", host, purls });
  for (const [host, purls] of purlsByHost(back)) events.push({ kind: "host-up", host, purls });
  return events;
}

/** The PURLs of these targets, by the host with which they fell. */
function purlsByHost(records: readonly TargetRecord[]): Map<string, string[]> {
  const groups = [...groupBy(records, ({ fallen }) => fallen?.host)];
  return new Map(
    groups.flatMap(([host, group]) => (host === undefined ? [] : [[host, group.map(({ purl }) => purl)]])),
  );
}
