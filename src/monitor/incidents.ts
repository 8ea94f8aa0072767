// Groups the targets that keep failing by who should be told.

import { groupBy } from "../cache.ts";
import { faultsIn, type Service } from "../formats/format.ts";
import type { Registry } from "../formats/registry.ts";
import { nameOf } from "../model/namespace.ts";
import { ownersOf } from "../review/ownership/owners.ts";
import { ABSENT, type Fall, type MonitorState, type TargetRecord } from "./state.ts";

export type FallenTarget = TargetRecord & { readonly fallen: Fall };

export interface Incident {
  readonly kind: "project" | "host";
  /** The project's id, or the host. */
  readonly name: string;
  readonly targets: readonly FallenTarget[];
  /** Logins and teams. */
  readonly owners: readonly string[];
}

/** When a host that so many rely on is down, no owner can do anything about it, and only the admins are told. */
const MANY_PROJECTS = 10;

/** A host that is down is one incident, unless only one project uses it. Hosts come first. */
export function incidentsOf(service: Service, state: MonitorState, registry?: Registry): Incident[] {
  const fallen = fallenTargets(service, state);
  const byHost = groupBy(fallen, (target) => target.fallen.host ?? "");
  for (const [host, targets] of byHost) if (host === "" || filesOf(targets).length === 1) byHost.delete(host);
  const others = fallen.filter((target) => !byHost.has(target.fallen.host ?? ""));
  const byProject = groupBy(others, ({ project }) => project);

  const incident = (kind: Incident["kind"], [name, targets]: [string, FallenTarget[]]): Incident => {
    const files = filesOf(targets);
    const found = files.length > MANY_PROJECTS ? [] : files.flatMap((file) => ownersOf(service, file, registry));
    const principals = found.length > 0 ? found.map(({ principal }) => principal) : service.settings.admins;
    return { kind, name, targets, owners: principals.map(nameOf) };
  };
  return [
    ...[...byHost].map((group) => incident("host", group)),
    ...[...byProject].map((group) => incident("project", group)),
  ];
}

/** A target that is missing only because its file has a fault does not count as recovered. */
function fallenTargets(service: Service, { targets }: MonitorState): FallenTarget[] {
  const faulty = new Set(faultsIn(service, new Set(service.tree.keys())).map(({ file }) => file));
  return targets.filter(
    (target): target is FallenTarget =>
      target.fallen !== undefined && (!target.marks.endsWith(ABSENT) || faulty.has(target.file)),
  );
}

function filesOf(targets: readonly TargetRecord[]): string[] {
  return [...new Set(targets.map(({ file }) => file))];
}
