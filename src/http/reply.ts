/** One request to one URL. */
export interface HttpRequest {
  readonly url: URL;
  readonly accept?: string;
  /** How much of the body is needed. For none, a HEAD will do. */
  readonly bytes: number;
}

export type HttpReply = Response | NoResponse;

export interface BodyStart {
  /** The first bytes of the body. */
  readonly head: Uint8Array;
  /** Whether `head` is all of the body. */
  readonly whole: boolean;
}

export interface Response extends BodyStart {
  readonly kind: "response";
  readonly status: number;
  readonly headers: Readonly<Record<string, string | undefined>>;
  /** Where it leads, if it is a redirect that clients follow. */
  readonly location?: string;
  readonly ms: number;
}

/** No answer came. */
export interface NoResponse {
  readonly kind: "no-response";
  readonly cause: FailureCause;
  /** A clause in plain text. */
  readonly detail: string;
  readonly ms: number;
}

export type FailureCause =
  /** Anyone would fail: no such name, a closed port, a bad certificate. */
  | "unreachable"
  /** The server hung up, or did not speak HTTP. */
  | "dropped"
  | "time-out"
  /** It may lie with our resolver, route or proxy. */
  | "our-side"
  /** We chose not to ask. */
  | "not-asked"
  /** No client could follow its redirects. */
  | "bad-redirect"
  /** We stopped following its redirects, though another client may get to their end. */
  | "gave-up";

/** Carries a cause that is already known through undici. */
export class NoResponseError extends Error {
  override readonly name = "NoResponseError";
  override readonly cause: FailureCause;

  constructor(cause: FailureCause, detail: string) {
    super(detail);
    this.cause = cause;
  }
}

const BY_CODE: readonly (readonly [RegExp, FailureCause, string])[] = [
  [/^(?:ENOTFOUND|ENODATA)$/, "unreachable", "its host name does not exist"],
  [/^ECONNREFUSED$/, "unreachable", "the server refuses connections"],
  [/^EHOSTUNREACH$/, "unreachable", "there is no route to the server"],
  [/^CERT_HAS_EXPIRED$/, "unreachable", "the server's certificate has expired"],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, "unreachable", "the server's certificate is for another name"],
  [/CERT|^UNABLE_TO_|^INVALID_(?:CA|PURPOSE)$/, "unreachable", "the server's certificate is not trusted"],
  [/^(?:ERR_SSL_|ERR_TLS_|EPROTO$)/, "unreachable", "no secure connection to the server can be made"],
  [/^(?:ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH_MISMATCH)$/, "dropped", "the server hangs up"],
  [/^(?:HPE_|HTTPParserError$)/, "dropped", "the server's answer is not valid HTTP"],
  [/^(?:ETIMEDOUT|UND_ERR_CONNECT_TIMEOUT)$/, "time-out", "the server did not answer in time"],
  [/^(?:EAI_|TimeoutError$)/, "our-side", "its host name could not be looked up"],
];

export function noResponse(cause: FailureCause, detail: string, ms = 0): NoResponse {
  return { kind: "no-response", cause, detail, ms };
}

/** An error that we do not know is never held against a target. Its message is dropped, since a server can influence it. */
export function noResponseFor(error: unknown, ms: number): NoResponse {
  if (error instanceof NoResponseError) return noResponse(error.cause, error.message, ms);
  // Each address of a host was tried. What the server did says more than a route that we lack.
  if (error instanceof AggregateError && error.errors.length > 0) {
    const all = error.errors.map((each) => noResponseFor(each, ms));
    const among = (cause: FailureCause): NoResponse | undefined => all.find((each) => each.cause === cause);
    return among("time-out") ?? among("unreachable") ?? noResponseFor(error.errors[0], ms);
  }
  const code = codeOf(error);
  const known = BY_CODE.find(([pattern]) => pattern.test(code));
  return known ? noResponse(known[1], known[2], ms) : noResponse("our-side", `the request failed (${code})`, ms);
}

export function codeOf(error: unknown): string {
  const { code, name } = (error ?? {}) as { code?: unknown; name?: unknown };
  return String(typeof code === "string" ? code : name);
}
