import { Budget, UNPROVEN } from "../../routing/automata/budget.ts";
import { clientsFor } from "../../routing/automata/clients.ts";
import { answerAt, findPaths } from "../../routing/automata/find-path.ts";
import { literalLanguage } from "../../routing/automata/language.ts";
import { naturalPaths, writtenPath } from "../../routing/automata/natural-paths.ts";
import { type Route, type Routes, routesOf } from "../../routing/automata/routes.ts";
import { intern } from "../../routing/automata/state.ts";
import type { Rule } from "../../routing/rule.ts";
import type { Scope } from "../check.ts";
import { routesIn } from "./routes-in.ts";

/** Something that a file says, and that no request gets to use. */
export interface Unused {
  /** `impossible`: no request has such a path. `branch`: the entry is used, but not this choice of it. */
  readonly kind: "impossible" | "duplicate" | "shadowed" | "branch";
  readonly rule: Rule;
  /** The earlier rules that answer in its place, which may take several together. */
  readonly winners: readonly Rule[];
}

// Several checks read the same analysis.
const known = new WeakMap<Scope, readonly Unused[]>();

export function unusedIn(scope: Scope): readonly Unused[] {
  return intern(known, scope, () => {
    const routes = routesOf(scope.service.routing);
    const budget = new Budget();
    const groups = new Map<object, Route[]>();
    for (const route of routesIn(widened(scope))) intern(groups, route.rule.entry ?? route.rule, () => []).push(route);
    return [...groups.values()].flatMap((group) => unusedOf(group, routes, budget));
  });
}

/** The shared file's entries come before every base redirect, product and term rule, so a change there can hide them. */
function widened(scope: Scope): Scope {
  if (!scope.projects.some(({ shared }) => shared)) return scope;
  return { ...scope, files: new Set([...scope.files, ...scope.service.projects.map(({ file }) => file)]) };
}

/** `group` holds the routes of one entry, or a single route. */
function unusedOf(group: readonly Route[], routes: Routes, budget: Budget): Unused[] {
  const idle = group.flatMap((route) => {
    const winners = budget.attempt(() => winnersOver(route, routes, budget), route.rule.file);
    return winners === undefined || winners === UNPROVEN ? [] : { rule: route.rule, winners };
  });
  const [first] = idle;
  if (first && idle.length === group.length) return [{ ...first, kind: kindOf(first) }];
  // The rules that compiling adds for other clients may well be idle. Only a written choice is worth a word.
  const isChoice = ({ rule }: Pick<Unused, "rule">): boolean =>
    group.findIndex((route) => route.rule === rule) < (rule.entry?.branches.length ?? 0);
  return idle.filter(isChoice).map((each) => ({ ...each, kind: "branch" }));
}

function kindOf({ rule, winners }: Omit<Unused, "kind">): Unused["kind"] {
  if (winners.length === 0) return "impossible";
  return winners.every(({ pattern }) => pattern.toLowerCase() === rule.pattern.toLowerCase())
    ? "duplicate"
    : "shadowed";
}

/** Undefined where the route answers some request. A literal is judged as it is spelt, which is how people cite it. */
function winnersOver(route: Route, routes: Routes, budget: Budget): Rule[] | undefined {
  const { rule } = route;
  const written = writtenPath(rule);
  const clients = clientsFor([rule]);
  for (const path of naturalPaths(rule)) {
    if (written !== undefined && !path.startsWith(written)) continue;
    if (clients.some((client) => answerAt(routes, path, client, budget).rule === rule)) return undefined;
  }
  const within = written === undefined ? [] : [literalLanguage({ text: written, caseless: false, prefix: true })];
  const winners = new Set<Rule>();
  for (const client of clients) {
    const { paths, obstacles } = findPaths({ goals: [{ routes, route }], client, within, budget });
    if (paths.length > 0) return undefined;
    for (const obstacle of obstacles) winners.add(obstacle.rule);
  }
  return [...winners];
}
