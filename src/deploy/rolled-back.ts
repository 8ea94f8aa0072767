// We are not told which change caused a rollback, so all the changes of that release count as bad.

import { type Change, impactOf } from "../analysis/impact/impact.ts";
import type { Service } from "../formats/format.ts";
import { sameAnswer } from "../model/request.ts";
import { resolve } from "../model/resolve.ts";
import { visible } from "../text/quote.ts";
import { describeAnswer, describeRelease, shortened } from "./describe.ts";
import type { Host } from "./host/host.ts";
import { withdrawnOf } from "./host/survey.ts";
import { summaryOf } from "./outcome.ts";
import { differingPaths, type Manifest } from "./release/manifest.ts";
import { type Release, WWW } from "./release/release.ts";
import { releaseOf } from "./release/stored.ts";
import { requestOf } from "./requests.ts";

/** A release on a host. Its `service` is absent where its copy of the source is damaged. */
interface StoredRelease {
  readonly manifest: Manifest;
  readonly service?: Service;
}

/** A release that was rolled back, and what a deploy would bring back of it. */
export interface RolledBack {
  readonly manifest: Manifest;
  /** One sentence for each rolled-back change that the deploy would bring back. */
  readonly returning: readonly string[];
}

const MAX_SHOWN = 10;

/** `changes` lead from `live` to `next`. */
export async function rolledBackOn(
  host: Host,
  live: StoredRelease,
  next: Release,
  changes: readonly Change[],
): Promise<RolledBack[]> {
  const found: RolledBack[] = [];
  for (const name of withdrawnOf(host.survey)) {
    const stored = await host.read(name);
    const { manifest } = stored;
    if (!manifest) continue;
    const bad = releaseOf(stored, next.service) ?? { manifest };
    found.push({ manifest, returning: whatReturns(live, bad, next, changes) });
  }
  return found;
}

/** Empty if the deploy brings back nothing that was rolled back. */
export function describeReturn({ manifest, returning }: RolledBack): string[] {
  if (returning.length === 0) return [];
  return [
    `this brings back changes of ${describeRelease(summaryOf(manifest))}, which was rolled back:`,
    ...shortened(returning, MAX_SHOWN).map(visible),
  ];
}

function whatReturns(live: StoredRelease, bad: StoredRelease, next: Release, changes: readonly Change[]): string[] {
  if (!live.service || !bad.service) return returningFiles(live.manifest, bad.manifest, next.manifest);
  const undone = impactOf(live.service.routing, bad.service.routing);
  const returning = [
    // A change has one example, which a later commit may treat apart from the rest. So both sets of examples are tried.
    ...returningAnswers(bad.service, next.service, [...undone.changes, ...changes]),
    ...returningCors(live.service, bad.service, next.service),
  ];
  // Where the answers do not show all that the rollback undid, the generated files have to.
  const isComplete = undone.changes.length > 0 && undone.unproven.length === 0;
  return returning.length > 0 || isComplete ? returning : returningFiles(live.manifest, bad.manifest, next.manifest);
}

/**
 * Every change differs from the live answer, so if the two services agree on its example, a rolled-back change is
 * coming back.
 */
function returningAnswers(bad: Service, next: Service, changes: readonly Change[]): string[] {
  const lines = changes.flatMap((change) => {
    const answer = resolve(next.routing, requestOf(change));
    const returns = sameAnswer(answer, resolve(bad.routing, requestOf(change)));
    return returns ? [`${change.example} answers ${describeAnswer(answer)}`] : [];
  });
  return [...new Set(lines)];
}

function returningCors(live: Service, bad: Service, next: Service): string[] {
  return [...next.routing.folders.values()].flatMap(({ path, cors }) => {
    const [now, rolledBack] = [live, bad].map(({ routing }) => routing.folders.get(path)?.cors ?? false);
    return cors === rolledBack && cors !== now ? [`CORS is ${cors ? "on" : "off"} for ${path}/`] : [];
  });
}

function returningFiles(live: Manifest, bad: Manifest, next: Manifest): string[] {
  const changedSince = new Set(differingPaths(bad, next, WWW));
  const returning = differingPaths(live, bad, WWW).filter((path) => !changedSince.has(path));
  return returning.map((path) => `${path} is as it was in that release`);
}
