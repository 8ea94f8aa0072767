import { describe, expect, it } from "vitest";
import { askAll } from "../../../src/apache/ask.ts";
import { startService } from "../../../src/apache/hand-written.ts";
import { serviceOf } from "../../support/reviewing.ts";
import { lacks } from "../../support/system.ts";
import { found } from "../findings.ts";
import { alarmsIn, FILE, rule, SITE } from "./reviewing.ts";

const OTHER = { "other/.htaccess": rule("^", `${SITE}/other`) };
const errorsIn = (text) => alarmsIn({ [FILE]: text, ...OTHER }).filter(({ severity }) => severity === "error");

const LOOP = rule("^(.*)$", "x/$1", "L");

/** The check, the file, a path and what Apache answers for it. */
const ERRORS = [
  ["error-status", rule("^a$", SITE, "R=500,L"), "a", 500],
  ["error-status", rule("^a$", "-", "R=503"), "a", 503],
  ["error-status", "Redirect 502 /abc/a", "a", 502],
  ["rewrite-loop", rule("^a$", "-", "N"), "a", 500],
  ["rewrite-loop", rule("^(a+)$", "a$1", "N"), "a", 500],
  ["error-status", "Redirect 299 /abc/a", "a", 500],
  ["error-status", `<Files a>\n${rule("^", "-", "R=503")}\n</Files>`, "a", 503],
  ["error-status", rule("^a$", "-", "R=404,R=500"), "a", 500],
  ["error-status", "Header always set X-A a\x01 env=!B", "a", 500],
  ["error-status", `ErrorDocument 404 ${SITE}/a\x01`, "a", 500],
  ["invalid-target", `RedirectMatch 302 ^/abc/a$ 0${SITE}`, "a", 500],
  ["invalid-target", 'RedirectMatch 302 ^/abc/a$ ""', "a", 500],
  ["invalid-target", "Redirect 302 example.org%{REQUEST_URI}", "a", 500],
  ["rewrite-loop", rule("^a$", SITE, "R=302,N=2"), "a", 500],
  ["rewrite-loop", `${rule("^a$", "b", "N=3")}\n${rule("^b$", "c", "N=3,C")}`, "a", 500],
  ["rewrite-loop", rule("^(.*)$", "/abc/x/$1", "PT"), "a", 500],
  ["rewrite-loop", `Order allow,deny\nAllow from all\n<Files b>\nHeader set X-A b\n</Files>\n${LOOP}`, "a", 500],
  ["rewrite-loop", `RewriteCond %{TIME_YEAR} >2000\n${LOOP}`, "a", 500],
  ["rewrite-loop", `RewriteCond %{REQUEST_URI} >/\n${LOOP}`, "a", 500],
  ["rewrite-loop", `RewriteCond expr true\n${rule("^b$", SITE)}\n${LOOP}`, "a", 500],
  ["rewrite-loop", `RewriteCond %{REQUEST_FILENAME} !-s\n${rule(".", "/abc/index.html", "L")}`, "a", 500],
  ["rewrite-loop", "FallbackResource /abc/missing", "a", 500],
  ["rewrite-loop", "DirectoryIndex ./", "", 500],
  ["outside-namespace", rule("^a$", "/other/a", "L"), "a", 302],
  ["outside-namespace", rule("^a$", "../other/a", "L"), "a", 302],
  ["outside-namespace", rule("^a$", "/", "L"), "a", 200],
  ["outside-namespace", rule("^(.*)$", "/$1", "L"), "other/a", 302],
  ["outside-namespace", rule("^(.*)$", "/o$1", "L"), "ther/a", 302],
  ["outside-namespace", rule("^a(.*)$", "$1", "L"), "a/other/a", 302],
  ["outside-namespace", `RewriteBase /\n${rule("^a/(.*)$", "$1", "L")}`, "a/other/a", 302],
  ["outside-namespace", `RewriteCond %{QUERY_STRING} ^p=(.*)\n${rule("^a$", "/abc/%1", "L")}`, "a?p=../other/a", 302],
  ["outside-namespace", `Redirect /other/a ${SITE}`, "other/a", 404],
];

