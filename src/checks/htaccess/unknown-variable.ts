import { charge } from "../../meter.ts";
import type { RewriteCond, RewriteRule, Template } from "../../model/directives.ts";
import type { Problem } from "../../model/problem.ts";
import { isSetByServer, sourceOf, VARIABLE_NAMES } from "../../model/variables.ts";
import { nearest } from "../../text/nearest.ts";
import { quoteValue } from "../../text/quote.ts";
import { ask, attemptsAt, describeDirective, describeExample, mediaTypesIn, testsAccept } from "./examples.ts";
import { atLine, atWord, fileCheck, type HandWrittenFile, wordFix } from "./file-check.ts";

/** A variable with its `%` or braces missing or wrong. */
const MISWRITTEN =
  /(?<![%\\])(?:\$?\{|[%$]\()((?:ENV:|HTTP[_:]|REQUEST_|QUERY_|SERVER_)[\w-]+)[})]|(?<![{(\w])[%$]?((?:ENV:|HTTP_|REQUEST_|QUERY_)[A-Z][\w-]*)\}?|%\{([\w:-]+)(?![\w:}-])\)?/;
const HEADERS = ["Accept", "User-Agent", "Accept-Language"];
const ATTRIBUTES = ["Request_URI", ...HEADERS];

export const UNKNOWN_VARIABLE = fileCheck(
  {
    id: "unknown-variable",
    severity: "warning",
    title: "A variable is misspelt, never set, or the wrong one",
    explanation:
      "Apache fills in nothing for a variable that it does not know. A header is `%{HTTP_ACCEPT}` or `%{HTTP:Name}`, and a variable of your own is `%{ENV:NAME}`. Set that with `SetEnvIf` or the flag `E=`. `SetEnv` runs after the rules, too late for them. Only `RewriteRule` and `RewriteCond` fill variables in.",
  },
  function* (file) {
    const names = namesSetIn(file);
    for (const rule of file.rules) {
      for (const at of [...rule.conditions, rule]) {
        const mistake =
          at.template && mistakeIn(file, "input" in at ? at.input.value : at.target.value, at.template, names);
        const found = mistake ?? ("input" in at ? wrongHeader(at) : undefined);
        if (found) yield problemOf(file, rule, at, found);
      }
    }
    yield* unfilledVariables(file);
    for (const at of file.directives.setEnvIfs) {
      const { value } = at.attribute;
      const meant = nearest(value.replace(/^%\{|\}$/g, "").replace(/^HTTP[_:]/i, ""), ATTRIBUTES);
      if (!meant || meant.toLowerCase() === value.toLowerCase() || names.has(value.toLowerCase())) continue;
      const message = `No request has ${quoteValue(value)}, so this line tests an empty text. Write ${quoteValue(meant)}.`;
      yield atWord(at, at.attribute, message, wordFix(at, at.attribute, meant, `Write ${meant}`));
    }
  },
);

/** Only mod_rewrite fills in `%{…}`. Variables that no rule uses do no harm. */
function* unfilledVariables(file: HandWrittenFile): Iterable<Problem> {
  const { setEnvIfs, redirects } = file.directives;
  for (const at of setEnvIfs) {
    const [, name, written] = /\s"?(\w+)=\S*?(%\{[\w:-]+\})/.exec(at.text.replace(/\s#.*/s, "")) ?? [];
    if (name === undefined || written === undefined) continue;
    charge(file.rules.length * 10);
    const user = file.rules.find(({ target }) => target.value.includes(`%{ENV:${name}}`));
    if (!user) continue;
    const message = `${describeDirective(file, user)}. \`SetEnvIf\` keeps ${quoteValue(written)} as plain text, and line ${user.line} uses that. Write the value out, or set the variable with a rule's flag \`E=\`.`;
    yield atLine(at, message);
  }
  for (const at of redirects) {
    const written = /%\{[\w:-]+\}/.exec(at.target?.value ?? "")?.[0];
    if (!at.target || written === undefined) continue;
    const message = `${describeDirective(file, at)}, since only a \`RewriteRule\` fills in ${quoteValue(written)}. Write it as one.`;
    yield atWord(at, at.target, message);
  }
}

interface Mistake {
  readonly written: string;
  readonly cause: string;
  readonly meant?: string;
  readonly isCertain?: boolean;
}

/** The variables that are set in time for the folder's rules, by their names in lower case. */
function namesSetIn({ folder, rules, directives }: HandWrittenFile): Map<string, string> {
  const inForce = folder.directives;
  const assigned = [...directives.setEnvIfs, ...inForce.setEnvIfs].flatMap(({ assignments }) => assignments);
  const flagged = [...rules, ...(inForce.rewriting?.rules ?? [])].flatMap(({ flags }) => flags.variables ?? []);
  const names = [
    ...assigned.map(({ name }) => name),
    ...flagged.map(([part]) => (part?.kind === "text" ? part.text.replace(/:.*/s, "") : "")),
  ];
  return new Map(names.map((name) => [name.toLowerCase(), name]));
}

