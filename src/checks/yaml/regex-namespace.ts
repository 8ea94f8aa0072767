import { intersect, shortestIn } from "../../analysis/automata/language.ts";
import { Budget, UNPROVEN } from "../../analysis/budget.ts";
import { naturalPaths } from "../../analysis/natural-paths.ts";
import { REQUEST_PATHS, type Routes, routesOf, spacePattern } from "../../analysis/routes.ts";
import { fileOf } from "../../formats/yaml/layout.ts";
import type { Namespace } from "../../model/namespace.ts";
import type { Problem } from "../../model/problem.ts";
import type { Rule } from "../../model/rule.ts";
import type { Settings } from "../../model/settings.ts";
import { compilePattern, escapeLiteral } from "../../pattern/pattern.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";
import { atSource, purl } from "../messages.ts";
import { regexesIn } from "../scope.ts";

export const REGEX_NAMESPACE: StateCheck = {
  id: "regex-namespace",
  severity: "error",
  format: "yaml",
  locked: true,
  title: "A regex reaches outside its namespace",
  explanation:
    "Unlike `exact` and `prefix`, a `regex` is matched against the whole path, so it must start with `^`, the project's base and a slash: `^/obo/abc/`. A project's entries are tried only for paths under its base. A regex for anything else, such as the project's terms, never matches there, and belongs in the admins' shared file.",
  *run(scope): Iterable<Problem> {
    const routes = routesOf(scope.service.routing);
    const budget = new Budget();
    for (const { rule } of regexesIn(scope)) {
      const project = rule.origin.namespace;
      if (!project || rule.literalPrefix.startsWith(`${project.base.toLowerCase()}/`)) continue;
      const fault = budget.attempt(
        () => faultOf(rule, project, routes, scope.service.settings, budget),
        rule.origin.file,
      );
      if (fault === undefined) continue;
      const text =
        fault === UNPROVEN ? `is too intricate to be shown to stay in its namespace. ${advice(project)}` : fault;
      yield atSource(rule, `The regex ${quoteValue(rule.pattern)} ${text}`);
    }
  },
};

function faultOf(
  rule: Rule,
  project: Namespace,
  routes: Routes,
  settings: Settings,
  budget: Budget,
): string | undefined {
  const space = spacePattern(project);
  const [matched, own] = [routes.language(rule.pattern), routes.language(space)];
  const shortest = shortestIn(intersect([REQUEST_PATHS, matched], [own]), budget);
  if (shortest === undefined) return undefined;
  const outside =
    [...naturalPaths(rule)].find((path) => path.startsWith("/") && !compilePattern(space).exec(path)) ?? shortest;
  const base = quoteValue(`${project.base}/`);
  if (shortestIn(intersect([REQUEST_PATHS, matched, own]), budget) !== undefined) {
    return `also matches ${purl(outside)}, which is not under ${base}. ${advice(project)}`;
  }
  const isShared =
    !project.shared && outside.startsWith(`${settings.root}/`) && !outside.includes("/", settings.root.length + 1);
  const shared = `If you mean PURLs such as ${purl(outside)}, ask an admin to add it to ${quoteValue(fileOf(settings, settings.sharedFile))}.`;
  return `would never match, since this file is asked only about paths under ${base}. ${isShared ? shared : advice(project)}`;
}

function advice({ base }: Namespace): string {
  return `A regex is matched against the whole path, so start it with ${quoteValue(`^${escapeLiteral(base)}/`)}.`;
}
