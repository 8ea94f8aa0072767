import type { Format, Service } from "../formats/format.ts";
import type { Namespace } from "../model/namespace.ts";
import type { Problem } from "../model/problem.ts";
import type { Severity } from "../model/settings.ts";
import type { KnownPurl } from "./known-purls.ts";
export type Check = StateCheck | ChangeCheck;
export interface CheckInfo {
    readonly id: string;
    readonly severity: Severity;
    /**
     * Set if the check is about how one file format is written. Other checks look at what rules do, and serve every
     * format.
     */
    readonly format?: Format["name"];
    /** One line, for lists. */
    readonly title: string;
    /** Markdown for docs/checks.md: what goes wrong, and what to do about it. */
    readonly explanation: string;
    /** Guards isolation, safety or readability: no setting and no comment can soften it. */
    readonly locked?: boolean;
    /** A locked error also stops a build, unless this is set. Set it on a new check that a stored repository may fail. */
    readonly reviewOnly?: boolean;
}
/** Checks one state of the repository. It runs on base and head, and a problem that both have is not introduced. */
export interface StateCheck extends CheckInfo {
    run(scope: Scope): Iterable<StateProblem>;
}
export interface StateProblem extends Problem {
    /** Looks for a fix that is costly to find, with the message that offers it. It is called only if the problem is introduced. */
    readonly findFix?: () => Pick<Problem, "message" | "fix">;
}
/** Checks the change from base to head. Everything that it finds counts as introduced. */
export interface ChangeCheck extends CheckInfo {
    compare(base: Scope, head: Scope): Iterable<Problem>;
}
/** A check may consult the whole service, but spends its time on the files in scope, so a review's cost follows the change. */
export interface Scope {
    readonly service: Service;
    /** The paths to check, whether or not they hold rules. Each exists in the service's tree. */
    readonly files: ReadonlySet<string>;
    /** The paths that the change adds, edits or deletes. Empty where there is no change. */
    readonly changed: ReadonlySet<string>;
    /** The namespaces whose files are among those to check. */
    readonly namespaces: readonly Namespace[];
    /** The PURLs that the monitor has seen, where its state is at hand. */
    readonly known?: readonly KnownPurl[];
}
export interface Finding extends Problem {
    readonly rule: string;
    readonly severity: Severity;
    /** False where the base has it too. */
    readonly introduced: boolean;
    /** The reason given in a comment that waives this warning, which then counts as a notice. */
    readonly waived?: string;
    /** Depends on the network, so it is shown and never affects the verdict. */
    readonly advisory?: boolean;
}
