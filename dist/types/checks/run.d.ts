import type { Service } from "../formats/format.ts";
import type { Problem } from "../model/problem.ts";
import type { Settings, Severity } from "../model/settings.ts";
import type { Check, CheckInfo, Finding } from "./check.ts";
import { type Scopes } from "./scope.ts";
export interface RunOptions {
    /** Check the files that did not change too. */
    readonly all?: boolean;
    /** Only these checks, in place of the whole catalogue. */
    readonly checks?: readonly Check[];
}
/** The findings of `head`, in the order of their files and lines. With no base, all count as introduced. */
export declare function runChecks(head: Service, base?: Service, options?: RunOptions): Finding[];
/** Runs one check on one side. A review passes its own, which keeps the check within a budget. */
export type Collect = (id: string, find: () => Iterable<Problem>) => Problem[];
export declare function findingsIn({ head: after, base: before }: Scopes, checks?: readonly Check[], collect?: Collect): Finding[];
export declare function severityOf(check: CheckInfo, settings: Settings): Severity | "off";
