// A new folder in a repository of hand-written .htaccess files.
import type { Service } from "../formats/format.ts";
import { fileOf, folderOf } from "../formats/htaccess/layout.ts";
import { nameFault } from "../formats/yaml/layout.ts";
import { originOf, type Settings } from "../model/settings.ts";
import { lastSegment } from "../text/path.ts";
import { quoteValue } from "../text/quote.ts";
import type { NewProject } from "./project-template.ts";
import type { Files } from "./repository-files.ts";

/** Why a folder that has no `.htaccess` yet cannot get one under this name, if it cannot. */
export function folderRefusal({ settings, routing }: Service, id: string): string | undefined {
  const fault = nameFault(settings, id);
  if (fault) return fault.replace("be an IDSPACE", "name a folder");
  const path = `/${id}`;
  const twin = [...routing.folders.keys()].find(
    (other) => other !== path && other.toLowerCase() === path.toLowerCase(),
  );
  return twin && `${quoteValue(twin.slice(1))} is taken, and names must differ in more than case.`;
}

/** A first file that negotiates, since that is what most new namespaces want and get wrong. */
export function folderTemplate(id: string): string {
  const name = lastSegment(id);
  return `RewriteEngine On

# RDF, for the clients that ask for it
RewriteCond %{HTTP_ACCEPT} text/turtle
RewriteRule ^$ https://example.org/${name}/${name}.ttl [R=303,L]

RewriteCond %{HTTP_ACCEPT} application/rdf\\+xml
RewriteRule ^$ https://example.org/${name}/${name}.rdf [R=303,L]

# Everything else
RewriteRule ^(.*)$ https://example.org/${name}/$1 [R=302,L]
`;
}

/** The `.htaccess` and README of a folder whose URLs are known. As in a project file, only a folder gets the rest of a path. */
export function folderFiles(settings: Settings, { idspace: id, owners = [], target, homepage }: NewProject): Files {
  const purl = `${originOf(settings)}/${id}/`;
  const folder = target?.endsWith("/") ? target : undefined;
  const home = homepage ?? target;
  const htaccess = [
    owners.length > 0 && `# owners: ${owners.join(", ")}`,
    "RewriteEngine On",
    home && `\n# purl-steward: test / -> 302 ${home}\n${homeRule(home)}`,
    folder && `\n# purl-steward: test /about -> 302 ${folder}about\n${restRule(id, folder)}`,
  ];
  const readme = [
    `# ${id}`,
    home && `\n<${purl}> leads to <${home}>.`,
    folder && `The PURLs below it lead to the same paths below <${folder}>.`,
    owners.length > 0 && `\n## Maintainers\n\n${owners.map((owner) => `- @${owner}`).join("\n")}`,
  ];
  return { [fileOf(settings, id)]: textOf(htaccess), [`${folderOf(settings, id)}README.md`]: textOf(readme) };
}

/** mod_rewrite reads `%2` and `$2` as groups, and without `NE` it would escape a `%` or `#` a second time. */
function homeRule(url: string): string {
  return `RewriteRule ^$ ${url.replace(/[%$]/g, "\\$&")} [R=302,${/[%#]/.test(url) ? "NE," : ""}L]`;
}

/** `NE` would also leave the rest of the path unescaped. `Redirect` escapes the rest, and keeps its URL as it is. */
function restRule(id: string, url: string): string {
  return /[%#$]/.test(url) ? `Redirect 302 /${id}/ ${url}` : `RewriteRule ^(.+)$ ${url}$1 [R=302,L]`;
}

function textOf(lines: readonly (string | false | undefined)[]): string {
  return `${lines.filter(Boolean).join("\n")}\n`;
}
