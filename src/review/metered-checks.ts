import { runMetered } from "../analysis/budget.ts";
import { CHECKS } from "../checks/catalog.ts";
import type { Finding } from "../checks/check.ts";
import { findingsIn } from "../checks/run.ts";
import { type Scopes, scopesOf } from "../checks/scope.ts";
import type { Service } from "../formats/format.ts";
import { charge, Meter, UNFINISHED } from "../meter.ts";
import type { Problem } from "../model/problem.ts";
import { changedPaths } from "../model/tree.ts";

/** The budget of one review. docs/figures.md has what the worst changes cost with it. */
const MAX_STEPS = 120_000_000;
/** A check of a whole repository gets one review's budget for every this many namespaces. */
const NAMESPACES_A_BUDGET = { yaml: 500, htaccess: 250 } as const;
/** The share of the remaining steps that one check may use. */
const CHECK_SHARE = 1 / 3;
/** The cost, in steps, of making, sorting and printing one finding. */
const FINDING_STEPS = 1000;

export interface CheckResults {
  readonly findings: readonly Finding[];
  /** The ids of the checks that ran out of steps. What they had found by then is among the findings. */
  readonly unfinished: readonly string[];
}

/** Hears of each check as it starts, with how many have started. */
export type OnCheck = (id: string, started: number, total: number) => void;

/** The budget for a change, or with `whole` for every file. */
export function meterFor(service: Service, whole: boolean = false): Meter {
  const budgets = whole ? service.namespaces.length / NAMESPACES_A_BUDGET[service.format.name] : 1;
  return new Meter(MAX_STEPS * Math.max(1, budgets));
}

/** The findings of a review, without the rest of it. With no base, every file is checked. */
export function checkWithinBudget(head: Service, base?: Service): CheckResults {
  const changedFiles = base ? changedPaths(base.tree, head.tree) : [];
  return runMeteredChecks(meterFor(head, !base), scopesOf(head, base, changedFiles));
}

/** Runs every check on a share of the review's budget. */
export function runMeteredChecks(meter: Meter, scopes: Scopes, onCheck?: OnCheck): CheckResults {
  const unfinished = new Set<string>();
  const started = new Set<string>();
  const format = scopes.head.service.format.name;
  const total = CHECKS.filter((check) => (check.format ?? format) === format && ("run" in check || scopes.base)).length;

  function collect(id: string, find: () => Iterable<Problem>): Problem[] {
    onCheck?.(id, started.add(id).size, total);
    const problems: Problem[] = [];
    const result = runMetered(meter, CHECK_SHARE, () => {
      for (const problem of find()) {
        problems.push(problem);
        charge(FINDING_STEPS);
      }
    });
    if (result === UNFINISHED) unfinished.add(id);
    return problems;
  }

  return { findings: findingsIn(scopes, CHECKS, collect), unfinished: [...unfinished] };
}
