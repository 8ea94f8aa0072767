import { candidatesIn, foldersFor } from "./candidates.ts";
import { holds } from "./condition.ts";
import { locationOf, substitute } from "./location.ts";
import { compilePattern } from "./pattern/pattern.ts";
import type { Request, Resolution } from "./request.ts";
import { requestPath } from "./request-path.ts";
import type { Routing } from "./rule.ts";

/** Answers a request as Apache does, and says which rule decided. */
export function resolve(routing: Routing, request: Request): Resolution {
  const parsed = requestPath(request.path);
  if ("refused" in parsed) return { status: parsed.refused };
  for (const folder of foldersFor(routing, parsed.path)) {
    for (const rule of candidatesIn(folder, parsed.path)) {
      if (rule.when && !rule.when.some((condition) => holds(condition, request))) continue;
      const groups = compilePattern(rule.pattern).exec(parsed.path);
      if (!groups) continue;
      if (rule.target === undefined) return { status: rule.status, rule };
      const origin = rule.target.startsWith("/") ? (request.origin ?? routing.origin) : "";
      const location = origin + locationOf(substitute(rule.target, groups), parsed.query);
      // Apache will not send a header that holds a control character.
      return /[^\t -~\x80-\xff]/.test(location) ? { status: 500, rule } : { status: rule.status, location, rule };
    }
  }
  return { status: 404 };
}
