// Mistakes in how `RewriteCond` lines are joined to each other and to their rule.

import { groupBy } from "../../cache.ts";
import { charge } from "../../meter.ts";
import { BROWSER } from "../../model/clients.ts";
import type { RewriteCond, RewriteRule } from "../../model/directives.ts";
import { type FileType, mediaTypeOfExtension } from "../../model/media-types.ts";
import type { Problem } from "../../model/problem.ts";
import { quoteValue } from "../../text/quote.ts";
import { type FileName, fileNameOf } from "../file-types.ts";
import { urlOf } from "../url.ts";
import {
  askRule,
  describeDirective,
  describeExample,
  type Example,
  matchOf,
  mediaTypesOf,
  regexOf,
  testsAccept,
  textsMatching,
} from "./examples.ts";
import { atLine, fileCheck, type HandWrittenFile, lineFix, withFlag, withWord } from "./file-check.ts";

export const MISSING_OR = fileCheck(
  {
    id: "missing-or",
    severity: "warning",
    title: "Conditions that list alternatives lack `[OR]`",
    explanation:
      "All conditions of a rule must hold, unless `[OR]` joins them. Without it, a client has to ask for both media types at once. End each alternative but the last with `[OR]`.",
  },
  function* (file) {
    for (const rule of file.rules) {
      for (const [index, first] of rule.conditions.entries()) {
        const second = rule.conditions[index + 1];
        if (!second || first.orNext || first.negated || second.negated || !areAlternatives(first, second)) continue;
        const types = mediaTypesOf({ conditions: [first, second] });
        const missed = attempts(file, rule, types).find(({ applied }) => !applied.includes(rule));
        const outcome = missed ? `${describeExample(missed)}, since a` : "A";
        const message = `${outcome} request must match both ${quoteValue(first.pattern.value)} and ${quoteValue(second.pattern.value)} for the rule at line ${rule.line}. End this line with \`[OR]\`.`;
        yield atLine(first, message, lineFix(first, withFlag(first, "OR"), "Join the conditions with OR"));
      }
    }
  },
);

export const STRAY_OR = fileCheck(
  {
    id: "stray-or",
    severity: "warning",
    title: "An `[OR]` makes a rule apply to every client",
    explanation:
      "If a rule's last condition ends in `[OR]`, Apache applies the rule whatever the conditions find. `[OR]` after a negated condition does nearly the same, since almost every request passes the negation. Take the flag out.",
  },
  function* (file) {
    for (const rule of file.rules) {
      for (const [index, condition] of rule.conditions.entries()) {
        const next = rule.conditions[index + 1];
        const isNegation = condition.negated && next?.input.value === condition.input.value && !allowsAbsent(condition);
        if (!condition.orNext || (next && !isNegation)) continue;
        const taken = takenFromOthers(file, rule);
        if (!taken && next && (testsAccept(condition) || !next.negated)) continue;
        const cause = next ? "nearly every request passes a negation" : "no condition follows this `[OR]`";
        const outcome = taken ? `${describeExample(taken)}. ` : "";
        const message = `${outcome}The rule at line ${rule.line} applies to clients that it is not meant for, since ${cause}. Take out the \`[OR]\`.`;
        yield atLine(condition, message, lineFix(condition, withoutOr(condition), "Take out the OR"));
      }
    }
  },
);

export const CONDITION_SCOPE = fileCheck(
  {
    id: "condition-scope",
    severity: "warning",
    title: "A rule lacks the conditions that were meant for it",
    explanation:
      "Conditions apply only to the one `RewriteRule` that follows them. A second rule below them applies to every client, and conditions with no rule below them do nothing. Repeat the conditions above each rule that needs them.",
  },
  function* (file) {
    const [unused] = file.directives.unusedConditions;
    if (unused && !file.directives.broken && !file.directives.unmodelled) {
      const last = file.rules.at(-1);
      const other = mediaTypesOf({ conditions: [unused] }).includes("text/html") ? "text/turtle" : "text/html";
      const [example] = last?.conditions.length === 0 ? attempts(file, last, [other]) : [];
      const outcome = example ? `${describeExample(example)}. ` : "";
      const advice = file.directives.redirects.some(({ line }) => line > unused.line)
        ? "A `Redirect` or `RedirectMatch` takes no conditions, so write it as a `RewriteRule`."
        : "Put it above its rule.";
      yield atLine(unused, `${outcome}No \`RewriteRule\` follows this condition, so Apache ignores it. ${advice}`);
    }
    yield* conditionsAboveRedirects(file);
    const byPattern = groupBy(file.rules, (rule) => rule.regex);
    let conditional: RewriteRule | undefined;
    for (const [index, rule] of file.rules.entries()) {
      const previous = file.rules[index - 1];
      if (rule.conditions.length > 0) conditional = rule;
      else if (previous?.endLine !== rule.line - 1) conditional = undefined;
      const others = byPattern.get(rule.regex) ?? [];
      const problem = rule.conditions.length === 0 ? missingCondition(file, rule, others, conditional) : undefined;
      if (problem) yield problem;
    }
  },
);

/** Apache passes these conditions on to the next `RewriteRule`. */
function* conditionsAboveRedirects(file: HandWrittenFile): Iterable<Problem> {
  for (const rule of file.rules) {
    const last = rule.conditions.at(-1);
    if (!last || last.endLine + 1 === rule.line) continue;
    charge(file.directives.redirects.length);
    const redirect = file.directives.redirects.find(({ line }) => last.line < line && line < rule.line);
    if (!redirect) continue;
    const message = `${describeDirective(file, redirect)} for every client, since a \`Redirect\` or \`RedirectMatch\` takes no conditions. This one applies to the rule at line ${rule.line}. Write line ${redirect.line} as a \`RewriteRule\`.`;
    yield atLine(last, message);
  }
}

