import { REAL_CLIENTS } from "../../model/clients.ts";
import { holds, inputsOf } from "../../model/condition.ts";
import { COMMON_MEDIA_TYPES } from "../../model/media-types.ts";
import { type DecodedRequest, sameAnswer } from "../../model/request.ts";
import type { Resolution } from "../../model/resolve.ts";
import { isOwnRule, type Rule, writtenPath } from "../../model/rule.ts";
import { UNKNOWN_STATUS } from "../../model/status.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import type { Language } from "../automata/language.ts";
import { Unprovable } from "../budget.ts";
import { type PatternTarget, suspectPaths } from "../compare-targets.ts";
import { answerAt, type FoundRequests, findRequests, holdsNoRequest, type Search } from "../find-request.ts";
import { naturalPaths } from "../natural-paths.ts";
import { searchWitnesses, type Witness, withRealClients, witnessesFor } from "../solve.ts";
import type { Comparison, Handover } from "./handovers.ts";
import { likenessOf, patternTargetOf } from "./same-answers.ts";

/** A request whose answer changes. */
export interface Difference {
  readonly request: DecodedRequest;
  readonly before: Resolution;
  readonly after: Resolution;
}

/** One byte of each kind that one way of escaping a target treats otherwise than another, and then all such bytes. */
const ESCAPED_BYTES = [" ", "#", "\\?", "%", String.raw`[^\w$.+!*'(),:@&=/~;-]`];
const ANY_QUERY = "a=b%20c";
/** Added to a path, these show what a rule without `L`, an escaping flag or an internal rewrite does. */
const TAILS = ["", "/", "/example", ".ttl", ".html", "/1.0/example", " x", "#x"];
const MAX_PROBED_TYPES = 7;
const MAX_PROBED_EDITS = 10;

/**
 * A request of the handover whose answer changes, if need be among the paths that match `only`. Undefined proves that
 * there is none. Throws `Unprovable`.
 */
export function findDifference(comparison: Comparison, handover: Handover, only?: string): Difference | undefined {
  const { base, head, budget } = comparison;
  const { from, to } = handover;
  budget.spend(1);
  const { sameStatus, sameEscaping, isDirect } = likenessOf(handover);
  const rules = rulesOf(handover);
  const conditions = rules.map(({ condition }) => condition);
  const among = (paths: Iterable<string>, witnesses: readonly Witness[]): Difference | undefined =>
    differenceAmong(comparison, handover, paths, withRealClients(witnesses), only);
  const { witnesses, isImpossible } = searchWitnesses(conditions, 4);
  if (isImpossible) return undefined;
  const natural = among(naturalPaths(...rules), witnesses);
  if (natural) return natural;

  const [left, right] = [patternTargetOf(base, from), patternTargetOf(head, to)];
  const within = only === undefined ? [] : [head.language(only)];
  const search: Search = {
    goals: [
      { routes: base, route: from },
      { routes: head, route: to },
    ],
    budget,
    within,
  };
  let found: FoundRequests | undefined;
  try {
    // Most handovers hold no request, and that is cheaper to prove than that the answers are equal.
    found = findRequests(search);
    const { paths, witness } = found;
    if (paths.length === 0) return undefined;
    const isPlain = Object.keys(witness).length === 0;
    const plain = among(isPlain ? paths : [...naturalPaths(...rules), ...paths], [witness]);
    if (plain) return plain;
    if (!isDirect) throw new Unprovable();

    const choose =
      sameStatus && left && right ? (all: Language): string[] => suspectPaths(left, right, all, budget) : undefined;
    const suspects = findRequests({ ...search, choose });
    const subtle = among(suspects.paths, [suspects.witness]);
    if (subtle) return subtle;
    let isProven = suspects.paths.length === 0;
    if (!sameEscaping) {
      const queried = among(paths, [{ query: ANY_QUERY, ...witness }]);
      if (queried) return queried;
      isProven &&= !conditions.some((condition) => condition && inputsOf(condition).includes("query"));
      const escapesDiffer = from?.rule.action.escape !== to?.rule.action.escape;
      for (const bytes of escapesDiffer && hasGroups(left, right) ? ESCAPED_BYTES : []) {
        const odd = findRequests({ ...search, within: [...within, head.language(bytes)] });
        const escaped = among(odd.paths, [odd.witness]);
        if (escaped) return escaped;
        isProven &&= odd.paths.length === 0;
      }
    }
    if (!isProven) throw new Unprovable();
    return undefined;
  } catch (error) {
    if (!(error instanceof Unprovable)) throw error;
    // Where the flat rules do not say it all, running the directives may still show a difference.
    const probed = probe(comparison, handover, found, only);
    if (probed || (!found && holdsNoRequest(search))) return probed;
    throw error;
  }
}

