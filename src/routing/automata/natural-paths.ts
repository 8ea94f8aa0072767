import type { Project, Test } from "../../config/project.ts";
import { percentDecode, toBytes } from "../bytes.ts";
import { ANY_BYTE, has, setOf } from "../pattern/byte-set.ts";
import { parse } from "../pattern/parse.ts";
import { compilePattern } from "../pattern/pattern.ts";
import type { Repeat, Syntax } from "../pattern/syntax.ts";
import { requestPath } from "../request-path.ts";
import type { Rule } from "../rule.ts";
import { readableByte } from "./state.ts";

const MOST_TESTS = 20;
const FILLER = "example";

/**
 * Decoded paths that the rules' authors would recognise: first those in their files, then invented ones. Each matches one
 * of the rules, though another may answer it.
 */
export function* naturalPaths(...rules: readonly Rule[]): Iterable<string> {
  for (const pathsOf of [statedPaths, inventedPaths]) {
    for (const rule of rules) for (const path of pathsOf(rule)) if (compilePattern(rule.pattern).exec(path)) yield path;
  }
}

/** The one path that an exact entry, product or base redirect is written for, or the bare prefix of a prefix entry. */
export function writtenPath({ role, entry, project, line, pattern }: Rule): string | undefined {
  if (!project || entry?.kind === "regex" || role === "term") return undefined;
  if (entry) return toBytes(project.base) + percentDecode(entry.source.value) || "/";
  if (role === "base") return toBytes(project.base) || "/";
  const product = project.products.find(({ name }) => name.line === line && pattern.endsWith(`/${name.value}$`));
  return product && `${rootOf(project)}/${product.name.value}`;
}

function* statedPaths(rule: Rule): Iterable<string> {
  const { project, entry } = rule;
  const written = entry?.kind === "prefix" ? undefined : writtenPath(rule);
  if (written !== undefined) yield written;
  if (!project) return;
  for (const tests of [entry?.tests ?? [], project.tests]) yield* testedPaths(project.base, tests);
  if (rule.role === "term") yield* project.exampleTerms.map((term) => `${rootOf(project)}/${toBytes(term.value)}`);
}

function inventedPaths(rule: Rule): string[] {
  const written = writtenPath(rule);
  if (written === undefined) return [sampleOf(parse(rule.pattern).syntax)];
  if (rule.entry?.kind === "prefix") return [written + FILLER, written];
  // An entry matches in any case, so other spellings may be all that a change affects.
  return rule.entry ? [written.replace(/[a-z]+(?=[^/]*$)/g, (letters) => letters.toUpperCase())] : [];
}

function* testedPaths(base: string, tests: readonly Test[]): Iterable<string> {
  for (const test of tests.slice(0, MOST_TESTS)) {
    const parsed = requestPath(base + test.from.value);
    if ("path" in parsed) yield parsed.path;
  }
}

function rootOf({ base, id, shared }: Project): string {
  return toBytes(shared ? base : base.slice(0, -id.length - 1));
}

function sampleOf(node: Syntax): string {
  switch (node.kind) {
    case "byte":
      // A lone `.` is nearly always a dot that nobody escaped.
      return node.set === ANY_BYTE ? "." : readableByte(node.set);
    case "sequence":
      return node.items.map(sampleOf).join("");
    case "choice":
      return node.options.slice(0, 1).map(sampleOf).join("");
    case "group":
      return sampleOf(node.body);
    case "repeat":
      return sampleOfRepeat(node);
    default:
      return "";
  }
}

function sampleOfRepeat({ body, min, max }: Repeat): string {
  if (body.kind === "byte" && max === Infinity) {
    if (body.set === setOf("0-9")) return "1".padStart(Math.max(min, 7), "0");
    if ([...FILLER].every((letter) => has(body.set, letter.charCodeAt(0)))) return FILLER.padEnd(min, "x");
  }
  return sampleOf(body).repeat(min);
}
