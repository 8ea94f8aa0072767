// With MultiViews, a request for `README` gets what the rules say of `README.md`. This gives it rules of its own.

import { ALWAYS, type Atom, allOf, anyOf, type Condition, mapAtoms, negate } from "../../model/condition.ts";
import { hasOption } from "../../model/directives.ts";
import { isAcceptable, onlyVariant } from "../../model/multiviews.ts";
import { overlap } from "../../model/prefix-index.ts";
import type { Action, Origin, Rule } from "../../model/rule.ts";
import { UNKNOWN_STATUS } from "../../model/status.ts";
import { attributeSource, matchesAll } from "../../model/variables.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { printLiteral, printSyntax } from "../../pattern/print.ts";
import { groupsIn, sequence } from "../../pattern/syntax.ts";
import { foldCase } from "../../text/bytes.ts";
import type { FolderScope } from "./compile-conditions.ts";
import { fingerprintOf, makeRule } from "./compile-rewrite.ts";
import { matches, TooComplex } from "./compile-variables.ts";
import { mayFollowName, type Remainder, remaindersOf } from "./remainders.ts";

/** Beyond this many names in one folder, the rules of each are not worked out. */
const MAX_NAMES = 20;
/** Files that are there for the repository's readers and tools, and not to be served. */
export const HOUSEKEEPING: RegExp = /^(?:\.|(?:read_?me|licen[cs]e)\b)/i;

/** `rules` are those for a request, and `subrequest` those for Apache's own look at the file. */
export function multiViewsRules(scope: FolderScope, rules: readonly Rule[], subrequest: () => readonly Rule[]): Rule[] {
  const { directives, path, routing } = scope;
  if (!hasOption(directives, "MultiViews")) return [];
  const stems = [...directives.files].flatMap((file) =>
    Array.from(file.matchAll(/(?<!^)\./g), ({ index }) => file.slice(0, index)),
  );
  const names = [...new Set(stems)].filter(
    (name) => !directives.files.has(name) && !routing.folders.has(`${path}/${name}`),
  );
  return names.sort().flatMap((name, index) => {
    // A hosted `Person.html` takes the term `Person` from the rule that was meant to answer it, and that is no accident.
    const isTaken = (rule: Rule): boolean => compilePattern(rule.pattern).exec(`${path}/${name}`) !== undefined;
    const own = rulesFor(name, index);
    return HOUSEKEEPING.test(name) || name === "index" || !rules.some(isTaken) ? own.map(incidental) : own;
  });

  function rulesFor(name: string, index: number): Rule[] {
    const pattern = `^${printLiteral(`${path}/${name}`)}(?:/|$)`;
    const origin = serverOrigin(scope, pattern);
    const variant = onlyVariant(directives, name);
    const unknown = (dependsOn: string): Rule[] => [
      makeRule(pattern, ALWAYS, { status: UNKNOWN_STATUS, dependsOn }, origin),
    ];
    // Nobody cites a README by such a name, so it does not make every edit of its folder unproven.
    if (!variant) return unknown(HOUSEKEEPING.test(name) ? "MultiViews" : fingerprintOf(scope));
    try {
      const rename = { from: `${path}/${name}`, to: `${path}/${variant.file}`, within: matches("path", pattern) };
      if (index >= MAX_NAMES || !/^[\w./~-]+$/.test(rename.to) || variablesSeePath(scope)) throw new TooComplex();
      const hidden = subrequest().flatMap((rule) => renamed(rule, rename));
      if (hidden.some(({ action }) => action.dependsOn !== undefined)) throw new TooComplex();
      return [
        ...hidden.map((rule) => ({ ...rule, action: { status: 404 } })),
        makeRule(pattern, negate(isAcceptable(variant.type)), { status: 406 }, origin),
        ...rules.flatMap((rule) => renamed(rule, rename)),
        makeRule(`^${printLiteral(rename.from)}$`, ALWAYS, { status: 200 }, origin),
        makeRule(pattern, ALWAYS, { status: 404 }, origin),
      ];
    } catch (error) {
      if (!(error instanceof TooComplex)) throw error;
      return unknown(fingerprintOf(scope));
    }
  }
}

