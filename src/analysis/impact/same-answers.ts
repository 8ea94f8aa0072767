// Most handovers are between rules that answer alike wherever both apply. That is proven without finding a request.
import { intern } from "../../cache.ts";
import type { Action } from "../../model/rule.ts";
import { templateOf } from "../automata/transducer.ts";
import { copySameGroups, type PatternTarget } from "../compare-targets.ts";
import type { Route, Routes } from "../routes.ts";
import { targetOf } from "./changed-routes.ts";
import type { Comparison, Handover } from "./handovers.ts";

/** How the actions of a handover compare, apart from their targets. */
interface Likeness {
  readonly sameStatus: boolean;
  readonly sameEscaping: boolean;
  /** Neither is only a first step. */
  readonly isDirect: boolean;
}

const NOT_FOUND: Action = { status: 404 };

export function likenessOf({ from, to }: Handover): Likeness {
  const [old, now] = [from?.rule.action ?? NOT_FOUND, to?.rule.action ?? NOT_FOUND];
  return {
    sameStatus: old.status === now.status,
    sameEscaping: old.target === undefined || (old.escape === now.escape && old.query === now.query),
    isDirect: old.dependsOn === undefined && now.dependsOn === undefined,
  };
}

export function patternTargetOf(routes: Routes, route: Route | undefined): PatternTarget | undefined {
  if (route?.rule.action.target === undefined) return undefined;
  return { pattern: route.rule.pattern, template: templateOf(targetOf(routes, route.rule)) };
}

/** The cases of a directive's variables differ only in the text around their groups, so one proof serves them all. */
const groupProofs = new WeakMap<Comparison, Map<string, boolean>>();

/** True proves that no request of the handover changes its answer. It may not be called within `Budget.attempt`. */
export function givesSameAnswers(comparison: Comparison, handover: Handover): boolean {
  const { base, head, budget } = comparison;
  const { from, to } = handover;
  const { sameStatus, sameEscaping, isDirect } = likenessOf(handover);
  if (!sameStatus || !sameEscaping) return false;
  const samePattern = from?.rule.pattern === to?.rule.pattern;
  if (!isDirect && (`${from?.rule.action.dependsOn}` !== `${to?.rule.action.dependsOn}` || !samePattern)) return false;
  if (samePattern && from?.rule.action.target && to?.rule.action.target)
    return targetOf(base, from.rule) === targetOf(head, to.rule);
  const [left, right] = [patternTargetOf(base, from), patternTargetOf(head, to)];
  if (!left || !right) return left === right;
  const [old, now] = [left.template, right.template];
  if (old.texts.length !== now.texts.length || old.texts.some((text, n) => text !== now.texts[n])) return false;
  if (old.groups.length === 0) return true;
  const known = intern(groupProofs, comparison, (): Map<string, boolean> => new Map());
  const key = JSON.stringify([left.pattern, old.groups, right.pattern, now.groups]);
  return intern(known, key, () => budget.attempt(() => copySameGroups(left, right, budget)) === true);
}
