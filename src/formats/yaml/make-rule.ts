// Every value passes through here on its way to Apache's configuration, and is then safe to write inside quotes.

import { LIMITS } from "../../limits.ts";
import { charge } from "../../meter.ts";
import type { Fault } from "../../model/problem.ts";
import type { Rule } from "../../model/rule.ts";
import type { Settings } from "../../model/settings.ts";
import { compileBasicPattern, escapeLiteral, PatternError } from "../../pattern/pattern.ts";
import { escapeByte, foldCase, fromBytes, percentDecode, toBytes } from "../../text/bytes.ts";
import { codePoint, quoteValue } from "../../text/quote.ts";

const REGEX_BYTE_STEPS = 40;

/** Why a value or a whole file makes no rule. `rule` is the id of the check that reports it. */
export class RuleError extends Error {
  constructor(
    readonly rule: string,
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

export interface Value {
  readonly value: string;
  readonly line: number;
}

export type PathMatcher = Pick<Rule, "pattern" | "literalPrefix">;

/** The result of `make`. If that throws a `RuleError`, there is none, and `faults` gets a fault of `file`. */
export function attempt<Result>(file: string, faults: Fault[], make: () => Result): Result | undefined {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    faults.push({ rule: error.rule, file, line: error.line, message: error.message });
    return undefined;
  }
}

/** Project files' paths, patterns and targets are percent-decoded once before Apache sees them. */
export function decoded(written: Value): Value {
  const { value, line } = written;
  if (!value.includes("%")) return written;
  const text = fromBytes(percentDecode(value));
  if (text !== undefined) return { value: text, line };
  throw new RuleError(
    "unsafe-value",
    line,
    `The percent-encoding in ${quoteValue(value)} does not spell UTF-8 text. Write \`%25\` for each \`%\` that is meant as it stands.`,
  );
}

/** The target of an entry with `keep_escapes`. Nothing encodes it later, so it must be a URL as it stands. */
export function encodedAlready(written: Value, mayHoldValues: boolean): Value {
  const { value, line } = written;
  if (/^\w+:\/\/[^/?#]*%/.test(value))
    throw new RuleError(
      "unsafe-value",
      line,
      `The host of ${quoteValue(value)} holds a \`%\`. Write it without escapes.`,
    );
  const [unfit] = /[^!-~]|[{}]/u.exec(mayHoldValues ? value.replace(/\{\w+\}/g, "") : value) ?? [];
  if (unfit === undefined) return written;
  const advice = `Write it as ${quoteValue(toBytes(unfit).replace(/./gs, escapeByte))}.`;
  const message = `With \`keep_escapes\`, ${quoteValue(value)} is sent as it stands, and cannot hold ${codePoint(unfit)}. ${advice}`;
  throw new RuleError("unsafe-value", line, message);
}

export function literalMatcher({ value, line }: Value, kind: "exact" | "prefix", caseSensitive: boolean): PathMatcher {
  refuseUnsafe(value, line);
  const pattern = `${caseSensitive ? "" : "(?i)"}^${escapeLiteral(value)}${kind === "prefix" ? "(.*)" : ""}$`;
  refuseLonger(pattern, LIMITS.patternLength, line);
  return { pattern, literalPrefix: foldCase(toBytes(value)) };
}

export function regexMatcher({ value, line }: Value): PathMatcher {
  refuseUnsafe(value, line);
  refuseLonger(value, LIMITS.patternLength, line);
  charge(value.length * REGEX_BYTE_STEPS);
  try {
    return { pattern: value, literalPrefix: compileBasicPattern(value).literalPrefix };
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    throw new RuleError("regex-syntax", line, `The regex ${quoteValue(value)} cannot be used. ${error.message}`);
  }
}

/** As long as a name can be, so that a template which is within the limits for it is within them for all. */
export const LONGEST_NAME: string = "q".repeat(LIMITS.nameLength);

/** A URL template of the settings, for one project. */
export function fillNames(template: string, idspace: string): string {
  return template.trim().replaceAll("{IDSPACE}", idspace).replaceAll("{id}", idspace.toLowerCase());
}

export function targetOf(settings: Settings, { value, line }: Value): string {
  refuseUnsafe(value, line);
  // The pattern shares the line, and each of its characters may take four bytes.
  refuseLonger(toBytes(value), LIMITS.directiveBytes - 4 * LIMITS.patternLength, line);
  if (value.includes("\\")) {
    throw new RuleError(
      "unsafe-value",
      line,
      `${quoteValue(value)} holds a backslash, which Apache and browsers each read their own way. Remove it; a group is written \`$1\`.`,
    );
  }
  if (!/^(?:https?|ftp):\/\/[^/?#]/.test(value) && !(settings.localTargets && value.startsWith("/"))) {
    throw new RuleError(
      "unsafe-value",
      line,
      `${quoteValue(value)} is not an http, https or ftp URL with a host name.`,
    );
  }
  return value;
}

function refuseUnsafe(value: string, line: number): void {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it looks for
  const found = /[\0-\x1f\x7f"]|\$\{/.exec(value)?.[0];
  if (found === undefined) return;
  const what =
    found === "${"
      ? "`${`, which Apache would fill in from the server's environment"
      : found === '"'
        ? "a double quote, which would end the value in Apache's configuration"
        : `the control character ${codePoint(found)}, which would break Apache's configuration`;
  throw new RuleError("unsafe-value", line, `Once percent-decoded, ${quoteValue(value)} holds ${what}. Remove it.`);
}

function refuseLonger(value: string, limit: number, line: number): void {
  if (value.length > limit)
    throw new RuleError("limit", line, `This value is longer than ${limit} characters. Shorten it.`);
}
