// Random hand-written files and requests, drawn from few enough words that they often meet.
import fc from "fast-check";

const pick = (...values) => fc.constantFrom(...values);
const mostly = (usual, odd, weight = 4) => fc.oneof({ arbitrary: usual, weight }, odd);
const line = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((words) => words.join(" "));

const pattern = mostly(
  pick(
    "^$",
    "^(.*)$",
    "^a$",
    "^a/(.*)$",
    "^(.+)\\.ttl$",
    "(.*)",
    "^b/?$",
    "^([^/]+)/([^/]+)$",
    "^",
    "a",
    "^sub(.*)",
    ".*",
  ),
  pick(
    ...[
      "!^a",
      "!\\.",
      "^/a",
      "^a|b",
      "^a$|^(b)",
      "b|^(a)",
      "(^a)(.*)",
      "(^|/)(b)",
      "^(?!a)(.*)",
      "(?<=a)/(.)",
      "^(a)/\\1",
      "\\bb",
    ],
    ...[
      "^(.*?)(\\.md)?$",
      "([a-z]+)$",
      "^R(EAD)?(.*)",
      "^index",
      '"^a b$"',
      "^a\\ b",
      "é",
      "^(a|b/)+",
      "^https?:",
      "$",
      '""',
    ],
  ),
  2,
);

const target = mostly(
  pick(
    "https://t.example/x",
    "https://t.example/$1",
    "https://t.example/$2/$1.ttl",
    "https://t.example/%{ENV:V}/$1",
    "-",
  ),
  fc
    .tuple(
      pick(
        "https://t.example/",
        "https://t.example/",
        "http://t.example",
        "/@/",
        "/@/sub/",
        "",
        "ftp://t.example/",
        "mailto:",
        "%{ENV:U}",
      ),
      pick(
        "a",
        "b",
        "$1",
        "$0",
        "%1",
        "a%20b",
        "a\\%20b",
        "é",
        "\\$1",
        "%{REQUEST_URI}",
        "%{HTTP_HOST}",
        "%{ENV:V}",
        "%{NO}",
        "README.md",
        "%{QUERY_STRING}",
      ),
      pick("", "", "", "?", "?q=1", "?q=$1", "#f", "?a=b?", "\\?x", "?q=%1&", "/"),
    )
    .map((parts) => parts.join("")),
  1,
);

const flag = pick(
  ..."NE NE NC QSA QSD QSL B B=/ BNP BCTLS C S=1 END E=V:e E=V:$1 E=!V E=W DPI NS F G UnsafeAllow3F N=3 T=text/html".split(
    " ",
  ),
);
const status = mostly(
  pick("R=302", "R=303", "R"),
  pick("", "", "", "R=301", "R=406", "R=404", "R=permanent", "R=word", "R=204"),
  2,
);
const flags = fc
  .tuple(status, fc.array(flag, { maxLength: 2 }), mostly(pick("L"), pick(""), 2))
  .map((all) => all.flat().filter(Boolean).join(","))
  .map((list) => list && `[${list}]`);

const condition = line(
  "RewriteCond",
  pick(
    ...[
      "%{HTTP_ACCEPT} text/turtle",
      "%{HTTP_ACCEPT} !html",
      "%{HTTP:Accept} text/(\\w+)",
      "%{HTTP_USER_AGENT} ^Mozilla/.*",
    ],
    ...[
      "%{QUERY_STRING} ^k=(.*)",
      "%{REQUEST_URI} \\.md$",
      "%{REQUEST_URI} /(a|b)",
      "%{ENV:V} ^(t.*|e)$",
      "%{ENV:V} =html",
      "%{ENV:W} !1",
    ],
    ...[
      "%{REQUEST_FILENAME} -d",
      "%{REQUEST_FILENAME} !-f",
      "$1 ^a",
      "%{HTTPS} off",
      "%{THE_REQUEST} %20",
      '%{QUERY_STRING} =""',
    ],
    ...["%{HTTP_ACCEPT} =TEXT/turtle", "%{ENV:REDIRECT_STATUS} ^$", "%{HTTP_ACEPT} .", "%{HTTP:Accept-Language} ^de"],
  ),
  pick("", "", "", "[OR]", "[NC]", "[NC,OR]"),
);

const rule = fc
  .tuple(
    mostly(fc.constant([]), fc.array(condition, { minLength: 1, maxLength: 3 }), 1),
    line("RewriteRule", pattern, target, flags),
  )
  .map((lines) => lines.flat().join("\n"));

