import type { Fault } from "../../model/problem.ts";
import type { Folder, Routing } from "../../model/routing.ts";
import type { Origin, Rule, WrittenPaths } from "../../model/rule.ts";
import { originOf, SETTINGS_FILE, type Settings } from "../../model/settings.ts";
import { isRedirect } from "../../model/status.ts";
import type { Tree } from "../../model/tree.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { parentPath } from "../../text/path.ts";
import { projectRules } from "./compile-project.ts";
import { homeRules } from "./default-home.ts";
import { FALLBACK_FILE } from "./layout.ts";
import { attempt, decoded, RuleError, regexMatcher, targetOf, type Value } from "./make-rule.ts";
import type { Project } from "./project.ts";
import { type FallbackRule, readFallbackFile } from "./read-fallbacks.ts";
import { readText } from "./read-file.ts";

interface FolderBuilder extends Folder {
  alias?: string;
  rules: readonly Rule[];
  cors: boolean;
}

/** Lays every rule in the folder where Apache will look for it, in the order in which it is tried. */
export function compile(
  tree: Tree,
  settings: Settings,
  projects: readonly Project[],
): { routing: Routing; faults: readonly Fault[] } {
  const folders = new Map<string, FolderBuilder>();
  const aliases = new Map<string, string>();
  const routing: Routing = { folders, aliases, origin: originOf(settings) };
  const faults: Fault[] = [];

  function folderAt(path: string): FolderBuilder {
    if (path !== "" && !folders.has(path)) folderAt(parentPath(path));
    const folder = folders.get(path) ?? { path, alias: undefined, rules: [], cors: false };
    folders.set(path, folder);
    return folder;
  }

  const root = folderAt(settings.root);
  const bases: Rule[] = [];
  const products: Rule[] = [];
  const terms: Rule[] = [];
  for (const project of projects) {
    const own = projectRules(settings, project);
    const folder = folderAt(project.base);
    // Where names ignore case, so must the base path, and only the shared folder sees every spelling.
    const sharesBase = settings.naming.lowercase && !project.id.includes("/");
    folder.rules = sharesBase || own.base.length === 0 ? own.entries : [...own.base, ...own.entries];
    folder.cors = project.cors?.value ?? false;
    folder.alias = own.alias;
    if (own.alias) aliases.set(own.alias, folder.path);
    if (sharesBase) bases.push(...own.base);
    products.push(...own.products);
    terms.push(...own.terms);
  }
  root.rules = root.rules.concat(bases, products, terms);

  const top = folderAt("");
  const homes = attempt(SETTINGS_FILE, faults, () => homeRules(settings, routing, projects)) ?? [];
  top.rules = top.rules.concat(homes, fallbackRules(tree, settings, faults));
  top.cors ||= settings.serve.cors;
  attempt(SETTINGS_FILE, faults, () => checkNaming(tree, settings));
  return { routing, faults };
}

function fallbackRules(tree: Tree, settings: Settings, faults: Fault[]): Rule[] {
  const reading = readFallbackFile(tree);
  faults.push(...reading.faults);
  const compileAll = (file: string, fallbacks: readonly FallbackRule[]): Rule[] =>
    fallbacks.flatMap((fallback) => attempt(file, faults, () => fallbackRule(settings, file, fallback)) ?? []);
  const rules = [...compileAll(SETTINGS_FILE, settings.fallbacks), ...compileAll(FALLBACK_FILE, reading.rules)];
  return settings.serve.notFound ? rules.filter((rule) => !isCatchAll(settings, rule)) : rules;
}

function fallbackRule(settings: Settings, file: string, fallback: FallbackRule): Rule {
  const { regex, replacement, status, line, directive } = fallback;
  if (isRedirect(status) !== (replacement !== undefined)) {
    const message = "A fallback has a `replacement` if its status is a redirect, and none otherwise.";
    throw new RuleError("settings", line, message);
  }
  // Apache reads the hand-written file as it stands; the settings are YAML, and decoded as project files are.
  const read = (value: string): Value => (file === FALLBACK_FILE ? { value, line } : decoded({ value, line }));
  const target = replacement === undefined ? undefined : targetOf(settings, read(replacement));
  const paths: WrittenPaths = { kind: "regex", text: regex, line, tests: [] };
  const origin: Origin = { file, line, role: "fallback", paths, directive };
  return { ...regexMatcher(read(regex)), action: { status, target }, origin };
}

/** Whether a fallback takes any name under the root, and not just a path of its own such as `/meta/`. */
function isCatchAll(settings: Settings, rule: Rule): boolean {
  const pattern = compilePattern(rule.pattern);
  return ["no-such-purl", "0/Z.x"].every((name) => pattern.exec(`${settings.root}/${name}`));
}

function checkNaming(tree: Tree, settings: Settings): void {
  const entry = tree.get(SETTINGS_FILE);
  if (!entry) return;
  const lines = readText(SETTINGS_FILE, entry).text?.split("\n") ?? [];
  regexMatcher({ value: settings.naming.pattern, line: lines.findIndex((line) => line.startsWith("naming")) + 1 || 1 });
}
