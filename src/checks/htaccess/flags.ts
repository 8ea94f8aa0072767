// Flags that are missing or misspelt, with no complaint from Apache.
import { charge } from "../../meter.ts";
import type { RewriteRule } from "../../model/directives.ts";
import type { Problem } from "../../model/problem.ts";
import { endsWithStatus } from "../../model/run-rewrite.ts";
import { ALIAS_STATUSES } from "../../model/status.ts";
import { nearest } from "../../text/nearest.ts";
import { quoteValue } from "../../text/quote.ts";
import { attemptsAt, describeDirective, describeExample, examplesOf } from "./examples.ts";
import { atLine, atWord, fileCheck, type HandWrittenFile, lineFix, withFlag, withWord } from "./file-check.ts";
import { isGarbled } from "./spacing.ts";

/** Statuses that are written with a target on purpose: redirects, and refusals whose target names a page about them. */
const USUAL_STATUSES = [301, 302, 303, 307, 308, 404, 406, 410, 415];

export const MISSING_LAST = fileCheck(
  {
    id: "missing-last",
    severity: "warning",
    title: "A later rule undoes a redirect that lacks `L`",
    explanation:
      "Without the flag `L`, Apache goes on and tries the later patterns on the URL that the rule has made. If one matches, as `(.*)` does, the redirect is lost or ends up inside another URL. Add `L`. A rule without it is reported only if a later one does match.",
  },
  function* (file) {
    for (const rule of file.rules) {
      const { flags, template } = rule;
      if (!template || flags.last || flags.end || flags.chain || flags.rounds || isGarbled(rule)) continue;
      if (!flags.redirect && !/^(?:https?:|%\{ENV:)/i.test(rule.target.value)) continue;
      if (rule === file.rules.at(-1)) continue;
      for (const example of attemptsAt(file, rule)) {
        if (example.applied.length < 2 || !example.applied.includes(rule)) continue;
        const next = file.rules.find((later) => later.line > rule.line && example.applied.includes(later));
        if (!next || (next.target.value === rule.target.value && !/\$\d/.test(next.target.value))) continue;
        const message = `${describeExample(example)}, since Apache goes on after this rule, and line ${next.line} matches its target. Add the flag \`L\`.`;
        yield { ...atLine(rule, message, lineFix(rule, withFlag(rule, "L"), "Add the flag L")), subject: rule.regex };
        break;
      }
    }
  },
);

export const REDIRECT_STATUS = fileCheck(
  {
    id: "redirect-status",
    severity: "warning",
    title: "The status after `R=` is misspelt",
    explanation:
      "Apache sends 302 for a word that it does not know, and drops the target for a status that is no redirect. Write `R=302` or `R=303`, or `R=301` if the target will never change.",
  },
  function* (file) {
    for (const rule of file.rules) {
      const { flags, flagList, target } = rule;
      const written = /\b(?:R|redirect)=([^,\]]*)/i.exec(flagList?.value ?? "")?.[1];
      if (!flagList || written === undefined || flags.status === undefined) continue;
      if (flags.unknownStatus) {
        const meant = ALIAS_STATUSES.get(nearest(written, ALIAS_STATUSES.keys()) ?? "") ?? 303;
        const message = `${describeDirective(file, rule)} with status 302, since Apache does not know ${quoteValue(written)}. Write a number, such as ${quoteValue(`R=${meant}`)}.`;
        yield atWord(rule, flagList, message);
      } else if (/^\d+\D/.test(written)) {
        const message = `Apache reads ${quoteValue(`R=${written}`)} as ${quoteValue(`R=${flags.status}`)}, and ignores the rest. Put a comma between flags.`;
        yield atWord(rule, flagList, message);
      } else if (!USUAL_STATUSES.includes(flags.status) && flags.status < 500 && /^https?:/i.test(target.value)) {
        const outcome = endsWithStatus(rule) ? "the target is dropped" : "clients do not follow it";
        const message = `${describeDirective(file, rule)}, but with status ${flags.status} ${outcome}. Write \`R=302\` or \`R=303\`.`;
        yield atWord(rule, flagList, message);
      }
    }
  },
);

