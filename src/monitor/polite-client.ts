import { setMaxListeners } from "node:events";
import pLimit from "p-limit";
import { intern } from "../cache.ts";
import { type ConnectionOptions, Connections } from "../http/connections.ts";
import { type HttpReply, type HttpRequest, noResponse, noResponseFor } from "../http/reply.ts";
import { type RequestKind, send, unlessAborted } from "../http/send.ts";
import { SNIFF_BYTES } from "./content.ts";
import type { OntologyHeader } from "./header/header.ts";
import { HEADER_BYTES, readHeader } from "./header/read-header.ts";
import { asksToRetryLater, HostGate, type HostLimits, limitsFor } from "./host-gate.ts";
import { uncompressed } from "./inflate.ts";

export interface ClientOptions extends ConnectionOptions, HostLimits {
  readonly userAgent: string;
  /** What the short names in OBO format are relative to. */
  readonly oboBase: string;
  /** When this much time has passed, whatever is still open counts as timed out. */
  readonly deadlineMs?: number;
}

export type ReadReply = HttpReply & { readonly ontology?: OntologyHeader };

/** Six connections a host is what browsers open. */
export const CLIENT_DEFAULTS = {
  allowPrivate: false,
  timeoutMs: 10_000,
  perHost: 6,
  perSecond: 50,
  maxWaitMs: 15_000,
} as const;

/** The limit on open requests across all hosts. */
const MAX_IN_FLIGHT = 64;
/** The system's resolver takes few names at a time, so most of a look-up is the wait for its turn. */
const LOOK_UP_MS = 30_000;

/** Asks each URL once, within the limits of its host. It follows no redirect. Close it after use. */
export class PoliteClient {
  readonly #options: ClientOptions;
  readonly #connections: Connections;
  readonly #stop = new AbortController();
  readonly #deadline: NodeJS.Timeout | undefined;
  readonly #inFlight = pLimit(MAX_IN_FLIGHT);
  readonly #admitted = new Map<string, Promise<HostGate>>();
  readonly #gates = new Map<string, HostGate>();
  readonly #asked = new Map<string, { readonly bytes: number; readonly reply: Promise<ReadReply> }>();

  constructor(options: ClientOptions) {
    this.#options = options;
    this.#connections = new Connections(options);
    setMaxListeners(0, this.#stop.signal);
    if (options.deadlineMs !== undefined) this.#deadline = setTimeout(() => this.#stop.abort(), options.deadlineMs);
  }

  /** Never throws. */
  ask(request: HttpRequest): Promise<ReadReply> {
    const { url, accept, bytes } = request;
    const key = `${url.origin}${url.pathname}${url.search} ${accept ?? ""}`;
    const earlier = this.#asked.get(key);
    if (earlier && earlier.bytes >= bytes) return earlier.reply;
    const { signal } = this.#stop;
    const reply = unlessAborted(this.#send(request), signal).catch((error: unknown) =>
      signal.aborted ? noResponse("time-out", "no answer came in the time allowed") : noResponseFor(error, 0),
    );
    this.#asked.set(key, { bytes, reply });
    return reply;
  }

  async close(): Promise<void> {
    clearTimeout(this.#deadline);
    this.#stop.abort();
    await this.#connections.close();
  }

  async #send(request: HttpRequest): Promise<ReadReply> {
    this.#stop.signal.throwIfAborted();
    const gate = await this.#gateOf(request.url);
    const sendOptions = { ...this.#options, connections: this.#connections };
    const withBody = { ...request, bytes: request.bytes || SNIFF_BYTES };
    const attempt = (kind: RequestKind): Promise<HttpReply> =>
      gate.pass(() => this.#inFlight(() => send(withBody, kind, sendOptions)));

    if (request.bytes === 0) {
      const reply = await attempt("head");
      if (!mayRefuseHead(reply)) return reply;
    }
    const reply = await attempt("ranged");
    // An empty file has no first bytes, and a server may close an idle connection just as we use it.
    const again = reply.kind === "response" ? reply.status === 416 : reply.cause === "dropped";
    return this.#read(again ? await attempt("plain") : reply, request);
  }

  /** Replies are kept for the whole run, so the header is read at once and most of the bytes are let go. */
  async #read(reply: HttpReply, { url, bytes }: HttpRequest): Promise<ReadReply> {
    if (reply.kind === "no-response") return reply;
    const { head, whole } = await uncompressed(reply, reply.headers["content-encoding"] ?? "");
    const options = { url: url.href, whole, oboBase: this.#options.oboBase };
    const ontology = reply.status < 300 && bytes >= HEADER_BYTES ? await readHeader(head, options) : undefined;
    const kept = new Uint8Array(head.subarray(0, SNIFF_BYTES));
    return { ...reply, ontology, head: kept, whole: whole && kept.length === head.length };
  }

  /** Rejects if the origin may not be asked. A host's two schemes share one gate. */
  #gateOf(url: URL): Promise<HostGate> {
    return intern(this.#admitted, url.origin, async () => {
      await unlessAborted(this.#connections.admit(url), AbortSignal.timeout(LOOK_UP_MS));
      return intern(
        this.#gates,
        url.host,
        () => new HostGate(limitsFor(url.hostname, this.#options), this.#stop.signal),
      );
    });
  }
}

/** Servers refuse HEAD with every kind of error, even 404, so only a failed GET shows that a target is broken. */
function mayRefuseHead(reply: HttpReply): boolean {
  if (reply.kind === "no-response") return reply.cause === "dropped";
  return reply.status >= 400 && !asksToRetryLater(reply);
}
