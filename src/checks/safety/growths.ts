import { SETTINGS_FILE } from "../../config/settings.ts";
import { Budget, type UNPROVEN } from "../../routing/automata/budget.ts";
import { type Growth, growthOf } from "../../routing/automata/growth.ts";
import { intern } from "../../routing/automata/state.ts";
import type { Rule } from "../../routing/rule.ts";
import type { Scope } from "../check.ts";
import { regexesIn, routesIn } from "./routes-in.ts";

type Growths = ReadonlyMap<Rule, Growth | typeof UNPROVEN>;

// Two checks read the same analysis.
const known = new WeakMap<Scope, Growths>();

/** How each regex in scope can backtrack. The term rules all come from one pattern, so the first stands for them all. */
export function growthsIn(scope: Scope): Growths {
  return intern(known, scope, () => {
    const budget = new Budget();
    const rules = regexesIn(scope).map(({ rule }) => rule);
    const term = routesIn(scope).find(({ rule }) => rule.role === "term")?.rule;
    if (term) rules.unshift(scope.files.has(SETTINGS_FILE) ? { ...term, file: SETTINGS_FILE, line: 1 } : term);
    return new Map(rules.map((rule) => [rule, budget.attempt(() => growthOf(rule.pattern, budget), rule.file)]));
  });
}