export const TARGET_ESCAPE = fileCheck(
  {
    id: "target-escape",
    severity: "warning",
    title: "A `#` or `%` in a target does not arrive as written",
    explanation:
      "Without the flag `NE`, Apache sends `#` as `%23` and `%` as `%25`. And `%` before a digit stands for a group of a condition, so `%20` becomes `0`. Add `NE`, and write `\\%20`. `&amp;` is HTML, and no part of a URL.",
  },
  function* (file) {
    for (const rule of file.rules) {
      const problem = rule.template && !isGarbled(rule) ? escapeProblem(file, rule) : undefined;
      if (problem) yield problem;
    }
    for (const redirect of file.directives.redirects) {
      const { target } = redirect;
      const written = /%[0-9a-f]{2}/i.exec(target?.value ?? "")?.[0];
      if (!target || written === undefined) continue;
      const twice = examplesOf(file, redirect).find(({ location }) => location?.includes(`%25${written.slice(1)}`));
      if (!twice) continue;
      const message = `${describeExample(twice)}, since Apache encodes ${quoteValue(written)} again. Write the character itself, with quotes around the target.`;
      yield atWord(redirect, target, message);
    }
  },
);

/** False where the compiled rules show every value of the target's variables, and none holds a `#`. */
function mayFillInHash({ folder }: HandWrittenFile, rule: RewriteRule): boolean {
  charge(folder.rules.length >> 2);
  const cases = folder.rules.filter(({ origin }) => origin.target === rule.target);
  return (
    cases.length === 0 || cases.some(({ action }) => action.dependsOn !== undefined || action.target?.includes("#"))
  );
}

function escapeProblem(file: HandWrittenFile, rule: RewriteRule): Problem | undefined {
  const { target, flags, conditions } = rule;
  const captures = conditions.some(({ negated, pattern }) => !negated && /\((?!\?)/.test(pattern.value));
  // After a condition with groups, `%1` and `%2` may be meant as groups. No URL holds the escapes `%10` to `%1F`.
  const escapes = captures ? /(?<!\\)%(?:2[0-9A-F]|3[A-F])/g : /(?<!\\)%[2-9][0-9A-F]/gi;
  const misread = target.value.match(escapes)?.[0];
  const encoded = flags.noEscape ? undefined : /(?<=\\)%[0-9a-f]{2}|%[a-f][0-9a-f]/i.exec(target.value)?.[0];
  const examples =
    !flags.noEscape && target.value.includes("%{ENV:") && mayFillInHash(file, rule) ? examplesOf(file, rule) : [];
  const isBrought = examples.some(
    ({ location = "", request }) => /^[^?]*%23/.test(location) && !request.path.includes("%23"),
  );
  const hasFragment = !flags.noEscape && (isBrought || isFragment(target.value));
  const problem = (cause: string, value: string, needsFlag: boolean, description: string): Problem => {
    const text = withWord(rule, target, value, needsFlag ? withFlag(rule, "NE") : rule.text);
    return atWord(rule, target, `${describeDirective(file, rule)}, ${cause}`, lineFix(rule, text, description));
  };
  if (misread !== undefined) {
    const cause = `since Apache reads ${quoteValue(misread.slice(0, 2))} in ${quoteValue(misread)} as a group of a condition. Write ${quoteValue(`\\${misread}`)}${flags.noEscape ? "" : ", and add the flag `NE`"}.`;
    return problem(cause, target.value.replace(escapes, "\\$&"), !flags.noEscape, "Keep the escapes");
  }
  if (encoded !== undefined || hasFragment) {
    const cause = `since Apache encodes the ${encoded === undefined ? "`#`" : "`%`"}. Add the flag \`NE\`.`;
    return problem(cause, target.value, true, "Add the flag NE");
  }
  if (!target.value.includes("&amp;")) return undefined;
  const cause = "with `&amp;` from HTML, so the site would miss the parameter after it. Write `&`.";
  return problem(cause, target.value.replaceAll("&amp;", "&"), false, "Write & for &amp;");
}

/** A `#` in an IRI that is passed in a query is meant to be encoded. */
function isFragment(target: string): boolean {
  const [before = "", fragment] = target.split("#");
  const parameter = before.includes("?") ? (before.split("&").at(-1) ?? "") : "";
  return fragment !== undefined && !/=https?:/.test(parameter);
}
