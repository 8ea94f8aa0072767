// The client for asking a PURL server: a private Apache, a live host, or the two that are compared.
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import { Client, type Dispatcher } from "undici";
import { messageOf } from "../errors.ts";
import type { Answer, Request } from "../model/request.ts";
import { UNKNOWN_STATUS } from "../model/status.ts";
import { escapeByte, toBytes } from "../text/bytes.ts";
import { quoteValue } from "../text/quote.ts";

export interface ApacheReply extends Answer {
  /** Byte strings, by their names in lower case. Those of a repeated header are joined by commas. */
  readonly headers: Readonly<Record<string, string | undefined>>;
}

export interface AskOptions {
  /** The Host header, where it is not the URL's. A request's own `origin` comes first. */
  readonly host?: string;
  /** At most this many requests a second. By default 20, and no limit on loopback. */
  readonly rate?: number;
  readonly connections?: number;
  /** How many requests a connection carries at once. By default one, since a proxy may mishandle more. */
  readonly pipelining?: number;
  readonly method?: Dispatcher.HttpMethod;
  readonly timeoutMs?: number;
  /** An answer that is not valid HTTP, as a rule with `R=100` gives, has `UNKNOWN_STATUS` and is no failure to answer. */
  readonly allowMalformed?: boolean;
  /** PEM certificates to trust in place of the system's. */
  readonly ca?: string;
  /** Accept any certificate. Only for a private Apache, which signs its own. */
  readonly selfSigned?: boolean;
  /** A Unix socket to connect to in place of the URL's address. */
  readonly socketPath?: string;
  /** Called after each reply. */
  readonly onReply?: () => void;
}

/** Requests, and what to make of their replies. */
export interface Batch<Result> {
  readonly requests: readonly Request[];
  conclude(replies: ApacheReply[]): Result;
}

interface Connection {
  readonly client: Client;
  pending: number;
  /** The last request on it was answered, so the next one finds it open. */
  isKept: boolean;
}

export const POLITE_RATE = 20;
/** A long path, once escaped in a Location, outgrows the default. */
const MAX_HEADER_BYTES = 256 * 1024;
const MAX_WAITING = 2000;
const MAX_ATTEMPTS = 5;
const LOOPBACK_HOST = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;
const TRANSPORT_HEADER = /^(?:host|connection|keep-alive|upgrade|expect|content-length|transfer-encoding)$/;
const CLOSED = /^(?:ECONNRESET|EPIPE|UND_ERR_SOCKET)$/;

/** The replies, in the order of the requests. No redirect is followed. Rejects only where the server gives no answer. */
export async function askAll(url: string, requests: readonly Request[], options?: AskOptions): Promise<ApacheReply[]> {
  return (await askInBatches(url, [{ requests, conclude: (replies) => replies }], options)).flat();
}

/** Batches are taken only as fast as the server answers them, and it answers while the next one is made. */
export async function askInBatches<Result>(
  url: string,
  batches: Iterable<Batch<Result>>,
  options: AskOptions = {},
): Promise<Result[]> {
  const { ask, close } = connectTo(serverAt(url), options);
  const results: Promise<Result>[] = [];
  let [waiting, oldest] = [0, 0];
  try {
    for (const { requests, conclude } of batches) {
      waiting += requests.length;
      const result = Promise.all(requests.map(ask)).then((replies) => {
        waiting -= replies.length;
        return conclude(replies);
      });
      // A failure is thrown when its turn comes to be awaited.
      result.catch(() => {});
      results.push(result);
      await nextTurn();
      while (waiting > MAX_WAITING) await results[oldest++];
    }
    return await Promise.all(results);
  } finally {
    await close();
  }
}

