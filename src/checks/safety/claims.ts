import type { Project } from "../../config/project.ts";
import type { Settings } from "../../config/settings.ts";
import { writtenPath } from "../../routing/automata/natural-paths.ts";
import { intern } from "../../routing/automata/state.ts";
import { foldCase } from "../../routing/bytes.ts";
import { rulesOf } from "../../routing/compile-project.ts";
import { RuleError } from "../../routing/make-rule.ts";
import { escapeLiteral } from "../../routing/pattern/pattern.ts";
import { termMatcher } from "../../routing/term-matcher.ts";

/**
 * PURLs that are a project's own. Its entries are tried only in its folder, so every compiled rule of a project lies
 * within its claims, and projects whose claims are disjoint cannot affect each other.
 */
export interface Claim {
  /** `names` are the product names that it may use, and `product` is the rule of one that it does use. */
  readonly kind: "space" | "terms" | "names" | "product";
  readonly project: Project;
  readonly pattern: string;
  readonly lead: string;
  readonly line: number;
}

const known = new WeakMap<Project, readonly Claim[]>();

/** Leaves out the products that `foreign-product` refuses. The shared file claims nothing. */
export function claimsOf(settings: Settings, project: Project): readonly Claim[] {
  return intern(known, project, () => (project.shared ? [] : [...ownClaims(settings, project)]));
}

/** Every claim of a project has a lead that starts with one of these, which are far cheaper to find than the claims. */
export function leadsOf(settings: Settings, project: Project): string[] {
  return [foldCase(project.base), ...[termsOf(settings, project)?.lead].filter((lead) => lead !== undefined)];
}

/** The base and all below it, in any case. */
export function spacePattern({ base }: Project): string {
  return `(?i)^${escapeLiteral(base)}(?:/|$)`;
}

/** Whether a path is the project's base, followed by a separator and more. */
export function isOwnName({ base }: Project, path: string): boolean {
  return foldCase(path).startsWith(foldCase(base)) && /^[-_.][^/]+$/.test(path.slice(base.length));
}

export function isBelow(project: Project, parent: Project): boolean {
  return project.base.startsWith(`${parent.base}/`);
}

function* ownClaims(settings: Settings, project: Project): Iterable<Claim> {
  const { line } = project.idspace;
  const lead = foldCase(project.base);
  if (settings.products) {
    yield { kind: "names", project, pattern: `(?i)^${escapeLiteral(project.base)}[-_.][^/]+$`, lead, line };
  }
  yield { kind: "space", project, pattern: spacePattern(project), lead, line };
  const terms = termsOf(settings, project);
  if (terms) yield { kind: "terms", project, ...terms, line };
  for (const rule of rulesOf(settings, project).products) {
    const { pattern, lead, line } = rule;
    if (isOwnName(project, writtenPath(rule) ?? "")) yield { kind: "product", project, pattern, lead, line };
  }
}

/** They are its own also where an admin writes their rule. */
function termsOf(settings: Settings, project: Project): Pick<Claim, "pattern" | "lead"> | undefined {
  if (!settings.terms) return undefined;
  try {
    return termMatcher(settings, settings.terms, project.idspace);
  } catch (error) {
    if (error instanceof RuleError) return undefined;
    throw error;
  }
}
