import { intersect, mayStartWith, shortestIn } from "../../analysis/automata/language.ts";
import { Budget, UNPROVEN } from "../../analysis/budget.ts";
import { naturalPaths } from "../../analysis/natural-paths.ts";
import { REQUEST_PATHS, type Routes, routesOf } from "../../analysis/routes.ts";
import type { Service } from "../../formats/format.ts";
import { projectRules } from "../../formats/yaml/compile-project.ts";
import { type Project, projectsOf } from "../../formats/yaml/project.ts";
import { isBelow } from "../../model/namespace.ts";
import { overlap, PrefixIndex } from "../../model/prefix-index.ts";
import type { Problem } from "../../model/problem.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { foldCase } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import type { Scope, StateCheck } from "../check.ts";
import { purl } from "../messages.ts";
import { type Claim, claimsOf, prefixesOf } from "./claims.ts";

const FEW_PROJECTS = 20;

const WHAT: Readonly<Record<Claim["kind"], string>> = {
  space: "in the namespace",
  terms: "a term",
  pattern: "a term",
  names: "a product name",
  product: "matched by a product",
};

export const PURL_CONFLICT: StateCheck = {
  id: "purl-conflict",
  severity: "error",
  format: "yaml",
  locked: true,
  title: "Two projects claim one PURL",
  explanation:
    "A project owns its base and all below it, its terms, and the product names that start with its id. Where one id starts with another, as `abc_core` does with `abc`, the longer owns its names. No PURL may be claimed twice: not by an IDSPACE that looks like another's term, not by a product, in whose name a dot matches any character, and not by a `term_pattern` that matches the terms, products or namespace of a longer id. Choose another name, or narrow the pattern.",
  *run(scope: Scope): Iterable<Problem> {
    const { service, files } = scope;
    const claims = neighbours(scope).flatMap((project) => claimsOf(service.settings, project));
    const index = new PrefixIndex(claims, ({ literalPrefix }) => literalPrefix);
    const routes = routesOf(service.routing);
    const budget = new Budget();
    for (const project of projectsOf(scope)) {
      const reported = new Set<string>();
      for (const own of claimsOf(service.settings, project)) {
        for (const other of index.overlapping(own.literalPrefix)) {
          const subject = `${isWritten(own) ? own.pattern : "idspace"} ${other.project.file}`;
          if (!mayClash(own, other) || reported.has(subject)) continue;
          // If both files are in scope, only the one that intrudes is reported. Otherwise the changed file is.
          if (files.has(other.project.file) && !intrudes(own, other)) continue;
          const path = budget.attempt(() => sharedPath(routes, own, other, budget), project.file);
          if (path === undefined) continue;
          reported.add(subject);
          const example = path === UNPROVEN ? undefined : (naturalExample(service, own, other) ?? path);
          yield { file: project.file, line: own.line, message: describe(own, other, example), subject };
        }
      }
    }
  },
};

/** The projects whose claims could meet those of a project in scope. */
function neighbours(scope: Scope): readonly Project[] {
  const { settings } = scope.service;
  const [projects, all] = [projectsOf(scope), projectsOf(scope.service)];
  if (projects.length > FEW_PROJECTS) return all;
  const own = projects.flatMap((project) => prefixesOf(settings, project));
  return all.filter((project) =>
    prefixesOf(settings, project).some((prefix) => own.some((each) => overlap(prefix, each))),
  );
}

function mayClash(a: Claim, b: Claim): boolean {
  // Equal ids are one project, or what `duplicate-idspace` reports.
  return foldCase(a.project.id) !== foldCase(b.project.id) && !givesWay(a, b) && !givesWay(b, a);
}

/** A namespace gives way to its sub-paths, and the names that start with an id to those of a longer id. */
function givesWay({ kind, project }: Claim, other: Claim): boolean {
  if (kind === "space") return isBelow(other.project, project);
  return kind === "names" && foldCase(other.project.id).startsWith(foldCase(project.id));
}

/** Whether a line of the file makes the claim, which otherwise follows from the IDSPACE. */
function isWritten({ kind }: Claim): boolean {
  return kind === "product" || kind === "pattern";
}

/** A product or pattern intrudes on whatever else it meets. Among equals, the longer id is the one made to look like the other. */
function intrudes(own: Claim, other: Claim): boolean {
  const [mine, theirs] = [own.project.id, other.project.id];
  if (isWritten(own) && isWritten(other)) return mine.length <= theirs.length;
  if (isWritten(own) || isWritten(other)) return isWritten(own);
  return mine.length >= theirs.length;
}

function sharedPath(routes: Routes, a: Claim, b: Claim, budget: Budget): string | undefined {
  const [short, long] = a.literalPrefix.length <= b.literalPrefix.length ? [a, b] : [b, a];
  if (!mayStartWith(routes.language(short.pattern), long.literalPrefix, budget)) return undefined;
  return shortestIn(intersect([REQUEST_PATHS, routes.language(a.pattern), routes.language(b.pattern)]), budget);
}

function naturalExample({ settings }: Service, ...claims: readonly Claim[]): string | undefined {
  const rules = claims.flatMap(({ project }) => {
    const { products, terms } = projectRules(settings, project);
    return [...products, ...terms];
  });
  const paths = [...naturalPaths(...rules)];
  return paths.find((path) => claims.every(({ pattern }) => compilePattern(pattern).exec(path)));
}

function describe(own: Claim, other: Claim, path: string | undefined): string {
  const [culprit, advice] =
    own.kind === "product"
      ? ["This product", "Rename or remove it."]
      : own.kind === "pattern"
        ? ["This `term_pattern`", "Narrow it to the ids that the project really has."]
        : [
            `The IDSPACE ${quoteValue(own.project.idspace.value)}`,
            `Choose another IDSPACE${other.kind === "pattern" ? ", or have that file's `term_pattern` narrowed" : ""}.`,
          ];
  const theirs = `${WHAT[other.kind]} of ${quoteValue(other.project.file)}`;
  if (path === undefined) return `${culprit} may claim a PURL that is ${theirs}. ${advice}`;
  return `${culprit} would claim ${purl(path)}, which is ${theirs}. ${advice}`;
}
