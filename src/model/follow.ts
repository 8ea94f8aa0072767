import type { Request } from "./request.ts";
import { type Resolution, resolve } from "./resolve.ts";
import { ownPath, type Routing } from "./routing.ts";

/** As many redirects as browsers follow. */
export const MAX_HOPS = 20;

/** One request to the service, and its answer. */
export interface Hop extends Resolution {
  readonly path: string;
}

/**
 * The answers that a client gets until it leaves the service. In a loop, the last one still leads into it.
 * A proof passes its own `answer`, which charges each request to its budget.
 */
export function follow(
  routing: Routing,
  request: Request,
  answer: (routing: Routing, request: Request) => Resolution = resolve,
): Hop[] {
  const hops: Hop[] = [];
  let path: string | undefined = request.path;
  while (path !== undefined && hops.length < MAX_HOPS && !hops.some((hop) => hop.path === path)) {
    const hop: Hop = { path, ...answer(routing, path === request.path ? request : { ...request, path }) };
    hops.push(hop);
    path = hop.location === undefined ? undefined : ownPath(routing, hop.location);
  }
  return hops;
}
