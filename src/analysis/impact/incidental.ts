// Rules answer more paths than their authors meant: other capitals, any byte for a dot, the README beside them.
import { isOwnRule } from "../../model/rule.ts";
import { compilePattern, PatternError } from "../../pattern/pattern.ts";
import { printLiteral } from "../../pattern/print.ts";
import { UNPROVEN } from "../budget.ts";
import { meantPath, naturalPaths } from "../natural-paths.ts";
import type { Route } from "../routes.ts";
import { type Difference, findDifference } from "./find-difference.ts";
import type { Comparison, Handover } from "./handovers.ts";

/**
 * A difference on a path that someone would ask for. Undefined proves that the handover has none. Where that cannot be
 * proven, it is the one that was found.
 */
export function naturalDifference(
  comparison: Comparison,
  handover: Handover,
  found: Difference,
): Difference | undefined {
  const patterns = meantPatterns([handover.from, handover.to].filter((route) => route !== undefined));
  try {
    if (!patterns || patterns.some((pattern) => compilePattern(pattern).exec(found.request.path))) return found;
    for (const pattern of patterns) {
      const natural = comparison.budget.attempt(() => findDifference(comparison, handover, pattern));
      if (natural) return natural === UNPROVEN ? found : natural;
    }
    return undefined;
  } catch (error) {
    // A test's path may be longer than a pattern can be.
    if (error instanceof PatternError) return found;
    throw error;
  }
}

/** Match the paths of a handover that either rule was written for. Undefined where any path may be one. */
function meantPatterns(routes: readonly Route[]): string[] | undefined {
  const named = routes.flatMap((route) => {
    const path = meantPath(route.rule);
    return path === undefined ? [] : { route, path, isExact: route.rule.origin.paths.kind === "exact" };
  });
  const isNarrow = named.some(({ isExact }) => isExact) || routes.some(({ rule }) => rule.origin.isIncidental);
  if (!isNarrow && named.length === 0) return undefined;
  const longest = Math.max(...named.map(({ path }) => path.length));
  const written = named.flatMap(({ route, path }) => spellings(route, path, !isNarrow && path.length === longest));
  const sampled = routes
    .filter(({ rule }) => isOwnRule(rule) && meantPath(rule) === undefined)
    .flatMap((route) => [...naturalPaths(route.rule)].flatMap((path) => spellings(route, path, false)));
  return [...new Set([...written, ...sampled])];
}

/** A path may be spelt through its folder's link. Only in a hand-written rule is ignoring case the author's choice. */
function spellings({ rule, folder }: Route, path: string, isPrefix: boolean): string[] {
  const flag = rule.origin.directive !== undefined && rule.pattern.startsWith("(?i)") ? "(?i)" : "";
  const linked = folder.alias && path.startsWith(folder.path) ? [folder.alias + path.slice(folder.path.length)] : [];
  return [path, ...linked].map((text) => `${flag}^${printLiteral(text)}${isPrefix ? "" : "$"}`);
}
