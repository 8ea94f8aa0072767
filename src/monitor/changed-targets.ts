// Chooses what a review asks: the targets that a change adds or alters, among the PURLs that really exist.

import { isUsed, type KnownPurl } from "../checks/known-purls.ts";
import { rulesOf, type Service } from "../formats/format.ts";
import type { Namespace } from "../model/namespace.ts";
import { isOwnRule, type Rule } from "../model/rule.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import { promisesData } from "./content.ts";
import { keyOf } from "./state.ts";
import { chainOf, exitOf, type MonitoredTarget, targetsOf, WATCHED } from "./targets.ts";

export interface ServiceChange {
  readonly base: Service;
  readonly head: Service;
  readonly changedFiles: readonly string[];
}

export interface ChangedTargets {
  /** Main products come first, and then the PURLs that ontologies import. */
  readonly changed: readonly MonitoredTarget[];
  /** Ontologies that stay where they are. Their version IRIs and imports may still go through a rule that changed. */
  readonly unchanged: readonly MonitoredTarget[];
}

const MAX_UNCHANGED_PER_NAMESPACE = 3;
const MAX_UNCHANGED = 10;

export function changedTargets(change: ServiceChange, known: readonly KnownPurl[]): ChangedTargets {
  const { base, head } = change;
  const [before, after] = [affectedIn(base, change), affectedIn(head, change)];
  const named = targetsOf(head, after, [...WATCHED, "base"]);
  const ids = new Set([...before, ...after].map(({ id }) => id));
  // A deleted test or entry still names a PURL that people use, and so does whatever the monitor has seen.
  const older = [...targetsOf(base, before), ...known.filter(({ project }) => ids.has(project))];
  const all = new Map(named.map((target) => [keyOf(target), target]));
  for (const target of older.flatMap((purl) => (all.has(keyOf(purl)) ? [] : targetInHead(head, purl)))) {
    all.set(keyOf(target), target);
  }
  const used = new Set(known.filter(isUsed).map(keyOf));
  const rank = (target: MonitoredTarget): number => (isMain(head, target) ? 0 : used.has(keyOf(target)) ? 1 : 2);
  const ranked = [...all.values()].sort((a, b) => rank(a) - rank(b));
  const changed = new Set(ranked.filter((target) => isMoved(change, target)));
  const unchanged = before
    .filter((namespace) => changesWideRules(change, namespace))
    .flatMap(({ id }) =>
      ranked
        .filter((each) => each.project === id && each.data && !changed.has(each))
        .slice(0, MAX_UNCHANGED_PER_NAMESPACE),
    );
  return { changed: [...changed], unchanged: unchanged.slice(0, MAX_UNCHANGED) };
}

/** Whether the PURL leaves the service for another URL than before. */
export function isMoved({ base, head }: ServiceChange, purl: KnownPurl): boolean {
  return exitOf(chainOf(base, purl)) !== exitOf(chainOf(head, purl));
}

function affectedIn(service: Service, { changedFiles }: ServiceChange): readonly Namespace[] {
  const paths = new Set(changedFiles);
  const edited = service.namespaces.filter(({ file }) => paths.has(file));
  // The settings and the shared file decide where the terms of other projects go.
  const affectsAll = paths.has(SETTINGS_FILE) || (service.settings.terms && edited.some(({ shared }) => shared));
  return affectsAll ? service.namespaces : edited;
}

/** A PURL that has lost its rule has no target to ask. The checks on persistence report it. */
function targetInHead(head: Service, old: KnownPurl & Partial<MonitoredTarget>): MonitoredTarget[] {
  const chain = chainOf(head, old);
  const [rule, url] = [chain[0]?.rule, exitOf(chain)];
  if (!isOwnRule(rule) || url === undefined) return [];
  const { file, line, namespace, target } = rule.origin;
  const data = old.data ?? (isUsed(old) || promisesData({ ...old, url, isProduct: false }));
  return [{ ...old, url, data, file, line: target?.line ?? line, project: namespace?.id ?? old.project }];
}

function isMain({ settings }: Service, { purl, project }: MonitoredTarget): boolean {
  const name = settings.products?.main?.replace("{id}", project);
  return name !== undefined && purl === `${settings.root}/${name}`;
}

/** Only a prefix or a regex answers PURLs that no file names. */
function changesWideRules({ base, head }: ServiceChange, namespace: Namespace): boolean {
  const spell = ({ pattern, condition, action }: Rule): string => JSON.stringify([pattern, condition, action]);
  const wide = (rules: readonly Rule[]): string =>
    rules.flatMap((rule) => (rule.origin.paths.kind === "exact" ? [] : spell(rule))).join();
  const [before, after] = [rulesOf(base, namespace), rulesOf(head, namespace)];
  return wide(before) !== wide(after);
}
