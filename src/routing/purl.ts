import type { Settings } from "../config/settings.ts";

/** What a client would request for a PURL given as a full URL, a path, or a name below the root such as `OBI_0000070`. */
export function pathOfPurl(settings: Settings, purl: string): string {
  if (purl.startsWith("/")) return purl;
  const rest = purl.trim().replace(/#.*/s, "");
  const host =
    /^https?:\/\/[^/?]*/i.exec(rest)?.[0] ?? (rest.startsWith(`${settings.domain}/`) ? settings.domain : undefined);
  if (host !== undefined) return rest.slice(host.length).replace(/^(?!\/)/, "/");
  return `/${rest}`.startsWith(`${settings.root}/`) ? `/${rest}` : `${settings.root}/${rest}`;
}
