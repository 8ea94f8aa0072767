import type { Expectation } from "../analysis/expectations.ts";
import { clientSending, isBrowser } from "../model/clients.ts";
import type { Problem } from "../model/problem.ts";
import type { Answer, Request } from "../model/request.ts";
import type { Rule } from "../model/rule.ts";
import { encodePath, fromBytes } from "../text/bytes.ts";
import { quotePlace, quoteValue } from "../text/quote.ts";

/**
 * A negotiated entry compiles to several rules, which may all have one fault.
 * Problems are passed on one by one, so a check that runs out of budget keeps those that it had found.
 */
export function* unique(problems: Iterable<Problem>): Iterable<Problem> {
  const seen = new Set<string>();
  for (const problem of problems) {
    const key = `${problem.file}:${problem.line} ${problem.subject ?? problem.message}`;
    if (!seen.has(key)) yield problem;
    seen.add(key);
  }
}

/** A problem on the line of the rule's path or pattern. */
export function atSource(rule: Rule, message: string, subject?: string): Problem {
  return { file: rule.origin.file, line: rule.origin.paths.line, message, subject };
}

/** A problem on the line of the rule's target. */
export function atTarget({ origin }: Rule, message: string, subject?: string): Problem {
  return { file: origin.file, line: (origin.target ?? origin).line, message, subject };
}

/** Where a rule is, for a message about `file`. */
export function placeOf(rule: Rule, file: string): string {
  const { line } = rule.origin.paths;
  return rule.origin.file === file ? `line ${line}` : quotePlace({ file: rule.origin.file, line });
}

const MAX_PLACES = 3;

export function placesOf(rules: readonly Rule[], file: string): string {
  const places = [
    ...new Set(rules.toSorted((a, b) => a.origin.line - b.origin.line).map((rule) => placeOf(rule, file))),
  ];
  const shown = places.length > MAX_PLACES + 1 ? [...places.slice(0, MAX_PLACES), "another rule"] : places;
  return shown.join(" or ");
}

/** A decoded path, quoted as it would be requested. */
export function purl(path: string): string {
  return quoteValue(encodePath(path));
}

export function describeRequest(request: Request): string {
  const { path, accept } = request;
  const client = clientSending(request);
  if (client) return `${quoteValue(path)}, in ${client.label},`;
  if (accept !== undefined) return `${quoteValue(path)}, asked for ${quoteValue(accept)},`;
  return isBrowser(request) ? `${quoteValue(path)}, in a browser,` : quoteValue(path);
}

/** A location is a byte string, and is shown as the text that its bytes spell. */
export function quoteLocation(location: string = ""): string {
  return quoteValue(fromBytes(location) ?? location);
}

/** Follows "would" or "should". It names the status where `other`, which it is set against, has another. */
export function describeAnswer({ status, location }: Answer, other?: Answer): string {
  if (location === undefined) return `answer ${status}`;
  return `go to ${quoteLocation(location)}${other?.location !== undefined && other.status !== status ? ` with status ${status}` : ""}`;
}

/** The first sentence about a test that fails. */
export function describeFailure({ request, expected }: Expectation, actual: Answer): string {
  return `${describeRequest(request)} would ${describeAnswer(actual, expected)}, but should ${describeAnswer(expected, actual)}.`;
}
