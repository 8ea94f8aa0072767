import { spacePattern } from "../../analysis/routes.ts";
import { intern } from "../../cache.ts";
import { projectRules } from "../../formats/yaml/compile-project.ts";
import { attempt } from "../../formats/yaml/make-rule.ts";
import type { Project } from "../../formats/yaml/project.ts";
import { termMatcher } from "../../formats/yaml/terms.ts";
import { writtenPath } from "../../model/rule.ts";
import type { Settings } from "../../model/settings.ts";
import { escapeLiteral } from "../../pattern/pattern.ts";
import { foldCase } from "../../text/bytes.ts";

/**
 * PURLs that are a project's own. Its entries are tried only in its folder, so every compiled rule of a project lies
 * within its claims, and projects whose claims are disjoint cannot affect each other.
 */
export interface Claim {
  /**
   * `names` are the product names that it may use, and `product` is the rule of one that it does use. `terms` are those
   * of the settings' pattern, and `pattern` those of its own `term_pattern`.
   */
  readonly kind: "space" | "terms" | "pattern" | "names" | "product";
  readonly project: Project;
  readonly pattern: string;
  readonly literalPrefix: string;
  readonly line: number;
}

const known = new WeakMap<Project, readonly Claim[]>();

/** Leaves out the products that `foreign-product` refuses. The shared file claims nothing. */
export function claimsOf(settings: Settings, project: Project): readonly Claim[] {
  return intern(known, project, () => (project.shared ? [] : [...ownClaims(settings, project)]));
}

/**
 * The literal prefix of each of a project's claims starts with one of these, which are far cheaper to compute than the
 * claims.
 */
export function prefixesOf(settings: Settings, project: Project): string[] {
  const terms = termsOf(settings, project);
  return terms ? [foldCase(project.base), terms.literalPrefix] : [foldCase(project.base)];
}

/** Whether a path is the project's base, followed by a separator and more. */
export function isOwnName({ base }: Project, path: string): boolean {
  return foldCase(path).startsWith(foldCase(base)) && /^[-_.][^/]+$/.test(path.slice(base.length));
}

function* ownClaims(settings: Settings, project: Project): Iterable<Claim> {
  const { line } = project.idspace;
  const literalPrefix = foldCase(project.base);
  if (settings.products) {
    yield { kind: "names", project, pattern: `(?i)^${escapeLiteral(project.base)}[-_.][^/]+$`, literalPrefix, line };
  }
  yield { kind: "space", project, pattern: spacePattern(project), literalPrefix, line };
  const terms = termsOf(settings, project);
  if (terms) yield { kind: "terms", project, ...terms, line };
  for (const { pattern, literalPrefix, origin } of project.termPattern ? projectRules(settings, project).terms : []) {
    yield { kind: "pattern", project, pattern, literalPrefix, line: origin.line };
  }
  for (const rule of projectRules(settings, project).products) {
    if (!isOwnName(project, writtenPath(rule) ?? "")) continue;
    yield {
      kind: "product",
      project,
      pattern: rule.pattern,
      literalPrefix: rule.literalPrefix,
      line: rule.origin.line,
    };
  }
}

/** A project's terms are its own even where an admin writes their rule. */
function termsOf(settings: Settings, project: Project): Pick<Claim, "pattern" | "literalPrefix"> | undefined {
  const { terms } = settings;
  // A pattern that cannot be used is reported when the project is compiled.
  return terms && attempt(project.file, [], () => termMatcher(settings, terms, project.idspace));
}
