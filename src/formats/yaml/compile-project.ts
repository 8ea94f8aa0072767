import { intern } from "../../cache.ts";
import type { Fault } from "../../model/problem.ts";
import type { Action, Origin, Rule, WrittenPaths } from "../../model/rule.ts";
import type { Settings, Terms } from "../../model/settings.ts";
import { escapeLiteral, PatternError } from "../../pattern/pattern.ts";
import { compileEntry } from "./compile-entry.ts";
import { isIdspaceOf, isSafeName, nameFault } from "./layout.ts";
import {
  attempt,
  decoded,
  fillNames,
  literalMatcher,
  type PathMatcher,
  RuleError,
  targetOf,
  type Value,
} from "./make-rule.ts";
import type { Entry, Product, Project } from "./project.ts";
import { CUSTOM_BROWSER, ownTermMatcher, ownTermTarget, termMatcher } from "./terms.ts";

export interface ProjectRules {
  readonly base: readonly Rule[];
  readonly entries: readonly Rule[];
  readonly products: readonly Rule[];
  readonly terms: readonly Rule[];
  /** The path of the link to its folder. */
  readonly alias?: string;
  readonly faults: readonly Fault[];
}

// A project object is only ever read under one set of settings, so the object alone is enough as a cache key.
const compiled = new WeakMap<Project, ProjectRules>();

/** The same project always gives the same rule objects, which lets a review skip what did not change. */
export function projectRules(settings: Settings, project: Project): ProjectRules {
  return intern(compiled, project, () => compileProject(settings, project));
}

function compileProject(settings: Settings, project: Project): ProjectRules {
  const { file, idspace } = project;
  const faults: Fault[] = [];
  const rulesFrom = (make: () => Rule[]): Rule[] => attempt(file, faults, make) ?? [];
  const paged = prefixesWithPages(project);
  const base = rulesFrom(() => baseRules(settings, project));
  const entries = project.entries.flatMap((entry) =>
    rulesFrom(() => compileEntry(settings, project, entry, paged.has(entry))),
  );
  const products = project.products.flatMap((product) => rulesFrom(() => [productRule(settings, project, product)]));
  const terms = project.shared ? [] : rulesFrom(() => termRules(settings, project));
  const linked = !project.shared && idspace.value !== project.id && isIdspaceOf(settings, idspace.value, project.id);
  return { base, entries, products, terms, alias: linked ? `${settings.root}/${idspace.value}` : undefined, faults };
}

/** A rule that one line of a project file makes. */
function ruleOf(
  project: Project,
  matcher: PathMatcher,
  action: Action,
  origin: Pick<Origin, "role" | "paths" | "target">,
): Rule {
  const { role, paths, target } = origin;
  return {
    pattern: matcher.pattern,
    literalPrefix: matcher.literalPrefix,
    condition: undefined,
    action,
    origin: { file: project.file, line: paths.line, role, namespace: project, paths, target },
  };
}

function onePath(path: string, line: number): WrittenPaths {
  return { kind: "exact", text: path, line, promised: [{ path }], tests: [] };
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
  const action = baseRedirect
    ? { status: 302, target: targetOf(settings, decoded(baseRedirect)) }
    : { status: 301, target: `${base}/` };
  return [ruleOf(project, matcher, action, { role: "base", paths: onePath(base || "/", line), target: baseRedirect })];
}

function productRule(settings: Settings, project: Project, { name, target }: Product): Rule {
  const path = `${settings.root}/${name.value}`;
  // OBO does not escape a product's name, so its dots match any character. The schema allows no other special one.
  const { literalPrefix: whole } = literalMatcher({ value: path, line: name.line }, "exact", false);
  const wildcard = whole.indexOf(".", settings.root.length);
  const pattern = `(?i)^${escapeLiteral(settings.root)}/${name.value}$`;
  return ruleOf(
    project,
    { pattern, literalPrefix: wildcard < 0 ? whole : whole.slice(0, wildcard) },
    { status: 302, target: targetOf(settings, decoded(target)) },
    { role: "product", paths: onePath(path, name.line), target },
  );
}

function termRules(settings: Settings, project: Project): Rule[] {
  const { idspace, termBrowser, termPattern } = project;
  refuseName(settings, project);
  const { terms } = settings;
  if (!terms || !termBrowser) return [];
  const written = termBrowser.value === CUSTOM_BROWSER ? project.termUrl : undefined;
  const target = written ? ownTermTarget(written) : browserTarget(terms, idspace.value, termBrowser);
  if (!target) return [];
  const { line } = termPattern ?? termBrowser;
  const matcher = termPattern
    ? ownTermMatcher(settings, terms, idspace.value, termPattern)
    : termMatcher(settings, terms, { value: idspace.value, line });
  const promised = project.exampleTerms.map((term) => ({ path: `${settings.root}/${term.value}`, line: term.line }));
  const paths: WrittenPaths = { kind: "regex", text: matcher.pattern, line, promised, tests: [] };
  const action = { status: 303, target: targetOf(settings, target) };
  return [ruleOf(project, matcher, action, { role: "term", paths, target: written })];
}

/** Undefined where the settings name no such browser. */
function browserTarget({ browsers }: Terms, idspace: string, { value: name, line }: Value): Value | undefined {
  const template = Object.hasOwn(browsers, name) ? browsers[name] : undefined;
  return template === undefined ? undefined : { value: fillNames(template, idspace), line };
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

/** An exact entry ahead of a prefix, for the same path, is how a folder gets a page of its own. */
function prefixesWithPages({ entries }: Project): Set<Entry> {
  const prefixes = new Set<Entry>();
  const pages = new Set<string>();
  for (const entry of entries) {
    const path = entry.source.value.toLowerCase();
    if (entry.kind === "exact") pages.add(path);
    else if (entry.kind === "prefix" && pages.has(path)) prefixes.add(entry);
  }
  return prefixes;
}
