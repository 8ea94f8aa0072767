import type { Located, Position } from "../../model/problem.ts";
import { compilePattern, PatternError } from "../../pattern/pattern.ts";
import { quoteValue } from "../../text/quote.ts";

export const SYNTAX = "htaccess-syntax";
export const UNSAFE = "unsafe-directive";
export const NOT_MODELLED = "not-modelled";
/** Apache reads the line, and answers 500 to the requests that it applies to. */
export const FAILING = "error-status";

/** Ends the reading of one directive. Its message is the cause, in whole sentences. */
export class LineFault extends Error {
  readonly rule: typeof SYNTAX | typeof UNSAFE | typeof NOT_MODELLED | typeof FAILING;
  readonly at: Position | undefined;

  constructor(rule: LineFault["rule"], message: string, at?: Position) {
    super(message);
    this.rule = rule;
    this.at = at;
  }
}

export function syntaxFault(message: string, at?: Position): LineFault {
  return new LineFault(SYNTAX, message, at);
}

/** `does` completes a sentence about `what`. */
export function unsafeFault(what: string, does: string, at?: Position): LineFault {
  return new LineFault(UNSAFE, `${what} ${does}.`, at);
}

export function notModelled(what: string, at?: Position): LineFault {
  return new LineFault(NOT_MODELLED, `${what} is not modelled.`, at);
}

/** Gives what `read` gives, unless it or a check throws. A fault that leaves the file readable hides no graver one. */
export function checkAll<Result>(read: () => Result, ...checks: readonly (() => unknown)[]): Result {
  let result: Result | undefined;
  let gravest: LineFault | undefined;
  for (const [index, step] of [read, ...checks].entries()) {
    try {
      const value = step();
      if (index === 0) result = value as Result;
    } catch (error) {
      if (!(error instanceof LineFault) || error.rule === SYNTAX || error.rule === UNSAFE) throw error;
      if (!gravest || error.rule === FAILING) gravest = error;
    }
  }
  if (gravest) throw gravest;
  return result as Result;
}

/** Throws unless the regex compiles. One that only the model is sure to refuse may still make Apache refuse the file. */
export function checkRegex(regex: string, written: Located<string>): void {
  try {
    compilePattern(regex);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    const pattern = quoteValue(written.value);
    if (error.invalid) throw syntaxFault(`${pattern} is not a valid pattern. ${error.message}`, written);
    throw new LineFault(NOT_MODELLED, `The pattern ${pattern} is not modelled. ${error.message}`, written);
  }
}