/** Tries many everyday requests, and variations of one that the handover is known to hold. */
function probe(
  comparison: Comparison,
  handover: Handover,
  found?: FoundRequests,
  only?: string,
): Difference | undefined {
  const rules = rulesOf(handover);
  const starts = [...naturalPaths(...rules), ...(found?.paths ?? [])];
  const paths = new Set(TAILS.flatMap((tail) => starts.map((path) => (path + tail).replaceAll("//", "/"))));
  const conditions = rules.map(({ condition }) => condition);
  const known = found ? [found.witness] : witnessesFor(conditions, 2);
  const clients = [...REAL_CLIENTS, ...COMMON_MEDIA_TYPES.slice(0, MAX_PROBED_TYPES).map((accept) => ({ accept }))];
  const witnesses = [...known, ...known.map((witness) => ({ query: ANY_QUERY, ...witness })), ...clients];
  return differenceAmong(comparison, handover, [...paths, ...leadingToEdits(comparison, rules)], witnesses, only);
}

/** An internal rewrite usually passes the rest of the path on, so the paths of the edited rules are put after its own. */
function leadingToEdits({ changed }: Comparison, rules: readonly Rule[]): string[] {
  const starts = rules.flatMap((rule) => (rule.action.status === UNKNOWN_STATUS && writtenPath(rule)) || []);
  if (starts.length === 0) return [];
  const edited = [...changed.after, ...changed.before].filter(({ rule }) => isOwnRule(rule)).slice(0, MAX_PROBED_EDITS);
  const tails = edited.flatMap(({ rule, folder }) => [...naturalPaths(rule)][0]?.slice(folder.path.length) ?? []);
  return [...new Set(starts.flatMap((start) => tails.map((tail) => (start + tail).replaceAll("//", "/"))))];
}

function rulesOf({ from, to }: Handover): Rule[] {
  return [to?.rule, from?.rule].filter((rule) => rule !== undefined);
}

function hasGroups(...redirects: readonly (PatternTarget | undefined)[]): boolean {
  return redirects.some((redirect) => redirect !== undefined && redirect.template.groups.length > 0);
}

function differenceAmong(
  { base, head, budget }: Comparison,
  { from, to }: Handover,
  paths: Iterable<string>,
  witnesses: readonly Witness[],
  only: string | undefined,
): Difference | undefined {
  if (witnesses.length === 0) return undefined;
  const rules = rulesOf({ from, to });
  const patterns = [...rules.map(({ pattern }) => pattern), ...(only === undefined ? [] : [only])];
  for (const path of paths) {
    if (!patterns.every((pattern) => compilePattern(pattern).exec(path))) continue;
    for (const witness of witnesses) {
      const request = { ...witness, path };
      if (rules.some(({ condition }) => holds(condition, request) === false)) continue;
      const before = answerAt(base, request, budget);
      if (before.rule !== from?.rule) continue;
      const after = answerAt(head, request, budget);
      const isKnown = before.status !== UNKNOWN_STATUS && after.status !== UNKNOWN_STATUS;
      if (isKnown && after.rule === to?.rule && !sameAnswer(before, after)) return { request, before, after };
    }
  }
  return undefined;
}
