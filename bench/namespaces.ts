// Made-up `.htaccess` trees in the idioms of hand-written PURL services, for the benchmark and the tests of `import`.
import fc from "fast-check";

type Pick = <T>(options: readonly T[]) => T;
type Idiom = (site: string, name: string, pick: Pick) => string[];

const BOILERPLATE = [
  ["Options +FollowSymLinks"],
  ["Options -MultiViews", "AddType text/turtle .ttl", "AddType application/rdf+xml .rdf"],
  ["Header set Access-Control-Allow-Origin *", "Options +FollowSymLinks"],
  [],
  [],
];
const HOMES = ["^$", "^$", "^/?$", "^(/)?$", "^/$"];
const NAMES = [
  "^docs$",
  "^docs/?$",
  "^ontology.ttl$",
  "^ontology\\.ttl$",
  "^1.0.0/?$",
  "docs",
  "^docs",
  "^(core|extra)$",
];
const RESTS = ["^(.*)$", "^(.*)$", "(.*)", "^(.+)$", "^/?(.*)$", "^(.*)/?$", "^([^/]+)/?$", "^(.*)"];
const PARTS = [
  "^docs/(.*)$",
  "^(\\d+\\.\\d+\\.\\d+)/?$",
  "^v([0-9.]+)/(.*)$",
  "^(.*)\\.ttl$",
  "core/(.+)",
  "^(.+)/(.+)$",
];
const FLAGS = ["[R=302,L]", "[R=302,L]", "[R=303,L]", "[R=301,L]", "[L,R]", "[R=302,NE,L]", "[R=307,L,NC]"];
const BROWSERS = [
  "RewriteCond %{HTTP_ACCEPT} text/html [OR]",
  "RewriteCond %{HTTP_ACCEPT} application/xhtml\\+xml [OR]",
  "RewriteCond %{HTTP_USER_AGENT} ^Mozilla/.*",
];
const HTML = [
  ["RewriteCond %{HTTP_ACCEPT} !application/rdf\\+xml.*(text/html|application/xhtml\\+xml)", ...BROWSERS],
  BROWSERS,
  ["RewriteCond %{HTTP_ACCEPT} ^.*text/html.*"],
];
const SYNTAXES = [
  ["jsonld", ["application/ld\\+json"]],
  ["json", ["application/(ld\\+)?json"]],
  ["rdf", ["\\*/\\*", "application/rdf\\+xml"]],
  ["owl", ["^.*application/rdf\\+xml.*"]],
  ["nt", ["application/n-triples"]],
  ["ttl", ["text/turtle", "text/\\*", "\\*/turtle"]],
  ["ttl", ["text/turtle"]],
] as const;

const plain: Idiom = (site, _, pick) => [
  `RewriteRule ${pick(HOMES)} ${site}/ ${pick(FLAGS)}`,
  ...pick([[], [`RewriteRule ${pick(NAMES)} ${site}/page.html ${pick(FLAGS)}`]]),
  ...pick([[], [`RewriteRule ${pick(PARTS)} ${site}/$1/files/$2 ${pick(FLAGS)}`]]),
  ...pick([
    [],
    [`RewriteRule ${pick(RESTS)} ${site}/$1 ${pick(FLAGS)}`],
    [`RewriteRule ${pick(RESTS)} ${site}#$1 [R=302,NE,L]`],
  ]),
];

const negotiated: Idiom = (site, _, pick) =>
  [pick(HOMES), ...pick([[], [pick(NAMES)], [pick(PARTS)], [pick(RESTS)], [pick(PARTS), pick(RESTS)]])].flatMap(
    (pattern) => [
      "# The documentation, and then each syntax.",
      ...pick(HTML),
      `RewriteRule ${pattern} ${site}/$1/index.html [R=303,L]`,
      ...[...new Set([pick(SYNTAXES), pick(SYNTAXES), pick(SYNTAXES)])].flatMap(([extension, types]) => [
        ...types.map((type, at) => `RewriteCond %{HTTP_ACCEPT} ${type}${at < types.length - 1 ? " [OR]" : ""}`),
        `RewriteRule ${pattern} ${site}/$1/all.${extension} [R=303,L]`,
      ]),
      ...pick([[], [], ["RewriteCond %{HTTP_ACCEPT} .+", `RewriteRule ${pattern} ${site}/406.html [R=406,L]`]]),
      ...pick([
        [],
        [`RewriteRule ${pattern} ${site}/$1/all.rdf [R=303,L]`],
        [`RewriteRule ${pattern} ${site}/ [R=303,L]`],
      ]),
    ],
  );

const variables: Idiom = (site, _, pick) => [
  "SetEnvIf Accept ^.*application/rdf\\+xml.* SYNTAX=rdf",
  "SetEnvIf Accept ^.*text/turtle.* SYNTAX=ttl",
  "SetEnvIf Accept ^.*text/html.* SYNTAX=html",
  `SetEnvIf Request_URI ^.*$ HOME=${site}`,
  ...[pick(PARTS), pick(RESTS)].flatMap((pattern) => [
    `RewriteCond %{ENV:SYNTAX} ${pick(["^(rdf|ttl)$", "!^html$", ".+"])}`,
    `RewriteRule ${pattern} %{ENV:HOME}/$1.%{ENV:SYNTAX} [R=303,L]`,
    `RewriteRule ${pattern} %{ENV:HOME}/$1 [R=303,L]`,
  ]),
];

const aliases: Idiom = (site, name, pick) => [
  pick([`Redirect 302 /${name}/docs ${site}/manual`, `RedirectMatch 303 ^/${name}/core/(.*)$ ${site}/$1`]),
  ...pick([[], [`Redirect /${name} ${site}`], [`RedirectMatch ^/${name}(/.*)?$ ${site}$1`]]),
];

/** In about the shares that a census of a large service found. */
const IDIOMS: readonly Idiom[] = [
  ...Array<Idiom>(10).fill(plain),
  ...Array<Idiom>(8).fill(negotiated),
  variables,
  aliases,
];

/** Paths below a namespace that its rules may or may not take. */
export const PATHS: readonly string[] = [
  ["", "docs", "docs/", "DOCS", "docs/a/b.html", "mydocs", "ontology.ttl", "ontology-ttl", "1.0.0", "1.0.0/", "2.10.3"],
  ["core", "core/", "core/Thing", "extra", "a/core/b", "v1.2/x", "v1.2/", "Thing", "Thing/", "a/b/c", "a/b.ttl"],
].flat();

/** Texts by their paths. Three in ten are in a folder of an earlier one. */
export function namespaces(count: number, seed: number): Record<string, string> {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: count * 60 });
  const pick: Pick = (options) => options[(numbers.pop() ?? 0) % options.length] as (typeof options)[number];
  const names: string[] = [];
  const files: Record<string, string> = {};
  for (let index = 0; index < count; index++) {
    const nested = index > 0 && index % 10 > 6;
    const name = `${nested ? `${pick(names)}/` : ""}${pick(["onto", "Data-set", "3d.model"])}${index}`;
    const rules = pick(IDIOMS)(`https://example.org/${name}`, name, pick);
    if (!nested) names.push(name);
    files[`${name}/.htaccess`] = [`# ${name}`, ...pick(BOILERPLATE), "RewriteEngine on", ...rules, ""].join("\n");
    files[`${name}/README.md`] = `Kept by @owner-${index}.\n`;
  }
  return files;
}
