import type { RewriteRule } from "../../model/directives.ts";
import { membersOf } from "../../pattern/byte-set.ts";
import { parse } from "../../pattern/parse.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { contains, groupsIn, lengthsOf, type Syntax } from "../../pattern/syntax.ts";
import { quoteValue } from "../../text/quote.ts";
import { describeDirective, matchOf, textsMatching } from "./examples.ts";
import { atWord, fileCheck } from "./file-check.ts";
import { isGarbled } from "./spacing.ts";

export const BACKREFERENCE = fileCheck(
  {
    id: "backreference",
    severity: "warning",
    title: "A target uses a group that does not exist, or the wrong one",
    explanation:
      "`$1` stands for what the first pair of parentheses in the rule's pattern matched, counted by the opening one, and `%1` for the same in its last condition. Apache fills in nothing for a group that is not there. Add the parentheses, or correct the number. A group with a `*` or `+` after it holds only its last round. A spare `$1` at the end of the target of one fixed path does no harm, and is not reported.",
  },
  function* (file) {
    for (const rule of file.rules) {
      if (!rule.template || isGarbled(rule)) continue;
      const cause = missingGroup(rule) ?? misspeltGroup(rule) ?? wrongGroup(rule) ?? repeatedGroup(rule);
      if (cause === undefined) continue;
      const problem = atWord(rule, rule.target, `${describeDirective(file, rule)}, ${cause}`);
      yield { ...problem, subject: `${rule.regex} ${cause}` };
    }
    for (const redirect of file.directives.redirects) {
      const { kind, template = [], target, source, regex } = redirect;
      const written = /\$[1-9]/.exec(target?.value ?? "")?.[0];
      if (!target || written === undefined) continue;
      const count = compilePattern(regex).groups;
      const missing = template.find((part) => part.kind === "group" && part.index > count);
      if (kind === "regex" && !missing) continue;
      const cause =
        kind === "regex"
          ? `since ${quoteValue(source.value)} has too few groups for its target. Put the part that you mean in parentheses.`
          : `since \`Redirect\` takes no pattern, and keeps ${quoteValue(written)} as it is. Write \`RedirectMatch\`.`;
      yield atWord(redirect, target, `${describeDirective(file, redirect)}, ${cause}`);
    }
  },
);

function groupsUsedBy({ template = [] }: RewriteRule): number[] {
  return template.flatMap((part) => (part.kind === "group" ? part.index : []));
}

function missingGroup(rule: RewriteRule): string | undefined {
  const { regex, negated, target, pattern, conditions } = rule;
  const count = negated ? 0 : compilePattern(regex).groups;
  const missing = groupsUsedBy(rule).find((index) => index > count);
  if (missing === undefined) return undefined;
  const isOnePath = !negated && /^\^?[\w\\./-]*(?:\/\?)?\$$/.test(pattern.value);
  const isCaptured = conditions.some(({ pattern: { value }, negated }) => !negated && /\(.*[*+].*\)/.test(value));
  if (isOnePath && /^[^$]*\$\d$/.test(target.value) && (!isCaptured || /%\d/.test(target.value))) return undefined;
  const has = ["no group", "only one group"][count] ?? `only ${count} groups`;
  const advice = conditions.some(({ pattern: { value }, negated }) => !negated && value.includes("("))
    ? `A group of a condition is ${quoteValue(`%${missing}`)}.`
    : "Put the part that you mean in parentheses, or correct the number.";
  return `with nothing for ${quoteValue(`$${missing}`)}, since ${quoteValue(pattern.value)} has ${has}. ${advice}`;
}

