import { Refusal } from "./route.ts";

/** GitHub's limits on each token. A test that would wait for one shortens its window. */
export class RateLimits {
  readonly requests = { limit: 1000, windowMs: 3_600_000 };
  readonly creations = { limit: 80, windowMs: 60_000 };
  private readonly windows = new Map<string, { count: number; endsAt: number }>();

  count(token: string, method: string): void {
    const resetAt = this.spend(`requests ${token}`, this.requests);
    if (resetAt) {
      const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(Math.ceil(resetAt / 1000)) };
      throw new Refusal(403, "API rate limit exceeded", headers);
    }
    const retryAt = method === "POST" && this.spend(`creations ${token}`, this.creations);
    if (retryAt) {
      const headers = { "retry-after": String(Math.ceil((retryAt - Date.now()) / 1000)) };
      throw new Refusal(403, "You have exceeded a secondary rate limit", headers);
    }
  }

  /** When the window ends, if it is used up. */
  private spend(key: string, { limit, windowMs }: { limit: number; windowMs: number }): number | undefined {
    const known = this.windows.get(key);
    const window = known && known.endsAt > Date.now() ? known : { count: 0, endsAt: Date.now() + windowMs };
    this.windows.set(key, window);
    return ++window.count > limit ? window.endsAt : undefined;
  }
}
