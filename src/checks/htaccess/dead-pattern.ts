import { intersect, shortestIn } from "../../analysis/automata/language.ts";
import { Budget } from "../../analysis/budget.ts";
import { routesOf } from "../../analysis/routes.ts";
import { memoise } from "../../cache.ts";
import type { RewriteRule, Written } from "../../model/directives.ts";
import type { Located, Problem } from "../../model/problem.ts";
import { ownPath } from "../../model/routing.ts";
import { escapeLiteral } from "../../pattern/pattern.ts";
import { printLiteral } from "../../pattern/print.ts";
import { decodeEscapes, encodePath } from "../../text/bytes.ts";
import { lastSegment } from "../../text/path.ts";
import { quoteValue } from "../../text/quote.ts";
import { ask, askAt, describeExample, matchOf, mediaTypesOf, pathsFor, regexOf, textsMatching } from "./examples.ts";
import { atWord, fileCheck, type HandWrittenFile, wordFix } from "./file-check.ts";
import { isGarbled } from "./spacing.ts";

/** What the pattern of a `RewriteRule` can be tried on. */
const RELATIVE_PATHS = "^(?:[^/]+/)*[^/]*$";

export const DEAD_PATTERN = fileCheck(
  {
    id: "dead-pattern",
    severity: "warning",
    title: "A pattern does not match the PURLs that it is written for",
    explanation:
      "The pattern of a `RewriteRule` sees only what follows the folder: for `/abc/term` in `abc/.htaccess`, that is `term`. It has no first slash, no folder name, no query and no fragment, and its escapes are decoded. `Redirect`, `RedirectMatch`, `SetEnvIf Request_URI` and `%{REQUEST_URI}` see the whole path, from `/abc`. A pattern is no glob: `v*` repeats the `v`, and `v(.*)` takes what follows it.",
  },
  function* (file) {
    const budget = new Budget();
    const lastLine = file.rules.find(passesOnPath)?.line ?? Infinity;
    for (const rule of file.rules) {
      if (rule.negated || isGarbled(rule) || rule.line > lastLine) continue;
      yield* ruleProblems(file, rule, budget);
    }
    for (const test of wholePathTests(file)) yield* wholePathProblems(file, test, budget);
    for (const at of file.rules.flatMap(({ conditions }) => conditions)) {
      const { input, pattern } = at;
      const repair = pattern.value.replace(/^(\^?)\\\?(?![?*])/, "$1");
      if (repair === pattern.value || !/^%\{query_string\}$/i.test(input.value)) continue;
      const message = `The rule below would not get the queries that it is written for, since ${quoteValue(input.value)} starts after the \`?\`. Write ${quoteValue(repair)}.`;
      yield atWord(at, pattern, message, wordFix(at, pattern, repair, "Correct the pattern"));
    }
  },
);

/** A misreading of what a pattern sees. */
interface Mistake {
  /** A sentence on what Apache does. */
  readonly cause: string;
  /** What its author would request, below the folder. */
  readonly meant: string;
  /** The pattern that matches it. */
  readonly repair?: string;
  readonly isCertain?: boolean;
}

/** After a rule without `L`, later patterns are tried on its target, which may start with a slash. */
function passesOnPath({ flags, target }: RewriteRule): boolean {
  return !flags.last && !flags.end && !flags.redirect && target.value.startsWith("/");
}

function* ruleProblems(file: HandWrittenFile, rule: RewriteRule, budget: Budget): Iterable<Problem> {
  const { pattern } = rule;
  const mistake = prefixMistake(file, rule) ?? urlPartMistake(rule) ?? globMistake(rule);
  if (!mistake) {
    if (pathsFor(file, rule).length > 0 || canMatch(file, rule.regex, RELATIVE_PATHS, budget)) return;
    const message = `No request can match ${quoteValue(pattern.value)}, so this rule is never used. Look for a \`^\` or \`$\` in its middle, or two slashes in a row.`;
    yield atWord(rule, pattern, message);
    return;
  }
  const { cause, meant, repair, isCertain } = mistake;
  const [accept] = mediaTypesOf(rule);
  const example = ask(file.service, { path: `${encodePath(file.folder.path)}/${meant}`, accept });
  // Many files spell a rule both ways to be safe.
  const winner = file.rules.find((other) => other === example.applied[0]);
  if (winner?.target.value === rule.target.value && (winner !== rule || !meant.includes("?"))) return;
  // A rule that only takes the final slash off would loop once it matched.
  if (winner && meant === "" && ownPath(file.service.routing, rule.target.value) !== undefined) return;
  const advice = repair === undefined ? "" : ` Write ${quoteValue(repair)}.`;
  const isEnough = !winner || winner.line > rule.line;
  const fix =
    repair !== undefined && isCertain && isEnough ? wordFix(rule, pattern, repair, "Correct the pattern") : undefined;
  const message = `${describeExample(example)}, since ${quoteValue(pattern.value)} does not match it. ${cause}${advice}`;
  yield atWord(rule, pattern, message, fix);
}

