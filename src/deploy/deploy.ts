import type { BuildTarget } from "../apache/host-config.ts";
import { assertServable } from "../apache/served-files.ts";
import { messageOf } from "../errors.ts";
import { testWarningsOf } from "../formats/tests.ts";
import { describeDrift } from "./describe.ts";
import { about, type FleetOptions, lockAll, onEach, withHosts } from "./host/fleet.ts";
import { historyOf, knownOf, withdrawnOf } from "./host/survey.ts";
import type { DeployOutcome } from "./outcome.ts";
import { type Plan, type PlanOptions, planFor } from "./plan.ts";
import { pack } from "./release/archive.ts";
import { buildRelease } from "./release/release.ts";
import type { ReleaseSource } from "./release/source.ts";
import { tryHandWritten, tryRelease } from "./release/try-release.ts";
import { assertAnswering, outcomeOf, type RollOutOptions, rollOut } from "./roll-out.ts";

export interface DeployOptions extends FleetOptions, PlanOptions, RollOutOptions {
  readonly target: BuildTarget;
  /** How many releases a host keeps, the live one among them. */
  readonly keep: number;
}

/** Deploys to all hosts or to none: if one fails, each keeps the release that it had. */
export async function deploy(source: ReleaseSource, options: DeployOptions): Promise<DeployOutcome> {
  const { dryRun, log } = options;
  assertServable(source, options.target, log);
  for (const warning of testWarningsOf(source.service)) log(warning);
  const { handWritten } = source.service.settings;
  const unpredicted = handWritten && !dryRun ? await tryHandWritten(source.service, log) : [];
  const release = buildRelease(source, options.target, new Date(), unpredicted);
  if (!handWritten && !dryRun) log(`${await tryRelease(release)} tests passed in Apache`);
  return withHosts(options, async (hosts) => {
    if (!dryRun) await lockAll(hosts, log);
    const plans = await onEach(hosts, "Not deploying to", (host) => planFor(host, release, source, options));
    const needed = plans.filter((plan) => plan.needed);
    if (dryRun || needed.length === 0) return outcomeOf(plans, [], dryRun);
    const archive = pack(release.contents);
    await onEach(needed, "Could not stage on", (plan) => stage(plan, archive, options));
    const verified = await rollOut(needed, options);
    await Promise.all(needed.map((plan) => pruneReleases(plan, options)));
    return outcomeOf(plans, verified, dryRun);
  });
}

/** The releases that rollbacks from the new one will reach, in order. */
function historyAfter({ host, from, to }: Plan): string[] {
  // A rollback must change something, so a release that serves the same takes the place of the live one.
  return historyOf(host.survey).slice(from?.digest === to.manifest.digest ? 1 : 0);
}

async function stage(plan: Plan, archive: Buffer, options: DeployOptions): Promise<void> {
  const { host } = plan;
  const { name } = plan.to.manifest;
  await assertAnswering(plan, options);
  // Leftovers of failed deploys are removed first, since they may be what fills the disk.
  const known = knownOf(host.survey);
  await host.discard([...host.survey.releases.keys()].filter((stray) => !known.includes(stray)));
  await host.receive(name, archive, historyAfter(plan)[0]);
  const { drift } = await host.read(name);
  if (drift.length > 0) throw new Error(`The release did not arrive whole: ${describeDrift(drift)}`);
  await host.examine(name);
  options.log(about(host, "staged, and passed by the host's Apache"));
}

/** The release is already live, so a failure to remove old ones does not fail the deploy. */
async function pruneReleases(plan: Plan, { keep, log }: DeployOptions): Promise<void> {
  const { host, settled = [] } = plan;
  // A later merge could still bring back the changes of these rolled-back releases.
  const unsettled = withdrawnOf(host.survey).filter((name) => !settled.includes(name));
  const kept = [...historyAfter(plan).slice(0, keep - 1), ...unsettled];
  try {
    await host.discard(knownOf(host.survey).filter((name) => !kept.includes(name)));
  } catch (error) {
    log(about(host, `old releases were not pruned: ${messageOf(error)}`));
  }
}
