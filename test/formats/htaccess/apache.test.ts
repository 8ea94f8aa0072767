import { describe, expect, it } from "vitest";
import { askAll } from "../../../src/apache/ask.ts";
import { startHandWritten } from "../../../src/apache/hand-written.ts";
import { readRouting } from "../../../src/formats/htaccess/read-routing.ts";
import { W3ID_SERVER } from "../../../src/formats/htaccess/servers.ts";
import { sameAnswer } from "../../../src/model/request.ts";
import { runDirectives } from "../../../src/model/run-directives.ts";
import { UNKNOWN_STATUS } from "../../../src/model/status.ts";
import { treeOf } from "../../../src/model/tree.ts";
import { CLIENTS, ODD_LINES, randomRepository } from "../../support/random-htaccess.ts";
import { lacks } from "../../support/system.ts";
import { NEAR_MISSES } from "../../support/unmodelled-lines.ts";

const SEED = Number(process.env.SEED ?? 1);
const options = { documentRoot: "", origin: "https://purl.example.org", server: { ...W3ID_SERVER, https: false } };

async function compare(files, requests) {
  const tree = treeOf(files);
  const httpd = await startHandWritten(tree, options);
  try {
    const replies = await askAll(httpd.url, requests, { host: "purl.example.org" });
    const routing = readRouting(tree, { ...options, server: { ...options.server, documentRoot: httpd.documentRoot } });
    const rows = requests.map((request, index) => {
      const { status, location } = runDirectives(routing, request);
      const name = request.path.split(/[/?]/)[1].toLowerCase();
      const apache = { status: replies[index].status, location: replies[index].location };
      return {
        request,
        model: { status, location },
        apache,
        files: [files[`${name}/.htaccess`], files[`${name}/sub/.htaccess`]],
      };
    });
    const known = rows.filter(({ model }) => model.status !== UNKNOWN_STATUS);
    const differing = known.filter(({ model, apache }) => !sameAnswer(model, apache));
    return {
      share: known.length / rows.length,
      differing: [...new Map(differing.map((row) => [row.files[0], row])).values()],
    };
  } finally {
    await httpd.stop();
  }
}

const T = "https://t.example";
const TO = `RewriteRule ^(.*)$ ${T}/$1`;

/** One file for each kind of directive, flag, condition, target and pattern that w3id.org's files use. */
const USUAL_FILES = [
  ..."R R=301 R=303 R=307 R=308 R=204 R=404 R=406 R=410 F NE NC QSA QSD B DPI LAST S=1 SKIP=1 E=V:$1"
    .split(" ")
    .map((flag) => `${TO}?k=$1#f [${flag}]\nRewriteRule b$ ${T}/later/%{ENV:V} [R,L]`),
  ...[
    "%{HTTP_ACCEPT} !turtle [NC]",
    "%{HTTP_USER_AGENT} ^Mozilla/ [OR]\nRewriteCond %{HTTP:Accept} text/(t\\w+)",
    "%{HTTP:Accept-Language} ^(de)",
    "%{REQUEST_URI} /(b)$",
    "%{QUERY_STRING} !=k=v",
    "%{HTTPS} =off",
    "%{THE_REQUEST} /a(%20\\w)",
    "%{REQUEST_FILENAME} -d [OR]\nRewriteCond %{REQUEST_FILENAME} -f",
    "%{REQUEST_METHOD} GET",
    "%{SERVER_PROTOCOL} HTTP/1\\.0",
  ].map((test) => `RewriteCond ${test}\n${TO}/%1 [R,L]`),
  ...["^(.*?)/?b?$", "^(?!a/)(.+)", "(?<=a/)(.)", "^(a)/\\1", "^(?i:A)/(b)"].map(
    (pattern) => `RewriteRule ${pattern} ${T}/$1 [R,L]`,
  ),
  `RewriteRule ^a(.*) b$1 [N,DPI]\n${TO} [R,L]`,
  "RewriteBase /@\nRewriteRule ^a$ b [R,L]\nRewriteRule ^b$ /@/a [L]",
  `SetEnvIf Accept turtle V=ttl\nSetEnv W w\nRewriteCond %{ENV:V} ^ttl$\n${TO}.%{ENV:V}%{ENV:W} [R,L]`,
  `Redirect 301 /@/a ${T}/a\nRedirectMatch 303 ^/@/(b)$ ${T}/$1`,
  `<IfModule mod_rewrite.c>\r\n${TO} \\\r\n [R,L] # note\r\n</IfModule>`,
  `<If "%{REQUEST_METHOD} == 'OPTIONS' && %{HTTP:Origin} != ''">\nHeader always set Access-Control-Allow-Origin expr=%{HTTP:Origin}\nRewriteRule ^ - [R=204,L]\n</If>\n${TO} [R,L]`,
  `DirectorySlash Off\nRewriteOptions AllowNoSlash\nRewriteRule ^ ${T}/ [R,L]`,
  `RewriteOptions Inherit\nErrorDocument 404 ${T}/missing`,
  "Options -MultiViews -Indexes\nAddType text/turtle .ttl\nAddDefaultCharset utf-8\nDefaultLanguage en\nRequire all granted",
  "Require all denied",
];

