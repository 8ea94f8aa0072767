import { intern, numbering } from "../../cache.ts";
import { conditionText } from "../../model/condition.ts";
import { type Folder, unsharedFolders } from "../../model/routing.ts";
import type { Rule } from "../../model/rule.ts";
import type { Route, Routes } from "../routes.ts";

export interface ChangedRoutes {
  readonly before: readonly Route[];
  readonly after: readonly Route[];
}

/**
 * The routes that are left on each side once a common subsequence is taken out. A request that matches none of them
 * meets the same rules in the same order on both sides, and so gets the same answer.
 */
export function changedRoutes(base: Routes, head: Routes): ChangedRoutes {
  const before: Route[] = [];
  const after: Route[] = [];
  const folders = unsharedFolders(head.routing, base.routing);
  const relinked = relinkedFolders(base, folders);
  const compare = (old: Folder | undefined, next: Folder | undefined): void => {
    const moved = relinked.some((path) => `${old?.path}/`.startsWith(`${path}/`));
    // The rules of a hand-written folder are compiled on first use, so one that has not changed must not be looked at.
    if (old === next && !moved && base.routing.origin === head.routing.origin) return;
    const [gone, come] =
      old && next && !moved ? changedRules(base, old.rules, head, next.rules) : [old?.rules, next?.rules];
    if (old) for (const rule of gone ?? []) before.push({ rule, folder: old });
    if (next) for (const rule of come ?? []) after.push({ rule, folder: next });
  };
  for (const folder of folders) compare(base.routing.folders.get(folder.path), folder);
  for (const folder of unsharedFolders(base.routing, head.routing)) {
    if (!head.routing.folders.has(folder.path)) compare(folder, undefined);
  }
  return { before, after };
}

/** The target with its host, where it is on the service's own. */
export function targetOf({ routing }: Routes, { action: { target = "" } }: Rule): string {
  return target.startsWith("/") ? routing.origin + target : target;
}

/** The folders whose link has changed, which changes the paths that reach them and the folders below them. */
function relinkedFolders({ routing }: Routes, folders: readonly Folder[]): string[] {
  const isRelinked = ({ path, alias }: Folder): boolean =>
    routing.folders.has(path) && routing.folders.get(path)?.alias !== alias;
  return folders.filter(isRelinked).map(({ path }) => path);
}

type RulesBeforeAndAfter = readonly [before: readonly Rule[], after: readonly Rule[]];

/** As `changedRoutes`, for the rules of one folder. */
export function changedRules(
  base: Routes,
  before: readonly Rule[],
  head: Routes,
  after: readonly Rule[],
): RulesBeforeAndAfter {
  const sameOrigin = base.routing.origin === head.routing.origin;
  if (before === after && sameOrigin) return [[], []];
  const numberOf = numbering();
  const [baseKey, headKey] = [ruleKeys(base, numberOf), ruleKeys(head, numberOf)];
  const same = (a: Rule, b: Rule): boolean => (a === b && sameOrigin) || baseKey(a) === headKey(b);
  const [old, next] = withoutSharedEnds([before, after], same);
  const oldKeys = new Set(old.map(baseKey));
  const nextKeys = new Set(next.map(headKey));
  const keptOld = new Set(old.filter((rule) => nextKeys.has(baseKey(rule))));
  const keptNext = new Set(next.filter((rule) => oldKeys.has(headKey(rule))));
  const [movedOld, movedNext] = withoutSharedEnds([[...keptOld], [...keptNext]], same);
  for (const rule of movedOld) keptOld.delete(rule);
  for (const rule of movedNext) keptNext.delete(rule);
  return [old.filter((rule) => !keptOld.has(rule)), next.filter((rule) => !keptNext.has(rule))];
}

/** The keys are equal for rules of one folder that give the same answers to the same requests. */
function ruleKeys(routes: Routes, numberOf: (text: string) => number): (rule: Rule) => number {
  const known = new Map<Rule, number>();
  return (rule: Rule): number =>
    intern(known, rule, () => {
      const { status, escape: escaping, query, dependsOn } = rule.action;
      const condition = numberOf(conditionText(rule.condition));
      return numberOf([status, targetOf(routes, rule), escaping, query, dependsOn, rule.pattern, condition].join("\n"));
    });
}

function withoutSharedEnds(
  [before, after]: RulesBeforeAndAfter,
  same: (a: Rule, b: Rule) => boolean,
): RulesBeforeAndAfter {
  const sameAt = (index: number): boolean => same(before.at(index) as Rule, after.at(index) as Rule);
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && sameAt(start)) start++;
  let end = 0;
  while (start + end < shorter && sameAt(-1 - end)) end++;
  return [before.slice(start, before.length - end), after.slice(start, after.length - end)];
}
