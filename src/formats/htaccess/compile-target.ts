// Turns the target of a `RewriteRule` into an `Action`, for one case of its variables.
import type { RewriteRule, Template, TemplatePart } from "../../model/directives.ts";
import { schemeLength } from "../../model/rewrite-target.ts";
import type { Action } from "../../model/rule.ts";
import { DEFAULT_STATUS, UNKNOWN_STATUS } from "../../model/status.ts";
import { sourceOf } from "../../model/variables.ts";
import { fromBytes } from "../../text/bytes.ts";
import { type Known, partValue } from "./compile-conditions.ts";
import type { Needs } from "./whole-path.ts";

export interface Compiled {
  readonly action: Action;
  /** `exact`: the action says it all. `inexact`: it redirects, but to a target that no action can spell. */
  readonly kind: "exact" | "inexact" | "internal";
}

function isPath(part: TemplatePart): boolean {
  const source = part.kind === "variable" ? sourceOf(part.name) : undefined;
  return source?.kind === "input" && source.input === "path";
}

export function needsOf({ template = [], negated }: RewriteRule): Needs {
  return {
    match: !negated && template.some((part) => part.kind === "group" && part.index === 0),
    path: template.some(isPath),
  };
}

/** `hasGroups` is false where the compiled pattern does not have the groups that the rule `needs`. */
export function compileTarget(template: Template, known: Known, needs: Needs, hasGroups: boolean): Compiled {
  const { flags } = known.rule;
  const shift = needs.match ? 1 : 0;
  let isExact = !flags.lastQuestionMark && !flags.allowQuestionMark && !(flags.appendQuery && flags.discardQuery);
  let isRefused = false;
  let bytes = "";
  for (const part of template) {
    const value = partValue(part, known);
    if (value === undefined) {
      const group = part.kind === "group" ? part.index + shift : isPath(part) ? 0 : undefined;
      isExact &&= hasGroups && group !== undefined && group <= 9 && !(flags.escapeGroups && part.kind === "group");
      bytes += group === undefined ? writtenPart(part) : `$${group}`;
      continue;
    }
    const isEscaped = part.kind === "text" && part.escaped;
    if (value.includes("?") && (isEscaped || part.kind !== "text")) {
      isRefused ||= !isEscaped && !bytes.includes("?");
      isExact &&= !flags.appendQuery && (!isEscaped || !template.some((each) => partValue(each, known) === undefined));
    }
    // An action has no way to spell a dollar sign that stands before a digit.
    isExact &&=
      !/\$\d/.test(bytes.slice(-1) + value) && !(flags.escapeGroups && part.kind === "condition group" && value);
    bytes += value;
  }
  const last = template.at(-1);
  isExact &&= bytes.endsWith("?") === (last?.kind === "text" && !last.escaped && last.text.endsWith("?"));
  if (isRefused && isExact) return { action: { status: 403 }, kind: "exact" };

  const start = bytes.replace(/\$\d.*/s, "");
  const isAbsolute = schemeLength(start) > 0;
  if (!isAbsolute && !flags.redirect) return { action: { status: UNKNOWN_STATUS }, kind: "internal" };
  let target = fromBytes(bytes);
  if (!isAbsolute && !start.startsWith("/")) {
    // Without `RewriteBase`, Apache puts the folder's path on disk before a relative target.
    const base = known.scope.directives.rewriting?.base?.replace(/\/?$/, "/");
    const isRelative = start === bytes || /[^a-z\d:/]/i.test(start) || /^[^:]*\//.test(start);
    isExact &&= base !== undefined && !/[$?]/.test(base) && isRelative && Boolean(flags.last || flags.end);
    target = (base ?? "") + target;
  }
  const action: Action = {
    status: flags.status ?? DEFAULT_STATUS,
    target: target ?? bytes,
    escape: flags.noEscape ? "nothing" : "path and query",
    ...(flags.discardQuery ? { query: "discard" } : flags.appendQuery && { query: "append" }),
  };
  return { action, kind: isExact && target !== undefined ? "exact" : "inexact" };
}

function writtenPart(part: TemplatePart): string {
  return part.kind === "variable" ? `%{${part.name}}` : part.kind === "text" ? part.text : `%${part.index}`;
}
