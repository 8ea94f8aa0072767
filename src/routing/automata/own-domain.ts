import type { Routing } from "../rule.ts";

const ORIGIN = /^https?:\/\/(?:[^/?#]*@)?([^/?#$]*)/i;

/** The path of a URL or target that leads back to the service, by either scheme. Undefined for any other. */
export function pathOnService(routing: Routing, url: string): string | undefined {
  const [origin = "", host] = ORIGIN.exec(url) ?? [];
  const isOwn =
    url.startsWith("/") || (host !== undefined && plain(host) === plain(ORIGIN.exec(routing.origin)?.[1] ?? ""));
  return isOwn ? url.slice(origin.length).replace(/[?#].*/s, "") || "/" : undefined;
}

function plain(host: string): string {
  return host.toLowerCase().replace(/\.?(?::(?:80|443)?)?$/, "");
}