function misspeltGroup({ target, conditions, regex }: RewriteRule): string | undefined {
  const groupsOfConditions = conditions.map(({ test, negated }) =>
    test.kind === "regex" && !negated ? compilePattern(test.regex).groups : 0,
  );
  // `target-escape` reports `%20` and the like.
  const [percent, digit] = /(?<!\\)%([1-9])(?![0-9A-F])/i.exec(target.value) ?? [];
  if (percent !== undefined && Number(digit) > Math.max(0, ...groupsOfConditions)) {
    return `with nothing for ${quoteValue(percent)}, since no condition of this rule has such a group. A group of the rule's pattern is ${quoteValue(`$${digit}`)}.`;
  }
  const [other] = /\\[1-9]|\$\([1-9]\)|[({]\$[1-9][)}]|(?<=[/#])&[1-9]\b|(?<=\/)[1-9]\$$/.exec(target.value) ?? [];
  if (other === undefined || compilePattern(regex).groups === 0 || isBracketed(target.value, other)) return undefined;
  return `since ${quoteValue(other)} is not how a group is written. Write ${quoteValue(`$${other.replace(/\D/g, "")}`)}.`;
}

/** `Things($1)` names an item in some APIs, and the brackets are meant. */
function isBracketed(target: string, written: string): boolean {
  return written.startsWith("(") && /[a-z]{3}$/i.test(target.slice(0, target.indexOf(written)));
}

/** A part of the path is captured and dropped, while the target ends in a group that adds nothing. */
function wrongGroup(rule: RewriteRule): string | undefined {
  const used = groupsUsedBy(rule);
  const last = /[/#=]\$([1-9])(\.\w+)?$/.exec(rule.target.value);
  if (!last || rule.negated || /\$\d/.test(rule.flagList?.value ?? "")) return undefined;
  const index = Number(last[1]);
  const groups = groupsIn(parse(rule.regex).syntax);
  const isUsed = (node: Syntax): boolean => node.kind === "group" && used.includes(node.index ?? -1);
  const dropped = groups.findLast(
    (group) =>
      (group.index ?? 0) > index &&
      lengthsOf(group)[1] === Infinity &&
      !contains(group, isUsed) &&
      !groups.some((outer) => isUsed(outer) && contains(outer, (node) => node === group)),
  );
  if (!dropped || used.includes(0)) return undefined;
  const values = textsMatching(rule.regex).map((text) => matchOf(rule.regex, text)?.[index] ?? "");
  const isSeparator = values.length > 0 && values.every((value) => /^\W?$/.test(value));
  // `$1/$1.ttl` is how a module's file is usually named, and `$1/$1` its page.
  const isRepeated =
    last[2] === undefined && used.indexOf(index) < used.length - 1 && !/\$(\d)\/\$\1$/.test(rule.target.value);
  // In `(\d+(\.\d+)?)/(.+)`, people overlook that the inner group has a number too.
  const isInner =
    values.every((value) => !/^\w/.test(value)) &&
    groups.some(
      (outer) => outer.index !== index && isUsed(outer) && groupsIn(outer).some((each) => each.index === index),
    );
  if (!isSeparator && !isRepeated && !isInner) return undefined;
  const flaw = isRepeated ? "is used twice" : isSeparator ? "holds only a separator" : "is a part of another group";
  return `since ${quoteValue(`$${index}`)} ${flaw}, and ${quoteValue(`$${dropped.index}`)} is lost. Correct the number.`;
}

/** `([a-z])+` matches a word, and holds its last letter. */
function repeatedGroup(rule: RewriteRule): string | undefined {
  if (rule.negated || !/\)[*+{]/.test(rule.regex)) return undefined;
  const { syntax } = parse(rule.regex);
  const used = groupsUsedBy(rule);
  const group = groupsIn(syntax).find(
    (each) =>
      used.includes(each.index) &&
      lengthsOf(each)[1] === 1 &&
      contains(each, (node) => node.kind === "byte" && membersOf(node.set).length > 2) &&
      contains(syntax, (node) => node.kind === "repeat" && node.body === each && node.max > 1),
  );
  if (!group) return undefined;
  return `since ${quoteValue(`$${group.index}`)} holds only the last character that its group matched. Put the repeat inside the parentheses.`;
}
