import type { Remark } from "../refusal.ts";
import type { Matcher } from "../shape/matcher.ts";

/** What one `.htaccess` file says. Targets and values are byte strings. */
export interface Htaccess {
  /** Present once the file has any directive of mod_rewrite, which then replaces its parent's. */
  rewrite?: Rewriting;
  readonly redirects: Redirect[];
  readonly setters: Setter[];
  /** The URLs that stand in for error pages, by status. */
  readonly errorPages: Map<number, string>;
  directorySlash?: boolean;
  cors: boolean;
  readonly comments: Remark[];
  /** The directives that Apache may see. */
  readonly loadable: Remark[];
}

export interface Rewriting {
  engine?: boolean;
  base?: string;
  /** In lower case. */
  options?: readonly string[];
  readonly rules: RewriteRule[];
}

export type Rule = RewriteRule | Redirect;

export interface RewriteRule {
  readonly kind: "rewrite";
  readonly line: number;
  readonly matcher: Matcher;
  /** What a `!` or a negative lookahead rules out. */
  readonly unless?: Matcher;
  readonly conditions: readonly RewriteCondition[];
  /** `-` leaves the path as it is. */
  readonly substitution: string;
  readonly flags: Flags;
}

export interface Flags {
  /** From `R`, `G` or `F`. */
  readonly status?: number;
  readonly last?: "round" | "request";
  readonly chain?: boolean;
  readonly skip?: number;
  readonly noEscape?: boolean;
  readonly ignoreCase?: boolean;
  readonly discardPathInfo?: boolean;
  readonly query?: "append" | "discard";
  /** `NAME:VALUE` */
  readonly sets: readonly string[];
}

export interface RewriteCondition {
  readonly line: number;
  readonly subject: string;
  readonly test: Matcher | "file" | "folder" | "link";
  readonly negated: boolean;
  readonly orNext: boolean;
}

/** `Redirect` or `RedirectMatch`. */
export interface Redirect {
  readonly kind: "redirect";
  readonly line: number;
  readonly matcher: Matcher;
  readonly status: number;
  readonly target?: string;
  /** `match`: the target has groups. `prefix`: the rest of the path is added to it. `all`: it is sent as it is. */
  readonly form: "match" | "prefix" | "all";
}

/** `SetEnvIf` and its like. */
export interface Setter {
  /** A header, a variable or `request_uri`, in lower case. */
  readonly attribute: string;
  readonly matcher: Matcher;
  /** `NAME=VALUE`, `NAME` or `!NAME` */
  readonly settings: readonly string[];
}

export function emptyHtaccess(): Htaccess {
  return { redirects: [], setters: [], errorPages: new Map(), cors: false, comments: [], loadable: [] };
}

export function rulesOf(htaccess: Htaccess | undefined): Rule[] {
  return [...(htaccess?.rewrite?.rules ?? []), ...(htaccess?.redirects ?? [])];
}
