// What mod_rewrite makes of a filled-in target. All texts are byte strings.

import { escapePath } from "../text/bytes.ts";
import type { RuleFlags } from "./directives.ts";
import { redirectTo } from "./location.ts";
import type { Answer } from "./request.ts";

const SCHEME =
  /^(?:(?:ajp|balancer|ftp|fcgi|gopher|https?|h2c?|ldap|nntp|scgi|wss?):\/\/|mailto:|news:|unix:(?:\/\/)?)/i;
const TAKES_NO_QUERY = /^(?:ftp|gopher|ldap|news|nntp):/i;

/** The length of the scheme with its slashes, or 0 where mod_rewrite takes the text for a path. */
export function schemeLength(url: string): number {
  return url.length > 5 ? (SCHEME.exec(url)?.[0].length ?? 0) : 0;
}

/** One part of a target. `filled` marks the value of a group or a variable. */
export interface Piece {
  readonly text: string;
  readonly filled?: boolean;
  readonly escaped?: boolean;
}

export type QueryFlags = Pick<RuleFlags, "appendQuery" | "discardQuery" | "lastQuestionMark" | "allowQuestionMark">;

export interface SplitTarget {
  readonly url: string;
  readonly query?: string;
}

/** Parts a target from its query. Undefined where Apache refuses, since the `?` came from a group or a variable. */
export function splitTarget(pieces: readonly Piece[], flags: QueryFlags, query?: string): SplitTarget | undefined {
  const last = pieces.at(-1);
  const endsInMark = last !== undefined && !last.filled && last.text.endsWith("?");
  const dropsQuery = endsInMark && !flags.appendQuery;
  const fromLast = flags.lastQuestionMark || (endsInMark && flags.appendQuery);
  // Of a final `\?` only the backslash is left.
  const kept = dropsQuery ? pieces.with(-1, { text: last.escaped ? "\\" : last.text.slice(0, -1) }) : pieces;
  const hasMark = ({ text, escaped }: Piece): boolean => !escaped && text.includes("?");
  if ((fromLast ? kept.findLast(hasMark) : kept.find(hasMark))?.filled && !flags.allowQuestionMark) return undefined;

  const url = kept.map(({ text }) => text).join("");
  const isOwnMark = ({ text, filled }: Piece): boolean => !filled && text.includes("?");
  if (dropsQuery || (flags.discardQuery && !pieces.some(isOwnMark))) return { url };
  if (schemeLength(url) > 0 && TAKES_NO_QUERY.test(url)) return { url };
  const old = flags.discardQuery ? undefined : query;
  const mark = fromLast ? url.lastIndexOf("?") : url.indexOf("?");
  if (mark < 0) return { url, query: old };
  const own = url.slice(mark + 1);
  const joined = !flags.appendQuery ? own : own === "" ? old : `${own}&${old ?? ""}`;
  return { url: url.slice(0, mark), query: joined ? joined.replace(/&$/, "") : undefined };
}

/** Apache refuses to pass on a query with a space or a control character that it has not escaped. */
export function isUnsafeQuery(query: string | undefined): boolean {
  return query !== undefined && /[\0- \x7f]/.test(query);
}

/** The redirect to an absolute URL. The request's own query is never escaped a second time. */
export function rewriteRedirect(status: number, { url, query }: SplitTarget, escapes: boolean, asked?: string): Answer {
  if (!escapes && isUnsafeQuery(query)) return { status: 403 };
  const tail = query === undefined ? "" : `?${escapes && query !== asked ? escapePath(query) : query}`;
  return redirectTo(status, (escapes ? escapeAfterHost(url) : url) + tail);
}

function escapeAfterHost(url: string): string {
  const scheme = schemeLength(url);
  const start = url[scheme - 1] === "/" ? url.indexOf("/", scheme) : scheme;
  if (start < 0) return url;
  const rest = url.slice(start);
  // The first four question marks of an LDAP URL part its fields.
  const fields = /^ldap/i.test(url) ? rest.split("?") : [rest];
  const escaped = fields.map((field, index) => (index === 0 ? "" : index <= 4 ? "?" : "%3f") + escapePath(field));
  return url.slice(0, start) + escaped.join("");
}

/** A URL on the request's own host, unless it is absolute already. */
export function qualify(url: string, origin: string): string {
  return schemeLength(url) > 0 ? url : `${origin}${url.startsWith("/") ? "" : "/"}${url}`;
}
