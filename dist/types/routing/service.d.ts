import type { Fault } from "../config/problem.ts";
import type { Repository } from "../config/repository.ts";
import type { Tree } from "../config/tree.ts";
import type { Routing } from "./rule.ts";
/** A repository together with the function that it defines. */
export interface Service extends Repository {
    readonly routing: Routing;
    /** Those of reading, and those of compiling. A rule with a fault is not in `routing`. */
    readonly faults: readonly Fault[];
}
/** Never throws on bad input. Files that `previous` holds unchanged are not read again, and keep their identity. */
export declare function loadService(tree: Tree, previous?: Service): Service;
/** Nothing in it is a PURL repository's: most likely the wrong folder was named. */
export declare function isEmpty({ readings, tree }: Repository): boolean;
