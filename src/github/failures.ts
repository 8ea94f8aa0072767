/** What Octokit throws. A request that got no answer has the status 500. */
interface RequestFailure extends Error {
  readonly status: number;
  readonly response?: { readonly headers: Readonly<Record<string, string | number | undefined>> };
}

function isRequestFailure(error: unknown): error is RequestFailure {
  return error instanceof Error && "status" in error && typeof error.status === "number";
}

export function statusOf(error: unknown): number | undefined {
  return isRequestFailure(error) ? error.status : undefined;
}

/** How long GitHub asks us to wait, if this is a rate limit. */
export function rateLimitWaitMs(error: unknown): number | undefined {
  if (!isRequestFailure(error) || (error.status !== 403 && error.status !== 429)) return undefined;
  const headers = error.response?.headers ?? {};
  const retryAfter = Number(headers["retry-after"]);
  if (retryAfter >= 0) return retryAfter * 1000;
  const reset = Number(headers["x-ratelimit-reset"]);
  if (headers["x-ratelimit-remaining"] === "0" && reset > 0) return Math.max(reset * 1000 - Date.now(), 1000);
  return error.status === 429 || /rate limit/i.test(error.message) ? 60_000 : undefined;
}

/** GitHub or the network failed, and the same request may yet succeed. */
export function isOutage(error: unknown): boolean {
  return (statusOf(error) ?? 0) >= 500;
}

/** The token may not do this, or there is no such thing. GitHub answers 404 for both. */
export function isRefusal(error: unknown): boolean {
  return [403, 404, 410].includes(statusOf(error) ?? 0) && rateLimitWaitMs(error) === undefined;
}

/** The result, or nothing if the request was refused. Any other failure is thrown. */
export function unlessRefused<T>(request: Promise<T>): Promise<T | undefined> {
  return request.catch((error) => (isRefusal(error) ? undefined : Promise.reject(error)));
}

/** The result, or nothing if the request failed with this status. */
export function unlessStatus<T>(status: number, request: Promise<T>): Promise<T | undefined> {
  return request.catch((error) => (statusOf(error) === status ? undefined : Promise.reject(error)));
}

/** GraphQL refuses with the status 200 and a list of errors, which Octokit throws under this name. */
export function isGraphqlRefusal(error: unknown): boolean {
  return isRefusal(error) || (error instanceof Error && error.name === "GraphqlResponseError");
}
