import { InputError } from "../errors.ts";
import { assertAdmissible } from "./admission.ts";
import { describeDrift } from "./describe.ts";
import { about, type Log } from "./host/fleet.ts";
import type { Host } from "./host/host.ts";
import { orderOf, shortId } from "./release/commit.ts";
import { digestOf, type Manifest } from "./release/manifest.ts";
import type { Release } from "./release/release.ts";
import type { ReleaseSource } from "./release/source.ts";
import { releaseOf } from "./release/stored.ts";
import { type HostSwitch, impactOfSwitch } from "./roll-out.ts";
import { describeReturn, type RolledBack, rolledBackOn } from "./rolled-back.ts";

export interface PlanOptions {
  readonly force: boolean;
  /** An unattended deploy refuses to bring back a rolled-back change, whereas a person only gets a warning. */
  readonly unattended: boolean;
  readonly log: Log;
}

export interface Plan extends HostSwitch {
  /** The rolled-back releases that later deploys no longer need to be compared with. */
  readonly settled?: readonly string[];
}

export async function planFor(
  host: Host,
  release: Release,
  source: ReleaseSource,
  options: PlanOptions,
): Promise<Plan> {
  const { dir, leftOut = [] } = source;
  const stored = host.survey.live === undefined ? undefined : await host.read(host.survey.live);
  const { manifest: live, drift = [] } = stored ?? {};
  if (drift.length > 0) options.log(about(host, `the live release has drifted: ${describeDrift(drift)}`));
  if (!stored || !live) {
    assertAdmissible(release, undefined, leftOut, options.force);
    return { host, needed: true, to: release };
  }
  const sides = { host, from: live, to: release };
  if (drift.length === 0 && isSame(live, release.manifest) && !options.force) return { ...sides, needed: false };
  if (!options.force) await assertNotOlder(dir, release.manifest, live);
  const before = releaseOf(stored, release.service);
  assertAdmissible(release, before, leftOut, options.force);
  const impact = before && impactOfSwitch(before, drift, release);
  const rolledBack = await rolledBackOn(host, before ?? { manifest: live }, release, impact?.changes ?? []);
  const warning = rolledBack.flatMap(describeReturn).join("\n");
  if (warning && options.unattended && !options.force) {
    throw new InputError(`${warning}\nRevert or mend these, or force the deploy if they are right.`);
  }
  if (warning) options.log(about(host, warning));
  const settled: string[] = [];
  for (const each of rolledBack) {
    if (await settles(dir, release.manifest, each, options)) settled.push(each.manifest.name);
  }
  return { ...sides, needed: true, impact, settled };
}

/**
 * A rollback is settled once someone has asked for its changes again, or the branch has gone on without them.
 * A repair or a fix from another branch settles nothing, since the next merge would still hold the changes.
 */
async function settles(
  dir: string,
  { commit }: Manifest,
  rolledBack: RolledBack,
  options: PlanOptions,
): Promise<boolean> {
  const bad = rolledBack.manifest.commit;
  if (rolledBack.returning.length > 0 || !bad) return true;
  if (!commit || commit.modified) return false;
  // An unattended deploy is of the default branch, where being newer is enough even if the clone is shallow.
  return options.unattended ? (await orderOf(dir, commit, bad)) === "not older" : commit.ancestors.includes(bad.id);
}

/** A new commit is recorded even where it changes no file, or an older one could take its place. */
function isSame(live: Manifest, next: Manifest): boolean {
  return digestOf(live, "") === digestOf(next, "") && (!next.commit || next.commit.id === live.commit?.id);
}

async function assertNotOlder(dir: string, { commit }: Manifest, { commit: live }: Manifest): Promise<void> {
  if (!commit || !live) return;
  const order = await orderOf(dir, commit, live);
  if (order === "not older") return;
  const [ours, theirs] = [`commit ${shortId(commit.id)}`, `the live commit ${shortId(live.id)}`];
  throw new InputError(
    order === "older"
      ? `${ours} is older than ${theirs}. Use rollback, or force the deploy.`
      : `a shallow clone cannot tell whether ${ours} is newer than ${theirs}. Fetch the history, or force the deploy.`,
  );
}
