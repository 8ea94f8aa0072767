import { encodePath } from "../bytes.ts";
import { candidatesIn, foldersFor } from "../candidates.ts";
import type { Client, Resolution } from "../request.ts";
import { resolve } from "../resolve.ts";
import { type Budget, Unprovable } from "./budget.ts";
import { intersect, type Language, shortestIn } from "./language.ts";
import { REQUEST_PATHS, type Route, type Routes } from "./routes.ts";

const BYTES_A_STEP = 8;

/** That a routing answers by this route, or with no route by none. */
export interface Goal {
  readonly routes: Routes;
  readonly route: Route | undefined;
}

export interface Search {
  readonly goals: readonly Goal[];
  readonly client: Client;
  readonly budget: Budget;
  /** Narrows the paths that count. */
  readonly within?: readonly Language[];
  /** Chooses paths to try from a set, and none if it holds none worth trying. By default, a shortest. */
  readonly choose?: (paths: Language) => readonly string[];
}

export interface Found {
  /** Decoded paths that meet every goal. Empty proves that there is none to choose. */
  readonly paths: readonly string[];
  /** The earlier routes that took paths from the goals on the way. */
  readonly obstacles: readonly Route[];
}

/**
 * Finds paths that the goals' routes really answer. It chooses from all that they match, asks the model, and rules out
 * the route that answered instead. So it builds automata only for the few rules that are in the way, and whatever it
 * returns has been confirmed by `resolve`.
 */
export function findPaths({ goals, client, budget, within = [], choose }: Search): Found {
  const required = [
    REQUEST_PATHS,
    ...within,
    ...goals.flatMap(({ routes, route }) => (route ? routes.pathsOf(route) : [])),
  ];
  const excluded: Language[] = [];
  const obstacles: Route[] = [];
  for (;;) {
    const left = intersect(required, excluded);
    const paths = choose ? choose(left) : [shortestIn(left, budget) ?? []].flat();
    const [obstacle] = paths.flatMap((path) => goals.flatMap((goal) => obstacleTo(goal, path, client, budget) ?? []));
    if (!obstacle) return { paths, obstacles };
    budget.spend(excluded.length + 1);
    excluded.push(obstacle.routes.pathsOf(obstacle.route));
    obstacles.push(obstacle.route);
  }
}

/** The answer to a decoded path. It is paid for by the rules that it may have to try, and by the path's length. */
export function answerAt({ routing }: Routes, path: string, client: Client, budget: Budget): Resolution {
  const rules = foldersFor(routing, path).reduce((count, folder) => count + candidatesIn(folder, path).length, 1);
  budget.spend(rules * Math.ceil(path.length / BYTES_A_STEP));
  return resolve(routing, { path: encodePath(path), ...client });
}

function obstacleTo(
  { routes, route }: Goal,
  path: string,
  client: Client,
  budget: Budget,
): { routes: Routes; route: Route } | undefined {
  const { rule } = answerAt(routes, path, client, budget);
  if (rule === route?.rule) return undefined;
  const winner = rule && routes.routeAt(path, rule);
  // Apache refused the path before trying any rule, for a reason that the automata do not know.
  if (!winner) throw new Unprovable();
  return { routes, route: winner };
}
