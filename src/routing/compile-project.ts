import { idOf, isSafeName } from "../config/layout.ts";
import type { Fault } from "../config/problem.ts";
import type { Product, Project } from "../config/project.ts";
import type { Settings } from "../config/settings.ts";
import { compileEntry } from "./compile-entry.ts";
import { attempt, decoded, literalMatcher, type Matcher, RuleError, targetOf } from "./make-rule.ts";
import { nameFault } from "./naming.ts";
import { escapeLiteral, PatternError } from "./pattern/pattern.ts";
import type { Rule } from "./rule.ts";
import { termMatcher } from "./term-matcher.ts";

export interface ProjectRules {
  readonly base: readonly Rule[];
  readonly entries: readonly Rule[];
  readonly products: readonly Rule[];
  readonly terms: readonly Rule[];
  /** The path of the link to its folder. */
  readonly alias?: string;
  readonly faults: readonly Fault[];
}

// A project is read under one set of settings only, so its identity is the whole key.
const compiled = new WeakMap<Project, ProjectRules>();

/** The same project always gives the same rule objects, which lets a review skip what did not change. */
export function rulesOf(settings: Settings, project: Project): ProjectRules {
  let rules = compiled.get(project);
  if (!rules) {
    rules = compileProject(settings, project);
    compiled.set(project, rules);
  }
  return rules;
}

function compileProject(settings: Settings, project: Project): ProjectRules {
  const { file, idspace } = project;
  const faults: Fault[] = [];
  const base: Rule[] = [];
  const entries: Rule[] = [];
  const products: Rule[] = [];
  const terms: Rule[] = [];
  attempt(file, faults, () => base.push(...baseRules(settings, project)));
  for (const entry of project.entries)
    attempt(file, faults, () => entries.push(...compileEntry(settings, project, entry)));
  for (const product of project.products)
    attempt(file, faults, () => products.push(productRule(settings, project, product)));
  if (!project.shared) attempt(file, faults, () => terms.push(...termRules(settings, project)));
  const linked =
    !project.shared &&
    idspace.value !== project.id &&
    isSafeName(settings, idspace.value) &&
    idOf(settings, idspace.value) === project.id;
  return { base, entries, products, terms, alias: linked ? `${settings.root}/${idspace.value}` : undefined, faults };
}

function ruleOf(
  project: Project,
  role: Rule["role"],
  line: number,
  matcher: Matcher,
  status: number,
  target: string,
): Rule {
  const { pattern, lead } = matcher;
  return { pattern, lead, status, target, when: undefined, role, file: project.file, line, project, entry: undefined };
}

function baseRules(settings: Settings, project: Project): Rule[] {
  const { base, baseRedirect, trailingSlash } = project;
  const line = baseRedirect?.line ?? trailingSlash?.line ?? 1;
  if (baseRedirect && trailingSlash?.value) {
    throw new RuleError(
      "schema",
      trailingSlash.line,
      "`base_redirect` already says where the base path leads. Remove it, or `trailing_slash`.",
    );
  }
  if (!baseRedirect && !(trailingSlash?.value && base !== "")) return [];
  const matcher = literalMatcher({ value: base || "/", line }, "exact", project.caseSensitive);
  if (!baseRedirect) return [ruleOf(project, "base", line, matcher, 301, `${base}/`)];
  return [ruleOf(project, "base", line, matcher, 302, targetOf(settings, decoded(baseRedirect)))];
}

function productRule(settings: Settings, project: Project, { name, target }: Product): Rule {
  // OBO does not escape a product's name, so its dots match any character. The schema allows no other special one.
  const { lead } = literalMatcher({ value: `${settings.root}/${name.value}`, line: name.line }, "exact", false);
  const wildcard = lead.indexOf(".", settings.root.length);
  const pattern = `(?i)^${escapeLiteral(settings.root)}/${name.value}$`;
  return ruleOf(
    project,
    "product",
    name.line,
    { pattern, lead: wildcard < 0 ? lead : lead.slice(0, wildcard) },
    302,
    targetOf(settings, decoded(target)),
  );
}

function termRules(settings: Settings, project: Project): Rule[] {
  const { idspace, termBrowser } = project;
  refuseName(settings, project);
  const { terms } = settings;
  if (!terms || !termBrowser || !Object.hasOwn(terms.browsers, termBrowser.value)) return [];
  const { line } = termBrowser;
  const template = terms.browsers[termBrowser.value] ?? "";
  const value = template.trim().replaceAll("{IDSPACE}", idspace.value).replaceAll("{id}", idspace.value.toLowerCase());
  return [
    ruleOf(
      project,
      "term",
      line,
      termMatcher(settings, terms, { value: idspace.value, line }),
      303,
      targetOf(settings, { value, line }),
    ),
  ];
}

function refuseName(settings: Settings, { idspace }: Project): void {
  let fault: string | undefined;
  try {
    fault = nameFault(settings, idspace.value);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    // The broken pattern is reported once, on the settings.
    if (!isSafeName(settings, idspace.value))
      fault = "An IDSPACE holds only letters, digits, dots, hyphens and underscores.";
  }
  if (fault) throw new RuleError("schema", idspace.line, fault);
}
