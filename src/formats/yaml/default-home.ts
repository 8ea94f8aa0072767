// The setting `default_home`. Its rules stand just before the fallbacks, so they take PURLs from nothing else.

import { intern } from "../../cache.ts";
import { ownPath, type Routing } from "../../model/routing.ts";
import type { Rule, WrittenPaths } from "../../model/rule.ts";
import { SETTINGS_FILE, type Settings } from "../../model/settings.ts";
import { DEFAULT_STATUS } from "../../model/status.ts";
import { escapeLiteral } from "../../pattern/pattern.ts";
import { foldCase } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import { isIdspaceOf } from "./layout.ts";
import { decoded, fillNames, LONGEST_NAME, RuleError, targetOf, type Value } from "./make-rule.ts";
import type { Project } from "./project.ts";
import { termShape } from "./terms.ts";

// The same project always gives the same rule object, which lets a review skip what did not change.
const compiled = new WeakMap<Project, readonly Rule[]>();

/** One rule for each project, or none without the setting. Throws a `RuleError` if its URL cannot be used. */
export function homeRules(settings: Settings, routing: Routing, projects: readonly Project[]): Rule[] {
  if (!settings.defaultHome) return [];
  const template = soundTemplate(settings, routing, settings.defaultHome);
  return projects.flatMap((project) =>
    project.shared ? [] : intern(compiled, project, () => homeRule(settings, routing, project, template)),
  );
}

/** The rule that `homeRules` made for a project, if it made one. */
export function homeRuleOf(project: Project): Rule | undefined {
  return compiled.get(project)?.[0];
}

function soundTemplate(settings: Settings, routing: Routing, written: Value): Value {
  const { line } = written;
  const template = decoded(written);
  const sample = fillNames(template.value, LONGEST_NAME);
  const stray = /\$\d|\$?\{[^}]*\}/.exec(sample)?.[0];
  if (stray !== undefined) {
    const message = `${quoteValue(stray)} means nothing in \`default_home\`. Write \`{id}\` or \`{IDSPACE}\` for the project's name.`;
    throw new RuleError("settings", line, message);
  }
  if (ownPath(routing, sample) !== undefined) {
    const message = "`default_home` leads back to this service, where it could loop. Give the URL of the page itself.";
    throw new RuleError("settings", line, message);
  }
  // The template comes first, so that a message quotes what was written.
  for (const value of [template.value, sample]) targetOf(settings, { value, line });
  return template;
}

function homeRule(settings: Settings, routing: Routing, project: Project, { value, line }: Value): Rule[] {
  const { id, base, idspace } = project;
  // A wrong IDSPACE has its own error, and must not reach a pattern or a target.
  const name = isIdspaceOf(settings, idspace.value, id) ? idspace.value : id;
  const target = fillNames(value, name);
  // With `{id}` in the host name, one project's page may be the service itself.
  if (ownPath(routing, target) !== undefined) return [];
  const separator = settings.terms && !project.declaresNoTerms ? termShape(settings.terms)?.separator : undefined;
  const termStart = separator === undefined || separator === "/" ? [] : [name + separator];
  // The folder answers to its id and to the IDSPACE, and terms only to the IDSPACE.
  const folderNames = [...new Set([id, name])].map((each) => `${escapeLiteral(each)}/?`);
  const pattern = `^${escapeLiteral(settings.root)}/(?:${[...folderNames, ...termStart.map(escapeLiteral)].join("|")})$`;
  const promised = [base, `${base}/`, ...termStart.map((start) => `${settings.root}/${start}`)];
  const paths: WrittenPaths = {
    kind: "regex",
    text: pattern,
    line,
    promised: promised.map((path) => ({ path })),
    tests: [],
  };
  return [
    {
      pattern,
      literalPrefix: foldCase(base),
      action: { status: DEFAULT_STATUS, target },
      origin: { file: SETTINGS_FILE, line, role: "home", paths },
    },
  ];
}
