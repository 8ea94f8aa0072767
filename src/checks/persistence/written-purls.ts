// A hand-written rule promises no paths, so the paths that it is written for stand in as its published PURLs.
import type { Expectation } from "../../analysis/expectations.ts";
import { changedRules } from "../../analysis/impact/changed-routes.ts";
import { addsSlash } from "../../analysis/loops.ts";
import { meantPath, naturalPaths } from "../../analysis/natural-paths.ts";
import { routesOf } from "../../analysis/routes.ts";
import { witnessesFor } from "../../analysis/solve.ts";
import { folderIdOf } from "../../formats/htaccess/layout.ts";
import { charge, rememberInReview } from "../../meter.ts";
import { REAL_CLIENTS } from "../../model/clients.ts";
import { ALWAYS, holds, inputsOf } from "../../model/condition.ts";
import { encodeRequest, type Request } from "../../model/request.ts";
import { firstRuleFor, type Resolution, resolve } from "../../model/resolve.ts";
import { type Folder, foldersFor, type Routing } from "../../model/routing.ts";
import { byEntry, type Rule } from "../../model/rule.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { encodePath, toBytes } from "../../text/bytes.ts";
import type { Scope } from "../check.ts";

/** A request that a file names. Without `expected`, whatever the base answers counts as promised. */
export type NamedPurl = Pick<Expectation, "kind" | "request"> & Partial<Pick<Expectation, "expected">>;

/** False only if a check could report no move of this encoded path from this rule, whichever client asks. */
export type Concern = (path: string, rule: Rule) => boolean;

/**
 * A request for each rule of the base whose answer could change, in a folder that the change touches. A new folder touches
 * the one above it.
 */
export function writtenPurls({ service, changed }: Scope, later: Scope, concerns: Concern): NamedPurl[] {
  const { routing, settings } = service;
  const ids = [...changed].flatMap((file) => folderIdOf(settings, file) ?? []);
  const folders = new Set(ids.flatMap((id) => foldersFor(routing, toBytes(`/${id}`)).slice(0, 1)));
  return [...folders].flatMap((folder) =>
    rememberInReview(later, folder.path, () => movableEntries(routing, later.service.routing, folder))
      .filter((rules) => isOfConcern(routing, folder, rules, concerns))
      .flatMap((rules) => rules.flatMap((rule) => purlOf(routing, folder, rule) ?? [])),
  );
}

/** Where no earlier rule matches a directive's first path, all its cases have that path, and one look can rule them all out. */
function isOfConcern(routing: Routing, folder: Folder, rules: readonly Rule[], concerns: Concern): boolean {
  const [first] = rules;
  if (!first || rules.length === 1) return true;
  const [path] = naturalPaths(first);
  if (path === undefined || foldersFor(routing, path)[0] !== folder || firstRuleFor(folder, path) !== first)
    return true;
  const isLikeFirst = ({ condition = ALWAYS, action }: Rule): boolean =>
    action.status === first.action.status &&
    action.dependsOn === undefined &&
    inputsOf(condition).every((input) => input?.startsWith("header:"));
  return !rules.every(isLikeFirst) || concerns(encodePath(path), first);
}

/** The rules of each directive that is written for a path that a changed rule matches, or that now lies in another folder. */
function movableEntries(base: Routing, head: Routing, folder: Folder): Rule[][] {
  const next = head.folders.get(folder.path);
  const changed = changedRules(routesOf(base), folder.rules, routesOf(head), next?.rules ?? []).flat();
  const changedPatterns = new Set(changed.map(({ pattern }) => pattern));
  const patterns = [...changedPatterns];
  const mayMove = (path: string): boolean => {
    charge(patterns.length);
    return foldersFor(head, path)[0] !== next || patterns.some((pattern) => compilePattern(pattern).exec(path));
  };
  // The cases of a directive's variables share their paths.
  return [...byEntry(folder.rules).values()].filter(
    ([first]) =>
      first?.origin.role === "entry" && (changedPatterns.has(first.pattern) || [...naturalPaths(first)].some(mayMove)),
  );
}

/** The first natural request that the rule itself redirects. */
function purlOf(routing: Routing, folder: Folder, rule: Rule): NamedPurl | undefined {
  if (rule.action.status >= 400) return undefined;
  const kind = meantPath(rule) !== undefined && rule.origin.paths.kind === "exact" ? "exact" : "prefix";
  const clients = [...witnessesFor([rule.condition], 1), ...REAL_CLIENTS];
  for (const path of naturalPaths(rule)) {
    if (foldersFor(routing, path)[0] !== folder) continue;
    for (const client of clients) {
      if (holds(rule.condition, { path, ...client }) === false) continue;
      const request = encodeRequest({ path, ...client });
      if (resolve(routing, request).rule === rule) return { kind, request };
    }
  }
  return undefined;
}

/** A rule often moves into a folder of its own. Its PURL then gets the same answer, once Apache has added a slash. */
export function answerPastSlash(routing: Routing, request: Request): Resolution {
  const answer = resolve(routing, request);
  if (!addsSlash(answer.rule)) return answer;
  return resolve(routing, { ...request, path: request.path.replace(/\?|$/, "/$&") });
}
