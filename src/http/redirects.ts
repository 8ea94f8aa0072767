// Follows redirects over the network. `model/follow.ts` follows them on the model, with the same limit.
import { MAX_HOPS } from "../model/follow.ts";
import { escapeByte } from "../text/bytes.ts";
import { type HttpReply, type NoResponse, noResponse } from "./reply.ts";

export interface HttpHop<Reply extends HttpReply = HttpReply> {
  readonly url: URL;
  readonly reply: Reply;
}

export interface RedirectChain<Reply extends HttpReply> {
  readonly hops: readonly HttpHop<Reply>[];
  /** The last reply, or why a redirect was not followed. */
  readonly end: Reply | NoResponse;
}

const MAX_URL_LENGTH = 8000;

/** No further request is sent once the hops together have taken `budgetMs`. */
export async function followRedirects<Reply extends HttpReply>(
  start: string,
  ask: (url: URL) => Promise<Reply>,
  budgetMs: number,
): Promise<RedirectChain<Reply>> {
  const hops: HttpHop<Reply>[] = [];
  let next = urlOf(start);
  while (next instanceof URL) {
    const reply = await ask(next);
    hops.push({ url: next, reply });
    if (reply.kind === "no-response" || reply.location === undefined) return { hops, end: reply };
    next = urlOf(reply.location, next);
    if (next instanceof URL) next = reasonToStop(hops, next, budgetMs) ?? next;
  }
  return { hops, end: next };
}

export function timeOf(hops: readonly HttpHop[]): number {
  return hops.reduce((sum, { reply }) => sum + reply.ms, 0);
}

/** A Location header is bytes, and may hold raw UTF-8. */
export function asUrlText(location: string): string {
  return location.replace(/[\x80-\xff]/g, (byte) => escapeByte(byte).toUpperCase());
}

function urlOf(location: string, from?: URL): URL | NoResponse {
  const text = asUrlText(location);
  if (text.length > MAX_URL_LENGTH || !URL.canParse(text, from)) {
    return noResponse("bad-redirect", "it leads to something that is not a URL");
  }
  const url = new URL(text, from);
  if (!/^https?:$/.test(url.protocol))
    return noResponse("not-asked", `${url.protocol.slice(0, 20)} URLs cannot be asked`);
  // As in a browser, a fragment is kept across a redirect that names none.
  url.hash ||= from?.hash ?? "";
  return url;
}

function reasonToStop(hops: readonly HttpHop[], next: URL, budgetMs: number): NoResponse | undefined {
  const loopStart = hops.findIndex(({ url }) => url.href === next.href);
  const setsCookie = ({ reply }: HttpHop): boolean => "headers" in reply && reply.headers["set-cookie"] !== undefined;
  if (loopStart !== -1 && hops.slice(loopStart).some(setsCookie)) {
    return noResponse("gave-up", "it redirects in a circle for clients that keep no cookies");
  }
  if (loopStart !== -1) return noResponse("bad-redirect", "it redirects in a circle");
  if (hops.length > MAX_HOPS) return noResponse("bad-redirect", `it redirects more than ${MAX_HOPS} times`);
  return timeOf(hops) > budgetMs ? noResponse("gave-up", "its redirects take too long") : undefined;
}
