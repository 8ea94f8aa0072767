import { currentTargets } from "./health.ts";
import { keyOf, type MonitorState, type TargetRecord, works } from "./state.ts";

/** Each is reported once, in the run in which it happens. */
export type MonitorEvent =
  | { readonly kind: "fallen" | "revived"; readonly purl: string; readonly url: string; readonly project: string }
  | { readonly kind: "host-down" | "host-up"; readonly host: string; readonly purls: readonly string[] };

export function eventsBetween(before: MonitorState, after: MonitorState): MonitorEvent[] {
  const earlier = new Map(before.targets.map((record) => [keyOf(record), record]));
  const wasDown = fallenHosts(before.targets);
  const isDown = fallenHosts(currentTargets(after));
  const events: MonitorEvent[] = [];
  const back = new Map<string, string[]>();
  for (const record of currentTargets(after)) {
    const { purl, url, project, fallen, state } = record;
    const was = earlier.get(keyOf(record));
    const host = was?.fallen?.host;
    if (fallen && fallen.host === undefined && (!was?.fallen || host !== undefined)) {
      events.push({ kind: "fallen", purl, url, project });
    } else if (was?.fallen && works(state)) {
      if (host !== undefined && was.url === url && !isDown.has(host)) append(back, host, purl);
      else events.push({ kind: "revived", purl, url, project });
    }
  }
  for (const [host, purls] of isDown) if (!wasDown.has(host)) events.push({ kind: "host-down", host, purls });
  for (const [host, purls] of back) events.push({ kind: "host-up", host, purls });
  return events;
}

function fallenHosts(records: readonly TargetRecord[]): Map<string, string[]> {
  const hosts = new Map<string, string[]>();
  for (const { fallen, purl } of records) if (fallen?.host !== undefined) append(hosts, fallen.host, purl);
  return hosts;
}

export function append<T>(groups: Map<string, T[]>, key: string, item: T): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}
