import { quoteValue } from "../../text/quote.ts";
import { pathCheck } from "./path-check.ts";

// Brackets, plus signs and dots alone occur in real names, such as DOIs.
const PATTERN_SYNTAX = /\(?\.[*+]\)?|\\[\w.]|\[\^|\[\w-\w|\(\w+\||\*|\^|\$\d?$|\{\w+\}|<\w+>/;

export const LITERAL_PATH = pathCheck(
  {
    id: "literal-path",
    severity: "warning",
    format: "yaml",
    title: "A path has regex syntax, a query or stray text",
    explanation:
      "The path of an `exact` or `prefix` entry is compared letter by letter, so `*`, `(.*)` and `\\d` match only themselves. A prefix already takes all that follows it; for anything else use `regex`. A query or fragment is never part of the path that is compared.",
  },
  ({ kind, source: { value } }, { base }) => {
    const only = `Only a request for exactly ${quoteValue(base + value)} would match`;
    const syntax = PATTERN_SYNTAX.exec(value)?.[0];
    if (syntax !== undefined) {
      return `${only}, since ${quoteValue(syntax)} has no special meaning in ${quoteValue(kind)}. Use a \`prefix\` that stops before it, or a \`regex\`.`;
    }
    const tail = /[?#].*/.exec(value)?.[0];
    if (tail !== undefined) {
      return `A request for ${quoteValue(base + value)} would not match, since ${quoteValue(tail)} is not part of its path. End the path before it.`;
    }
    const stray = / (?:https?:|replacement\b).*|(?<=\.[a-z]{2,6})[.,;:]$/.exec(value)?.[0];
    return stray === undefined ? undefined : `${only}, with the ${quoteValue(stray)} at its end. Take that out.`;
  },
);
