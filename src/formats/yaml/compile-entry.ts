import { LIMITS } from "../../limits.ts";
import { charge } from "../../meter.ts";
import { allOf } from "../../model/condition.ts";
import type { Action, Origin, Rule, WrittenPaths } from "../../model/rule.ts";
import type { Settings } from "../../model/settings.ts";
import { toBytes } from "../../text/bytes.ts";
import { ruleLines } from "../htaccess/write-directives.ts";
import { type Offer, offersOf } from "./compile-choices.ts";
import { parametersOf, queryAction, queryCondition, refuseUnknownValues } from "./compile-query.ts";
import { decoded, encodedAlready, literalMatcher, RuleError, regexMatcher, targetOf, type Value } from "./make-rule.ts";
import { type Entry, type Project, purlOf } from "./project.ts";

const entries = new WeakMap<WrittenPaths, Entry>();

/** The entry that a rule was compiled from, for the code that shows or edits a project file. */
export function entryOf(rule: Rule | undefined): Entry | undefined {
  return rule && entries.get(rule.origin.paths);
}

/**
 * One rule for a plain entry; for a negotiated one, a rule for each choice and then those for other clients.
 * An entry with several queries has all of these for each.
 * `hasPage` says that an earlier entry answers the bare prefix, which this one then does not promise.
 */
export function compileEntry(settings: Settings, project: Project, entry: Entry, hasPage: boolean): Rule[] {
  const source = decoded(entry.source);
  const { pattern, literalPrefix } =
    entry.kind === "regex"
      ? regexMatcher(source)
      : literalMatcher({ value: project.base + source.value, line: source.line }, entry.kind, entry.caseSensitive);
  const paths = pathsOf(project, entry, hasPage);
  entries.set(paths, entry);

  const readsQuery = [entry, ...entry.branches].some(({ queries }) => queries.length > 0);

  const ruleFor = ({ choice, condition, query, isChoice }: Offer, entryQuery?: Value): Rule => {
    const { replacement, status, line } = choice;
    const target = replacement && {
      value:
        targetOf(settings, entry.keepsEscapes ? encodedAlready(replacement, readsQuery) : decoded(replacement)) +
        (entry.kind === "prefix" ? "$1" : ""),
      line: replacement.line,
    };
    const origin: Origin = {
      file: project.file,
      line,
      role: "entry",
      namespace: project,
      paths,
      target: replacement,
      isChoice,
    };
    const parameters = [entryQuery, query].flatMap((each) => (each ? parametersOf(each, entry.caseSensitive) : []));
    if (parameters.length === 0) {
      if (readsQuery && target) refuseUnknownValues(target, []);
      const plain = { status, target: target?.value };
      // Only mod_rewrite sends a target as it is written, and `values` has it answer.
      const action: Action = target && entry.keepsEscapes ? { ...plain, escape: "groups", values: {} } : plain;
      return { pattern, literalPrefix, condition, action, origin };
    }
    const action = target ? queryAction(status, target, parameters, entry.keepsEscapes) : { status };
    const both = allOf([queryCondition(parameters, action.target), condition]);
    return { pattern, literalPrefix, condition: both, action, origin };
  };

  const offers = offersOf(entry, settings.negotiation);
  const queries = entry.queries.length > 0 ? entry.queries : [undefined];
  const isNegotiatedByWeight = settings.negotiation === "weighted" && entry.branches.length > 0;
  if (readsQuery && queries.length * offers.length > LIMITS.entryRules) {
    const message = `This entry's queries and choices make more than ${LIMITS.entryRules} combinations. Use fewer of them.`;
    throw new RuleError("limit", entry.line, message);
  }
  const rules = queries.flatMap((query) => offers.map((offer) => ruleFor(offer, query)));
  if (readsQuery || entry.keepsEscapes || isNegotiatedByWeight) refuseLongLines(rules, entry.line);
  return rules;
}

/** No one value is too long here, but Apache gets a rule's pattern and all of its condition on one line. */
function refuseLongLines(rules: readonly Rule[], line: number): void {
  const lengths = ruleLines(rules).map((text) => toBytes(text).length);
  charge(lengths.reduce((sum, length) => sum + length, 0));
  if (lengths.every((length) => length <= LIMITS.directiveBytes)) return;
  const message = "This entry is too long for Apache to read. Use a shorter query or target, or fewer media types.";
  throw new RuleError("limit", line, message);
}

function pathsOf(project: Project, entry: Entry, hasPage: boolean): WrittenPaths {
  const { kind, source, line, endLine, tests, status } = entry;
  const text = purlOf(project, entry);
  const promised = kind === "regex" || hasPage ? undefined : [{ path: text }];
  return {
    kind,
    text,
    line: source.line,
    span: [line, endLine],
    negotiated: entry.branches.length > 0,
    promised,
    tests,
    status,
  };
}
