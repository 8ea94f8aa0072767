import { InputError, messageOf } from "../errors.ts";
import { quoteValue } from "../text/quote.ts";
import { describeDrift } from "./describe.ts";
import { about, type FleetOptions, lockAll, onEach, withHosts } from "./host/fleet.ts";
import type { Host } from "./host/host.ts";
import { historyOf, knownOf } from "./host/survey.ts";
import type { DeployOutcome } from "./outcome.ts";
import type { Manifest } from "./release/manifest.ts";
import { releaseOf } from "./release/stored.ts";
import {
  assertAnswering,
  type HostSwitch,
  impactOfSwitch,
  outcomeOf,
  type RollOutOptions,
  rollOut,
} from "./roll-out.ts";

export interface RollbackOptions extends FleetOptions, RollOutOptions {
  /** The start of a kept release's name or commit. By default, the release before the live one. */
  readonly release?: string;
}

/** Needs neither the repository nor an Apache here. All hosts end on one release, even if they began on several. */
export function rollback(options: RollbackOptions): Promise<DeployOutcome> {
  const { dryRun, release: asked, log } = options;
  return withHosts(options, async (hosts) => {
    await onEach(hosts, "Cannot roll back", async ({ survey }) => {
      if (survey.releases.size === 0) throw new InputError("nothing has been deployed there.");
    });
    if (!dryRun) await lockAll(hosts, log);
    const wanted = await (asked === undefined ? lastGood(hosts) : findNamedRelease(hosts, asked));
    const switches = await onEach(hosts, "Cannot roll back", (host) => rollbackSwitchOf(host, wanted));
    const needed = dryRun ? [] : switches.filter((each) => each.needed);
    await onEach(needed, "Cannot roll back", async (each) => {
      await assertAnswering(each, options);
      await each.host.examine(each.to.manifest.name);
    });
    // Releases are marked before the switch, so that `sync` cannot undo a rollback that crashed half way. A mark on a
    // live release is ignored.
    await Promise.all(needed.map((each) => markWithdrawn(each, options)));
    return outcomeOf(switches, await rollOut(needed, options), dryRun);
  });
}

/** One step back from the newest live release, so that a host which is there already goes no further. */
async function lastGood(hosts: readonly Host[]): Promise<Manifest> {
  const newest = hosts.reduce((a, b) => ((b.survey.live ?? "") > (a.survey.live ?? "") ? b : a));
  const peers = hosts.filter(({ survey }) => survey.live === newest.survey.live);
  for (const host of peers) {
    const previous = historyOf(host.survey)[1];
    const manifest = previous && (await host.manifest(previous));
    if (manifest) return manifest;
  }
  throw new InputError(`Cannot roll back ${about(newest, "it keeps no earlier release.")}`);
}

async function findNamedRelease(hosts: readonly Host[], asked: string): Promise<Manifest> {
  const kept = (await Promise.all(hosts.map(manifestsOn))).flat();
  const [first, ...others] = kept.filter(({ name, commit }) => name.startsWith(asked) || commit?.id.startsWith(asked));
  const advice = "`purl-steward status` lists the releases.";
  if (!first) throw new InputError(`No kept release has the name or commit ${quoteValue(asked)}. ${advice}`);
  if (others.every(({ digest }) => digest === first.digest)) return first;
  throw new InputError(`${quoteValue(asked)} fits several releases. Give a whole name: ${advice}`);
}

async function manifestsOn(host: Host): Promise<Manifest[]> {
  return [...(await host.manifests(knownOf(host.survey))).values()];
}

async function rollbackSwitchOf(host: Host, wanted: Manifest): Promise<HostSwitch> {
  // A host that was deployed to on its own has the same release under another name.
  const equals = (await manifestsOn(host)).filter(({ digest }) => digest === wanted.digest);
  const { live } = host.survey;
  const own = [live, wanted.name].map((name) => equals.find((m) => m.name === name)).find(Boolean) ?? equals[0];
  if (!own) throw new InputError(`it does not keep ${wanted.name}. Name another release, or leave this host out.`);
  const stored = await host.read(own.name);
  const to = stored.drift.length === 0 ? releaseOf(stored) : undefined;
  if (!to) throw new InputError(`${own.name} has drifted (${describeDrift(stored.drift)}). Name another release.`);
  const current = live === undefined ? undefined : await host.read(live);
  const before = current && releaseOf(current, to.service);
  const impact = before && impactOfSwitch(before, current.drift, to);
  return { host, from: current?.manifest, to, impact, needed: own.name !== live };
}

/** Marks every release that the rollback passes over. On a full disk the rollback matters more than the marks. */
async function markWithdrawn({ host, to }: HostSwitch, { log }: RollbackOptions): Promise<void> {
  const history = historyOf(host.survey);
  try {
    for (const name of history.slice(0, Math.max(history.indexOf(to.manifest.name), 0))) await host.withdraw(name);
  } catch (error) {
    log(about(host, `the rollback could not be recorded, so the next deploy may undo it: ${messageOf(error)}`));
  }
}
