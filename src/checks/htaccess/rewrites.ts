// Targets that stay on this server, whether or not their author meant them to.

import { BROWSER } from "../../model/clients.ts";
import { topFolderOf } from "../../model/destinations.ts";
import type { RewriteRule } from "../../model/directives.ts";
import { follow } from "../../model/follow.ts";
import { schemeLength } from "../../model/rewrite-target.ts";
import { ownPath } from "../../model/routing.ts";
import { UNKNOWN_STATUS } from "../../model/status.ts";
import { withoutLastSegment } from "../../text/path.ts";
import { quoteValue } from "../../text/quote.ts";
import { describeDirective, describeExample, examplesOf, traceOf } from "./examples.ts";
import { atWord, fileCheck, type HandWrittenFile, hostsFiles, wordFix } from "./file-check.ts";
import { isInternal } from "./internal-rewrites.ts";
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
  if (!first || !isUnset) return undefined;
  const filled = traceOf(file, first).findLast((step) => step.kind === "applied")?.result;
  if (filled === undefined || filled.startsWith("http")) return undefined;
  return `${describeExample(first)}, on this server, since ${quoteValue(value.replace(/\}.*/s, "}"))} holds no URL for that request. Check the line that sets it.`;
}

function missingFileMessage(file: HandWrittenFile, rule: RewriteRule): string | undefined {
  const examples = examplesOf(file, rule);
  const [first] = examples;
  if (!first || !examples.every(({ status }) => status === 404)) return undefined;
  // A target with a group may lead to files that the samples do not name.
  const { path } = file.folder;
  const fixed = rule.target.value.replace(/[$%].*/s, "");
  const start = withoutLastSegment(fixed);
  const folder = (start.startsWith("/") ? start : `${path}/${start}`).replace(/\/$/, "");
  const mayExist = folder === path ? hostsFiles(file) : file.service.routing.folders.has(folder);
  if (fixed !== rule.target.value && mayExist) return undefined;
  return `${describeExample(first)}, since Apache looks for ${quoteValue(rule.target.value)} on this server. Write a whole URL, with \`[R=302,L]\`.`;
}