/** A rule may test a header that would change how the request travels, or a name that no header can have. */
export function canBeSent({ headers = {} }: Pick<Request, "headers">): boolean {
  return Object.keys(headers).every((name) => /^[\w!#$%&'*+.^`|~-]+$/.test(name) && !TRANSPORT_HEADER.test(name));
}

function serverAt(url: string): URL {
  if (URL.canParse(url) && /^https?:\/\//i.test(url)) return new URL(url);
  throw new Error(`${JSON.stringify(url)} is not a server's URL. Give one that starts with http:// or https://.`);
}

/** Any number of requests may be pending: they queue. `close` rejects those that still are. */
function connectTo(
  server: URL,
  options: AskOptions,
): { ask(request: Request): Promise<ApacheReply>; close(): Promise<unknown> } {
  const isLocal = LOOPBACK_HOST.test(server.hostname);
  const { rate = isLocal ? Infinity : POLITE_RATE, pipelining = 1, timeoutMs = 30_000 } = options;
  const settings: Client.Options = {
    pipelining,
    socketPath: options.socketPath,
    maxHeaderSize: MAX_HEADER_BYTES,
    headersTimeout: timeoutMs,
    bodyTimeout: timeoutMs,
    connect: { timeout: timeoutMs, ca: options.ca, rejectUnauthorized: !options.selfSigned },
  };
  const connections = Array.from(
    { length: options.connections ?? (isLocal ? 8 : 4) },
    (): Connection => ({ client: new Client(server.origin, settings), pending: 0, isKept: false }),
  );
  const limit = pLimit(connections.length * pipelining);
  const turn = pacer(rate);

  async function askOn(connection: Connection, request: Request): Promise<ApacheReply> {
    for (let attempt = 1; ; attempt++) {
      try {
        const reply = await send(connection.client, outgoingFor(server, request, options));
        connection.isKept = true;
        return reply;
      } catch (error) {
        if (options.allowMalformed && isMalformed(error as Error)) return { status: UNKNOWN_STATUS, headers: {} };
        const { code = "" } = error as NodeJS.ErrnoException;
        // A server may close a connection just as we use it again, or after an error with more requests on their way.
        const isStale = CLOSED.test(code) && (connection.isKept || pipelining > 1);
        connection.isKept = false;
        if (isStale && attempt < MAX_ATTEMPTS) continue;
        const cause = /^UND_ERR_\w+_TIMEOUT$/.test(code)
          ? `silent for ${timeoutMs / 1000} s`
          : messageOf(error) || code;
        throw new Error(`${server.origin} did not answer: ${cause}, at ${quoteValue(request.path)}`, { cause: error });
      }
    }
  }

  async function askInTurn(request: Request): Promise<ApacheReply> {
    const connection = connections.reduce((idlest, each) => (each.pending < idlest.pending ? each : idlest));
    connection.pending++;
    if (!connection.client.destroyed) await turn();
    const reply = await askOn(connection, request).finally(() => connection.pending--);
    options.onReply?.();
    return reply;
  }

  return {
    ask: (request) => limit(askInTurn, request),
    close: () => Promise.all(connections.map(({ client }) => client.destroy())),
  };
}

/** How undici refuses a body of the wrong length, a final status of 100 or 101, and anything else that it cannot parse. */
function isMalformed({ name, message }: Error): boolean {
  return message === "bad response" || /^(?:ResponseContentLengthMismatch|Assertion|HTTPParser)Error$/.test(name);
}

function outgoingFor(server: URL, request: Request, { host, method = "GET" }: AskOptions): Dispatcher.DispatchOptions {
  const { accept, userAgent = "purl-steward", origin } = request;
  const login = server.username + server.password && decodeURIComponent(`${server.username}:${server.password}`);
  const headers = {
    ...(login && { authorization: `Basic ${Buffer.from(login).toString("base64")}` }),
    ...request.headers,
    host: origin === undefined ? host : new URL(origin).host,
    accept,
    "user-agent": userAgent,
  };
  // Only the bytes that would break the request line are encoded, so that Apache sees the path as it was given.
  const path = server.pathname.replace(/\/$/, "") + toBytes(request.path).replace(/[^!-~\x80-\xff]/g, escapeByte);
  return { method, path: path || "/", headers, blocking: false };
}

function send(client: Client, outgoing: Dispatcher.DispatchOptions): Promise<ApacheReply> {
  return new Promise((resolve, reject) => {
    let reply: ApacheReply;
    // Only these handlers are given the headers' bytes, and a Location need not be UTF-8.
    client.dispatch(outgoing, {
      onConnect: () => {},
      onHeaders: (status, namesAndValues) => {
        reply = replyOf(status, namesAndValues);
        return true;
      },
      onData: () => true,
      onComplete: () => resolve(reply),
      onError: reject,
    });
  });
}

function replyOf(status: number, namesAndValues: readonly Buffer[]): ApacheReply {
  const headers: Record<string, string | undefined> = Object.create(null);
  for (let at = 0; at < namesAndValues.length; at += 2) {
    const name = String(namesAndValues[at]).toLowerCase();
    // White space after a value is no part of it, and undici leaves it on.
    const value = namesAndValues[at + 1]?.toString("latin1").replace(/(?<![ \t])[ \t]+$/, "");
    headers[name] = name in headers ? `${headers[name]}, ${value}` : value;
  }
  return headers.location === undefined ? { status, headers } : { status, headers, location: headers.location };
}

/** Gives a function that waits until the rate limit allows the next request. */
function pacer(rate: number): () => Promise<void> {
  let next = 0;
  return async () => {
    const now = performance.now();
    const wait = next - now;
    next = Math.max(next, now) + 1000 / rate;
    if (wait > 0) await sleep(wait);
  };
}