/** Whether the two test one thing, and what is written for either does not pass the other. */
function areAlternatives(first: RewriteCond, second: RewriteCond): boolean {
  const [a, b] = [regexOf(first), regexOf(second)];
  if (a === undefined || b === undefined) return false;
  if (testsAccept(first) && testsAccept(second)) {
    const [ofFirst, ofSecond] = [mediaTypesOf({ conditions: [first] }), mediaTypesOf({ conditions: [second] })];
    const isDisjoint = !ofFirst.some((type) => matchOf(b, type)) && !ofSecond.some((type) => matchOf(a, type));
    const namesType = (regex: string, types: readonly string[]): boolean =>
      (types.length > 0 || regex.includes("/")) && !/[=;]/.test(regex);
    return isDisjoint && namesType(a, ofFirst) && namesType(b, ofSecond);
  }
  const isWhole = (regex: string): boolean => /^(?:\(\?i\))?\^[\w/\\]/.test(regex);
  const parameterOf = (regex: string): string | undefined => /\w+=/.exec(regex)?.[0];
  const isOneValue = (isWhole(a) && isWhole(b)) || (parameterOf(a) !== undefined && parameterOf(a) === parameterOf(b));
  if (first.input.value !== second.input.value || !isOneValue) return false;
  return !textsMatching(a).some((text) => matchOf(b, text)) && !textsMatching(b).some((text) => matchOf(a, text));
}

/** `!. [OR]` lets through the requests that lack the header, which is deliberate. */
function allowsAbsent({ test }: RewriteCond): boolean {
  return test.kind !== "regex" || matchOf(test.regex, "x") !== undefined;
}

function withoutOr(condition: RewriteCond): string {
  const { flagList } = condition;
  if (!flagList) return condition.text;
  const kept = flagList.value
    .slice(1, -1)
    .split(",")
    .filter((flag) => !/^or/i.test(flag));
  return withWord(condition, flagList, kept.length > 0 ? `[${kept.join(",")}]` : "").trimEnd();
}

/** What clients that ask for these types get on the first path of the rule. */
function attempts(file: HandWrittenFile, rule: RewriteRule, types: readonly string[]): Example[] {
  return types.flatMap((accept) => askRule(file, rule, { accept }) ?? []);
}

/** A request that the rule answers though it does not name its type: if possible, one that a later rule is for. */
function takenFromOthers(file: HandWrittenFile, rule: RewriteRule): Example | undefined {
  const own = mediaTypesOf(rule);
  const later = file.rules.filter(({ line }) => line > rule.line).flatMap(mediaTypesOf);
  const types = [...new Set([...later, "text/html", "text/turtle", "application/json"])].filter(
    (type) => !own.includes(type),
  );
  return attempts(file, rule, types).find(({ applied }) => applied.includes(rule));
}

function targetFileOf({ target }: RewriteRule): FileName {
  return fileNameOf(urlOf(target.value).path);
}

function typeOf(rule: RewriteRule): FileType | undefined {
  return targetFileOf(rule).type;
}

/** `others` have the same pattern. `above` is a rule with conditions in the same block of lines. */
function missingCondition(
  file: HandWrittenFile,
  rule: RewriteRule,
  others: readonly RewriteRule[],
  above?: RewriteRule,
): Problem | undefined {
  const type = typeOf(rule);
  const isTwin = above !== undefined && above.regex !== rule.regex && typeOf(above) === type;
  if (!rule.template) return undefined;
  const isForSomeClients = isTwin || (type !== undefined && !type.isForPeople);
  charge(others.length * 20);
  // A later rule for the same paths, with another kind of file, shows that this one was not meant for every client.
  const rival = others.find(
    (other) =>
      other.line > rule.line &&
      other.template &&
      typeOf(other) !== type &&
      (isForSomeClients || (other.conditions.some(testsAccept) && !typeOf(other)?.isForPeople)),
  );
  if (!rival) return isTwin && above.endLine + 1 === rule.line ? unevenTwins(file, above, rule) : undefined;
  const accept = mediaTypesOf(rival)[0] ?? mediaTypeOfExtension(targetFileOf(rival).extension)?.name;
  const example = askRule(file, rule, accept ? { accept } : BROWSER);
  if (example?.applied.at(-1) !== rule) return undefined;
  const advice = isTwin
    ? `The conditions above apply only to the rule at line ${above.line}. Repeat them above this one.`
    : "Put a `RewriteCond` above it, or move it to the end.";
  const message = `${describeExample(example)}, since this rule has no condition, and line ${rival.line} is never used. ${advice}`;
  const lines = [...(above?.conditions ?? []), rule].map((each) => each.text);
  const fix = isTwin && rule.line === rule.endLine;
  const repeated = { description: "Repeat the conditions", line: rule.line, endLine: rule.line, lines };
  return { ...atLine(rule, message, fix ? repeated : undefined), subject: rule.pattern.value };
}

/** Two rules for files of one type, where the conditions keep browsers from the first only. */
function unevenTwins(file: HandWrittenFile, first: RewriteRule, second: RewriteRule): Problem | undefined {
  const example = first.conditions.every(testsAccept) && typeOf(first) ? askRule(file, first, BROWSER) : undefined;
  if (example?.status !== 404) return undefined;
  const message = `${describeExample(example)}, while this rule answers every client. The conditions above apply only to the rule at line ${first.line}. Repeat them above each rule, or delete them.`;
  return { ...atLine(second, message), subject: second.pattern.value };
}
