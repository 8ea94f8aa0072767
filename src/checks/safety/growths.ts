import { Budget, type UNPROVEN } from "../../analysis/budget.ts";
import { type Growth, growthOf } from "../../analysis/growth.ts";
import { intern } from "../../cache.ts";
import { isProject } from "../../formats/yaml/project.ts";
import type { Origin } from "../../model/rule.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import { parse } from "../../pattern/parse.ts";
import { childrenOf, firstOf } from "../../pattern/syntax.ts";
import type { Scope } from "../check.ts";
import { handWrittenFilesIn } from "../htaccess/file-check.ts";
import { regexesIn, routesIn } from "../scope.ts";

/** A pattern, and the line on which it is written. */
interface WrittenPattern {
  readonly file: string;
  readonly line: number;
  readonly pattern: string;
}

export interface PatternGrowth extends WrittenPattern {
  readonly growth: Growth | typeof UNPROVEN;
}

// The result is cached, because two checks use it.
const known = new WeakMap<Scope, readonly PatternGrowth[]>();

/** How each regex in scope can backtrack, at worst. */
export function growthsIn(scope: Scope): readonly PatternGrowth[] {
  return intern(known, scope, () => {
    const budget = new Budget();
    const isHandWritten = scope.service.format.name === "htaccess";
    const byPattern = new Map<string, PatternGrowth["growth"]>();
    return (isHandWritten ? handWrittenPatterns(scope) : compiledPatterns(scope)).map((written) => {
      const { pattern, file } = written;
      const prove = (regex: string): PatternGrowth["growth"] => budget.attempt(() => growthOf(regex, budget), file);
      if (!isHandWritten) return { ...written, growth: prove(pattern) };
      // PCRE tries a pattern that starts with `.*` only from the first byte.
      const anchored = pattern.replace(/^(?:\(\?i\))?(?=\(?\.\*[^|]*$)/, "$&^");
      return {
        ...written,
        growth: intern(byPattern, anchored, () => (isPlain(anchored) ? "quadratic" : prove(anchored))),
      };
    });
  });
}

/** With few choices, and at most two repeats of single characters, a pattern is at worst quadratic and needs no proof. */
function isPlain(pattern: string): boolean {
  const { syntax } = parse(pattern);
  const nodes = [syntax];
  for (const node of nodes) for (const child of childrenOf(node)) if (child.kind !== "byte") nodes.push(child);
  const repeats = nodes.filter((node) => node.kind === "repeat");
  const loops = repeats.filter(({ max }) => max > 1);
  const ways = nodes.reduce((product, node) => product * (node.kind === "choice" ? node.options.length : 1), 1);
  const search = firstOf(syntax)?.kind === "start" ? 0 : 1;
  if (nodes.some(({ kind }) => kind === "backreference") || loops.some(({ body }) => body.kind !== "byte"))
    return false;
  return loops.length + search <= 2 && ways * 2 ** (repeats.length - loops.length) <= (loops.length > 0 ? 16 : 1000);
}

/** Of the term rules that come from the pattern in the settings, the first stands for them all. */
function compiledPatterns(scope: Scope): WrittenPattern[] {
  const terms = routesIn(scope).filter(({ rule }) => rule.origin.role === "term");
  const own = terms.filter(({ rule }) => hasTermPattern(rule.origin));
  const usual = terms.find(({ rule }) => !hasTermPattern(rule.origin));
  return [...(usual ? [usual] : []), ...own, ...regexesIn(scope)].map(({ rule: { pattern, origin } }) =>
    origin === usual?.rule.origin && scope.files.has(SETTINGS_FILE)
      ? { file: SETTINGS_FILE, line: 1, pattern }
      : { file: origin.file, line: origin.paths.line, pattern },
  );
}

function hasTermPattern({ namespace }: Origin): boolean {
  return isProject(namespace) && namespace.termPattern !== undefined;
}

/** A client chooses its headers as freely as its path, so the patterns of conditions count too. */
function handWrittenPatterns(scope: Scope): WrittenPattern[] {
  return [...handWrittenFilesIn(scope)].flatMap(({ rules, directives }) => {
    const conditions = rules
      .flatMap((rule) => rule.conditions)
      .flatMap(({ file, line, test }) => (test.kind === "regex" ? { file, line, pattern: test.regex } : []));
    const others = [...rules, ...directives.redirects, ...directives.setEnvIfs];
    return [...conditions, ...others.map(({ file, line, regex }) => ({ file, line, pattern: regex }))];
  });
}