export function incidental(rule: Rule): Rule {
  return { ...rule, origin: { isIncidental: true, ...rule.origin } };
}

export function serverOrigin(
  { file, namespaceOf }: FolderScope,
  pattern: string,
  at: Pick<Origin, "file" | "line" | "isUnwritten"> = { file, line: 1, isUnwritten: true },
): Origin {
  const { line, isUnwritten } = at;
  const paths = { kind: "regex", text: pattern, line, tests: [] } as const;
  return { file: at.file, line, role: "server", namespace: namespaceOf?.(at.file), paths, isUnwritten };
}

/** `SetEnvIf` sees the path before MultiViews changes it, and `E=` runs for the subrequest as well. */
function variablesSeePath({ directives: { setEnvIfs, setEnvs, rewriting } }: FolderScope): boolean {
  const testsPath = setEnvIfs.some(({ attribute, regex }) => {
    const source = attributeSource(attribute.value);
    return source.kind === "input" && source.input === "path" && !matchesAll(regex);
  });
  return testsPath || setEnvs.length > 0 || Boolean(rewriting?.rules.some(({ flags }) => flags.variables));
}

interface Rename {
  readonly from: string;
  readonly to: string;
  /** Holds for the path `from` and those below it. */
  readonly within: Condition;
}

/** The rules that answer for `from` and the paths below it as this one does for `to`. */
function renamed({ pattern, literalPrefix, condition = ALWAYS, action, origin }: Rule, rename: Rename): Rule[] {
  if (!overlap(literalPrefix, foldCase(rename.to))) return [];
  const seen = new Set<string>();
  return remainders(pattern, rename).flatMap((remainder) => {
    const used = Array.from(action.target?.matchAll(/\$(\d)/g) ?? [], ([, digit]) => Number(digit));
    const own = patternOf(remainder, rename, used);
    if (seen.has(own)) return [];
    seen.add(own);
    const when = allOf([rename.within, mapAtoms(condition, (atom) => renamedAtom(atom, rename))]);
    const paths = { kind: "regex", text: own, line: origin.line, tests: [] } as const;
    const { file, line, namespace } = origin;
    const byServer: Origin = { file, line, namespace, role: "server", paths };
    return makeRule(own, when, renamedAction(action, remainder, used), byServer);
  });
}

function remainders(pattern: string, { to }: Rename): Remainder[] {
  const found = remaindersOf(pattern, to);
  if (!found) throw new TooComplex();
  return found.filter(mayFollowName);
}

function patternOf({ rest }: Remainder, { from }: Rename, used: readonly number[]): string {
  const printed = printSyntax(sequence(sequence(), rest), (index) => used.includes(index));
  return `^${printLiteral(from)}${printed}`;
}

function renamedAction(action: Action, { rest, groups }: Remainder, used: readonly number[]): Action {
  if (action.target === undefined) return action;
  const order = groupsIn(rest)
    .map(({ index }) => index)
    .filter((index) => used.includes(index));
  const target = action.target.replace(/\$(\d)/g, (_, digit: string) => {
    const position = order.indexOf(Number(digit)) + 1;
    return (groups.get(Number(digit)) ?? "") + (position > 0 ? `$${position}` : "");
  });
  // With an empty group left out, a `?` before it would read as one that drops the query.
  if (order.length > 9 || target.endsWith("?") !== action.target.endsWith("?") || /\$\$/.test(action.target))
    throw new TooComplex();
  return { ...action, target };
}

function renamedAtom(atom: Atom, rename: Rename): Condition {
  if (atom.kind === "opaque") return { kind: "opaque", key: `${rename.to}\n${atom.key}` };
  if (atom.kind !== "matches" || atom.input !== "path") return atom;
  const patterns = new Set(remainders(atom.pattern, rename).map((remainder) => patternOf(remainder, rename, [])));
  return anyOf(Array.from(patterns, (pattern) => matches("path", pattern)));
}
