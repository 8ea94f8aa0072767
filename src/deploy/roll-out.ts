import { type Impact, impactOf } from "../analysis/impact/impact.ts";
import { messageOf } from "../errors.ts";
import { describeDrift } from "./describe.ts";
import { UnreachableError } from "./host/agent.ts";
import { about, type Log } from "./host/fleet.ts";
import type { Host } from "./host/host.ts";
import { type DeployOutcome, summaryOf } from "./outcome.ts";
import type { Manifest } from "./release/manifest.ts";
import { type Release, WWW } from "./release/release.ts";
import type { Drift } from "./release/stored.ts";
import { switchRequests } from "./requests.ts";
import { verify } from "./verify.ts";

/** What a deploy or a rollback means for one host. A dry run and a real one work out the same. */
export interface HostSwitch {
  readonly host: Host;
  /** False where the live release can stay. */
  readonly needed: boolean;
  /** Absent where nothing is live, or its manifest is lost. */
  readonly from?: Manifest;
  readonly to: Release;
  /** Absent where the earlier answers are not known. */
  readonly impact?: Impact;
}

export interface RollOutOptions {
  /** Whether to ask the live servers that are known. */
  readonly verify: boolean;
  readonly dryRun: boolean;
  readonly log: Log;
}

const RELOAD_WAIT_MS = 5000;

/** What changes when `next` replaces the release `before`, whose files have this drift. */
export function impactOfSwitch(before: Release, drift: readonly Drift[], next: Release): Impact {
  const impact = impactOf(before.service.routing, next.service.routing);
  const served = drift.filter(({ path }) => path.startsWith(WWW));
  if (served.length === 0) return impact;
  const reason = `It leaves out what was changed by hand on the host: ${describeDrift(served)}.`;
  return { ...impact, unproven: [...impact.unproven, reason] };
}

export function outcomeOf(switches: readonly HostSwitch[], verified: readonly Host[], dryRun: boolean): DeployOutcome {
  const hosts = switches.map(({ host, needed, from, to, impact }) => ({
    destination: host.name,
    switched: needed,
    verified: verified.includes(host),
    release: summaryOf(needed || !from ? to.manifest : from),
    before: from && summaryOf(from),
    impact: needed ? impact : undefined,
  }));
  return { dryRun, hosts };
}

/** Throws if the live server gives no answer at all, which is better learnt before any host is switched. */
export async function assertAnswering({ host, to }: HostSwitch, options: RollOutOptions): Promise<void> {
  if (isVerifiable(host, options)) await host.ask([{ path: "/" }], to.service.settings.domain);
}

function isVerifiable(host: Host, options: RollOutOptions): boolean {
  return options.verify && host.url !== undefined;
}

/**
 * Switches and verifies the hosts one by one, and confirms none until all are right.
 * So if we die on the way, every host returns by itself. Gives the hosts that were verified.
 */
export async function rollOut(switches: readonly HostSwitch[], options: RollOutOptions): Promise<Host[]> {
  const begun = new Set<Host>();
  const verified: Host[] = [];
  const switchAndNote = async (each: HostSwitch): Promise<void> => {
    if (await switchHost(each, options)) verified.push(each.host);
  };
  const steps = [
    ...switches.map((each) => ({ host: each.host, run: () => switchAndNote(each) })),
    ...switches.map(({ host }) => ({ host, run: () => host.confirm() })),
  ];
  for (const { host, run } of steps) {
    begun.add(host);
    try {
      await run();
    } catch (cause) {
      const reverts = await Promise.all(switches.map((each) => revertSwitch(each.host, begun.has(each.host))));
      throw new Error([`The switch failed on ${about(host, messageOf(cause))}`, ...reverts].join("\n"), { cause });
    }
  }
  return verified;
}

/** Gives whether the live server was verified. */
async function switchHost({ host, from, to, impact }: HostSwitch, options: RollOutOptions): Promise<boolean> {
  const say = (text: string): void => options.log(about(host, text));
  const hasVhost = to.manifest.target === "vhost" || from?.target === "vhost";
  const reload = host.reloadCommand !== undefined && (hasVhost || from === undefined);
  await host.switch(to.manifest.name, reload);
  say(reload ? "switched and reloaded" : "switched");
  if (hasVhost && !reload) say("no reload command is known. If Apache includes vhost.conf, reload it now.");
  if (!isVerifiable(host, options)) return false;
  const requests = switchRequests(from, to, impact?.changes ?? []);
  const { asked, doubt } = await verify(host, to, requests, reload ? RELOAD_WAIT_MS : 0);
  const skipped = requests.length - asked;
  const rest = skipped > 0 ? `, leaving out ${skipped} that cannot be sent or predicted` : "";
  say(doubt ? `not verified, because ${doubt}` : `verified with ${asked} requests${rest}`);
  return !doubt;
}

async function revertSwitch(host: Host, begun: boolean): Promise<string> {
  const before = host.survey.live ?? "no release";
  if (!begun) return about(host, `still has ${before}`);
  try {
    await host.revert();
    return about(host, `returned to ${before}`);
  } catch (error) {
    const result =
      error instanceof UnreachableError
        ? `could not be reached. It returns to ${before} by itself, unless it had just confirmed`
        : `did not return cleanly to ${before} (${messageOf(error)})`;
    return about(host, `${result}. Look with \`purl-steward status\`.`);
  }
}
