import type { Fault } from "./problem.ts";
import type { Project } from "./project.ts";
import type { ProjectReading } from "./read-project.ts";
import type { Fallback, Settings } from "./settings.ts";
import type { Tree } from "./tree.ts";
/** Everything that could be read from a tree, and what could not. */
export interface Repository {
    readonly tree: Tree;
    readonly settings: Settings;
    /** In the order of their rules: the shared file first, then by id, a longer id before one that is its prefix. */
    readonly projects: readonly Project[];
    /** By path, for every project file, even one that gave no project. */
    readonly readings: ReadonlyMap<string, ProjectReading>;
    /** The redirects of `www/.htaccess`. */
    readonly handWritten: readonly HandWrittenRule[];
    readonly faults: readonly Fault[];
}
export interface HandWrittenRule extends Fallback {
    /** The line as its author wrote it, where it is a `RedirectMatch`. */
    readonly directive?: string;
}
