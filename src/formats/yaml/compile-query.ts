// A `query`, such as `id=doi:{doi}&format=ttl`, as a condition and the values that a target may use.

import { hasFixedHost } from "../../analysis/hosts.ts";
import { charge } from "../../meter.ts";
import { allOf, type Condition, negate } from "../../model/condition.ts";
import { targetParts } from "../../model/query-values.ts";
import type { Action } from "../../model/rule.ts";
import { encodeQueryValue, escapeByte, escapePath, percentDecode, toBytes } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import { RuleError, type Value } from "./make-rule.ts";

/** One parameter that a request must have. */
export interface Parameter {
  /** A PCRE for the start of the parameter, up to its placeholder if it has one. */
  readonly start: string;
  /** A PCRE for all of it. Its one group is the placeholder's value. */
  readonly pattern: string;
  /** The parameter as a request might spell it. */
  readonly example: string;
  readonly placeholder?: string;
  readonly line: number;
}

/** Apache decodes these one at a time, so a request must not be able to send thousands. */
const MAX_ENCODED_SLASHES = 20;

const QUERY_BYTE_STEPS = 200;
/** Every `%` starts an escape, and none is of NUL, which Apache cannot decode. */
const VALUE = "((?:[^&%]|%(?:0[1-9A-Fa-f]|[1-9A-Fa-f][0-9A-Fa-f]))+)";
const SLASH = "(?:/|%2[Ff])";
const DOT_SEGMENT = String.raw`(?:[^&]*${SLASH})?(?:\.|%2[Ee]){1,2}(?:${SLASH}|&|$)`;
const TOO_MANY_SLASHES = `(?:(?:[^&%]|%[^2&]|%2[^Ff&])*%2[Ff]){${MAX_ENCODED_SLASHES + 1}}`;

export function parametersOf({ value, line }: Value, caseSensitive: boolean): Parameter[] {
  charge(value.length * QUERY_BYTE_STEPS);
  return value
    .replace(/^\?/, "")
    .split("&")
    .map((written): Parameter => {
      const [, name, text, placeholder] = /^([^={}]+)(?:=([^{}]*)(?:\{(\w+)\})?)?$/.exec(written) ?? [];
      if (name === undefined) throw new RuleError("schema", line, malformed(value, written));
      const [key, fixed] = [percentDecode(name), percentDecode(text ?? "")];
      const start = `${caseSensitive ? "" : "(?i)"}(?:^|&)${spellings(key)}${text === undefined ? "" : `=${spellings(fixed)}`}`;
      const end = text === undefined ? "(?:[=&]|$)" : `${placeholder ? VALUE : ""}(?:&|$)`;
      // Each parameter gets a value of its own, so that a test or an example shows which went where.
      const sample = placeholder ? `${key.replace(/[^A-Za-z0-9]/g, "")}-1` : "";
      const example = encodeQueryValue(key) + (text === undefined ? "" : `=${encodeQueryValue(fixed)}${sample}`);
      return { start, pattern: start + end, example, placeholder, line };
    });
}

/** Holds where the request has all the parameters, and no value could lead out of the path of this target. */
export function queryCondition(parameters: readonly Parameter[], target: string = ""): Condition {
  const inPath = targetParts(target).flatMap((part) => (part.kind === "value" && part.inPath ? part.name : []));
  return allOf(
    parameters.flatMap(({ start, pattern, example, placeholder }): Condition[] => {
      const present: Condition = { kind: "matches", input: "query", pattern, example };
      if (placeholder === undefined || !inPath.includes(placeholder)) return [present];
      const unsafe = `${start}(?:${DOT_SEGMENT}|${TOO_MANY_SLASHES})`;
      return [present, negate({ kind: "matches", input: "query", pattern: unsafe })];
    }),
  );
}

/** The redirect of a rule that these parameters choose. It does not pass the request's query on. */
export function queryAction(
  status: number,
  target: Value,
  parameters: readonly Parameter[],
  isEncoded: boolean,
): Action {
  const patterns = new Map<string, string>();
  for (const { placeholder, pattern, line } of parameters) {
    if (placeholder === undefined) continue;
    if (patterns.has(placeholder)) {
      throw new RuleError("schema", line, `${quoteValue(`{${placeholder}}`)} names two values. Rename one of them.`);
    }
    patterns.set(placeholder, pattern);
  }
  refuseUnknownValues(target, [...patterns.keys()]);
  if (!hasFixedHost(target.value.replace(/\$\d/g, "x").replace(/\{\w+\}/g, "$$1"))) {
    const message = `A request could choose the host of ${quoteValue(target.value)}. Write the host in full, with a \`/\` before the first value.`;
    throw new RuleError("unsafe-value", target.line, message);
  }
  const values = Object.fromEntries([...patterns].filter(([name]) => target.value.includes(`{${name}}`)).sort());
  const dependsOn = Object.keys(values).length > 0 ? JSON.stringify(values) : undefined;
  const encoded = isEncoded ? target.value : escapedTarget(target.value);
  return { status, target: encoded, escape: "groups", query: "discard", values, dependsOn };
}

export function refuseUnknownValues({ value, line }: Value, known: readonly string[]): void {
  for (const part of targetParts(value)) {
    if (part.kind !== "value" || known.includes(part.name)) continue;
    const written = `{${part.name}}`;
    const message = `${quoteValue(written)} would have no value, since a request can get here without a \`query\` that names it. Correct the name, or give this target a \`query\` such as ${quoteValue(`${part.name}=${written}`)} and no other way in.`;
    throw new RuleError("schema", line, message);
  }
}

/** Encodes the fixed text of a target as `RedirectMatch` would, and what a query cannot hold besides. */
function escapedTarget(target: string): string {
  const [, site = "", path = "", tail = ""] = /^(\w+:\/\/[^/?#]*)?([^?#]*)(.*)$/s.exec(toBytes(target)) ?? [];
  const escapedPath = path.replace(/\{\w+\}|./gs, (text) => (text.length > 1 ? text : escapePath(text)));
  return (site + escapedPath + tail).replace(/[^!-~]/g, escapeByte);
}

/** Matches these bytes however a client spells them. No client encodes a letter, a digit or one of `-._`. */
function spellings(bytes: string): string {
  return bytes.replace(/[^\w-]/g, (byte) => {
    if (byte === ".") return "\\.";
    const hex = byte.charCodeAt(0).toString(16).padStart(2, "0");
    const escaped = `%${hex.replace(/[a-f]/g, (digit) => `[${digit.toUpperCase()}${digit}]`)}`;
    if (byte === "&" || byte === "%") return escaped;
    return `(?:${byte === " " ? "\\+" : `\\x${hex}`}|${escaped})`;
  });
}

function malformed(query: string, parameter: string): string {
  const cause = /^(?:=|$)/.test(parameter)
    ? "has a parameter with no name"
    : "has a brace out of place. A `{name}` holds only letters, digits and underscores, and ends a parameter's value";
  return `The query ${quoteValue(query)} ${cause}. Write it like \`format=ttl\` or \`id=doi:{doi}&page={page}\`.`;
}
