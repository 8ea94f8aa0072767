// Compiles what is in force in a folder to flat rules, on which the proofs and the checks work. The list is complete:
// the first rule that applies to a request in the folder is the first thing that acts on it.

import { ALWAYS, type Atom, type Condition, holds, mapAtoms, NEVER } from "../../model/condition.ts";
import { hasOption, type Redirect } from "../../model/directives.ts";
import { variantsOf } from "../../model/multiviews.ts";
import { reaches } from "../../model/routing.ts";
import type { Action, Rule } from "../../model/rule.ts";
import { orderedRedirects } from "../../model/run-directives.ts";
import { mayRewrite } from "../../model/run-rewrite.ts";
import { isRedirect, UNKNOWN_STATUS } from "../../model/status.ts";
import { compilePattern, PatternError } from "../../pattern/pattern.ts";
import { printLiteral } from "../../pattern/print.ts";
import type { FolderScope } from "./compile-conditions.ts";
import { HOUSEKEEPING, incidental, multiViewsRules, serverOrigin } from "./compile-multiviews.ts";
import { compileRewrite, directiveOrigin, fingerprintOf, makeRule } from "./compile-rewrite.ts";
import { TooComplex } from "./compile-variables.ts";
import { spell } from "./reach.ts";

export function compileFolder(scope: FolderScope): Rule[] {
  const { broken, unmodelled } = scope.directives;
  const everyPath = everyPathOf(scope);
  if (broken) return [serverRule(scope, everyPath, { status: 500 }, broken)];
  try {
    if (!unmodelled) return withErrorDocuments(scope, compileParts(scope, everyPath));
  } catch (error) {
    if (!(error instanceof TooComplex || error instanceof PatternError)) throw error;
  }
  return [serverRule(scope, everyPath, unknown(scope), unmodelled)];
}

function everyPathOf({ path }: FolderScope): string {
  return `^${printLiteral(path)}(?:/|$)`;
}

function serverRule(scope: FolderScope, pattern: string, action: Action, at?: { file: string; line: number }): Rule {
  return makeRule(pattern, ALWAYS, action, serverOrigin(scope, pattern, at));
}

function unknown(scope: FolderScope): Action {
  return { status: UNKNOWN_STATUS, dependsOn: fingerprintOf(scope) };
}

function compileParts(scope: FolderScope, everyPath: string): Rule[] {
  const { directives, path } = scope;
  const { access, rewriting, files } = directives;
  const folder = `^${printLiteral(path)}`;
  if (access?.granted === false) return [serverRule(scope, everyPath, { status: 403 }, access.at)];

  const rules = directiveRules(scope, false);
  let inner: Rule[] | undefined;
  const subrequest = (): Rule[] => {
    inner ??= directiveRules(scope, true);
    return inner;
  };
  // With `AllowNoSlash`, the patterns see the folder's path on disk.
  const seesDisk = rewriting?.engine && rewriting.folder === path && rewriting.options?.includes("allownoslash");
  const listing = { status: hasOption(directives, "Indexes") ? 200 : 403 };
  const slash: Action = directives.directorySlash ? { status: 301, target: "$0/", escape: "groups" } : listing;
  const served = [...files].filter((name) => !name.startsWith(".ht")).sort();
  const hasErrorPage = directives.errorDocuments.some(({ status }) => status === 404);
  return [
    incidental(
      serverRule(scope, /\/\.ht[^/]*$/.test(path) ? `${folder}(?:$|/\\.ht)` : `${folder}/\\.ht`, { status: 403 }),
    ),
    ...multiViewsRules(scope, rules, subrequest),
    ...(seesDisk && path !== "" ? [serverRule(scope, `${folder}$`, unknown(scope))] : []),
    ...rules,
    ...(path === "" ? [] : [serverRule(scope, `${folder}$`, slash)]),
    ...indexRules(scope, subrequest),
    serverRule(scope, `${folder}/$`, listing),
    ...served.map((name) => {
      const rule = serverRule(scope, `${folder}/${printLiteral(name)}$`, { status: 200 });
      return HOUSEKEEPING.test(name) ? incidental(rule) : rule;
    }),
    ...(path === "" && !hasErrorPage ? [] : [serverRule(scope, everyPath, { status: 404 })]),
  ];
}

/** mod_rewrite comes first, and then mod_alias. */
function directiveRules(scope: FolderScope, isSubrequest: boolean): Rule[] {
  const { directives } = scope;
  const { rewriting } = directives;
  const rewrites =
    rewriting?.engine && !mayRewrite(directives)
      ? [serverRule(scope, `^${printLiteral(rewriting.folder)}/`, { status: 403 })]
      : compileRewrite(scope, isSubrequest);
  const redirects = orderedRedirects(directives).map((redirect) => redirectRule(scope, redirect));
  // A file's own rule stays even where it cannot match in its folder, so that a check can say so.
  return [...rewrites, ...redirects.filter((rule) => rule.origin.file === scope.file || reaches(rule, scope))];
}