const other = pick(
  ...[
    "Options -MultiViews",
    "Options +MultiViews",
    "Options -Indexes",
    "Options +FollowSymLinks -MultiViews",
    "Options Indexes",
  ],
  ...[
    "Options FollowSymLinks",
    "RewriteEngine off",
    "RewriteEngine On # yes",
    "RewriteBase /@",
    "RewriteBase /@/sub/",
    "DirectorySlash Off",
  ],
  ...[
    "RewriteOptions Inherit",
    "RewriteOptions InheritBefore",
    "RewriteOptions InheritDown",
    "RewriteOptions AllowNoSlash",
  ],
  ...[
    "SetEnvIf Accept turtle V=ttl",
    "SetEnvIf Accept html V=html W",
    "SetEnvIfNoCase Request_URI ^.*$ U=https://u.example/ V=v",
  ],
  ...[
    "SetEnvIf Request_URI /(a|b)$ V=$1",
    "BrowserMatch ^Moz !V",
    "SetEnvIf V ttl W=1",
    "SetEnvIf Request_URI ^ U=https://u.example/?u=",
    "SetEnv V s",
  ],
  ...[
    "Redirect /@/a https://r.example/a%20b",
    "Redirect 301 /@//b/ /@/a",
    "RedirectPermanent /@/sub https://r.example",
    "Redirect gone /@/b",
  ],
  ...[
    "RedirectMatch 303 ^/@/(.+)$ https://r.example/$1#f",
    "RedirectMatch \\.ttl$ https://r.example/\\$1?q",
    "RedirectMatch 302 https://r.example/all",
  ],
  ...[
    "ErrorDocument 404 https://e.example/404",
    "ErrorDocument 404 /@/a",
    "ErrorDocument 403 https://e.example/403",
    'ErrorDocument 404 "Not here"',
  ],
  ...[
    "AddType text/turtle .md",
    "Header set Access-Control-Allow-Origin *",
    "Require all denied",
    "Require all granted",
    "DirectoryIndex README.md",
  ],
  ...[
    "<IfModule mod_rewrite.c>\nRewriteRule ^b https://m.example/ [R,L]\n</IfModule>",
    "<IfModule !mod_alias.c>\nNonsense\n</IfModule>",
    "# note \\",
  ],
);

/** Lines that Apache refuses, and lines that only look as if it would. */
export const ODD_LINES = [
  ...[
    "RewriteRule ^a",
    "RewriteRule ^a b [R=302, L]",
    "RewriteRule ^a b # note",
    "RewriteRule ^a b [L] # note",
    "RewriteRule ^a b [L]#",
  ],
  ...[
    "RewriteRule ^(a b",
    "RewriteRule *a b",
    "RewriteRule ^a b [302]",
    "RewriteRule ^a b [R=399]",
    "RewriteRule ^a b []",
    "RewriteRule ^a b [L,]",
  ],
  ...[
    'RewriteRule ^a b "[R, L]"',
    "RewriteRule\u00a0^a b",
    "RewriteRul ^a b",
    "[R=302,L]",
    "RewriteCond a",
    "RewriteCond a b [L]",
    "RewriteCond a b [or,nv]",
  ],
  ...[
    "RewriteEngine",
    "RewriteEngine yes",
    "RewriteBase a",
    "RewriteBase /a /b",
    "RewriteOptions Nonsense",
    "RewriteOptions",
    "Options",
  ],
  ...[
    "Options +Indexes MultiViews",
    "Options Indexes -MultiViews",
    "Options +FollowSymLink",
    "Options -MultiViews # note",
    "Options None +Indexes",
  ],
  ...[
    "Redirect /a b",
    "Redirect 404 /a https://r.example/",
    "Redirect a b c",
    "RedirectMatch ^/a",
    "Redirect",
    "RedirectMatch ( /a",
    "RedirectTemp /a",
  ],
  ...[
    "AddType text/turtle",
    "SetEnvIf Accept a",
    "SetEnv",
    "Header set X-A",
    "Header set X-A b c",
    "Header X-A b",
    "Header set X-A 5%x",
    "Header set X-A 5%",
  ],
  ...[
    "ErrorDocument 999 /a",
    "ErrorDocument 404",
    "DirectorySlash no",
    "Require all",
    "AddDefaultCharset a b",
    "\ufeff# note",
    "\u200b",
    "// note",
  ],
  ...[
    "<IfModule mod_rewrite.c>",
    "<IfModule !mod_rewrite.c>",
    "</IfModule>",
    "<IfModule mod_rewrite.c",
    "<Directory />\n</Directory>",
    "<<<<<<< HEAD",
  ],
  ...[
    "RewriteRule ^a \\\r\n https://t.example/ [R]",
    "RewriteEngine on\rRewriteRule ^a b",
    'RewriteRule "^a b',
    'RewriteRule ^a "https://t.example/',
    '""',
  ],
  '"<IfModule" mod_rewrite.c>\nRewriteRule ^a https://t.example/ [R]\n</IfModule>',
  "<IfModule !mod_rewrite.c>\n'</IfModule>'\nRedirect 302 https://r.example/",
  '<IfModule mod_rewrite.c>\n"</IfModule>"',
  "RewriteRule ^a https://t.example/ [R,DIP]",
  'RewriteRule "^b https://t.example/"',
  "RewriteCond '%{HTTP_ACCEPT} html'",
  "Redirect 301",
  "Redirect permanent",
  'Require all "granted"',
  'Require "all granted"',
  "Require 'all'granted",
  'IndexIgnore "" *',
  'AddType text/turtle ""',
  'Redirect /a ""',
  'RewriteOptions AllowNoSlash "" Nonsense',
  "RedirectMatch a$ 0https://r.example/",
  '<IfModule "mod_rewrite.c">\nRewriteRule ^a https://t.example/ [R]\n</IfModule>',
  "<IfModule !mod_rewrite.c>\n<Anything>\n</Anything>\n</IfModule>",
  "<IfModule !mod_rewrite.c>\n<!-- note -->\n</IfModule>",
  'SetEnv a b ""',
  'SetEnv a ""',
  '"RewriteRule"^a https://t.example/ [R]',
  "RedirectMatch a$ HTTPS://r.example:443/",
  ...["RewriteRule ^ - [R=204,L]", "Header always set X-A expr=%{Http:Origin}", "RewriteRul ^ -", "</If>"].map(
    (text) => `<If "%{REQUEST_METHOD} == 'OPTIONS' && %{HTTP:Origin} != ''">\n${text}\n</If>`,
  ),
  ...[8189, 8190, 8191, 8192].map((length) => "#".repeat(length)),
];

