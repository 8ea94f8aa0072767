import { memoise } from "../pattern/memoise.ts";
import type { Routing } from "../rule.ts";

/** What may stand before the path in a URL of the service: either scheme, any user, and a default port. */
const beforePath = memoise(100, (origin: string): RegExp => {
  const host = origin.replace(/^.*\/\//, "").replace(/\W/g, "\\$&");
  return new RegExp(`^(?:(?=/)|https?://(?:[^/?#]*@)?${host}\\.?(?::(?:80|443)?)?(?=[/?#$]|$))`, "i");
});

/** The path of a URL or target that leads back to the service. Undefined for any other. */
export function pathOnService({ origin }: Routing, url: string): string | undefined {
  const start = beforePath(origin).exec(url)?.[0];
  return start === undefined ? undefined : url.slice(start.length).replace(/[?#].*/s, "") || "/";
}