function redirectRule(scope: FolderScope, redirect: Redirect): Rule {
  const { kind, status, template, source, target: written } = redirect;
  const pattern = kind === "all" ? everyPathOf(scope) : redirect.regex;
  const origin = { ...directiveOrigin(scope, redirect, pattern, source.value), target: written };
  if (!template) return makeRule(pattern, ALWAYS, { status }, origin);
  const target = template
    .map((part) => ("text" in part ? part.text : "index" in part ? `$${part.index}` : ""))
    .join("");
  // An action has no way to spell a dollar sign that stands before a digit.
  const isExact = (target.match(/\$\d/g)?.length ?? 0) === template.filter((part) => part.kind === "group").length;
  const action: Action = { status, target, ...(kind === "prefix" && { escape: "groups" }) };
  return makeRule(pattern, ALWAYS, isExact ? action : { ...action, dependsOn: spell(redirect) }, origin);
}

/** Before it lists a folder, Apache asks itself for the index file, and passes on a redirect or an error. */
function indexRules(scope: FolderScope, subrequest: () => readonly Rule[]): Rule[] {
  const { directives, path, routing } = scope;
  const pattern = `^${printLiteral(path)}/$`;
  const { indexFiles, files } = directives;
  const rules: Rule[] = [];
  for (const name of indexFiles) {
    const index = `${path}/${name}`;
    const exists = files.has(name);
    if (routing.folders.has(index) || (!exists && variantsOf(directives, name).length > 0)) {
      return [serverRule(scope, pattern, unknown(scope))];
    }
    for (const { pattern: own, condition = ALWAYS, action, origin } of subrequest()) {
      const groups = compilePattern(own).exec(index);
      const when = groups ? mapAtoms(condition, (atom) => forPath(atom, index)) : NEVER;
      if (!groups || when === NEVER) continue;
      const target = action.target?.replace(/\$(\d)/g, (_, digit: string) => groups[Number(digit)] ?? "");
      const isPlain = /^[\w./~-]+$/.test(index) && target?.endsWith("?") === action.target?.endsWith("?");
      const isExact =
        isPlain &&
        indexFiles.length === 1 &&
        action.dependsOn === undefined &&
        action.status >= 300 &&
        action.status !== 404;
      const answer = isExact ? { ...action, ...(target !== undefined && { target }) } : unknown(scope);
      rules.push(makeRule(pattern, when, answer, serverOrigin(scope, pattern, origin)));
    }
    if (exists) return [...rules, serverRule(scope, pattern, { status: 200 })];
  }
  return rules;
}

/** What is left of an atom once the path is known. */
function forPath(atom: Atom, path: string): Condition {
  if (atom.kind === "opaque") return { kind: "opaque", key: `${path}\n${atom.key}` };
  if (atom.kind !== "matches" || atom.input !== "path") return atom;
  return holds(atom, { path }) ? ALWAYS : NEVER;
}

/** An error document that is a URL turns its error into a redirect. */
function withErrorDocuments(scope: FolderScope, rules: Rule[]): Rule[] {
  const byStatus = new Map(scope.directives.errorDocuments.map((document) => [document.status, document]));
  for (const [status, { kind }] of byStatus) if (kind === "text") byStatus.delete(status);
  if (byStatus.size === 0) return rules;
  const fingerprint =
    byStatus.has(403) || [...byStatus.values()].some(({ kind }) => kind === "path") ? fingerprintOf(scope) : undefined;
  return rules.map((rule): Rule => {
    const { action, origin } = rule;
    const document = byStatus.get(action.status);
    if (action.dependsOn !== undefined) {
      const dependsOn = `${action.dependsOn}${fingerprint ?? spell([...byStatus.values()])}`;
      return { ...rule, action: { ...action, dependsOn } };
    }
    // mod_rewrite answers 403 where a group brings a `?` into the target.
    const mayRefuse = isRedirect(action.status) && byStatus.has(403) && /\$\d|\s/.test(action.target ?? "");
    if (document?.kind === "path" || mayRefuse) return { ...rule, action: { ...action, dependsOn: fingerprint } };
    if (!document) return rule;
    const { file, line, target, text } = document;
    const redirect: Action = { status: 302, target: target.value, escape: "groups", query: "discard" };
    if (origin.role !== "server" || action.status !== 404 || rule !== rules.at(-1))
      return { ...rule, action: redirect };
    const paths = { ...origin.paths, line };
    return {
      ...rule,
      action: redirect,
      origin: { ...origin, file, line, role: "fallback", paths, target, directive: text },
    };
  });
}
