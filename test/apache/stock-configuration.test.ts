import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { askAll } from "../../src/apache/ask.ts";
import { tempFolder } from "../support/folders.ts";
import { hostDirectives } from "../support/hosts.ts";
import { deployTo } from "../support/hosts-deploying.ts";
import { startEditedApache } from "../support/hosts-reconfigured.ts";
import { lacks, projectRoot } from "../support/system.ts";

const NAMESPACES = ["icons", "cgi-bin", "javascript", "manual", "server-status", "server-info"];
const DOCUMENTED = /^( {2}DocumentRoot .*?)^<\/VirtualHost>/ms.exec(
  readFileSync(`${projectRoot}/docs/deploy.md`, "utf8"),
)[1];

// What Debian's packages say for the whole server. A client elsewhere meets their `Require local` as a refusal.
const STOCK = `
Alias /icons/ "/usr/share/apache2/icons/"
ScriptAlias /cgi-bin/ /usr/lib/cgi-bin/
Alias /javascript /usr/share/javascript/
Alias /manual /usr/share/doc/apache2-doc/manual/
${["status", "info"].map((page) => `<Location /server-${page}>\nSetHandler server-${page}\nRequire all denied\n</Location>`).join("\n")}
`;

const HOSTS = {
  "the manual's virtual host": (dest) => DOCUMENTED.replaceAll("/var/www/purl", `${dest}/current/www`),
  "the playbook's": hostDirectives,
};

describe.skipIf(lacks("apache2")).each(["htaccess", "vhost"])("beside a distribution's aliases, with %s", (target) => {
  const entry = (name) => `idspace: ${name}\nentries:\n- prefix: /\n  replacement: https://example.org/${name}/\n`;
  const files = {
    "purl-steward.yml": "preset: plain\ndomain: purl.example.org\nroot: /\n",
    ...Object.fromEntries(NAMESPACES.map((name) => [`config/${name}.yml`, entry(name)])),
  };
  const dest = tempFolder();

  it.for(Object.keys(HOSTS))("%s keeps every namespace", async (host) => {
    if (!existsSync(`${dest}/current`)) await deployTo([dest], tempFolder(files), { target });
    const httpd = await startEditedApache(HOSTS[host](dest), (config) => config + STOCK, ["status", "dir"]);
    const replies = await askAll(
      httpd.url,
      NAMESPACES.map((name) => ({ path: `/${name}/a.gif` })),
    );
    expect(replies.map(({ status, location }) => location ?? status)).toEqual(
      NAMESPACES.map((name) => `https://example.org/${name}/a.gif`),
    );
    expect(httpd.errorLog()).not.toContain(":warn]");
  });
});
