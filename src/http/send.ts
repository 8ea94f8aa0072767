import type { Dispatcher } from "undici";
import type { Connections } from "./connections.ts";
import { type BodyStart, type HttpReply, type HttpRequest, NoResponseError, noResponseFor } from "./reply.ts";

export type RequestKind = "head" | "ranged" | "plain";

export interface SendOptions {
  readonly connections: Connections;
  readonly userAgent: string;
  readonly timeoutMs: number;
}

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
/** If a body stalls after this many bytes, we already have enough to tell what it is. */
const ENOUGH_BYTES = 512;

/** One request, with one time limit from the connection to the last byte that is needed. Never throws. */
export async function send(
  { url, accept, bytes }: HttpRequest,
  kind: RequestKind,
  options: SendOptions,
): Promise<HttpReply> {
  const { connections, userAgent, timeoutMs } = options;
  const started = performance.now();
  const elapsed = (): number => performance.now() - started;
  const clock = new AbortController();
  const late = (): void => clock.abort(new NoResponseError("time-out", `no answer came within ${timeoutMs / 1000} s`));
  const timer = setTimeout(late, timeoutMs);
  const headers = {
    "user-agent": userAgent,
    accept: accept ?? "*/*",
    "accept-encoding": "identity",
    ...(kind === "ranged" && { range: `bytes=0-${bytes - 1}` }),
  };
  try {
    const method = kind === "head" ? "HEAD" : "GET";
    const request = connections.request(url, { method, headers, signal: clock.signal });
    // undici does not heed the signal while it connects.
    const response = await unlessAborted(request, clock.signal);
    const body = await startOf(response, bytes);
    // Someone who asks for the whole file gets 200 where we get 206.
    const status = response.statusCode === 206 ? 200 : response.statusCode;
    const kept = firstValues(response.headers);
    const location = (REDIRECTS.has(status) && kept.location) || undefined;
    return { kind: "response", status, headers: kept, location, ...body, ms: elapsed() };
  } catch (error) {
    return noResponseFor(clock.signal.aborted ? clock.signal.reason : error, elapsed());
  } finally {
    clearTimeout(timer);
  }
}

export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Reads no more than is wanted and hangs up, since a server may ignore the range. */
async function startOf({ statusCode, body }: Dispatcher.ResponseData, wanted: number): Promise<BodyStart> {
  const chunks: Buffer[] = [];
  let size = 0;
  let whole = false;
  body.on("error", () => {});
  try {
    if (statusCode >= 300 && statusCode < 400) return { head: new Uint8Array(), whole };
    for await (const chunk of body) {
      chunks.push(chunk);
      size += chunk.length;
      if (size >= wanted) break;
    }
    whole = size < wanted;
  } catch (error) {
    // An error status stands without its body.
    if (statusCode < 400 && size < ENOUGH_BYTES) throw error;
  } finally {
    body.destroy();
  }
  return { head: Buffer.concat(chunks, Math.min(size, wanted)), whole };
}

const KEPT_HEADERS = [
  "location",
  "retry-after",
  "x-ratelimit-remaining",
  "x-ratelimit-reset",
  "date",
  "content-encoding",
  "set-cookie",
  "cf-mitigated",
  "x-amzn-waf-action",
];

function firstValues(headers: Dispatcher.ResponseData["headers"]): Record<string, string | undefined> {
  return Object.fromEntries(KEPT_HEADERS.map((name) => [name, [headers[name]].flat()[0]]));
}
