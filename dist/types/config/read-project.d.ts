import { type Fault } from "./problem.ts";
import type { Project } from "./project.ts";
import { type Settings } from "./settings.ts";
import type { TreeEntry } from "./tree.ts";
export interface ProjectReading {
    /** Absent where the file is not a YAML map. */
    readonly project?: Project;
    readonly faults: readonly Fault[];
}
export declare function readProject(settings: Settings, id: string, file: string, entry: TreeEntry): ProjectReading;
