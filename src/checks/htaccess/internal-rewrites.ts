// Rules that make Apache start a request again on another path, without the client being told.

import { NOT_MODELLED } from "../../formats/htaccess/line-fault.ts";
import { wordsOf } from "../../formats/htaccess/read-lines.ts";
import { whyUnmodelled } from "../../formats/htaccess/read-rewrite.ts";
import { topFolderOf } from "../../model/destinations.ts";
import type { RewriteRule, Written } from "../../model/directives.ts";
import type { Located, Problem } from "../../model/problem.ts";
import { requestPath } from "../../model/request-path.ts";
import { schemeLength } from "../../model/rewrite-target.ts";
import { ENDLESS_LOOKUP } from "../../model/run-directives.ts";
import { UNKNOWN_STATUS } from "../../model/status.ts";
import { parse } from "../../pattern/parse.ts";
import { samplesOf } from "../../pattern/sample.ts";
import { encodePath } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import { ELSEWHERE, type Probe, probesOf } from "./chosen-host.ts";
import {
  ask,
  askAt,
  attemptsAt,
  describeExample,
  type Example,
  examplesOf,
  matchOf,
  pathsFor,
  regexOf,
  textsMatching,
  traceOf,
} from "./examples.ts";
import { atLine, atWord, fileCheck, type HandWrittenFile } from "./file-check.ts";

/** Apache gives up after this many internal rewrites, and no sound rule with `N` needs as many for a short sample. */
const MIN_LOOP_ROUNDS = 10;

/** What a request would supply in order to reach a namespace of its own choice. */
const FOREIGN_PATHS = [`${ELSEWHERE}/`, `/${ELSEWHERE}/`, `../${ELSEWHERE}/`];

export const REWRITE_LOOP = fileCheck(
  {
    id: "rewrite-loop",
    severity: "error",
    locked: true,
    reviewOnly: true,
    title: "A rule rewrites its own result until Apache answers 500",
    explanation:
      "A rule whose target is a path, with no flag `R`, starts the request again inside the server. If the pattern matches the new path too, Apache gives up after ten rounds. The flag `N` loops in the same way, unless each round brings the path nearer to one that the rule does not match. Redirect to a whole URL, or narrow the pattern. A `FallbackResource` loops if its own path has no file, and a `DirectoryIndex` if it names its own folder.",
  },
  function* (file) {
    for (const rule of file.rules) {
      const endless = rule.flags.rounds === undefined ? endlessRewrite(file, rule) : endlessRounds(file, rule);
      if (!endless) continue;
      const when = assumesConditions(file, endless) ? " at some times or from some addresses" : "";
      const cause =
        (rule.flags.rounds ?? Infinity) < MIN_LOOP_ROUNDS
          ? "the rules start again more often than the number after `N=` allows. Raise it, or write `L` in place of `N`"
          : "this rule matches its own result again and again. Redirect to a whole URL with `[R=302,L]`, or narrow the pattern";
      const message = `${describeExample(endless)}${when}, since ${cause}.`;
      yield atWord(rule, rule.target, message);
    }
    if (file.folder.directives.unmodelled) yield* endlessLookup(file);
  },
);

export const OUTSIDE_NAMESPACE = fileCheck(
  {
    id: "outside-namespace",
    severity: "error",
    locked: true,
    reviewOnly: true,
    title: "A rule reaches into another namespace",
    explanation:
      "A path as the target, with no flag `R`, makes Apache answer from that path under this PURL. In another namespace, that passes its files and rules off as this one's, and with a target such as `/$1` the request chooses the namespace. Start the path with the namespace's name, or add `R=302`, so that the client goes there itself. The same goes for the path of an `ErrorDocument`, a `DirectoryIndex` or a `FallbackResource`. A `Redirect` for the paths of another namespace is reported too: it has no effect here, and belongs in that namespace's file.",
  },
  function* (file) {
    const home = topFolderOf(file.folder.path);
    if (home === "") return;
    const isForeign = (path: string): boolean => topFolderOf(path).toLowerCase() !== home.toLowerCase();
    const isOthers = (path: string): boolean =>
      isForeign(path) && topFolderOf(path).length > 1 && file.service.routing.folders.has(topFolderOf(path));
    const outside = `outside ${quoteValue(`${home}/`)}, without the client being told`;
    for (const rule of file.rules.filter((each) => isInternal(each) && !staysInside(file, each))) {
      for (const { example, header, isChosen } of requestsFor(file, rule)) {
        if (!isChosen && example.status === 400 && rule.target.value.includes("../")) {
          const message = `${describeExample(example)}, since ${quoteValue(rule.target.value)} leads out of the document root. Redirect to a whole URL instead.`;
          yield atWord(rule, rule.target, message);
          break;
        }
        const path = rewrittenPath(file, rule, example);
        if (path === undefined || !isForeign(path)) continue;
        // A path that nobody answers is a typo, which `relative-target` reports.
        const isAnswered = isOthers(path) || example.status !== 404 || rule.target.value.includes("../");
        if (!(isChosen ? topFolderOf(path).includes(ELSEWHERE) : isAnswered)) continue;
        const message = `${quoteValue(example.request.path)}${header} would be answered from ${quoteValue(path)}, ${outside}. Start the target with ${quoteValue(`${file.folder.path}/`)}, or add the flag \`R=302\`.`;
        yield atWord(rule, rule.target, message);
        break;
      }
    }
    for (const [at, word] of unfollowedTargets(file)) {
      const parsed = requestPath(word.value.startsWith("/") ? word.value : `${file.folder.path}/${word.value}`, true);
      const path = "path" in parsed ? parsed.path : word.value;
      if (!isOthers(path) && !/^\/[$%]/.test(path)) continue;
      const message = `Requests would be answered from ${quoteValue(path)}, ${outside}. Redirect to a whole URL instead.`;
      yield atWord(at, word, message);
    }
    for (const redirect of file.directives.redirects) {
      const [path] = redirect.kind === "all" || !redirect.regex.startsWith("^/") ? [] : textsMatching(redirect.regex);
      if (path === undefined || !isOthers(path)) continue;
      const message = `${quoteValue(path)} belongs to another namespace, and this file cannot redirect it. Start the path with ${quoteValue(`${file.folder.path}/`)}.`;
      yield atWord(redirect, redirect.source, message);
    }
  },
);

