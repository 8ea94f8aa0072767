import { literalLanguage } from "../../analysis/automata/language.ts";
import { Budget, UNPROVEN } from "../../analysis/budget.ts";
import { answerAt, findRequests } from "../../analysis/find-request.ts";
import { naturalPaths } from "../../analysis/natural-paths.ts";
import { type Route, type Routes, routesOf } from "../../analysis/routes.ts";
import { witnessesFor } from "../../analysis/solve.ts";
import { groupBy, intern } from "../../cache.ts";
import { type Rule, writtenPath } from "../../model/rule.ts";
import type { Scope } from "../check.ts";
import { routesIn } from "../scope.ts";

/** Something that a file says, and that no request gets to use. */
export interface Unused {
  /** `impossible`: no request has such a path. `branch`: the entry is used, but not this choice of it. */
  readonly kind: "impossible" | "duplicate" | "shadowed" | "branch";
  readonly rule: Rule;
  /** The earlier rules that answer in its place, which may take several together. */
  readonly winners: readonly Rule[];
}

// The result is cached, because several checks use it.
const known = new WeakMap<Scope, readonly Unused[]>();

export function unusedIn(scope: Scope): readonly Unused[] {
  return intern(known, scope, () => {
    const routes = routesOf(scope.service.routing);
    const budget = new Budget();
    const groups = groupBy(routesIn(widened(scope)), (route) => route.rule.origin.paths);
    return [...groups.values()].flatMap((group) => unusedOf(group, routes, budget));
  });
}

/** The shared file's entries come before every base redirect, product and term rule, so a change there can hide them. */
function widened(scope: Scope): Scope {
  if (!scope.namespaces.some(({ shared }) => shared)) return scope;
  return { ...scope, files: new Set([...scope.files, ...scope.service.namespaces.map(({ file }) => file)]) };
}

/** `group` holds the routes of one entry, or a single route. */
export function unusedOf(group: readonly Route[], routes: Routes, budget: Budget): Unused[] {
  const unused = group.flatMap((route) => {
    const winners = budget.attempt(() => shadowingRules(route, routes, budget), route.rule.origin.file);
    return winners === undefined || winners === UNPROVEN ? [] : { rule: route.rule, winners };
  });
  const [first] = unused;
  if (first && unused.length === group.length) return [{ ...first, kind: kindOf(first) }];
  // The rules that compiling adds for other clients are often unused, so only choices that the author wrote are
  // reported.
  return unused.filter(({ rule }) => rule.origin.isChoice).map((each) => ({ ...each, kind: "branch" }));
}

function kindOf({ rule, winners }: Omit<Unused, "kind">): Unused["kind"] {
  if (winners.length === 0) return "impossible";
  return winners.every(({ pattern }) => pattern.toLowerCase() === rule.pattern.toLowerCase())
    ? "duplicate"
    : "shadowed";
}

/** Undefined where the route answers some request. A literal is judged as it is spelt, which is how people cite it. */
function shadowingRules(route: Route, routes: Routes, budget: Budget): Rule[] | undefined {
  const { rule } = route;
  const written = writtenPath(rule);
  const [witness] = witnessesFor([rule.condition], 1);
  for (const path of naturalPaths(rule)) {
    if (written !== undefined && !path.startsWith(written)) continue;
    if (answerAt(routes, { ...witness, path }, budget).rule === rule) return undefined;
  }
  const within = written === undefined ? [] : [literalLanguage({ text: written, caseless: false, prefix: true })];
  const { paths, obstacles } = findRequests({ goals: [{ routes, route }], within, budget });
  return paths.length > 0 ? undefined : obstacles.map((obstacle) => obstacle.rule);
}
