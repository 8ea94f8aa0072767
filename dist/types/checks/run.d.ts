import { type Settings, type Severity } from "../config/settings.ts";
import type { Service } from "../routing/service.ts";
import type { Check, CheckInfo, Finding, Scope } from "./check.ts";
export interface RunOptions {
    /** Judge the files that did not change too. */
    readonly all?: boolean;
    /** Only these checks, in place of the whole catalogue. */
    readonly checks?: readonly Check[];
}
/** The findings of `head`, in the order of their files and lines. With no base, all count as introduced. */
export declare function runChecks(head: Service, base?: Service, options?: RunOptions): Finding[];
export declare function severityOf(check: CheckInfo, settings: Settings): Severity | "off";
/** Undefined for all of them. New settings can change what any file means. */
export declare function filesToJudge(head: Service, base?: Service, { all }?: RunOptions): readonly string[] | undefined;
export declare function scopeOf(service: Service, paths?: readonly string[]): Scope;
