import type { Route } from "../../routing/automata/routes.ts";
import type { Scope } from "../check.ts";

/** The compiled rules of the files in scope. */
export function routesIn({ service, files, projects }: Scope): Route[] {
  const paths = new Set(["", service.settings.root, ...projects.map(({ base }) => base)]);
  return [...paths].flatMap((path) => {
    const folder = service.routing.folders.get(path);
    return folder?.rules.filter((rule) => files.has(rule.file)).map((rule) => ({ rule, folder })) ?? [];
  });
}

/** One route for each pattern that somebody wrote as a regex. */
export function regexesIn(scope: Scope): Route[] {
  return routesIn(scope).filter(({ rule }, n, routes) =>
    rule.entry ? rule.entry.kind === "regex" && rule.entry !== routes[n - 1]?.rule.entry : rule.role === "fallback",
  );
}
