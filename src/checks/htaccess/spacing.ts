// Lines that Apache accepts, but splits into other words than their author sees.

import { lookalikeIn, withPlainCharacters } from "../../formats/htaccess/repair-line.ts";
import type { RewriteCond, RewriteRule, Written } from "../../model/directives.ts";
import type { Problem } from "../../model/problem.ts";
import { quoteValue } from "../../text/quote.ts";
import { askAt, attemptsAt, describeDirective, describeExample, textsMatching } from "./examples.ts";
import { atLine, fileCheck, type HandWrittenFile, lineFix, withFlag, withWord } from "./file-check.ts";

const FLAG = String.raw`(?:R(?:=\w+)?|L|NE|NC|QSA|QSD|QSL|END|OR|B|DPI|[TE]=[^,\]]+|last|redirect(?:=\w+)?)`;
const FLAGS = `${FLAG}(?:,${FLAG})*`;
const GLUED_FLAGS = new RegExp(String.raw`\[${FLAGS},?\]?$|R=3\d\d(?:,${FLAG})*\]?$`, "i");
const GLUED_CONDITION_FLAGS = /\[(?:OR|NC|NC,OR|OR,NC)\]$/;
const GLUED_TARGET = /^(.+?)((?:https?:\/\/|%\{ENV:).*)$/s;

export const MISSING_SPACE = fileCheck(
  {
    id: "missing-space",
    severity: "warning",
    title: "The parts of a rule run together, or some are ignored",
    explanation:
      "A rule has three parts with spaces between them: a pattern, a target, and one list of flags. Flags that touch the target become part of the URL, and a target that touches the pattern keeps it from matching. Apache ignores whatever follows the first list of flags, so write `[R=302,L]` and not `[R=302] [L]`. A comment there is harmless.",
  },
  function* (file) {
    for (const rule of file.rules) {
      const problems = [
        ...rule.conditions.map((condition) => gluedCondition(file, rule, condition)),
        gluedRule(file, rule),
      ];
      yield* problems.filter((problem) => problem !== undefined);
    }
  },
);

export const LOOKALIKE_CHARACTER = fileCheck(
  {
    id: "lookalike-character",
    severity: "warning",
    title: "A directive holds a character that only looks right",
    explanation:
      "Word processors and web pages put in no-break spaces, curly quotes and invisible characters. Apache takes them as part of the pattern or the target. Retype the line. Comments may hold anything.",
  },
  function* (file) {
    const faulty = new Set(file.faults.map(({ line }) => line));
    const { redirects, setEnvIfs } = file.directives;
    const conditions = file.rules.flatMap((rule) => rule.conditions);
    for (const at of [...file.rules, ...conditions, ...redirects, ...setEnvIfs]) {
      const character = lookalikeBeforeComment(at);
      if (character === undefined || faulty.has(at.line)) continue;
      const plain = withPlainCharacters(at.text);
      const outcome = "flags" in at ? `${describeMeant(file, at, plain)}. ` : "";
      const fix = plain === at.text ? undefined : lineFix(at, plain, "Use plain characters");
      yield atLine(at, `${outcome}${character}Retype it.`, fix);
    }
  },
);

/** Whether one of the checks here reports the rule, so that what else seems wrong with it only follows from that. */
export function isGarbled(rule: RewriteRule): boolean {
  return GLUED_FLAGS.test(rule.target.value) || lookalikeBeforeComment(rule) !== undefined;
}

export function isGarbledTarget(target: string): boolean {
  return GLUED_FLAGS.test(target) || withPlainCharacters(target) !== target;
}

function lookalikeBeforeComment(at: Written): string | undefined {
  return lookalikeIn({ ...at, text: at.text.replace(/[ \t]#.*/s, "") });
}

/** What becomes of a request that the rule would match if its line were `text`. */
function describeMeant(file: HandWrittenFile, rule: RewriteRule, text: string): string {
  const pattern = text.split(/[ \t]+/)[1]?.replace(/^"(.*)"$/, "$1") ?? "";
  if (pattern === rule.pattern.value) return describeDirective(file, rule);
  const [rest = ""] = textsMatching(pattern);
  return describeExample(askAt(file, `${file.folder.path}/${rest}`));
}

function gluedRule(file: HandWrittenFile, rule: RewriteRule): Problem | undefined {
  const { pattern, target, flagList } = rule;
  if (lookalikeBeforeComment(rule)) return undefined;
  const flags = GLUED_FLAGS.exec(target.value);
  if (!flags) return ignoredWords(rule);
  if (flags.index > 0) {
    const message = `${describeDirective(file, rule)}, since the flags are part of the target. Put a space before ${quoteValue(flags[0])}.`;
    const text = withWord(rule, target, `${target.value.slice(0, flags.index)} ${flags[0]}`);
    const isCertain = !flagList && /^\[.*[^,]\]$/.test(flags[0]) && rule.text.endsWith("]");
    return atLine(rule, message, isCertain ? lineFix(rule, text, "Put a space before the flags") : undefined);
  }
  const [, before, url] = GLUED_TARGET.exec(pattern.value) ?? [];
  if (before === undefined || url === undefined) {
    const message = `${describeDirective(file, rule)}, since Apache takes the flags for the target. A rule needs a pattern and then a target before its flags.`;
    return atLine(rule, message);
  }
  const text = withWord(rule, pattern, `${before} ${url}`);
  const message = `${describeMeant(file, rule, text)}, since the target is part of the pattern. Put a space after ${quoteValue(before)}.`;
  return atLine(rule, message, lineFix(rule, text, "Put a space before the target"));
}

function gluedCondition(file: HandWrittenFile, rule: RewriteRule, condition: RewriteCond): Problem | undefined {
  const { input, pattern, flagList } = condition;
  const flags = flagList ? undefined : GLUED_CONDITION_FLAGS.exec(pattern.value);
  if (!flags || lookalikeIn(condition)) return ignoredWords(condition);
  const [attempt] = attemptsAt(file, rule);
  const outcome = attempt && !attempt.applied.includes(rule) ? `${describeExample(attempt)}. ` : "";
  const text =
    flags.index > 0
      ? withWord(condition, pattern, `${pattern.value.slice(0, flags.index)} ${flags[0]}`)
      : withWord(condition, input, input.value.replace(/\}(?=.)/, "} "));
  const message = `${outcome}Apache takes ${quoteValue(flags[0])} as the pattern or a part of it. Put a space between the variable, the pattern and the flags.`;
  return atLine(condition, message, text === condition.text ? undefined : lineFix(condition, text, "Add the space"));
}

function ignoredWords(at: RewriteRule | RewriteCond): Problem | undefined {
  const { flagList } = at;
  if (!flagList || at.line !== at.endLine) return undefined;
  const end = flagList.column - at.column + flagList.value.length;
  const rest = at.text.slice(end).replace(/^["']/, "").trim();
  if (!/^(?:\[|Re(?:write|direct))/i.test(rest)) return undefined;
  const more = new RegExp(String.raw`^\[(${FLAGS})\]$`, "i").exec(rest)?.[1];
  const message = `Apache ignores ${quoteValue(rest)}, since it stops reading after the first list of flags.`;
  if (more === undefined) return atLine(at, `${message} Give each directive its own line, and one list of flags.`);
  const text = withFlag({ ...at, text: at.text.slice(0, end) }, more);
  return atLine(at, `${message} Put all flags in one list.`, lineFix(at, text, "Join the flags"));
}
