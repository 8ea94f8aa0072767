import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readHtaccess } from "../../../src/formats/htaccess/read-htaccess.ts";
import { readFallbackFile } from "../../../src/formats/yaml/read-fallbacks.ts";
import { treeOf } from "../../../src/model/tree.ts";
import { ODD_LINES } from "../../support/random-htaccess.ts";
import { NEAR_MISSES } from "../../support/unmodelled-lines.ts";

const read = (text) => readHtaccess("a/.htaccess", new TextEncoder().encode(text));
const ids = (text) => read(text).faults.map(({ line, rule }) => `${line} ${rule}`);

describe("the reader of directives", () => {
  it("places each word, through continued lines and CRLF", () => {
    const { directives, comments } = read("# who\r\n  RewriteRule ^a \\\r\n   https://a.example/ [R,L]\r\n");
    expect(comments).toMatchObject([{ line: 1, text: "# who" }]);
    expect(directives.rewriting.rules).toMatchObject([
      { line: 2, endLine: 3, column: 3, pattern: { line: 2, column: 15 }, target: { line: 3, column: 4 } },
    ]);
  });

  it("reports every line that Apache refuses", () => {
    expect(ids("Nonsense\nRewriteEngine on\nRewriteRule ^(a b\n")).toEqual(["1 htaccess-syntax", "3 htaccess-syntax"]);
  });

  it.each([
    ["\ufeff# note", "byte-order mark", ["# note"]],
    ["RewriteEngine\u00a0on", "no-break space", ["RewriteEngine on"]],
    ["RewriteRule ^a https://a.example/ [R=302, L]", "no spaces", ["RewriteRule ^a https://a.example/ [R=302,L]"]],
    ["RewriteRule ^a https://a.example/ [303,L]", "`R=303`", ["RewriteRule ^a https://a.example/ [R=303,L]"]],
    ["Options -MultiViews # off", "comment", ["# off", "Options -MultiViews"]],
    ["RewriteRul ^a https://a.example/", "`RewriteRule`", ["RewriteRule ^a https://a.example/"]],
    ["RewriteRule ^a https://a.example/\n[R,L]", "one line", ["RewriteRule ^a https://a.example/ [R,L]"]],
    ["Redirects for ontologies", "not a directive", undefined],
    ["RewriteRule ^a https://a.example/ #part [R]", "comment", undefined],
  ])("explains %j, and repairs it where that is certain", (text, words, lines) => {
    const [fault, ...others] = read(text).faults;
    expect([fault.rule, fault.fix?.lines, others]).toEqual(["htaccess-syntax", lines, []]);
    expect(fault.message).toContain(words);
  });

  it.each(NEAR_MISSES)("knows that Apache refuses %j, although it cannot follow %j", (refused, unknown) => {
    const errors = read(refused).faults.filter(({ rule }) => rule !== "not-modelled");
    expect([errors.map(({ rule }) => rule), ids(unknown)]).toEqual([["htaccess-syntax"], ["1 not-modelled"]]);
  });

  it.each(["Header set X-A a\x01 env=B", "AddType text/\x01 .ttl", "Redirect 310 /a https://a.example/"])(
    "knows that Apache reads %j, and fails only where it applies",
    (text) => {
      expect([ids(text), read(text).directives.broken]).toEqual([["1 error-status"], undefined]);
    },
  );

  it("leaves the answers unknown where the section for an unknown module is never closed", () => {
    const { directives, faults } = read("<IfModule mod_unheard_of.c>\n");
    expect(faults.map(({ rule }) => rule)).toEqual(["not-modelled", "htaccess-syntax"]);
    expect(directives.broken).toBeUndefined();
  });

  it.each([
    "RewriteRule ^ https://a.example/ [proxy]",
    '"RewriteRule"^ https://a.example/ [P]',
    "RewriteRule ^ - [H=cgi-script]",
    "RewriteRule ^ - [T=application/x-httpd-php]",
    "RewriteRule ^ - [CO=a:b:.example]",
    "RewriteRule ^ https://a.example/$" + "{SECRET}",
    "RewriteRule ^ https://a.example/%{LA-U:REMOTE_USER}",
    "RewriteCond /etc/hosts -f",
    "RewriteCond expr \"file('/etc/hosts') =~ /a/\"",
    "ErrorDocument 404 %{file:/etc/hosts}",
    "ErrorDocument 404 %{tolower:%{OSENV:HOME}}",
    "SetEnvIfExpr \"not-f'/etc/hosts'\" A=1",
    "SetEnvIfExpr \"'a' == 'b%{file:/etc/hosts}'\" A=1",
    "Redirect https://a.example/%{file:/etc/hosts}",
    "Header set X-A expr=%{file:/etc/hosts}",
    "Redirect https://a.example/%{NEWER_VARIABLE}%{file:/etc/hosts}",
    "SetEnvIfExpr \"newer('a') == 'b' || -f '/etc/hosts'\" A=1",
    "Header always set Location https://a.example/",
    "Options +ExecCGI",
    "Options All",
    "AddHandler cgi-script .md",
    "AddType application/x-httpd-php .md",
    '"SetHandler" server-status',
    "Include /etc/hosts",
    "<IfModule mod_php.c>\nphp_value a b\n</IfModule>",
    "<IfModule !mod_rewrite.c>\nSetHandler a\n</IfModule>",
    "<If \"-f '/etc/hosts'\">\n</If>",
  ])("refuses %j as unsafe", (text) => {
    expect(read(text).faults.map(({ rule }) => rule)).toContain("unsafe-directive");
  });

  it("leaves the rest of a file modelled where only one rule is not", () => {
    const text = "RewriteCond %{TIME_HOUR} ^0\nRewriteRule ^a b\n";
    expect([ids(text), read(text).directives.unmodelled]).toEqual([["1 not-modelled"], undefined]);
    expect(read("<Files a>\n</Files>").directives.unmodelled).toMatchObject({ line: 1 });
  });

  it.each(["Redirect 200 /a", 'Redirect gone ""', "SetEnv A \x01"])(
    "does not guess what Apache makes of %j",
    (text) => {
      expect(read(text).directives.unmodelled).toMatchObject({ line: 1 });
    },
  );

  it.each([
    ["%{REQUEST_METHOD} == 'OPTIONS' && -n %{HTTP:Origin}", "", true],
    ["%{REQUEST_METHOD} == 'OPTIONS' || -n %{HTTP:Origin}", "", false],
    ["%{REQUEST_METHOD} == 'GET'", "", false],
    ["%{REQUEST_METHOD} == 'OPTIONS'", "<Else>\n</Else>", false],
  ])("knows what a GET gets beside <If %j> and %j: %s", (test, after, isKnown) => {
    const text = `<If "${test}">\nRewriteRule ^ - [R=204]\n</If>\n${after}`;
    const { rewriting, unmodelled } = read(text).directives;
    expect([ids(text)[0], rewriting, !unmodelled]).toEqual(["1 not-modelled", undefined, isKnown]);
  });

  it("never throws", () => {
    const piece = fc.oneof(
      fc.constantFrom(...ODD_LINES.slice(0, -4).flatMap((line) => line.split(" "))),
      fc.string({ unit: "binary", maxLength: 3 }),
    );
    const text = fc.array(fc.tuple(piece, fc.constantFrom(" ", " ", "\n", ""))).map((parts) => parts.flat().join(""));
    fc.assert(
      fc.property(text, (each) => read(each).faults.every(({ line }) => line >= 1)),
      { seed: 1, numRuns: 1000 },
    );
  });

  it("ignores an empty last word of a Redirect in www/.htaccess, whose lines are restated", () => {
    const { rules, faults } = readFallbackFile(treeOf({ "www/.htaccess": 'Redirect 410 /a ""\nRedirect /b ""\n' }));
    expect(rules).toMatchObject([{ status: 410, regex: "^/a(/.*)?$" }]);
    expect(faults).toMatchObject([{ rule: "fallback-directive", line: 2 }]);
  });

  it("serves www/.htaccess too", () => {
    const text = "Redirect 302 /a//b https://a.example/\nRedirectPermanent /c/ https://c.example/\n";
    expect(readFallbackFile(treeOf({ "www/.htaccess": text })).rules).toMatchObject([
      { status: 302, regex: "^/a/b(/.*)?$" },
      { status: 301, regex: "^/c/(.*)$" },
    ]);
  });
});