/** Finds a folder's URL, or the end of it, at the start of a pattern. Its group is the names of folders. */
const strippedPrefix = memoise(10, (url: string): RegExp => {
  const [host, ...names] = url.split("/").map((name) => escapeLiteral(name).replace(/\\([.-])/g, "\\\\?\\$1"));
  const folders = names.map((_, start) => names.slice(start).join("/")).join("|") || "(?!)";
  const end = String.raw`(?:/\??|(?=\$|$|\((?:/|\.\*)))`;
  return new RegExp(String.raw`^(?:(?:https?\??://)?${host})?(?:/\??)?(?:(${folders})${end})?`, "i");
});

/** The pattern starts with something that Apache has taken off the path: the host, the folder or its slash. */
function prefixMistake(file: HandWrittenFile, rule: RewriteRule): Mistake | undefined {
  const { folder, service } = file;
  const written = withoutDocumentRoot(rule.pattern.value, file);
  const [, opening = "", body = ""] =
    /^(\^?\(*)(.*)$/s.exec(withoutNameGroup(written.replaceAll("\\/", "/"), folder.path)) ?? [];
  const url = `${service.settings.domain}${folder.path}`;
  // Most patterns start with none of these, which spares compiling a regex for each folder.
  const starts = ["/", "http", ...url.split("/").map((each) => each.replace(/\W.*/s, ""))];
  if (!starts.some((start) => body.toLowerCase().startsWith(start.toLowerCase()))) return undefined;
  const [stripped = "", name] = strippedPrefix(url).exec(body) ?? [];
  const rest = body.slice(stripped.length);
  if (stripped === "" || (name === undefined && stripped.endsWith("?")) || /^[*+{|]/.test(rest)) return undefined;
  const isAnchored = opening.startsWith("^");
  if (!isAnchored && name === undefined && !/^(?:\w|\(\.[*+]\))/.test(rest)) return undefined;
  const repair = `${isAnchored ? "" : "^"}${opening}${rest || "$"}`;
  const [meant] = textsMatching(repair).filter((text) => !text.startsWith("/"));
  if (meant === undefined || matchOf(rule.regex, meant)) return undefined;
  const isImpossible = pathsFor(file, rule).length === 0;
  // `/abc/abc` may well be a PURL beside the others, as long as the shorter path has a rule of its own.
  const isDoubtful = name !== undefined && (!/^\w/.test(rest) || !folder.path.endsWith(name.replaceAll("\\", "")));
  if (!isImpossible && isDoubtful) {
    const { applied } = askAt(file, `${folder.path}/${meant}`, { accept: mediaTypesOf(rule)[0] });
    const winner = file.rules.find((other) => other === applied[0]);
    if (applied.length > 0 && !(winner && matchOf(winner.regex, "any/path"))) return undefined;
  }
  const cause = `A \`RewriteRule\` here sees only what follows ${quoteValue(`${folder.path}/`)}.`;
  const keepsGroups = repair.split("(").length === written.split("(").length;
  const advice =
    keepsGroups || !/\$\d/.test(rule.target.value) ? "" : " Without that group, the others count from `$1`.";
  return { cause: cause + advice, meant: encodePath(meant), repair, isCertain: isImpossible && keepsGroups };
}

/** `^ids/abc/x` as `^abc/x`, where the file is `ids/abc/.htaccess`. */
function withoutDocumentRoot(pattern: string, { folder, service }: HandWrittenFile): string {
  const root = service.settings.handWritten?.documentRoot;
  return root && folder.path ? pattern.replace(`${root}${folder.path}`, folder.path.slice(1)) : pattern;
}

/** `^(abc)/x`, `^(?:abc)/x` and `^(abc|ABC)/x` as `^abc/x`, in the folder `abc`. */
function withoutNameGroup(pattern: string, folder: string): string {
  return pattern.replace(/(?<=^\^?(?:\/\??)?)\((?:\?:)?([\w|-]+)\)(?![?*{])/, (group, options: string) => {
    const name = lastSegment(folder);
    return options.split("|").every((option) => option.toLowerCase() === name.toLowerCase()) ? name : group;
  });
}

/** Every text that the pattern matches has a part of a URL that never gets to a rule as it is written. */
function urlPartMistake({ regex, pattern: { value } }: RewriteRule): Mistake | undefined {
  if (!/\\\?|[#%=]|\[\?\]/.test(value)) return undefined;
  const texts = textsMatching(regex.replace(/(?<=\w)\?(?=[\w-]+=)/, "\\?"));
  const [text] = texts;
  if (text === undefined || text.startsWith("/")) return undefined;
  const meant = text.replace(/[^!-~]+/g, encodePath);
  if (texts.every((each) => /\?./.test(each))) {
    return { meant, cause: "A pattern never sees the query. Test it with `RewriteCond %{QUERY_STRING}`." };
  }
  if (texts.every((each) => each.includes("#")) && !/\[[^\]]*#/.test(value)) {
    const cause = "Clients never send the `#` or what follows it. Match only what stands before it.";
    return { meant: meant.replace(/#.*/, ""), cause };
  }
  if (!texts.every((each) => decodeEscapes(each) !== each)) return undefined;
  const repair = value.replace(/\\?%([0-9a-f]{2})/gi, "\\x$1");
  return { meant, cause: "Apache decodes the path before it tries a pattern.", repair, isCertain: true };
}

function globMistake({ regex, pattern: { value }, target }: RewriteRule): Mistake | undefined {
  const filled = value.replace(/(?<![\\?%]|\\[pP]|\?P|\\[kg])(?:\{[a-z][\w-]+\}|<[a-z][\w-]+>)/gi, "([^/]+)");
  const [sample] = filled === value ? [] : textsMatching(filled);
  if (sample !== undefined && !matchOf(regex, sample)) {
    return { meant: encodePath(sample), repair: filled, cause: "A pattern has groups, and no named placeholders." };
  }
  const glob = /(?<!\\)[a-z0-9_-]\*(?=\$$|\\?\.[a-z]+\$?$)/i.exec(value);
  // `s*` is also a common way to make a plural optional.
  if (!glob || (glob[0] === "s*" && !target.value.includes("$"))) return undefined;
  const repair = `${value.slice(0, glob.index + 1)}(.*)${value.slice(glob.index + 2)}`;
  const [meant] = textsMatching(repair);
  if (meant === undefined || matchOf(regex, meant)) return undefined;
  return { meant: encodePath(meant), repair, cause: "A `*` only repeats the character before it." };
}

/** A pattern that is tried on the whole path. */
interface WholePathTest {
  readonly at: Written;
  readonly word: Located<string>;
  readonly regex: string;
}

function* wholePathTests({ directives, rules }: HandWrittenFile): Iterable<WholePathTest> {
  for (const at of directives.redirects) {
    if (at.kind !== "all") yield { at, word: at.source, regex: at.regex };
  }
  for (const at of directives.setEnvIfs) {
    if (/^request_uri$/i.test(at.attribute.value)) yield { at, word: at.pattern, regex: at.regex };
  }
  for (const at of rules.flatMap(({ conditions }) => conditions)) {
    const regex = at.negated || !/^%\{request_uri\}$/i.test(at.input.value) ? undefined : regexOf(at);
    if (regex !== undefined) yield { at, word: at.pattern, regex };
  }
}

function* wholePathProblems(file: HandWrittenFile, test: WholePathTest, budget: Budget): Iterable<Problem> {
  const { at, word, regex } = test;
  const { path: base } = file.folder;
  if (matchOf(regex, `${base}/`)) return;
  const texts = /\\\?|\[\?\]/.test(regex) ? textsMatching(regex) : [];
  if (texts.length > 0 && texts.every((each) => /\?./.test(each))) {
    const [text = ""] = texts;
    const path = text.startsWith(base) ? text : `${base}/${text.replace(/^\//, "")}`;
    const example = ask(file.service, { path: path.replace(/[^!-~]+/g, encodePath) });
    const message = `${describeExample(example)}, since ${quoteValue(word.value)} is tried on the path without its query. Test that with \`RewriteCond %{QUERY_STRING}\`.`;
    yield atWord(at, word, message);
    return;
  }
  if (canMatch(file, regex, `^${printLiteral(base)}(?:/|$)`, budget)) return;
  // The author may have left out all of the folder's path, or only its start.
  const [text = ""] = textsMatching(regex);
  const rest = text.replace(/^\/?/, "/");
  const starts = [...base.matchAll(/\//g)].map(({ index }) => index);
  const missing = base.slice(
    0,
    starts.find((start) => `${rest}/`.startsWith(`${base.slice(start)}/`)),
  );
  const example = askAt(file, missing + rest);
  const repair = word.value.replace(/^([=^]?)(?:\\?\/\??)?/, (_, anchor: string) => `${anchor}${missing}/`);
  const message = `${describeExample(example)}, since ${quoteValue(word.value)} matches no path in this folder. This line sees the whole path, which starts with ${quoteValue(`${base}/`)}. Did you mean ${quoteValue(repair)}?`;
  yield atWord(at, word, message);
}

/** Whether two patterns match one text. What cannot be proven counts as a match. */
function canMatch({ service, folder }: HandWrittenFile, regex: string, paths: string, budget: Budget): boolean {
  const routes = routesOf(service.routing);
  const search = (): string | undefined =>
    shortestIn(intersect([routes.language(regex), routes.language(paths)]), budget);
  return budget.attempt(search, folder.file) !== undefined;
}
