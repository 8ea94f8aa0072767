import { escapeByte, toBytes } from "./bytes.ts";

/** A rule's target with its groups filled in, as a byte string. */
export function substitute(target: string, groups: readonly (string | undefined)[]): string {
  return toBytes(target).replace(/\$(\d)/g, (_, digit: string) => groups[Number(digit)] ?? "");
}

/** The Location that mod_alias sends for a filled-in target: it encodes the path again, but not the query or fragment. */
export function locationOf(url: string, query?: string): string {
  const cut = url.search(/[?#]/);
  const [head, tail] = cut < 0 ? [url, ""] : [url.slice(0, cut), url.slice(cut)];
  const location = head.replace(/[^\w$.+!*'(),:@&=/~;-]/g, escapeByte) + tail;
  return query === undefined || location.includes("?") ? location : `${location}?${query}`;
}
