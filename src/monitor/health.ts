// Summarises the history of targets. The site uses it too, so this file has no `node:` imports.
import { groupBy } from "../cache.ts";
import type { KnownPurl } from "../checks/known-purls.ts";
import { ABSENT, fails, MARKS, type MonitorState, type TargetRecord, type TargetState, works } from "./state.ts";

export interface HealthSample {
  readonly at: string;
  readonly state: TargetState;
  /** Absent where no answer came. */
  readonly ms?: number;
}

export interface Summary {
  readonly counts: Readonly<Record<TargetState, number>>;
  /** From 0 to 1: the share that worked, of the samples that are not `unknown`. Absent if all are. */
  readonly availability?: number;
  readonly medianMs?: number;
}

/** A target's latest state, and a summary of its history. */
export interface TargetHealth extends TargetRecord, Summary {
  /** Oldest first. */
  readonly samples: readonly HealthSample[];
}

/** One run, summed over some targets. */
export interface TrendPoint extends Summary {
  readonly at: string;
}

const STATES = Object.keys(MARKS) as TargetState[];
const STATE_OF_MARK = new Map<string, TargetState>(STATES.map((state) => [MARKS[state], state]));

/** The targets that the repository held at the last run. */
export function currentTargets(state: MonitorState): TargetRecord[] {
  return state.targets.filter(({ marks }) => !marks.endsWith(ABSENT));
}

/** What a review needs of the state. */
export function knownPurlsIn(state: MonitorState): KnownPurl[] {
  return currentTargets(state).map(({ purl, accept, browser, project, importedBy, versionOf }) => ({
    purl,
    accept,
    browser,
    project,
    importedBy,
    versionOf,
  }));
}

export function healthOf(state: MonitorState): TargetHealth[] {
  return currentTargets(state).map((target) => {
    const samples = state.runs.slice(-target.marks.length).flatMap(({ at }, index) => {
      const seen = STATE_OF_MARK.get(target.marks.charAt(index));
      return seen === undefined ? [] : [{ at, state: seen, ms: target.times[index] ?? undefined }];
    });
    return { ...target, ...summaryOf(samples), samples };
  });
}

/** Availability and response time of these targets together, run by run, oldest first. */
export function trendOf(targets: readonly TargetHealth[]): TrendPoint[] {
  const samples = targets.flatMap((target) => target.samples);
  const byRun = groupBy(samples, ({ at }) => at);
  const points = [...byRun].map(([at, run]) => ({ at, ...summaryOf(run) }));
  return points.sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}

/** Takes samples, or targets for their latest states. */
export function summaryOf(samples: readonly Omit<HealthSample, "at">[]): Summary {
  const counts = { ok: 0, moved: 0, "wrong-content": 0, broken: 0, unknown: 0 };
  for (const { state } of samples) counts[state] += 1;
  const total = (test: (state: TargetState) => boolean): number =>
    STATES.filter(test).reduce((sum, state) => sum + counts[state], 0);
  const known = total(works) + total(fails);
  const times = samples.flatMap(({ state, ms }) => (works(state) && ms !== undefined ? [ms] : []));
  return {
    counts,
    availability: known === 0 ? undefined : total(works) / known,
    medianMs: times.sort((a, b) => a - b)[Math.floor((times.length - 1) / 2)],
  };
}
