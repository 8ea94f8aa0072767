import { code } from "../config/problem.ts";
import type { Answer, Request } from "../routing/request.ts";

export function describeRequest({ path, accept, userAgent }: Request): string {
  if (accept !== undefined) return `${code(path)}, asked for ${code(accept)},`;
  return userAgent === undefined ? code(path) : `${code(path)}, in a browser,`;
}

/** Follows "would" or "should". It names the status where `other`, which it is set against, has another. */
export function describeAnswer({ status, location }: Answer, other?: Answer): string {
  if (location === undefined) return `answer ${status}`;
  return `go to ${code(location)}${other?.location !== undefined && other.status !== status ? ` with status ${status}` : ""}`;
}
