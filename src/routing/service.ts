import type { Fault } from "../config/problem.ts";
import { readRepository } from "../config/read-repository.ts";
import type { Repository } from "../config/repository.ts";
import { FALLBACK_FILE, SETTINGS_FILE } from "../config/settings.ts";
import type { Tree } from "../config/tree.ts";
import { compile } from "./compile.ts";
import type { Routing } from "./rule.ts";

/** A repository together with the function that it defines. */
export interface Service extends Repository {
  readonly routing: Routing;
  /** Those of reading, and those of compiling. A rule with a fault is not in `routing`. */
  readonly faults: readonly Fault[];
}

/** Never throws on bad input. Files that `previous` holds unchanged are not read again, and keep their identity. */
export function loadService(tree: Tree, previous?: Service): Service {
  const repository = readRepository(tree, previous);
  const { routing, faults } = compile(repository);
  return { ...repository, routing, faults: [...repository.faults, ...faults] };
}

/** Nothing in it is a PURL repository's: most likely the wrong folder was named. */
export function isEmpty({ readings, tree }: Repository): boolean {
  return readings.size === 0 && !tree.has(SETTINGS_FILE) && !tree.has(FALLBACK_FILE);
}
