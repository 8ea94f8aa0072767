// Targets that stay on this server, whether or not their author meant them to.
import { whyUnmodelled } from "../../formats/htaccess/read-rewrite.ts";
import { BROWSER } from "../../model/clients.ts";
import { topFolderOf } from "../../model/destinations.ts";
import type { RewriteRule } from "../../model/directives.ts";
import type { TraceStep } from "../../model/exchange.ts";
import { follow } from "../../model/follow.ts";
import { schemeLength } from "../../model/rewrite-target.ts";
import { ownPath } from "../../model/routing.ts";
import { runDirectives } from "../../model/run-directives.ts";
import { UNKNOWN_STATUS } from "../../model/status.ts";
import { withoutLastSegment } from "../../text/path.ts";
import { quoteValue } from "../../text/quote.ts";
import { describeDirective, describeExample, type Example, examplesOf, textsMatching } from "./examples.ts";
import { atWord, fileCheck, type HandWrittenFile, wordFix } from "./file-check.ts";
import { isGarbled } from "./spacing.ts";

const BROKEN_SCHEME = /^[<(]?[a-z]{0,2}[ht][htps]{2,6}(?:[:;]+[/\\]*|\/\/:?)(?=[\w-]+\.)/i;
const HOST = /^(?:\/\/)?(?:www\.[\w.-]+|(?:[\w-]+\.)+(?:com|org|net|io|edu|gov|eu|info|[a-z]{2}(?=\/)))(?=[/:]|$)/i;

export const RELATIVE_TARGET = fileCheck(
  {
    id: "relative-target",
    severity: "warning",
    title: "A target is taken for a path on this server",
    explanation:
      "A target that does not start with `https://` or `http://` is a path. With the flag `R` and no `RewriteBase`, a path without its first slash gets the folder's place on the server's disk put before it. Without `R`, Apache looks for the file itself. Write the whole URL.",
  },
  function* (file) {
    for (const rule of file.rules) {
      const { target, template } = rule;
      if (!template || schemeLength(target.value) > 0 || isGarbled(rule)) continue;
      const url = meantUrl(target.value);
      if (url !== undefined) {
        const message = `${describeDirective(file, rule)}, since Apache takes ${quoteValue(target.value)} for a path on this server. Write ${quoteValue(url)}.`;
        // Without a scheme, nothing says that the host offers HTTPS.
        const fix = HOST.test(target.value) ? undefined : wordFix(rule, target, url, "Correct the scheme");
        yield atWord(rule, target, message, fix);
        continue;
      }
      const message = rule.flags.redirect ? diskPathMessage(file, rule) : missingFileMessage(file, rule);
      if (message !== undefined) yield atWord(rule, target, message);
    }
  },
);

export const DANGLING_TARGET = fileCheck(
  {
    id: "dangling-target",
    severity: "warning",
    title: "A redirect leads to a PURL that does not exist",
    explanation:
      "The target is on this service, and nothing answers it there. A path that starts with `/` counts from the top of the service, so it needs the namespace's name. Correct the path, or add the rule that it leads to.",
  },
  function* (file) {
    const { routing } = file.service;
    for (const rule of file.rules) {
      const { template, target } = rule;
      const start = target.value.replace(/^(\w+:\/\/)%\{(?:SERVER_NAME|HTTP_HOST)\}/, routing.origin);
      if (!template || isInternal(rule) || ownPath(routing, start) === undefined || isGarbled(rule)) continue;
      const ends = examplesOf(file, rule).map((example) => ({ example, end: follow(routing, example.request).at(-1) }));
      const [first] = ends;
      if (!first?.end || !ends.every(({ example, end }) => example.location && end?.status === 404)) continue;
      if (follow(routing, { ...BROWSER, path: first.example.request.path }).at(-1)?.status !== 404) continue;
      // With a group, the samples may only have missed the paths that a namespace answers.
      const path = ownPath(routing, first.example.location ?? "") ?? "";
      if (/\$\d/.test(target.value) && routing.folders.has(topFolderOf(path))) continue;
      yield atWord(rule, target, `${describeExample(first.example)}, which answers 404. Correct the target.`);
    }
  },
);

export const REWRITE_LOOP = fileCheck(
  {
    id: "rewrite-loop",
    severity: "error",
    locked: true,
    reviewOnly: true,
    title: "A rule rewrites its own result until Apache answers 500",
    explanation:
      "A rule whose target is a path, with no flag `R`, starts the request again inside the server. If the pattern matches the new path too, Apache gives up after ten rounds. The flag `N` can loop in the same way. Redirect to a whole URL, or narrow the pattern.",
  },
  function* (file) {
    for (const rule of file.rules) {
      if (!rule.template || (rule.flags.rounds === undefined && !isInternal(rule))) continue;
      const endless = examplesOf(file, rule).find(
        ({ status, cause, applied }) => status === 500 && !cause && applied.indexOf(rule) < applied.lastIndexOf(rule),
      );
      if (!endless) continue;
      const message = `${describeExample(endless)}, since this rule matches its own result again and again. Redirect to a whole URL with \`[R=302,L]\`, or narrow the pattern.`;
      yield atWord(rule, rule.target, message);
    }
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
      "A path as the target, with no flag `R`, makes Apache answer from that path under this PURL. In another namespace, that passes its files and rules off as this one's. Add `R=302`, so that the client goes there itself. A `Redirect` for the paths of another namespace is reported too: it has no effect here, and belongs in that namespace's file.",
  },
  function* (file) {
    const home = topFolderOf(file.folder.path);
    if (home === "") return;
    const isForeign = (path: string): boolean => topFolderOf(path).toLowerCase() !== home.toLowerCase();
    const isNamespace = (path: string): boolean =>
      topFolderOf(path).length > 1 && file.service.routing.folders.has(topFolderOf(path));
    for (const rule of file.rules.filter(isInternal)) {
      for (const example of examplesOf(file, rule)) {
        const path = rewrittenPath(file, example) ?? (/(?:^|\/)\.\.\//.test(rule.target.value) ? "/.." : undefined);
        if (path === undefined || !isForeign(path) || !(isNamespace(path) || path === "/..")) continue;
        const message = `${quoteValue(example.request.path)} would be answered from ${quoteValue(path === "/.." ? rule.target.value : path)}, outside ${quoteValue(`${home}/`)}, without the client being told. Correct the path, or add the flag \`R=302\`.`;
        yield atWord(rule, rule.target, message);
        break;
      }
    }
    // The model follows neither of these, so they are judged by their text.
    const unfollowed = [
      ...file.rules.filter((rule) => isInternal(rule) && [rule, ...rule.conditions].some(whyUnmodelled)),
      ...file.directives.errorDocuments,
    ];
    for (const at of unfollowed) {
      const path = at.target.value;
      if (!path.startsWith("/") || !isForeign(path) || !isNamespace(path)) continue;
      const message = `Requests would be answered from ${quoteValue(path)}, outside ${quoteValue(`${home}/`)}, without the client being told. Redirect to a whole URL instead.`;
      yield atWord(at, at.target, message);
    }
    for (const redirect of file.directives.redirects) {
      const [path] = redirect.kind === "all" || !redirect.regex.startsWith("^/") ? [] : textsMatching(redirect.regex);
      if (path === undefined || !isForeign(path) || !isNamespace(path)) continue;
      const message = `${quoteValue(path)} belongs to another namespace, and this file cannot redirect it. Start the path with ${quoteValue(`${file.folder.path}/`)}.`;
      yield atWord(redirect, redirect.source, message);
    }
  },
);

function isInternal({ template, flags, target }: RewriteRule): boolean {
  return template !== undefined && !flags.redirect && schemeLength(target.value) === 0;
}

/** The URL that a target stands for, if it has a host with a broken scheme or none. */
function meantUrl(target: string): string | undefined {
  const scheme = BROKEN_SCHEME.exec(target)?.[0];
  if (scheme === undefined) return HOST.test(target) ? `https://${target.replace(/^\/\//, "")}` : undefined;
  const rest = target.slice(scheme.length).replace(/^[<(]/.test(scheme) ? /[>)]$/ : /^$/, "");
  return `${/s/i.test(scheme) ? "https" : "http"}://${rest}`;
}

function diskPathMessage(file: HandWrittenFile, rule: RewriteRule): string | undefined {
  const examples = examplesOf(file, rule);
  const { value } = rule.target;
  const leaking = examples.find(({ status, cause }) => status === UNKNOWN_STATUS && cause?.message.includes("disk"));
  if (leaking) {
    const advice = !/^\w/.test(value)
      ? "Write a whole URL."
      : `Write ${quoteValue(`${file.folder.path}/${value}`)}, or a whole URL.`;
    return `${quoteValue(leaking.request.path)} would go to a URL that holds this folder's path on the server's disk, since its target starts with neither a scheme nor \`/\`. ${advice}`;
  }
  const [first] = examples;
  const isUnset = value.startsWith("%{ENV:") && first?.location?.startsWith(`${file.service.routing.origin}/`);
  if (!first || !isUnset || resultOf(file, first)?.startsWith("http") !== false) return undefined;
  return `${describeExample(first)}, on this server, since ${quoteValue(value.replace(/\}.*/s, "}"))} holds no URL for that request. Check the line that sets it.`;
}

function missingFileMessage(file: HandWrittenFile, rule: RewriteRule): string | undefined {
  const examples = examplesOf(file, rule);
  const [first] = examples;
  if (!first || !examples.every(({ status }) => status === 404)) return undefined;
  // A target with a group may lead to files that the samples do not name.
  const { path, directives } = file.folder;
  const hostsFiles = [...directives.files].some((name) => !/^(?:\.|readme)/i.test(name));
  const fixed = rule.target.value.replace(/[$%].*/s, "");
  const start = withoutLastSegment(fixed);
  const folder = (start.startsWith("/") ? start : `${path}/${start}`).replace(/\/$/, "");
  const mayExist = folder === path ? hostsFiles : file.service.routing.folders.has(folder);
  if (fixed !== rule.target.value && mayExist) return undefined;
  return `${describeExample(first)}, since Apache looks for ${quoteValue(rule.target.value)} on this server. Write a whole URL, with \`[R=302,L]\`.`;
}

function traceOf({ service }: HandWrittenFile, { request }: Example): TraceStep[] {
  const trace: TraceStep[] = [];
  runDirectives(service.routing, request, trace);
  return trace;
}

/** The filled-in target of the last rule that applied. */
function resultOf(file: HandWrittenFile, example: Example): string | undefined {
  return traceOf(file, example).findLast((step) => step.kind === "applied")?.result;
}

/** The path with which Apache starts again after the first internal rewrite. */
function rewrittenPath(file: HandWrittenFile, example: Example): string | undefined {
  const step = traceOf(file, example).find((each) => each.kind === "request" && each.reason === "internal rewrite");
  return step?.kind === "request" ? step.path : undefined;
}
