import { version } from "../../package.json";
import type { Service } from "../formats/format.ts";
import { PRESETS } from "../formats/presets.ts";
import { originOf, type Settings } from "../model/settings.ts";
import { bytesNeeded, followTarget, type TargetResult } from "./follow-target.ts";
import { CLIENT_DEFAULTS, type ClientOptions, PoliteClient } from "./polite-client.ts";
import { keyOf } from "./state.ts";
import type { MonitoredTarget } from "./targets.ts";

export interface ProbeOptions extends Partial<Omit<ClientOptions, "userAgent" | "oboBase">> {
  /** Names further targets to ask, given the results of one round. */
  readonly next?: (results: readonly TargetResult[]) => readonly MonitoredTarget[];
  readonly onProgress?: (done: number, total: number) => void;
}

/** A chain of redirects gets the time of this many requests. */
const CHAIN_TIME_OUTS = 3;
/** Each round waits for its slowest target, so a chain of imports is followed only this far. */
const MAX_ROUNDS = 12;

/** Asks every target. The results are in the order of the targets, and one that is asked again keeps its place. */
export async function probe(
  service: Service,
  targets: readonly MonitoredTarget[],
  options: ProbeOptions,
): Promise<TargetResult[]> {
  const { next, onProgress, ...chosen } = options;
  const given = Object.fromEntries(Object.entries(chosen).filter(([, value]) => value !== undefined));
  // It tells a target's operator who asks, and for which service.
  const userAgent = `purl-steward/${version} (PURL link monitor; +${originOf(service.settings)}/)`;
  const settings = { ...CLIENT_DEFAULTS, ...given, userAgent, oboBase: oboBaseOf(service.settings) };
  const client = new PoliteClient(settings);
  const followOptions = { service, client, budgetMs: CHAIN_TIME_OUTS * settings.timeoutMs };
  const results = new Map<string, TargetResult>();
  let [done, total] = [0, 0];
  try {
    for (let round = 0, batch = targets; round < MAX_ROUNDS && batch.length > 0; round++) {
      total += batch.length;
      onProgress?.(done, total);
      const answered = await startInOrder(batch, (target) =>
        followTarget(target, followOptions).finally(() => onProgress?.(++done, total)),
      );
      for (const result of answered) results.set(keyOf(result.target), result);
      batch = next?.(answered) ?? [];
    }
  } finally {
    await client.close();
  }
  return [...results.values()];
}

/**
 * Those that need most bytes start first, so that their answer serves the other PURLs of the same URL. The rest is left
 * to chance, so that a host which stops answering part-way does not hide the same targets at every run.
 */
function startInOrder<T>(
  targets: readonly MonitoredTarget[],
  start: (target: MonitoredTarget) => Promise<T>,
): Promise<T[]> {
  const jobs = targets.map((target, index) => ({ target, index, bytes: bytesNeeded(target), order: Math.random() }));
  const started = new Array<Promise<T>>(targets.length);
  for (const { target, index } of jobs.sort((a, b) => b.bytes - a.bytes || a.order - b.order))
    started[index] = start(target);
  return Promise.all(started);
}

/** A name in OBO format stands for a product: one of this service if it has products, and else one of OBO's. */
function oboBaseOf(settings: Settings): string {
  const publisher = settings.products ? settings : PRESETS.obo;
  return `${originOf(publisher)}${publisher.root}/`;
}
