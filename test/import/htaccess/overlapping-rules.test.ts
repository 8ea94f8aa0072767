import { beforeAll, describe, expect, it } from "vitest";
import { REAL_CLIENTS } from "../../../src/model/clients.ts";
import { lacks } from "../../support/system.ts";
import { disagreements, type Imported, imported, OTHER_CLIENTS, requestsFor } from "../importing.ts";

const rules = (...lines) => ["RewriteEngine on", ...lines, ""].join("\n");

const FILES = {
  "crossing/.htaccess": rules(
    "RewriteCond %{HTTP_ACCEPT} !turtle",
    "RewriteRule ^(birds|trees)/?$ https://example.org/page/$1 [R=303,L]",
    "RewriteRule ^(draft/)?birds/?$ https://example.org/birds.ttl [R=303,L]",
    "RewriteRule ^(.*)$ https://example.org/rest/$1 [R=303,L]",
  ),
  "short/.htaccess": rules(
    "RewriteCond %{REQUEST_URI} /v(\\d)/(\\w\\w)$",
    "RewriteRule ^ https://example.org/%2/1/%1 [R=302,L]",
  ),
  "variable/.htaccess": rules(
    "RewriteRule ^(\\d+)/ - [E=YEAR:$1]",
    "RewriteCond %{ENV:YEAR} ^$",
    "RewriteRule ^ - [E=YEAR:now]",
    "RewriteRule ^ https://example.org/%{ENV:YEAR}/ [R=302,L]",
  ),
  "extension/.htaccess": rules(
    "RewriteRule ^old/(.*)$ new/$1 [DPI]",
    "RewriteRule ^(.*/[^./]+)$ https://example.org/$1.html [R=302,L]",
    "RewriteRule ^(.*)$ https://example.org/$1 [R=302,L]",
  ),
  "marks/.htaccess": rules("RewriteRule ^terms([#?].*)?$ https://example.org/terms$1 [R=302,L]"),
  "again/.htaccess": rules(
    "RewriteRule ^(\\d+)/(.+)$ https://example.org/v$1/$2 [R=302,L]",
    "RewriteRule ^latest/(.+)$ 7/$1 [N,DPI]",
  ),
  "leading/.htaccess": rules(
    "RewriteCond %{HTTP_ACCEPT} ^text/turtle",
    "RewriteRule ^$ https://example.org/a.ttl [R=303,L]",
    "RewriteCond %{HTTP_ACCEPT} ^application/json",
    "RewriteRule ^$ https://example.org/a.json [R=303,L]",
    "RewriteRule ^$ https://example.org/a.html [R=303,L]",
  ),
};

describe.skipIf(lacks("apache2"))("importing rules that meet one another", () => {
  let result: Imported;
  beforeAll(async () => {
    result = await imported(FILES);
  });

  it("gives a repository with no errors", () => {
    expect(result.errors()).toEqual([]);
  });

  it.each([
    [
      "two patterns that share only some paths",
      "crossing",
      "birds birds/ trees draft/birds draft/trees",
      OTHER_CLIENTS,
    ],
    ["groups of one or two characters in a condition", "short", "v3/de a/v9/x1 v3/d", [{}]],
    ["a variable that holds a group", "variable", "1999/a 1999 a", [{}]],
    [
      "a rewritten path with and without an extension",
      "extension",
      "old/a old/a.ttl old/a/b old/a/b.ttl old/a.b/c",
      [{}],
    ],
    ["a pattern that asks for `?` or `#`", "marks", "terms terms%23a terms%3Fa terms%23a%3Fb", [{}]],
    ["the flag `N`", "again", "latest/a latest/a/b.ttl 3/a latest/", [{}]],
    ["conditions on the start of Accept", "leading", "", REAL_CLIENTS],
  ])("answers as Apache does for %s", async (_, name, paths, clients) => {
    const requests = requestsFor(
      paths.split(" ").map((path) => `/${name}/${path}`),
      clients,
    );
    expect(await disagreements(FILES, result, requests)).toEqual([]);
  });
});
