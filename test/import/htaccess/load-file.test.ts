import { describe, expect, it } from "vitest";
import { readHtaccess } from "../../../src/formats/htaccess/read-htaccess.ts";
import { loadFile } from "../../../src/import/htaccess/load-file.ts";

const read = (text) => loadFile(".htaccess", Buffer.from(text));
const loadable = (text) =>
  read(text)
    .text.split("\n")
    .filter((line) => /^[^#]/.test(line));

describe("reading an .htaccess file", () => {
  it.each([
    ["RewriteRule ^(.*)$ /$1 [L,proxy]", "fetch the target"],
    ["RewriteRule ^ - [H=cgi-script]", "run a program"],
    ["RewriteRule ^ a \\\n[N]", "keep the server busy"],
    ["RewriteRule ^(.*)$ /${map:$1}", "own variables, or a map"],
    ["Redirect /a /$\\\n{HOME}", "own variables, or a map"],
    ["RewriteMap run prg:program", "`RewriteMap`"],
    ["Include other.conf", "`Include`"],
    ["SetHandler server-status", "`SetHandler`"],
    ["ProxyPass / /other", "`ProxyPass`"],
    ["AuthUserFile passwords", "`AuthUserFile`"],
    ["SetEnvIfExpr \"file('x') == ''\" A", "server's disk"],
    ["RewriteCond expr \"file('x') == ''\"", "server's disk"],
    ["Redirect 302 /%{file:x}", "server's disk"],
    ["ErrorDocument 404 %{file:x}", "server's disk"],
    ["RewriteCond /some/file -f", "server's disk"],
    ["RewriteCond /other -U", "server's disk"],
    ["RewriteCond %{REMOTE_HOST} x", "REMOTE_HOST"],
    ["RewriteRule ^ /%{LA-U:REMOTE_USER} [R]", "LA-U"],
    ["RewriteRule ^ /%{ENV:%{REMOTE_HOST}} [R]", "within the name of a variable"],
    ["RewriteRule ^ - [CO=a:%{REMOTE_HOST}:b]", "sets a cookie"],
    ["SetEnvIf Remote_Host x A", "Remote_Host"],
    ["<Proxy *>", "server's own configuration"],
    ["Redirect /a /\u0001", "control character"],
  ])("refuses %j before Apache can see it", (directive, reason) => {
    const { reason: refusal, text } = read(`# A comment\n${directive}\n`);
    expect(refusal).toEqual({ line: 2, message: expect.stringContaining(reason) });
    expect(text).toBe("");
  });

  it("lets the flag `N` start the rules over only a few times", () => {
    const flags = ["[N]", "[NC,next=5000,L]", "[N=3]"];
    const loaded = loadable(flags.map((list) => `RewriteRule ^[N,]$ a ${list}\n`).join(""));
    expect(loaded.map((line) => line.replace("RewriteRule ^[N,]$ a ", ""))).toEqual(["[N=30]", "[NC,N=30,L]", "[N=3]"]);
    expect(read("RewriteCond %{REQUEST_FILENAME} -f\nRewriteRule ^ /a [N]\n").reason.message).toContain("any file");
  });

  it("refuses a test for a file whose name an earlier rule could choose", () => {
    expect(
      read("RewriteRule ^ /some/file\nRewriteCond %{REQUEST_FILENAME} -f\nRewriteRule ^ - [G]\n").reason.message,
    ).toContain("any file");
  });

  it.each([
    ["RewriteEngine yes", "`On` or `Off`"],
    ["RewriteRule ^$", "a pattern and then a target"],
    ["RewriteRule ^$ /a # home", "A comment cannot follow"],
    ["RewriteRule ^$ /a [R=302,X]", "`X` is no flag"],
    ["RewriteCond %{HTTP_ACCEPT} html [L]", "`L` is no flag"],
    ["RewriteBase name", "starts with `/`"],
    ["Redirect 302 /a /b [L]", "too many words"],
    ["Options +FollowSymLinks # why", "A comment cannot follow"],
    ["<IfModule !mod_rewrite.c>", "never closed"],
    ["</IfModule>", "closes no open section"],
  ])("says why Apache would answer 500 for %j", (directive, reason) => {
    expect(read(directive).reason.message).toContain(reason);
  });

  it("keeps expressions, sections and absent modules' directives from Apache", () => {
    const text = [
      'Header set X "expr=%{file:x}"',
      "<If \"file('x') == ''\">\nHeader set Y z\n</If>",
      "<IfModule mod_proxy.c>\nProxyPass / /other\n</IfModule>",
      "<IfModule rewrite_module>\nRewriteEngine on\n</IfModule>",
    ].join("\n");
    expect(loadable(text)).toEqual(["<IfModule rewrite_module>", "RewriteEngine on", "</IfModule>"]);
  });

  it("joins continued lines as Apache does, a comment's too, and counts lines as saved", () => {
    const { text } = read("# Off: \\\nRedirect /a /b\nRedirect \\\n  /c /d\nRedirect /e /f\n");
    const { redirects } = readHtaccess(".htaccess", Buffer.from(text)).directives;
    expect(redirects.map(({ line, target }) => [line, target.value])).toEqual([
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
