import { join } from "node:path";
import { originOf } from "../config/settings.ts";
import type { Service } from "../routing/service.ts";
import { siteDirectives, type Target } from "./host-config.ts";
import { type Httpd, type HttpdOptions, startHttpd } from "./httpd.ts";
import { siteFiles } from "./site-files.ts";
import { type Written, writeSite } from "./write-site.ts";

export type SiteOptions = Pick<HttpdOptions, "port" | "tls" | "serverName">;

/**
 * Builds a service and serves it from a private Apache.
 * Asked with the service's domain as the host, it answers as the live server does.
 */
export async function startSite(
  service: Pick<Service, "routing" | "settings">,
  target: Target = "htaccess",
  options: SiteOptions = {},
): Promise<Httpd & Written> {
  const site = siteFiles(service, target);
  let written: Written = { ignoresCase: false };
  const httpd = await startHttpd({
    serverName: originOf(service.settings),
    ...options,
    directives: (folder) => {
      written = writeSite(site, join(folder, "www"));
      return siteDirectives(join(folder, "www"));
    },
  });
  return { ...httpd, ...written };
}
