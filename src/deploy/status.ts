import { messageOf } from "../errors.ts";
import { describeDrift, describeRelease, shortened } from "./describe.ts";
import type { Destination } from "./host/destination.ts";
import { about } from "./host/fleet.ts";
import { Host, type HostOptions } from "./host/host.ts";
import { knownOf, withdrawnOf } from "./host/survey.ts";
import { type ReleaseSummary, summaryOf } from "./outcome.ts";
import { type Drift, type ReleaseOnHost, releaseOf } from "./release/stored.ts";
import { sampleRequests } from "./requests.ts";
import { askAndJudge } from "./verify.ts";

export interface Status {
  /** Every host could be read and has a release, and all serve the same. */
  readonly agree: boolean;
  readonly hosts: readonly HostStatus[];
}

export type HostStatus = { readonly destination: string } & (
  | { readonly state: "unknown"; readonly error: string }
  | { readonly state: "empty" }
  | LiveStatus
);

export interface LiveStatus {
  /** `pending` until the deploy that switched to it has verified it. */
  readonly state: "live" | "pending";
  readonly name: string;
  /** Absent where its manifest is lost. */
  readonly release?: ReleaseSummary;
  readonly drift: readonly Drift[];
  /** Absent where the live server was not asked. */
  readonly server?: { readonly asked: number; readonly problems: readonly string[] };
  /** The other releases that a rollback can name, newest first. */
  readonly kept: readonly (ReleaseSummary & { readonly withdrawn: boolean })[];
}

const MAX_PROBLEMS_SHOWN = 5;

/** Takes no lock and writes nothing. A host that cannot be read does not hide the others. */
export async function status(destinations: readonly Destination[], options: HostOptions): Promise<Status> {
  const hosts = await Promise.all(destinations.map((destination) => statusOf(destination, options)));
  const served = new Set(hosts.map((host) => ("name" in host ? (host.release?.digest ?? host.name) : undefined)));
  return { agree: served.size === 1 && !served.has(undefined), hosts };
}

export function hasDrifted(host: HostStatus): boolean {
  return "name" in host && (host.state === "pending" || host.drift.length + (host.server?.problems.length ?? 0) > 0);
}

async function statusOf(destination: Destination, options: HostOptions): Promise<HostStatus> {
  let host: Host | undefined;
  try {
    host = await Host.connect(destination, options);
    const { live } = host.survey;
    return { destination: host.name, ...(live === undefined ? { state: "empty" } : await liveStatus(host, live)) };
  } catch (error) {
    return { destination: destination.name, state: "unknown", error: messageOf(error) };
  } finally {
    await host?.close();
  }
}

async function liveStatus(host: Host, name: string): Promise<LiveStatus> {
  const stored = await host.read(name);
  const withdrawn = withdrawnOf(host.survey);
  const others = await host.manifests(knownOf(host.survey).filter((other) => other !== name));
  return {
    state: host.survey.pending ? "pending" : "live",
    name,
    release: stored.manifest && summaryOf(stored.manifest),
    drift: stored.drift,
    server: await serverStatus(host, stored),
    kept: Array.from(others, ([other, manifest]) => ({ ...summaryOf(manifest), withdrawn: withdrawn.includes(other) })),
  };
}

async function serverStatus(host: Host, stored: ReleaseOnHost): Promise<LiveStatus["server"]> {
  const release = host.url === undefined ? undefined : releaseOf(stored);
  if (!release) return undefined;
  const requests = sampleRequests(release.service);
  try {
    const { asked, problems, doubt } = await askAndJudge(host, release, requests);
    return { asked, problems: doubt && problems.length === 0 ? [doubt] : problems };
  } catch (error) {
    return { asked: requests.length, problems: [messageOf(error)] };
  }
}

export function describeStatus({ agree, hosts }: Status): string {
  const lines = hosts.map((host) => about({ name: host.destination }, describeHost(host)));
  if (hosts.length === 1 || hosts.some(({ state }) => state === "unknown")) return lines.join("\n");
  return [...lines, agree ? "The hosts have the same release." : describeDisagreement(hosts)].join("\n");
}

function describeDisagreement(hosts: readonly HostStatus[]): string {
  const empty = hosts.filter(({ state }) => state === "empty").length;
  if (empty === 0) return "The hosts have different releases.";
  return empty === hosts.length ? "No host has a release." : "Not every host has a release.";
}

function describeHost(host: HostStatus): string {
  if (host.state === "unknown") return `could not be read\n${host.error}`;
  if (host.state === "empty") return "nothing is deployed";
  return [
    host.release ? describeRelease(host.release) : host.name,
    ...(host.state === "pending" ? ["not verified yet: a deploy is at work, or died and the next takes it back"] : []),
    host.drift.length > 0 ? `drift: ${describeDrift(host.drift)}` : "files: as in the manifest",
    ...describeServer(host.server),
    ...host.kept.map((release) => `${release.withdrawn ? "rolled back" : "earlier"}: ${describeRelease(release)}`),
  ].join("\n");
}

function describeServer(server: LiveStatus["server"]): string[] {
  if (!server) return ["server: not asked"];
  if (server.problems.length === 0) return [`server: right on ${server.asked} requests`];
  return shortened(server.problems, MAX_PROBLEMS_SHOWN).map((problem) => `server: ${problem}`);
}