describe.skipIf(lacks("apache2"))("the model of hand-written files", () => {
  it("answers as Apache does on random files", async () => {
    const { files, requests } = randomRepository(SEED, Number(process.env.NAMESPACES ?? 150));
    const { share, differing } = await compare(files, requests);
    expect(differing.slice(0, 8).map((row) => JSON.stringify(row))).toEqual([]);
    expect(share).toBeGreaterThan(0.97);
  });

  it("knows the answer for every form that w3id.org's files use", async () => {
    const files = { ".htaccess": "RewriteEngine on\n" };
    for (const [index, text] of USUAL_FILES.entries()) {
      files[`n${index}/.htaccess`] = `${text.replaceAll("@", `n${index}`)}\n`;
      files[`n${index}/README.md`] = "text";
    }
    const paths = ["", "/", "/a", "/b?k=v", "/a/a", "/a/b", "/a%20b", "/README.md"];
    const clients = [CLIENTS[1], { ...CLIENTS[2], headers: { "accept-language": "de" } }];
    const requests = USUAL_FILES.flatMap((_, index) =>
      paths.flatMap((path) => clients.map((client) => ({ path: `/n${index}${path}`, ...client }))),
    );
    expect(await compare(files, requests)).toEqual({ share: 1, differing: [] });
  });

  it("forbids a folder whose name starts with .ht, but not what it holds", async () => {
    const requests = ["/n/.html", "/n/.html/", "/n/.html/a.txt"].map((path) => ({ path }));
    expect(await compare({ "n/.html/a.txt": "text" }, requests)).toEqual({ share: 1, differing: [] });
  });

  it("agrees on a location that ends in a space", async () => {
    const files = { "n/.htaccess": `RewriteEngine on\n${TO} [R,NE]\n` };
    expect(await compare(files, [{ path: "/n/a%20" }])).toEqual({ share: 1, differing: [] });
  });

  it("refuses just the lines that Apache refuses", async () => {
    const files = Object.fromEntries(ODD_LINES.map((text, index) => [`n${index}/.htaccess`, `${text}\n`]));
    const { share, differing } = await compare(
      files,
      ODD_LINES.map((_, index) => ({ path: `/n${index}/a` })),
    );
    expect(
      differing.map(({ files: [text], apache }) => `${text.slice(0, 60)} (${text.length}): ${apache.status}`),
    ).toEqual([]);
    expect(share).toBe(1);
  });

  it("is right on which of the lines that it does not follow Apache refuses", async () => {
    const texts = NEAR_MISSES.flat();
    const files = Object.fromEntries(texts.map((text, index) => [`n${index}/.htaccess`, `${text}\n`]));
    const httpd = await startHandWritten(treeOf(files), options);
    try {
      const requests = texts.map((_, index) => ({ path: `/n${index}/a` }));
      const replies = await askAll(httpd.url, requests);
      expect(texts.filter((_, index) => replies[index].status === 500)).toEqual(NEAR_MISSES.map(([text]) => text));
    } finally {
      await httpd.stop();
    }
  });
});
