import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { type HttpReply, noResponse, type Response } from "../http/reply.ts";

export interface HostLimits {
  /** Requests in flight to one host. */
  readonly perHost: number;
  /** Requests started on one host in a second. */
  readonly perSecond: number;
  /** The longest `Retry-After` that is waited for. */
  readonly maxWaitMs: number;
  /** Requests to one host in a run. */
  readonly perRun?: number;
}

/** What hosts allow a client without an account. docs/internals.md names the sources. */
const PUBLISHED_LIMITS: ReadonlyMap<string, Pick<HostLimits, "perSecond" | "perRun">> = new Map([
  ["zenodo.org", { perSecond: 1, perRun: 2000 }],
  ["www.zenodo.org", { perSecond: 1, perRun: 2000 }],
  ["api.github.com", { perSecond: 1, perRun: 60 }],
]);

/** Our own limits, or those that the host publishes where they are stricter. */
export function limitsFor(hostname: string, own: HostLimits): HostLimits {
  const { perSecond = own.perSecond, perRun = own.perRun } = PUBLISHED_LIMITS.get(hostname) ?? {};
  return { ...own, perRun, perSecond: Math.min(perSecond, own.perSecond) };
}

const RETRIES = 2;
/** The pause after a refusal whose `Retry-After` is missing or too far off. */
const SHORT_PAUSE_MS = 1000;
/** A host is waited for this many times `maxWaitMs` in all. */
const LONG_WAITS = 4;
/** We give up on a host after this many refusals in a row. A single one may only be about one URL. */
const REFUSALS_TO_GIVE_UP = 5;
const TIME_OUTS_TO_GIVE_UP = 18;

/** Paces the requests to one host, waits when it says so, and leaves it alone once it refuses us or stays silent. */
export class HostGate {
  readonly #limits: HostLimits;
  readonly #signal: AbortSignal;
  readonly #queue: PQueue;
  #resumeAt = 0;
  #pausedMs = 0;
  #requests = 0;
  #refusals = 0;
  #timeOuts = 0;
  #givenUp: HttpReply | undefined;

  constructor(limits: HostLimits, signal: AbortSignal) {
    this.#limits = limits;
    this.#signal = signal;
    this.#queue = new PQueue({ concurrency: limits.perHost });
  }

  async pass(request: () => Promise<HttpReply>): Promise<HttpReply> {
    for (let retries = 0; ; retries++) {
      const { reply, retry } = await this.#queue.add(() => this.#attempt(request), { priority: retries });
      if (!retry || retries === RETRIES) return reply;
    }
  }

  async #attempt(request: () => Promise<HttpReply>): Promise<{ reply: HttpReply; retry: boolean }> {
    await this.#waitForTurn();
    if (this.#givenUp) return { reply: this.#givenUp, retry: false };
    if (++this.#requests === this.#limits.perRun) {
      this.#givenUp = noResponse("not-asked", "its host allows no more requests in one run, so it was not asked");
    }
    const reply = await request();
    this.#countTimeOuts(reply);
    return { reply, retry: this.#pauseIfAsked(reply) };
  }

  /** Waits until the host may be asked, and sets the time of the request after this one. */
  async #waitForTurn(): Promise<void> {
    for (let now = performance.now(); !this.#givenUp && now < this.#resumeAt; now = performance.now()) {
      await sleep(this.#resumeAt - now, undefined, { signal: this.#signal });
    }
    this.#signal.throwIfAborted();
    this.#resumeAt = performance.now() + 1000 / this.#limits.perSecond;
  }

  #countTimeOuts(reply: HttpReply): void {
    this.#timeOuts = reply.kind === "no-response" && reply.cause === "time-out" ? this.#timeOuts + 1 : 0;
    if (this.#timeOuts >= TIME_OUTS_TO_GIVE_UP) {
      this.#givenUp = noResponse("time-out", "its host let many requests in a row time out, so it was not asked");
    }
  }

  /** Pauses the host if the reply asks for that. Returns whether to ask again afterwards. */
  #pauseIfAsked(reply: HttpReply): boolean {
    if (reply.kind === "no-response") return false;
    if (!asksToRetryLater(reply)) {
      this.#refusals = 0;
      return false;
    }
    const { maxWaitMs } = this.#limits;
    const asked = retryAfterMs(reply.headers, Date.now());
    const mayWait = this.#pausedMs < LONG_WAITS * maxWaitMs;
    const retry = mayWait && asked !== undefined && asked <= maxWaitMs;
    const until = performance.now() + (retry ? asked : Math.min(SHORT_PAUSE_MS, maxWaitMs));
    this.#pausedMs += Math.max(0, until - Math.max(this.#resumeAt, performance.now()));
    this.#resumeAt = Math.max(this.#resumeAt, until);
    if (!retry && (++this.#refusals >= REFUSALS_TO_GIVE_UP || !mayWait)) {
      this.#givenUp = noResponse("not-asked", "its host told us to come back later, so it was not asked");
    }
    return retry;
  }
}

export function asksToRetryLater({ status, headers }: Response): boolean {
  const namesTime = headers["retry-after"] !== undefined || headers["x-ratelimit-remaining"] === "0";
  return status === 429 || ((status === 503 || status === 403) && namesTime);
}

/** GitHub and Zenodo may give the end of their limit in place of `Retry-After`. A date is measured on the server's own clock, where it shows that. */
export function retryAfterMs(headers: Response["headers"], now: number): number | undefined {
  const value = headers["retry-after"]?.trim() ?? "";
  if (/^\d+(?:\.\d+)?$/.test(value)) return Number(value) * 1000;
  const reset = headers["x-ratelimit-remaining"] === "0" ? Number(headers["x-ratelimit-reset"]) * 1000 : Number.NaN;
  const wait = (Date.parse(value) || reset) - (Date.parse(headers.date ?? "") || now);
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
