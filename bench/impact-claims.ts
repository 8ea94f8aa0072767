// Holds an impact against the answers of two real servers.
import type { Change } from "../src/analysis/impact/impact.ts";
import { requestOf } from "../src/deploy/requests.ts";
import { type Answer, type Request, sameAnswer } from "../src/model/request.ts";
import { requestPath } from "../src/model/request-path.ts";
import { resolve } from "../src/model/resolve.ts";
import type { Routing } from "../src/model/routing.ts";
import { fromBytes } from "../src/text/bytes.ts";

/** Whether JavaScript finds the change's pattern in the request's path, read as docs/library.md says. */
export function covers({ pattern }: Change, request: Request): boolean {
  const parsed = requestPath(request.path);
  const regex = new RegExp(pattern.replace(/^\(\?i\)/, ""), pattern.startsWith("(?i)") ? "is" : "s");
  return "path" in parsed && [parsed.path, fromBytes(parsed.path) ?? ""].some((path) => regex.test(path));
}

export function isConfirmed(change: Change, before: Answer, after: Answer): boolean {
  const isTrue = sameAnswer(change.before, before) && sameAnswer(change.after, after);
  return isTrue && !sameAnswer(before, after) && covers(change, requestOf(change));
}

/** A pattern says nothing of clients, so the change must also be that of the two rules which answer this request. */
export function isReported(changes: readonly Change[], base: Routing, head: Routing, request: Request): boolean {
  const sides = [base, head].map((routing) => ({ routing, rule: resolve(routing, request).rule }));
  return changes.some(
    (change) =>
      covers(change, request) && sides.every(({ routing, rule }) => resolve(routing, requestOf(change)).rule === rule),
  );
}
