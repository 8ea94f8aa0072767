// Helpers for checks that look at what a compiled rule does, and so serve every file format.

import { templateOf } from "../analysis/automata/transducer.ts";
import { naturalPaths } from "../analysis/natural-paths.ts";
import type { Route } from "../analysis/routes.ts";
import { memoise } from "../cache.ts";
import type { Service } from "../formats/format.ts";
import { answerOf } from "../model/action.ts";
import { locationOf, substitute } from "../model/location.ts";
import type { Problem } from "../model/problem.ts";
import { type Rule, writtenPath } from "../model/rule.ts";
import type { Settings } from "../model/settings.ts";
import { ANY_BYTE, onlyFoldedByte } from "../pattern/byte-set.ts";
import { literalOf } from "../pattern/literal.ts";
import { parse } from "../pattern/parse.ts";
import { compilePattern } from "../pattern/pattern.ts";
import { samplePaths } from "../pattern/sample.ts";
import { spineOf } from "../pattern/syntax.ts";
import { quoteValue } from "../text/quote.ts";
import type { CheckInfo, Scope, StateCheck } from "./check.ts";
import { describeHandWritten } from "./htaccess/examples.ts";
import { atTarget, purl, unique } from "./messages.ts";
import { sampleRest } from "./redirects.ts";
import { routesIn } from "./scope.ts";

/** Stands for a part of a path or a target that depends on the request. */
export const VARIABLE = "*";

const MAX_SAMPLES = 4;
const MAX_PLACES = 5;

export interface RedirectRoute extends Route {
  readonly rule: Rule & { readonly action: { readonly target: string } };
}

/** A decoded path, and where one rule sends it. */
export interface Example {
  readonly path: string;
  readonly location: string;
}

/** A check that looks at each redirect in scope by itself. What `inspect` finds is shown on the target's line. */
export function ruleCheck(
  info: CheckInfo,
  inspect: (route: RedirectRoute, service: Service) => string | undefined,
): StateCheck {
  function* problemsIn(scope: Scope): Iterable<Problem> {
    let reported: Rule | undefined;
    for (const route of redirectsIn(scope)) {
      const { rule, folder } = route;
      // A directive compiles to one rule for each case of its variables, and is reported once.
      if (folder.directives && rule.origin.paths === reported?.origin.paths) continue;
      const message = inspect(route, scope.service);
      if (message === undefined) continue;
      reported = rule;
      const target = folder.directives ? rule.origin.target?.value : rule.action.target;
      yield { ...atTarget(rule, message, `${rule.pattern} ${target}`), column: rule.origin.target?.column };
    }
  }
  return {
    ...info,
    run: (scope) => unique(problemsIn(scope)),
  };
}

/** Term rules whose targets come from the settings are left out, since a project cannot mend them. */
export function redirectsIn(scope: Scope): RedirectRoute[] {
  return routesIn(scope).filter((route): route is RedirectRoute => {
    const { action, origin } = route.rule;
    return action.target !== undefined && (origin.role !== "term" || origin.target !== undefined);
  });
}

/** The text that every path of the rule has below its folder, with `VARIABLE` for the rest. Case is not kept. */
export function fixedPathOf({ rule, folder }: Route): string {
  const literal = literalOf(rule.pattern);
  const text = literal ? literal.text + (literal.prefix ? VARIABLE : "") : fixedTextsOf(rule.pattern).join("");
  return text.toLowerCase().startsWith(folder.path.toLowerCase()) ? text.slice(folder.path.length) : text;
}

/** The cases of a directive's variables share their pattern. */
const fixedTextsOf = memoise(2000, (pattern: string): readonly string[] =>
  spineOf(parse(pattern).syntax).map((part) => {
    if (part.kind === "start" || part.kind === "end") return "";
    if (part.kind !== "byte") return VARIABLE;
    // A lone `.` is nearly always a dot that nobody escaped.
    const byte = part.set === ANY_BYTE ? ".".charCodeAt(0) : onlyFoldedByte(part.set);
    return byte === undefined ? VARIABLE : String.fromCharCode(byte);
  }),
);

/** The rule's target, with `VARIABLE` for each group. */
export function fixedTargetOf({ rule }: RedirectRoute): string {
  return rule.action.target.replace(/\$\d/g, VARIABLE);
}

export function groupsCopiedBy({ action: { target = "" } }: Rule): number[] {
  return [...new Set(templateOf(target).groups)];
}

/** Requests that have `text` at an edge of a part that the rule copies into its target. */
export function* examplesWith(rule: Rule, text: string): Iterable<Example> {
  const copied = groupsCopiedBy(rule);
  for (const sample of copied.length > 0 ? samplesOf(rule) : []) {
    const groups = compilePattern(rule.pattern).exec(sample) ?? [];
    const edges = copied.flatMap((group) => edgesOf(groups[group] ?? "", sample, rule.literalPrefix.length));
    for (const edge of new Set(edges)) {
      const example = exampleAt(rule, sample.slice(0, edge) + text + sample.slice(edge));
      if (example) yield example;
    }
  }
}

/** Where a group's value may start and end. A match does not say where, so each place that holds the value is tried. */
function edgesOf(value: string, path: string, prefixLength: number): number[] {
  const starts = [path.lastIndexOf(value)];
  let start = path.indexOf(value, prefixLength);
  while (start >= 0 && starts.length < MAX_PLACES) {
    starts.push(start);
    start = path.indexOf(value, start + 1);
  }
  // The second edge is for a group that must open with a certain character.
  return starts.flatMap((start) => [start, start + 1, start + value.length]);
}

/** A few decoded paths of the pattern's shape, the shortest first. The rule need not match them all. */
export function samplesOf(rule: Rule): string[] {
  const [natural] = naturalPaths(rule);
  return [...new Set([...shapedPaths(rule.pattern), natural ?? []].flat())];
}

const shapedPaths = memoise(2000, (pattern: string): readonly string[] =>
  samplePaths(pattern, new Map())
    .slice(0, MAX_SAMPLES)
    .map(({ text }) => text),
);

export function exampleAt({ pattern, action }: Rule, path: string): Example | undefined {
  const groups = compilePattern(pattern).exec(path);
  if (!groups) return undefined;
  const isRewrite = action.escape === "nothing" || action.escape === "path and query";
  const location = isRewrite
    ? answerOf(action, groups, "").location
    : locationOf(substitute(action.target ?? "", groups));
  return location === undefined ? undefined : { path, location };
}

export function describeExample({ path, location }: Example): string {
  return `${purl(path)} would go to ${quoteValue(location)}`;
}

/** The opening of a message: "`PURL` would go to `URL`", for a PURL that the rule's author would recognise. */
export function describeRule(rule: Rule, service: Service): string {
  const described = describeHandWritten(service, rule);
  if (described !== undefined) return described;
  const example = exampleAt(rule, typicalPath(rule, service.settings));
  return example
    ? describeExample(example)
    : `What matches ${quoteValue(rule.origin.paths.text)} would go to ${quoteValue(rule.action.target ?? "")}`;
}

function typicalPath(rule: Rule, settings: Settings): string {
  const written = writtenPath(rule);
  const { paths, namespace } = rule.origin;
  if (written !== undefined && namespace && paths.kind === "prefix") {
    return written + sampleRest({ namespace, purl: written }, settings);
  }
  const [path = ""] = naturalPaths(rule);
  return path;
}