const file = fc
  .array(mostly(mostly(rule, other, 2), pick(...ODD_LINES), 60), { maxLength: 6 })
  .map((lines) => `${lines.join("\n")}\n`);

/** The files of one namespace, in which `@` stands for its name. */
const namespace = fc.record(
  {
    ".htaccess": file,
    "README.md": pick("text"),
    "sub/.htaccess": file,
    "sub/index.html": pick("text"),
    "b/c.txt": pick("text"),
  },
  { requiredKeys: [".htaccess"] },
);

export const CLIENTS = [
  { accept: "*/*", userAgent: "curl/8" },
  { accept: "text/turtle", userAgent: "rdflib" },
  { accept: "text/html,*/*;q=0.8", userAgent: "Mozilla/5.0" },
  { accept: "text/*;q=0, */*", userAgent: "x" },
  { userAgent: "x" },
];

const request = fc.tuple(
  pick(
    "",
    "/",
    "/",
    "/a",
    "/a",
    "/b",
    "/b/",
    "/A",
    "/a/b",
    "/a/a",
    "/x.ttl",
    "/sub",
    "/sub/",
    "/sub/a",
    "/sub/a/b",
    "/README",
    "/README/b",
    "/README.md",
    "/README.md/a",
    "/b/c",
    "/a%20b",
    "/a/%3F",
    "/a/%C3%A9%23",
    "/a/%0A",
    "/a/%2541",
    "/.htaccess",
  ),
  pick("", "", "", "?k=v%20w", "?", "?a&"),
  pick(...CLIENTS),
);

/** The files of a repository with this many namespaces, and requests to each. */
export function randomRepository(seed, count, requestsEach = 30) {
  const files = { ".htaccess": "RewriteEngine on\nRewriteRule ^N(.*)$ /n$1\n" };
  const requests = [];
  const drawn = fc.tuple(namespace, fc.array(request, { minLength: requestsEach, maxLength: requestsEach }));
  for (const [index, [own, asked]] of fc.sample(drawn, { seed, numRuns: count }).entries()) {
    for (const [name, text] of Object.entries(own)) files[`n${index}/${name}`] = text.replaceAll("@", `n${index}`);
    for (const [at, [path, query, client]] of asked.entries())
      requests.push({ path: `/${at === 0 ? "N" : "n"}${index}${path}${query}`, ...client });
  }
  return { files, requests };
}
