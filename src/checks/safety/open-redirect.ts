import { intersect } from "../../analysis/automata/language.ts";
import { templateOf } from "../../analysis/automata/transducer.ts";
import { Budget, UNPROVEN } from "../../analysis/budget.ts";
import { authorityOf, hasFixedHost, pathsToTwoHosts } from "../../analysis/hosts.ts";
import { REQUEST_PATHS, routesOf } from "../../analysis/routes.ts";
import type { Problem } from "../../model/problem.ts";
import type { Rule } from "../../model/rule.ts";
import { quoteValue } from "../../text/quote.ts";
import type { Scope, StateCheck } from "../check.ts";
import { hostsFromHeaders } from "../htaccess/chosen-host.ts";
import { handWrittenFilesIn } from "../htaccess/file-check.ts";
import { atTarget, purl, unique } from "../messages.ts";
import { exampleAt } from "../rule-check.ts";
import { routesIn } from "../scope.ts";

export const OPEN_REDIRECT: StateCheck = {
  id: "open-redirect",
  severity: "error",
  locked: true,
  title: "A request can choose the host that it is sent to",
  explanation:
    "The rest of the path is added to a prefix's target as it stands. If the target is `https://example.org`, a request that ends in `.example.net` or `@example.net` leaves for another site, and anyone can lend this service's name to a link of their own. The same holds for a group in a host name or port, and in an `.htaccess` for a header or the query there. End the host with `/` before anything from the request.",
  run: (scope) => unique(openRedirects(scope)),
};

function* openRedirects(scope: Scope): Iterable<Problem> {
  const routes = routesOf(scope.service.routing);
  const budget = new Budget();
  for (const file of handWrittenFilesIn(scope)) yield* hostsFromHeaders(file);
  for (const route of routesIn(scope)) {
    const { rule } = route;
    if (rule.action.target === undefined || hasFixedHost(rule.action.target)) continue;
    if (route.folder.directives && staysOnService(rule.action.target)) continue;
    const template = templateOf(rule.action.target);
    const paths = budget.attempt(
      () => pathsToTwoHosts(rule.pattern, template, intersect([REQUEST_PATHS, routes.pathsOf(route)]), budget),
      rule.origin.file,
    );
    if (paths === undefined) continue;
    const outcome =
      paths === UNPROVEN ? "A request may be able to choose the host of this target." : describe(rule, paths);
    const advice =
      rule.origin.paths.kind === "prefix" && !route.folder.directives
        ? "End the replacement with `/`."
        : "Write the host in full, with a `/` before the first group.";
    yield atTarget(rule, `${outcome} ${advice}`, `${rule.pattern} ${rule.action.target}`);
  }
}

/** mod_rewrite puts the service's own host before a target that cannot start with a scheme. */
function staysOnService(target: string): boolean {
  // Apache merges the slashes of a path, so one group alone never holds a whole URL.
  if (/^\$[1-9][^$/]*$/.test(target)) return true;
  return /^[^$:]*[^a-z$:]/i.test(target) && !/^[a-z]+:\/\//i.test(target);
}

function describe(rule: Rule, [first = "", second = ""]: readonly string[]): string {
  const locationFor = (path: string): string | undefined => exampleAt(rule, path)?.location;
  const probes = [`${first}.example.net`, `${first}@example.net`];
  const path = probes.find((each) => authorityOf(locationFor(each) ?? "").endsWith("example.net")) ?? second;
  return `A request can choose the host that it is sent to: ${purl(path)} would go to ${quoteValue(locationFor(path) ?? "")}.`;
}
