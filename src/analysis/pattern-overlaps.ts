import { intern } from "../cache.ts";
import { shareAMember } from "./automata/language.ts";
import type { Budget } from "./budget.ts";
import type { Routes } from "./routes.ts";

/** Proves that two patterns share no path. It does so once a pair, since many rules can have the same pattern. */
export class PatternOverlaps {
  readonly #routes: Routes;
  readonly #budget: Budget;
  readonly #disjoint = new Map<string, Map<string, boolean>>();

  constructor(routes: Routes, budget: Budget) {
    this.#routes = routes;
    this.#budget = budget;
  }

  /** False also where the proof runs out of the budget of `file`. It may not be called within `Budget.attempt`. */
  areDisjoint(a: string, b: string, file?: string): boolean {
    if (a === b) return false;
    const known = this.#disjoint.get(a)?.get(b) ?? this.#disjoint.get(b)?.get(a);
    if (known !== undefined) return known;
    const shareAPath = (): boolean => shareAMember(this.#routes.language(a), this.#routes.language(b), this.#budget);
    const isDisjoint = this.#budget.attempt(shareAPath, file) === false;
    intern(this.#disjoint, a, () => new Map<string, boolean>()).set(b, isDisjoint);
    return isDisjoint;
  }
}