function mistakeIn(
  file: HandWrittenFile,
  text: string,
  template: Template,
  names: ReadonlyMap<string, string>,
): Mistake | undefined {
  const [written, ...found] = MISWRITTEN.exec(text) ?? [];
  if (written !== undefined) {
    const meant = `%{${found.find((name) => name !== undefined)}}`;
    return { written, cause: "is taken as plain text", meant, isCertain: true };
  }
  const [shell, name = ""] = /(?<!\\)\$([A-Z_]\w*)/.exec(text) ?? [];
  if (shell && names.has(name.toLowerCase())) {
    return { written: shell, cause: "is taken as plain text", meant: `%{ENV:${name}}`, isCertain: true };
  }
  for (const part of template) {
    const mistake = part.kind === "variable" ? variableMistake(file, part.name, names) : undefined;
    if (mistake) return mistake;
  }
  return undefined;
}

function variableMistake(file: HandWrittenFile, name: string, names: ReadonlyMap<string, string>): Mistake | undefined {
  const { server, setEnvs } = file.folder.directives;
  const source = sourceOf(name, server);
  const written = `%{${name}}`;
  if (source.kind === "environment") {
    // After an internal rewrite, Apache keeps each variable under a longer name, and adds some of its own.
    if (names.has(source.name) || isSetByServer(source.name) || source.name.startsWith("redirect_")) return undefined;
    if (setEnvs.some((each) => each.name.toLowerCase() === source.name)) {
      return { written, cause: "is still empty, as `SetEnv` runs after the rules. Set it with `SetEnvIf`" };
    }
    const meant = nearest(source.name, names.values());
    return { written, cause: "is never set", meant: meant && `%{ENV:${meant}}` };
  }
  if (/^HTTP:HTTP_/i.test(name)) return { written, cause: "names no header", meant: `%{${name.slice(5)}}` };
  const asked = /^HTTP:(.+)/i.exec(name)?.[1] ?? "";
  const usual = asked === "" ? undefined : nearest(asked, HEADERS);
  if (usual && usual.toLowerCase() !== asked.toLowerCase())
    return { written, cause: "names a header that no client sends", meant: `%{HTTP:${usual}}` };
  if (source.kind !== "undefined") return undefined;
  const cause = "is no variable that Apache knows";
  const own = names.get(name.toLowerCase().replace(/^env\W?_?/, "")) ?? names.get(name.toLowerCase());
  if (own) return { written, cause, meant: `%{ENV:${own}}`, isCertain: true };
  const header = /^HTTP_(\w+)$/i.exec(name)?.[1]?.replaceAll("_", "-");
  const candidates = header ? VARIABLE_NAMES.filter((each) => each.startsWith("HTTP_")) : VARIABLE_NAMES;
  const known = nearest(name, candidates) ?? nearest(`HTTP_${name}`, candidates);
  const meant = known ?? (header && `HTTP:${header}`);
  return { written, cause, meant: meant && `%{${meant}}`, isCertain: known === "HTTP_ACCEPT" };
}

/** The pattern of a condition is written for another header than the one that it tests. */
function wrongHeader(condition: RewriteCond): Mistake | undefined {
  const { input, pattern } = condition;
  if (testsAccept(condition)) {
    const isBrowser = /^!?\^?Mozilla/i.test(pattern.value);
    return isBrowser
      ? { written: input.value, cause: "does not name the browser", meant: "%{HTTP_USER_AGENT}" }
      : undefined;
  }
  const isOtherHeader = /^%\{HTTP[_:](?:USER.AGENT|CONTENT.TYPE|ACCEPT.(?:LANGUAGE|ENCODING|CHARSET))\}$/i.test(
    input.value,
  );
  if (!isOtherHeader || !mediaTypesIn(pattern.value).some((type) => /^(?:text|application)\//.test(type)))
    return undefined;
  return {
    written: input.value,
    cause: "does not say what the client asks for",
    meant: "%{HTTP_ACCEPT}",
    isCertain: true,
  };
}

function problemOf(file: HandWrittenFile, rule: RewriteRule, at: RewriteRule | RewriteCond, mistake: Mistake): Problem {
  const { written, cause, meant, isCertain } = mistake;
  const word = "input" in at ? at.input : at.target;
  const outcome = "input" in at ? conditionOutcome(file, rule, at) : describeDirective(file, rule);
  const advice = meant ? ` Write ${quoteValue(meant)}.` : "";
  const repaired = word.value.replace(written, () => meant ?? written);
  const fix = isCertain ? wordFix(at, word, repaired, "Correct the variable") : undefined;
  return { ...atWord(at, word, `${outcome}, since ${quoteValue(written)} ${cause}.${advice}`, fix), subject: written };
}

function conditionOutcome(file: HandWrittenFile, rule: RewriteRule, condition: RewriteCond): string {
  const [attempt] = condition.negated ? [] : attemptsAt(file, rule);
  const [accept] = mediaTypesIn(condition.pattern.value);
  const example = attempt && ask(file.service, { ...attempt.request, ...(accept && { accept }) });
  return example && !example.applied.includes(rule) ? describeExample(example) : "This condition ignores the request";
}
