import type { FakeGitHub } from "./fake-github.ts";
import type { FakeRepo } from "./fake-repo.ts";
import type { Actor } from "./state.ts";

export interface Call {
  readonly github: FakeGitHub;
  /** Throws 404 on a route without `{owner}/{repo}`. */
  readonly repo: FakeRepo;
  readonly actor: Actor;
  readonly url: URL;
  param(name: string): string;
  body<T>(): T;
}

export interface Reply {
  readonly status: number;
  /** Bytes are sent as they are, anything else as JSON. */
  readonly body?: unknown;
  readonly headers?: Readonly<Record<string, string>>;
}

export interface Route {
  /** As GitHub's OpenAPI description spells it: `GET /repos/{owner}/{repo}/pulls/{pull_number}`. */
  readonly route: string;
  /** Permissions such as `issues:write`, any one of which will do; `app` for an app's own JWT; `public` for no token. */
  readonly needs: readonly string[] | "app" | "public";
  handle(call: Call): Reply;
}

/** Thrown by a route to answer with an error. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

export function ok(body: unknown): Reply {
  return { status: 200, body };
}

export function created(body: unknown): Reply {
  return { status: 201, body };
}

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new Refusal(404, "Not Found");
  return value;
}

export function valid(condition: boolean, message: string): void {
  if (!condition) throw new Refusal(422, `Validation Failed: ${message}`);
}

/** One page of 30 items, or up to 100, with a link to the next. Some routes wrap the list in an object, under `key`. */
export function paged({ url }: Call, items: readonly unknown[], key?: string): Reply {
  const size = Math.min(Number(url.searchParams.get("per_page") ?? 30), 100);
  const page = Number(url.searchParams.get("page") ?? 1);
  const shown = items.slice((page - 1) * size, page * size);
  const next = new URL(url);
  next.searchParams.set("page", String(page + 1));
  return {
    status: 200,
    body: key ? { total_count: items.length, [key]: shown } : shown,
    headers: page * size < items.length ? { link: `<${next}>; rel="next"` } : {},
  };
}

/** The route's parameters, if it takes this request. As on GitHub, a ref or a path may hold slashes. */
export function match({ route }: Route, method: string, path: string): Record<string, string> | undefined {
  const pattern = route.replace(/\{(\w+)\}/g, (_, name) => `(?<${name}>${/^(ref|path)$/.test(name) ? ".+" : "[^/]+"})`);
  const matched = new RegExp(`^${pattern}$`).exec(`${method} ${path}`);
  if (!matched) return undefined;
  return Object.fromEntries(Object.entries(matched.groups ?? {}).map(([key, text]) => [key, decodeURIComponent(text)]));
}
