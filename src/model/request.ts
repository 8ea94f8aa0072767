import { encodePath, toBytes } from "../text/bytes.ts";

/** The headers of a request. */
export interface Client {
  readonly accept?: string;
  readonly userAgent?: string;
  /** Any others, by their names in lower case. */
  readonly headers?: Readonly<Record<string, string>>;
}

export interface Request extends Client {
  /** As on the request line: percent-encoded, with any query. */
  readonly path: string;
  /** Scheme and host that were asked, where they are not the service's own. */
  readonly origin?: string;
}

/** A request as rules see it. */
export interface DecodedRequest extends Client {
  /** Normalised and percent-decoded. A byte string. */
  readonly path: string;
  /** As it was sent, without the `?`. */
  readonly query?: string;
}

export interface Answer {
  readonly status: number;
  /** A byte string, as HTTP clients read a header. */
  readonly location?: string;
}

export function sameAnswer(a: Answer, b: Answer): boolean {
  return a.status === b.status && a.location === b.location;
}

/** `302 https://example.org/`, or the status alone. Nothing is escaped. */
export function answerText({ status, location }: Answer): string {
  return location === undefined ? String(status) : `${status} ${location}`;
}

/** What a client sends so that the rules see this request. */
export function encodeRequest({ path, query, ...client }: DecodedRequest): Request {
  return { path: encodePath(path) + (query === undefined ? "" : `?${query}`), ...client };
}

/** A header's value as Apache holds it: a byte string with no space around it, and empty where it was not sent. */
export function headerOf({ accept, userAgent, headers }: Client, name: string): string {
  const other = headers && Object.hasOwn(headers, name) ? headers[name] : undefined;
  const value = name === "accept" ? accept : name === "user-agent" ? userAgent : other;
  const bytes = toBytes(value ?? "");
  return bytes.trim() === bytes ? bytes : bytes.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, "");
}

export function withHeader<T extends Client>(client: T, name: string, value: string): T {
  if (name === "accept") return { ...client, accept: value };
  if (name === "user-agent") return { ...client, userAgent: value };
  return { ...client, headers: { ...client.headers, [name]: value } };
}

/** The headers other than Accept and User-Agent, each as `name: value`. */
export function otherHeaderLines({ headers = {} }: Client): string[] {
  return Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
}

/** Reads `Name: value`, and gives the name in lower case. Undefined for any other text. */
export function parseHeader(text: string): [name: string, value: string] | undefined {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):([^\0\r\n]*)$/.exec(text) ?? [];
  return name === undefined || value === undefined ? undefined : [name.toLowerCase(), value.trim()];
}