/** The paths that Apache answers from, where no example can show it. They are judged by their text. */
function unfollowedTargets({ rules, directives, lines }: HandWrittenFile): [Written, Located<string>][] {
  const unmodelled = rules.filter((rule) => isInternal(rule) && [rule, ...rule.conditions].some(whyUnmodelled));
  const pages = directives.errorDocuments.filter(({ kind }) => kind === "path");
  const defaults = lines.filter(({ text }) => /^["']?(?:DirectoryIndex|FallbackResource)\b/i.test(text));
  return [
    ...[...unmodelled, ...pages].map((at): [Written, Located<string>] => [at, at.target]),
    ...defaults.flatMap((at) =>
      wordsOf({ ...at, parts: [], size: 0 }).map((word): [Written, Located<string>] => [at, word]),
    ),
  ];
}

export function isInternal({ template, flags, target }: RewriteRule): boolean {
  return template !== undefined && !flags.redirect && schemeLength(target.value) === 0;
}

function endlessRewrite(file: HandWrittenFile, rule: RewriteRule): Example | undefined {
  for (const attempt of isInternal(rule) ? loopAttempts(file, rule) : []) {
    const { status, cause, applied } = attempt;
    if (status === 500 && !cause && applied.indexOf(rule) < applied.lastIndexOf(rule)) return attempt;
  }
  return undefined;
}

/**
 * The rule's usual requests, and those on the paths that its conditions ask for. Each is tried one segment deeper too.
 * Apache ignores a rewrite of a file's name to itself, but it does not count the segments after that name as part of it.
 */
function* loopAttempts(file: HandWrittenFile, rule: RewriteRule): Iterable<Example> {
  const folder = file.folder.path;
  const named = rule.conditions.flatMap((condition) => {
    const regex = condition.input.value === "%{REQUEST_URI}" && !condition.negated ? regexOf(condition) : undefined;
    return (regex === undefined ? [] : textsMatching(regex).slice(0, 1)).map((text) =>
      encodePath(text.startsWith(`${folder}/`) ? text : `${folder}/example${text}`),
    );
  });
  // A pattern such as `.` has no sample that is a path.
  const hasSamples = pathsFor(file, rule).length > 0;
  for (const attempt of hasSamples ? attemptsAt(file, rule) : [askAt(file, `${folder}/example`)]) {
    yield* pastUnmodelled(file, attempt);
    const { request } = attempt;
    const deeper = request.path.replace(/\/?(?=\?|$)/, "/example");
    for (const path of [deeper, ...named]) yield* pastUnmodelled(file, ask(file.service, { ...request, path }));
  }
}

/** The attempt, and if it met a line that is not modelled, the same request in a search for loops. */
function* pastUnmodelled({ service, folder, faults }: HandWrittenFile, attempt: Example): Iterable<Example> {
  yield attempt;
  if (attempt.status !== UNKNOWN_STATUS) return;
  if (!folder.directives.unmodelled && !faults.some(({ rule }) => rule === NOT_MODELLED)) return;
  for (const conditionsHold of [false, true]) yield ask(service, attempt.request, { conditionsHold });
}

/** Whether the loop depends on what the search assumed of the time or the client's address. */
function assumesConditions({ service }: HandWrittenFile, { request, loopSearch }: Example): boolean {
  return (
    loopSearch !== undefined && ask(service, request, { conditionsHold: !loopSearch.conditionsHold }).status !== 500
  );
}

/** Apache treats the path of a `FallbackResource` or a `DirectoryIndex` as a request, to which the line applies again. */
function* endlessLookup(file: HandWrittenFile): Iterable<Problem> {
  const lastOf = (name: RegExp): Written | undefined => file.lines.findLast(({ text }) => name.test(text));
  const at = lastOf(/^["']?FallbackResource\b/i) ?? lastOf(/^["']?DirectoryIndex\b/i);
  if (!at) return;
  for (const rest of ["/", "/example", "/example/example"]) {
    const attempt = ask(file.service, { path: encodePath(file.folder.path + rest) }, { conditionsHold: false });
    if (attempt.status !== 500 || attempt.cause) continue;
    if (!traceOf(file, attempt).some((step) => step.kind === "server" && step.message === ENDLESS_LOOKUP)) continue;
    const advice = `Name a file that exists, by its whole path from ${quoteValue(`${file.folder.path}/`)}, or redirect instead.`;
    yield atLine(
      at,
      `${describeExample(attempt)}, since Apache finds no file here and applies the line again. ${advice}`,
    );
    return;
  }
}

/** A path that grows with each round uses up the model's steps before it reaches Apache's limit, and its status is unknown. */
function endlessRounds(file: HandWrittenFile, rule: RewriteRule): Example | undefined {
  for (const attempt of loopAttempts(file, rule)) {
    if (attempt.cause ? attempt.status !== UNKNOWN_STATUS : attempt.status !== 500) continue;
    const applied = traceOf(file, attempt).flatMap((step) => (step.kind === "applied" ? [step.at] : []));
    const rounds = applied.filter((at) => at === rule).length;
    if (rounds > (attempt.cause ? MIN_LOOP_ROUNDS + attempt.request.path.length : 1)) return attempt;
    // A low limit, as in `N=2`, is reached at once, and the rounds that other rules start count towards it.
    const limit = (applied.at(-1) as Partial<RewriteRule> | undefined)?.flags?.rounds ?? Infinity;
    if (!attempt.cause && rounds > 0 && applied.length + 1 >= limit) return attempt;
  }
  return undefined;
}

/** Whether the target spells out its namespace. A group of the path holds no `..`, since Apache has resolved those. */
function staysInside(file: HandWrittenFile, { target: { value }, regex }: RewriteRule): boolean {
  if (/%|\.\./.test(value)) return false;
  // A group at the start of the target may bring a slash with it.
  const first = /^\$(\d)/.exec(value)?.[1];
  const texts = first === undefined ? [] : samplesOf(parse(regex).syntax, [`/${ELSEWHERE}`]);
  if (texts.some((text) => matchOf(regex, text)?.[Number(first)]?.startsWith("/"))) return false;
  return pathOf(file, value).startsWith(`${topFolderOf(file.folder.path)}/`);
}

/** A target without its first slash counts from the `RewriteBase`, or else from the folder. */
function pathOf({ folder }: HandWrittenFile, target: string): string {
  const base = (folder.directives.rewriting?.base ?? folder.path).replace(/\/?$/, "/");
  return target.startsWith("/") ? target : base + target;
}

/** The rule's usual requests, and then some that try to choose the namespace. */
function* requestsFor(file: HandWrittenFile, rule: RewriteRule): Iterable<Probe & { readonly isChosen: boolean }> {
  for (const example of examplesOf(file, rule)) yield { example, header: "", isChosen: false };
  // A variable at the start nearly always holds a whole URL.
  if (/^%\{ENV:/i.test(rule.target.value) || rule.template?.every(({ kind }) => kind === "text")) return;
  for (const probe of probesOf(file, rule, FOREIGN_PATHS)) yield { ...probe, isChosen: true };
}

/** The path with which Apache starts again after this rule. Undefined where a later rule changes it first. */
function rewrittenPath(file: HandWrittenFile, rule: RewriteRule, example: Example): string | undefined {
  const trace = traceOf(file, example);
  const restart = trace.findIndex((step) => step.kind === "request" && step.reason === "internal rewrite");
  const last = (restart < 0 ? trace : trace.slice(0, restart)).findLast(
    (step) => step.kind === "applied" && step.result !== undefined,
  );
  if (last?.kind !== "applied" || last.at !== rule || !last.result || schemeLength(last.result) > 0) return undefined;
  const parsed = requestPath(encodePath(pathOf(file, last.result.replace(/\?.*/s, ""))));
  // Apache refuses a path that climbs above the document root.
  return "path" in parsed ? parsed.path : undefined;
}