describe("a rule that fails or leaves its namespace", () => {
  it.each(ERRORS)("gets %s for %s", (check, text) => {
    expect(errorsIn(text).map((finding) => finding.rule)).toEqual([check]);
  });

  it.skipIf(lacks("apache2"))("does so in Apache", async () => {
    const files = ERRORS.map(([, text], at) => [`n${at}/.htaccess`, text.replaceAll("/abc/", `/n${at}/`)]);
    const root = { "purl-steward.yml": "preset: w3id\n", ".htaccess": "RewriteEngine on\n", ...OTHER };
    const httpd = await startService(serviceOf({ ...root, ...Object.fromEntries(files) }));
    try {
      const answers = await askAll(
        httpd.url,
        ERRORS.map(([, , path], at) => ({ path: `/n${at}/${path}` })),
      );
      expect(answers.map(({ status }) => status)).toEqual(ERRORS.map(([, , , status]) => status));
    } finally {
      await httpd.stop();
    }
  });

  it.each([
    `${rule("^(.*)_(.*)$", "$1-$2", "N,DPI")}\n${rule("^(.*)$", `${SITE}/$1`)}`,
    `${rule("^old/(.*)$", "/abc/new/$1", "L")}\n${rule("^new/(.*)$", `${SITE}/$1`)}`,
    `${rule("^old/(.*)$", "$1", "L")}\n${rule("^new$", SITE)}`,
    rule("^a$", "-", "R=410"),
    `Order allow,deny\n${LOOP}`,
    `Deny from all\n${LOOP}`,
    `<If "true">\nRewriteEngine off\n</If>\n${LOOP}`,
    `RewriteCond %{ENV:REDIRECT_STATUS} -ne200\n${LOOP}`,
    `RewriteCond expr "%{REQUEST_URI} !~ m#/x/#"\n${LOOP}`,
    `SetEnvIfExpr true DONE\nRewriteCond %{ENV:DONE} ^$\n${LOOP}`,
    "FallbackResource /abc/.htaccess",
    "FallbackResource /abc/missing\n<Files missing>\nFallbackResource disabled\n</Files>",
    'DirectoryIndex ./\n<If "true">\nDirectoryIndex index.html\n</If>',
    `ErrorDocument 0500 ${SITE}\n${LOOP}`,
  ])("is not seen in %s", (text) => expect(errorsIn(text)).toEqual([]));

  it("is not taken for a target that is no URL where a group completes the scheme", () => {
    expect(errorsIn("RedirectMatch 302 ^/abc/a(s?)$ http$1://example.org/")).toMatchObject([{ rule: "open-redirect" }]);
  });
});

describe("unproven-loop", () => {
  it("warns where the proof cannot finish, and no request loops", () => {
    const text = [rule("^(\\w+)-\\1$", "/abc/$1.x"), rule("^(.+)\\.y$", "/abc/$1")].join("\n");
    expect(alarmsIn(text)).toContainEqual(expect.objectContaining({ rule: "unproven-loop", severity: "warning" }));
    expect(errorsIn(text)).toEqual([]);
  });
});

describe("document-root-changed", () => {
  const folders = (...ids) => Object.fromEntries(ids.map((id) => [`${id}/.htaccess`, rule("^$", SITE)]));

  it.each([
    [["abc"], ["abc", "ids/a", "ids/b"]],
    [["ids/abc"], ["ids/abc", "a", "b"]],
  ])("blocks the step from %j to %j", (base, head) => {
    expect(found("document-root-changed", folders(...head), folders(...base))).toMatchObject([
      { severity: "error", message: expect.stringContaining("would no longer answer `/abc/`") },
    ]);
  });

  it("lets all namespaces move together", () => {
    expect(found("document-root-changed", folders("ids/a", "ids/b"), folders("a", "b"))).toEqual([]);
  });
});
