import type { Groups } from "../pattern/subject.ts";
import { escapePath, toBytes } from "../text/bytes.ts";
import { aliasRedirect, substitute } from "./location.ts";
import { filledTarget } from "./query-values.ts";
import type { Answer } from "./request.ts";
import { type Piece, qualify, rewriteRedirect, splitTarget } from "./rewrite-target.ts";
import type { Action } from "./rule.ts";

/** mod_rewrite gives up on a result longer than twice the longest request line. */
export const MAX_REWRITTEN_LENGTH = 16_380;

/**
 * What an action answers, given the groups of its rule's pattern. `escape` tells whose redirect it is: `path` is that
 * of `RedirectMatch`, `groups` that of `Redirect`, and the other two are those of `RewriteRule` without and with `NE`.
 */
export function answerOf(action: Action, groups: Groups, origin: string, query?: string): Answer {
  const { status, target, escape: escaping = "path" } = action;
  if (target === undefined) return { status };
  if (action.values) return rewriteAnswer(action, filledTarget(target, groups, action.values, query), origin, query);
  if (escaping === "path" || escaping === "groups") {
    const values = escaping === "groups" ? groups.map((group) => group && escapePath(group)) : groups;
    const passedOn = action.query === "discard" ? undefined : query;
    return aliasRedirect(status, substitute(target, values), escaping === "path", origin, passedOn);
  }
  const pieces = toBytes(target)
    .split(/\$(\d)/)
    .map((text, index): Piece => (index % 2 === 0 ? { text } : { text: groups[Number(text)] ?? "", filled: true }));
  return rewriteAnswer(action, pieces, origin, query);
}

function rewriteAnswer(action: Action, pieces: readonly Piece[], origin: string, query?: string): Answer {
  const flags = { appendQuery: action.query === "append", discardQuery: action.query === "discard" };
  const split = splitTarget(pieces, flags, query);
  if (!split) return { status: 403 };
  const url = qualify(split.url, origin);
  if (url.length > MAX_REWRITTEN_LENGTH) return { status: 500 };
  return rewriteRedirect(action.status, { ...split, url }, action.escape === "path and query", query);
}
