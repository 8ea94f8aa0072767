import type { Request, Resolution } from "./request.ts";
import { resolve } from "./resolve.ts";
import type { Routing } from "./rule.ts";

/** As many redirects as browsers follow. */
const MOST_HOPS = 20;

/** The path of a URL on the service's own host, in either scheme. */
export function ownPath({ origin }: Routing, url: string): string | undefined {
  const [, host, path = ""] = /^https?:\/\/([^/?#]*)([^#]*)/i.exec(url) ?? [];
  if (host?.toLowerCase() !== origin.replace(/^\w+:\/\//, "").toLowerCase()) return undefined;
  return path.startsWith("/") ? path : `/${path}`;
}

/** The answers that a client gets until it leaves the service. In a loop, the last one still leads into it. */
export function follow(routing: Routing, request: Request): Resolution[] {
  const answers: Resolution[] = [];
  const asked = new Set<string>();
  let path: string | undefined = request.path;
  while (path !== undefined && !asked.has(path) && answers.length < MOST_HOPS) {
    asked.add(path);
    const answer = resolve(routing, { ...request, path });
    answers.push(answer);
    path = answer.location === undefined ? undefined : ownPath(routing, answer.location);
  }
  return answers;
}
