import { memoise } from "../cache.ts";
import type { Test } from "../model/namespace.ts";
import { requestPath } from "../model/request-path.ts";
import { type Rule, writtenPath } from "../model/rule.ts";
import { parse } from "../pattern/parse.ts";
import { compilePattern } from "../pattern/pattern.ts";
import { naturalSample, samplesOf, spellingOf, speltAs } from "../pattern/sample.ts";
import { percentDecode } from "../text/bytes.ts";

const MAX_TESTS = 20;
/** Stands for any name in an invented path. */
export const FILLER = "example";
const FILLERS = [FILLER, "1", `${FILLER}/term`];

/**
 * Decoded paths that the rules' authors would recognise: first those in their files, then invented ones. Each matches one
 * of the rules, though another may answer it.
 */
export function* naturalPaths(...rules: readonly Rule[]): Iterable<string> {
  for (const pathsOf of [statedPaths, inventedPaths]) {
    for (const rule of rules) for (const path of pathsOf(rule)) if (compilePattern(rule.pattern).exec(path)) yield path;
  }
}

function* statedPaths(rule: Rule): Iterable<string> {
  const { namespace, paths } = rule.origin;
  if (paths.kind === "exact") yield percentDecode(paths.text);
  if (namespace) for (const tests of [paths.tests, namespace.tests]) yield* testedPaths(namespace.base, tests);
  if (paths.kind === "regex") for (const { path } of paths.promised ?? []) yield percentDecode(path);
}

function inventedPaths(rule: Rule): Iterable<string> {
  if (rule.origin.directive !== undefined) return handWrittenPaths(rule);
  const written = writtenPath(rule);
  if (written === undefined) return [naturalSample(rule.pattern)];
  if (rule.origin.paths.kind === "prefix") return [written + FILLER, written];
  // An entry matches in any case, so other spellings may be all that a change affects.
  return rule.origin.role === "entry" ? [written.replace(/[a-z]+(?=[^/]*$)/g, (letters) => letters.toUpperCase())] : [];
}

/** Such a pattern is often not anchored, and its digits are more often a version than the number of a term. */
function handWrittenPaths(rule: Rule): Iterable<string> {
  const written = meantPath(rule);
  if (written !== undefined && rule.origin.paths.kind === "exact") return [];
  if (written?.endsWith("/")) return [written + FILLER, written];
  if (written !== undefined) return [written, `${written}/${FILLER}`];
  return pathsMatching(rule.pattern);
}

/** The first path nearly always serves, so the variants are made only when they are needed. */
function* pathsMatching(whole: string): Iterable<string> {
  const pattern = whole.replace("/.*?", "/");
  const plain = plainPaths(pattern);
  yield* plain;
  for (const path of variantPaths(pattern)) if (!plain.includes(path)) yield path;
}

/** A rule with variables is compiled once for each of their values, and a review has it on both sides. */
const plainPaths = memoise(2000, (pattern: string): readonly string[] => {
  const sample = naturalSample(pattern);
  const short = sample
    .replaceAll("0000001.0000001", "1.0")
    .replaceAll("0000001", "1")
    .replaceAll(`/x${FILLER}`, `/${FILLER}`);
  return asWritten([short, sample], pattern);
});

const variantPaths = memoise(2000, (pattern: string): readonly string[] => {
  const variants = samplesOf(parse(pattern).syntax, FILLERS).filter((path) => /^[\w/.~-]+$/.test(path));
  return asWritten(variants, pattern);
});

function asWritten(samples: readonly string[], pattern: string): string[] {
  const spelling = spellingOf(pattern);
  return [...new Set(samples.map((path) => speltAs(path, spelling).replace(/\/\.$/, `/${FILLER}`)))];
}

/** As `writtenPath`, but a bare dot that starts a segment of a hand-written pattern is meant to match anything. */
export function meantPath(rule: Rule): string | undefined {
  return rule.origin.directive !== undefined && /\/\.(?!\*)/.test(rule.pattern) ? undefined : writtenPath(rule);
}

function* testedPaths(base: string, tests: readonly Test[]): Iterable<string> {
  for (const test of tests.slice(0, MAX_TESTS)) {
    const parsed = requestPath(base + test.from.value);
    if ("path" in parsed) yield parsed.path;
  }
}
