// The fix for a rule that earlier ones hide: it moves above them, with its comments.

import { intersect, shortestIn } from "../../analysis/automata/language.ts";
import { Budget } from "../../analysis/budget.ts";
import { naturalPaths } from "../../analysis/natural-paths.ts";
import { REQUEST_PATHS, routesOf } from "../../analysis/routes.ts";
import { rulesOf, type Service } from "../../formats/format.ts";
import { charge } from "../../meter.ts";
import { linesOf } from "../../model/namespace.ts";
import { overlap } from "../../model/prefix-index.ts";
import type { Fix } from "../../model/problem.ts";
import { requestPath } from "../../model/request-path.ts";
import type { Rule } from "../../model/rule.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { encodePath } from "../../text/bytes.ts";

/** A fix repeats every line between the two places, so only this many findings of a run get one. */
export const MAX_MOVES = 200;
/** Nobody could check a longer fix. */
const MAX_LINES = 1000;

/** Lines whose meaning depends on their order: sections, settings, and flags that reach other rules. */
const ORDERED_DIRECTIVE = /^\s*(?:<|Rewrite(?:Engine|Base))|[[,](?:C|chain|N|next|S|skip|E|env)[=,\]]/i;
const YAML_ALIAS = /(?:^|[\s[{,])\*[^\s,\]}]/;

/** Undefined where a move would hide another rule in turn, or the file's layout allows no safe one. */
export function moveUp(rule: Rule, winners: readonly Rule[], service: Service): Fix | undefined {
  const { namespace, file, role } = rule.origin;
  if (!namespace || role !== "entry") return undefined;
  if (!winners.every(({ origin }) => origin.file === file && origin.role === role)) return undefined;
  const budget = new Budget();
  const isHiddenAfterwards = (other: Rule): boolean =>
    budget.attempt(() => keepsRequests(other, rule, service, budget)) !== true;

  const [from, to] = spanOf(rule);
  const [above] = winners.filter((winner) => !isHiddenAfterwards(winner)).sort((a, b) => spanOf(a)[0] - spanOf(b)[0]);
  if (!above) return undefined;
  const [top] = spanOf(above);
  if (top >= from || to - top > MAX_LINES || !winners.every((winner) => isSameModule(winner, rule))) return undefined;
  const passed = rulesOf(service, namespace).filter((other) => spanOf(other)[0] > top && spanOf(other)[0] < from);
  if (passed.some((other) => other.origin.role === role && isHiddenAfterwards(other))) return undefined;

  charge(namespace.text.length);
  const lines = linesOf(namespace);
  const [first, start] = [withComments(lines, top), withComments(lines, from)];
  const [between, moved] = [lines.slice(first - 1, start - 1), lines.slice(start - 1, to)];
  const isSafe =
    rule.origin.directive === undefined
      ? [top, from].every((line) => /^\s*- /.test(lines[line - 1] ?? "")) &&
        !moved.some((line) => YAML_ALIAS.test(line))
      : ![...between, ...moved].some((line) => ORDERED_DIRECTIVE.test(line));
  if (!isSafe) return undefined;
  // The blank lines that set it apart from the rule before now set it apart from the rule after.
  const gap = between.splice(between.findLastIndex((line) => line.trim() !== "") + 1);
  return { description: `Move it above line ${top}`, line: first, endLine: to, lines: [...moved, ...gap, ...between] };
}

/** Whether `other` would still have requests of its own below `moved`. */
function keepsRequests(other: Rule, moved: Rule, { routing }: Service, budget: Budget): boolean {
  if (!overlap(other.literalPrefix, moved.literalPrefix)) return true;
  // A negotiated YAML entry may answer every client with its other rules, but a directive has only its own conditions.
  if (moved.origin.directive !== undefined && moved.condition && !other.condition) return true;
  // A natural path that stays its own settles the question far sooner than the automata do.
  const [sample = ""] = naturalPaths(other);
  const asked = requestPath(encodePath(sample));
  if ("path" in asked && asked.path === sample && !compilePattern(moved.pattern).exec(sample)) return true;
  const routes = routesOf(routing);
  const own = intersect([REQUEST_PATHS, routes.language(other.pattern)], [routes.language(moved.pattern)]);
  return shortestIn(own, budget) !== undefined;
}

/** Apache runs every `RewriteRule` before any `Redirect`, wherever they stand. */
function isSameModule(a: Rule, b: Rule): boolean {
  const rewrites = ({ origin }: Rule): boolean => /^\s*rewrite/i.test(origin.directive ?? "");
  return rewrites(a) === rewrites(b);
}

function spanOf({ origin: { paths } }: Rule): readonly [first: number, last: number] {
  return paths.span ?? [paths.line, paths.line];
}

/** The first of the comment lines that touch a line from above, since they are about it. */
export function withComments(lines: readonly string[], line: number): number {
  let first = line;
  while (/^\s*#/.test(lines[first - 2] ?? "")) first--;
  return first;
}
