import { runMetered } from "../analysis/budget.ts";
import { CHECKS } from "../checks/catalog.ts";
import type { Finding } from "../checks/check.ts";
import { findingsIn } from "../checks/run.ts";
import type { Scopes } from "../checks/scope.ts";
import { charge, type Meter, UNFINISHED } from "../meter.ts";
import type { Problem } from "../model/problem.ts";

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
