import { InputError } from "../errors.ts";
import { impactOf } from "../review/impact/impact.ts";
import type { Impact } from "../review/review.ts";
import { sameAnswer } from "../routing/request.ts";
import { resolve } from "../routing/resolve.ts";
import { describeRelease } from "./describe.ts";
import { about, type Log } from "./host/fleet.ts";
import type { Host } from "./host/host.ts";
import { withdrawnOf } from "./host/survey.ts";
import { summaryOf } from "./outcome.ts";
import { orderOf, shortId } from "./release/commit.ts";
import { digestOf, type Manifest } from "./release/manifest.ts";
import type { Release } from "./release/release.ts";
import { describeDrift, releaseOf } from "./release/stored.ts";

export interface PlanOptions {
  readonly force: boolean;
  /** Nobody is watching, so what was rolled back is refused, where a person is only warned. */
  readonly unattended: boolean;
  readonly log: Log;
}

/** What a deploy means for one host. A dry run and a real one make the same plan. */
export interface Plan {
  readonly host: Host;
  readonly needed: boolean;
  readonly live?: Manifest;
  readonly impact?: Impact;
}

/** `dir` is the repository that `release` was built from. */
export async function planFor(host: Host, release: Release, dir: string, options: PlanOptions): Promise<Plan> {
  if (host.survey.live === undefined) return { host, needed: true };
  const stored = await host.read(host.survey.live);
  const { manifest: live, drift } = stored;
  if (drift.length > 0) options.log(about(host, `the live release has drifted: ${describeDrift(drift)}`));
  if (!live) return { host, needed: true };
  if (drift.length === 0 && isSame(live, release.manifest) && !options.force) return { host, needed: false, live };
  if (!options.force) await assertNotOlder(dir, release.manifest, live);
  const before = releaseOf(stored, release.service);
  if (!before) return { host, needed: true, live };
  const withdrawn = await withdrawnIn(release, before, host);
  if (withdrawn) {
    const fact = `this brings back the changes of ${describeRelease(summaryOf(withdrawn))}, which was rolled back.`;
    if (options.unattended && !options.force) throw new InputError(`${fact} Revert or mend them, or force the deploy.`);
    options.log(about(host, fact));
  }
  return { host, needed: true, live, impact: impactOf(before.service, release.service) };
}

/** A new commit is recorded even where it changes no file, or an older one could take its place. */
function isSame(live: Manifest, next: Manifest): boolean {
  return digestOf(live, "") === digestOf(next, "") && (!next.commit || next.commit.id === live.commit?.id);
}

async function assertNotOlder(dir: string, { commit }: Manifest, { commit: live }: Manifest): Promise<void> {
  if (!commit || !live) return;
  const order = await orderOf(dir, commit, live);
  if (order === "not older") return;
  const [ours, theirs] = [`commit ${shortId(commit)}`, `the live commit ${shortId(live)}`];
  throw new InputError(
    order === "older"
      ? `${ours} is older than ${theirs}. Use rollback, or force the deploy.`
      : `a shallow clone cannot tell whether ${ours} is newer than ${theirs}. Fetch the history, or force the deploy.`,
  );
}

/** A release that was rolled back, and of whose changes `next` has undone none. A later commit may well be one. */
async function withdrawnIn(next: Release, live: Release, host: Host): Promise<Manifest | undefined> {
  for (const name of withdrawnOf(host.survey)) {
    const bad = releaseOf(await host.read(name), live.service);
    if (!bad) continue;
    const { changes } = impactOf(live.service, bad.service);
    const kept = changes.every(({ example, client, after }) =>
      sameAnswer(resolve(next.service.routing, { path: example, ...client }), after),
    );
    if (changes.length > 0 ? kept : bad.manifest.digest === next.manifest.digest) return bad.manifest;
  }
  return undefined;
}
