import { describe, expect, it } from "vitest";
import { readHtaccess } from "../../../src/import/htaccess/read-htaccess.ts";

const read = (text) => readHtaccess(typeof text === "string" ? Buffer.from(text) : text);
const loadable = (text) => read(text).htaccess.loadable.map(({ message }) => message);

describe("reading an .htaccess file", () => {
  it.each([
    ["RewriteRule ^(.*)$ /$1 [L,proxy]", "proxy"],
    ["RewriteRule ^ - [H=cgi-script]", "handler"],
    ["RewriteRule ^ a [N]", "starts the rules over"],
    ["RewriteRule ^(.*)$ /${map:$1}", "environment or a map"],
    ["Redirect /a /$\\\n{HOME}", "environment or a map"],
    ["RewriteMap run prg:program", "`RewriteMap` is not loaded"],
    ["Include other.conf", "`Include` is not loaded"],
    ["SetHandler server-status", "`SetHandler` is not loaded"],
    ["ProxyPass / /other", "`ProxyPass` is not loaded"],
    ["AuthUserFile passwords", "`AuthUserFile` is not loaded"],
    ["SetEnvIfExpr \"file('x') == ''\" A", "`SetEnvIfExpr` is not loaded"],
    ["RewriteCond expr \"file('x') == ''\"", "An expression"],
    ["Redirect 302 /%{file:x}", "an expression"],
    ["ErrorDocument 404 %{file:x}", "an expression"],
    ["RewriteCond /some/file -f", "server's own files"],
    ["RewriteCond /other -U", "server's own files"],
    ["RewriteCond %{REMOTE_HOST} x", "REMOTE_HOST"],
    ["RewriteRule ^ /%{LA-U:REMOTE_USER} [R]", "LA-U"],
    ["RewriteRule ^ /%{ENV:%{REMOTE_HOST}} [R]", "REMOTE_HOST"],
    ["RewriteRule ^ - [CO=a:%{REMOTE_HOST}:b]", "REMOTE_HOST"],
    ["SetEnvIf Remote_Host x A", "Remote_Host"],
    ["<Proxy *>", "not supported"],
    ["Redirect /a /\u0001", "control character"],
  ])("refuses %j before Apache can see it", (directive, reason) => {
    const refusal = { line: 2, message: expect.stringContaining(reason) };
    expect(() => read(`# A comment\n${directive}\n`)).toThrow(expect.objectContaining(refusal));
  });

  it("refuses a test for a file whose name an earlier rule could choose", () => {
    expect(() => read("RewriteRule ^ /some/file\nRewriteCond %{REQUEST_FILENAME} -f\n")).toThrow("any file");
  });

  it.each([
    ["RewriteEngine yes", "neither"],
    ["RewriteRule ^$", "argument is missing"],
    ["RewriteRule ^$ /a # home", "not a list of flags"],
    ["RewriteRule ^$ /a [R=302,X]", "no flag `X`"],
    ["RewriteCond %{HTTP_ACCEPT} html [L]", "no flag `L`"],
    ["RewriteBase name", "starts with a slash"],
    ["Redirect 302 /a /b [L]", "no flags or comment"],
    ["Options +FollowSymLinks # why", "not an option"],
    ["<IfModule mod_rewrite.c>", "never closed"],
    ["</IfModule>", "closes nothing"],
  ])("says why Apache would answer 500 for %j", (directive, reason) => {
    expect(() => read(directive)).toThrow(reason);
  });

  it("keeps expressions, sections and absent modules' directives from Apache", () => {
    const text = [
      'Header set X "expr=%{file:x}"',
      "<If \"file('x') == ''\">\nHeader set Y z\n</If>",
      "<IfModule mod_proxy.c>\nProxyPass / /other\n</IfModule>",
      "<IfModule rewrite_module>\nRewriteEngine on\n</IfModule>",
    ].join("\n");
    expect(loadable(text)).toEqual(["RewriteEngine on"]);
  });

  it("joins continued lines as Apache does, a comment's too, and counts lines as saved", () => {
    const { htaccess } = read("# Off: \\\nRedirect /a /b\nRedirect \\\n  /c /d\nRedirect /e /f\n");
    expect(htaccess.redirects.map(({ line, target }) => [line, target])).toEqual([
      [3, "/d"],
      [5, "/f"],
    ]);
  });

  it.each([
    ["a byte-order mark", Buffer.from("\ufeffRewriteEngine on\n"), 1],
    ["UTF-16", Buffer.from("\ufeffRewriteEngine on\r\n", "utf16le"), 1],
    ["a comment in a code page", Buffer.from("# caf\xe9\r\nRewriteEngine on\r\n", "latin1"), 0],
  ])("reads a file with %s, and notes where Apache could not", (_, bytes, notes) => {
    expect(loadable(bytes)).toEqual(["RewriteEngine on"]);
    expect(read(bytes).notes).toHaveLength(notes);
  });
});
