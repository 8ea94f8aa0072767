import type { Finding } from "../checks/check.ts";
import { type Scopes } from "../checks/scope.ts";
import type { Service } from "../formats/format.ts";
import { Meter } from "../meter.ts";
export interface CheckResults {
    readonly findings: readonly Finding[];
    /** The ids of the checks that ran out of steps. What they had found by then is among the findings. */
    readonly unfinished: readonly string[];
}
/** Hears of each check as it starts, with how many have started. */
export type OnCheck = (id: string, started: number, total: number) => void;
/** The budget for a change, or with `whole` for every file. */
export declare function meterFor(service: Service, whole?: boolean): Meter;
/** The findings of a review, without the rest of it. With no base, every file is checked. */
export declare function checkWithinBudget(head: Service, base?: Service): CheckResults;
/** Runs every check on a share of the review's budget. */
export declare function runMeteredChecks(meter: Meter, scopes: Scopes, onCheck?: OnCheck): CheckResults;
