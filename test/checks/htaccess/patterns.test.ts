import { describe, expect, it } from "vitest";
import { accept, alarmsIn, expectMistake, FILE, rule, SITE } from "./reviewing.ts";

describe("dead-pattern", () => {
  it.each([
    ["^/term$", "`/abc/term` would answer 404", "^term$"],
    ["^\\/(.*)$", "`/abc/example` would answer 404", "^(.*)$"],
    ["^/abc/term$", "Write `^term$`", "^term$"],
    ["^/$", "`/abc/` would not be redirected", "^$"],
    ["/term", "Write `^term`"],
    ["^abc/term$", "`/abc/term` would answer 404"],
    ["^abc$", "Write `^$`"],
    ["^abc/?$", "Write `^$`"],
    ["^https://w3id.org/abc/term$", "Write `^term$`", "^term$"],
    ["^find\\?q=(.*)$", "never sees the query"],
    ["^find?q=(.*)$", "never sees the query"],
    ["^onto#(.+)$", "never send the `#`"],
    ["^a%20b$", "decodes the path", "^a\\x20b$"],
    ["^v*$", "Write `^v(.*)$`"],
    ["^term/{id}$", "Write `^term/([^/]+)$`"],
    ["^a$/b", "No request can match"],
  ])("reports the pattern %s", (pattern, words, mended) => {
    expectMistake("dead-pattern", rule(pattern, `${SITE}/x`), 1, words, mended && `RewriteRule ${mended} `);
  });

  it.each([
    ["Redirect 302 /term https://example.org/x", "`/abc/term`"],
    ["RedirectMatch 302 ^term$ https://example.org/x", "`^/abc/term$`"],
    [`SetEnvIf Request_URI ^/(\\d+)$ V=$1\n${rule("^$", SITE)}`, "starts with `/abc/`"],
    [`RewriteCond %{REQUEST_URI} ^/term\n${rule("^", SITE)}`, "`^/abc/term`"],
  ])("reports a whole path without the namespace in %s", (text, words) => {
    expectMistake("dead-pattern", text, 1, words);
  });

  it("knows which part of a nested folder's path is missing", () => {
    const found = alarmsIn({ "abc/co/.htaccess": `RedirectMatch ^/co/(.*)$ ${SITE}/$1\n` });
    expect(found).toMatchObject([{ rule: "dead-pattern", message: expect.stringContaining("`^/abc/co/(.*)$`") }]);
  });
});

describe("shadowed-rule", () => {
  it("shows where the request goes, and moves the rule up", () => {
    const lines = [rule("^(.*)$", `${SITE}/$1`), rule("^term$", `${SITE}/other`)];
    expectMistake(
      "shadowed-rule",
      lines,
      2,
      `\`/abc/term\` would go to \`${SITE}/term\``,
      lines.toReversed().join("\n"),
    );
  });

  it("sees that a pattern without `$` takes longer paths", () => {
    expectMistake("shadowed-rule", [rule("sdo", `${SITE}/a`), rule("sdo.ttl", `${SITE}/a.ttl`)], 2, "line 1 answers");
  });

  it("explains that a `Redirect` runs last, wherever it stands", () => {
    const lines = [`Redirect /abc/term ${SITE}/t`, rule("^", SITE)];
    expectMistake("shadowed-rule", lines, 1, "every `RewriteRule` before any `Redirect`");
  });

  it("reports a choice whose clients an earlier one takes", () => {
    const lines = [accept("text/"), rule("^$", `${SITE}/a`), accept("text/turtle"), rule("^$", `${SITE}/a.ttl`)];
    expectMistake("shadowed-rule", lines, 4, "asked for `text/turtle`");
  });

  it("reports a file's rule that a catch-all keeps browsers from", () => {
    const lines = [accept("text/html"), rule("^(.+)$", `${SITE}/$1.html`), rule("^a.ttl$", `${SITE}/a.ttl`)];
    expectMistake("shadowed-rule", lines, 3, "No browser gets to this rule");
  });

  it("reports a rule for paths that a subfolder's file leaves unanswered", () => {
    const files = { [FILE]: rule("^sub/term$", SITE), "abc/sub/.htaccess": rule("^$", SITE) };
    expect(alarmsIn(files)).toMatchObject([{ rule: "shadowed-rule", file: FILE }]);
  });
});

describe("regex-backtracking", () => {
  it.each([
    [rule("^(\\d+(.\\d+)*)$", `${SITE}/$1`), "write `\\.` for a dot"],
    [`${accept("^(a+)+$")}\n${rule("^$", SITE)}`, "keep the server busy"],
  ])("blocks %s", (text, words) => expectMistake("regex-backtracking", text, 1, words));
});

describe("the usual ways of writing a file", () => {
  it.each([
    ["no RewriteEngine", rule("^$", SITE)],
    ["unanchored patterns and bare dots", [rule("v1.0", `${SITE}/1.0/`), rule("(.*)", `${SITE}/$1`)]],
    ["an optional first slash", rule("^/?term$", SITE)],
    ["both spellings of the folder", [rule("^$", SITE), rule("^/$", SITE)]],
    [
      "a file named after the folder",
      [rule("^$", SITE), rule("^abc$", `${SITE}/abc`), rule("^abc.ttl$", `${SITE}/abc.ttl`)],
    ],
    ["a hidden rule with the same answer", [rule("^(.*)$", `${SITE}/$1`), rule("^$", SITE)]],
    ["no flags where nothing follows", `RewriteRule ^$ ${SITE}\nRewriteRule ^term$ ${SITE}/term`],
    ["a spare group", rule("^$", `${SITE}/$1`)],
    ["a comment after a rule", `${rule("^$", SITE)} # the “home” page`],
    ["three wide groups", rule("^(.*)/(.*)/(.*).ttl$", `${SITE}/$1/$2/$3.ttl`)],
    ["a variable", [`SetEnvIf Request_URI ^.*$ HOME_URL=${SITE}`, rule("^(.*)$", "%{ENV:HOME_URL}/$1")]],
    ["a version after a v", rule("^(.+)$", `${SITE}/v$1`)],
    [
      "the recipe for negotiation",
      [
        "Options -MultiViews",
        "AddType text/turtle .ttl",
        accept("!application/rdf\\+xml.*(text/html|application/xhtml\\+xml)"),
        accept("text/html", "OR"),
        accept("application/xhtml\\+xml", "OR"),
        "RewriteCond %{HTTP_USER_AGENT} ^Mozilla/.*",
        rule("^$", `${SITE}/index.html`),
        accept("text/turtle", "OR"),
        accept("text/\\*", "OR"),
        accept("\\*/turtle"),
        rule("^$", `${SITE}/abc.ttl`),
        accept(".+"),
        rule("^$", `${SITE}/406.html`, "R=406,L"),
        rule("^$", `${SITE}/abc.owl`),
      ],
    ],
  ])("raise no alarm: %s", (_, lines) => expect(alarmsIn([lines].flat().join("\n"))).toEqual([]));
});

describe("other spellings of a mistake", () => {
  const TO_PAGE = rule("^$", `${SITE}/a`);

  it.each(["^(abc)/term$", "^(?:abc)/term$", "^(abc|ABC)/term$", "^ABC/term$"])(
    "has the folder's name in %s",
    (pattern) => {
      expectMistake("dead-pattern", rule(pattern, `${SITE}/x`), 1, "Write `^term$`");
    },
  );

  it("offers no fix that would renumber the groups", () => {
    const [finding] = alarmsIn(rule("^/(abc)/(.+)$", `${SITE}/$2`));
    expect(finding.message).toContain("the others count from `$1`");
    expect(finding.fix).toBeUndefined();
  });

  it.each([rule("^(abc|def)/term$", `${SITE}/$1`), `${rule("^ABC/x$", `${SITE}/a`)}\n${rule("^x$", `${SITE}/b`)}`])(
    "leaves %s",
    (text) => expect(alarmsIn(text)).toEqual([]),
  );

  it.each([
    ["dead-pattern", ["RewriteCond %{REQUEST_URI} =/a", rule("^", SITE)], 1, "`=/abc/a`"],
    ["dead-pattern", ["RewriteCond %{QUERY_STRING} ^\\?a=b", TO_PAGE], 1, "starts after the `?`", " ^a=b\n"],
    ["backreference", [rule("^([a-z])+$", `${SITE}/$1`)], 1, "only the last character"],
    ["backreference", ["RewriteCond %{QUERY_STRING} id=(.*)", rule("^$", `${SITE}/$1`)], 2, "`%1`"],
    ["accept-pattern", [accept("text\\turtle"), TO_PAGE], 1, "Write `text/turtle`"],
    ["accept-pattern", [accept("rdf+xml"), TO_PAGE], 1, "Write `rdf\\+xml`"],
    ["accept-pattern", [accept("^text/html$"), TO_PAGE], 1, "in a browser, would not be redirected"],
    ["missing-or", [accept("turtle"), accept("n3"), TO_PAGE], 1, "must match both", "turtle [OR]"],
    ["missing-or", [accept("=text/turtle"), accept("=text/n3"), TO_PAGE], 1, "must match both"],
    ["missing-or", ["RewriteCond %{QUERY_STRING} f=ttl", "RewriteCond %{QUERY_STRING} f=n3", TO_PAGE], 1, "both"],
    ["condition-scope", [accept("turtle"), `Redirect /abc/b ${SITE}/b`, TO_PAGE], 1, "takes no conditions"],
    ["condition-scope", [accept("turtle"), rule("^a$", `${SITE}/a.ttl`), rule("^b$", `${SITE}/b.ttl`)], 3, "404"],
    ["dead-pattern", ["RewriteCond %{REQUEST_URI} \\?format=ttl", TO_PAGE], 1, "without its query"],
    ["dead-pattern", [`Redirect 302 /abc/a?format=ttl ${SITE}/a`], 1, "`/abc/a?format=ttl` would answer 404"],
    ["missing-space", [`RewriteRule ^$ ${SITE}/a[R=302,T=text/turtle]`], 1, "part of the target"],
    ["unknown-variable", ["RewriteCond %{HTTP:UserAgent} Moz", TO_PAGE], 1, "`%{HTTP:User-Agent}`"],
    ["unknown-variable", ["SetEnvIf Request_URI ^ V=1", rule("^$", `${SITE}/$V`)], 2, "plain text", "/%{ENV:V} "],
    ["unknown-variable", ["SetEnvIf Request_URI ^ W=%{ENV:V}", rule("^$", `${SITE}/%{ENV:W}`)], 1, "plain text"],
    ["unknown-variable", [`RedirectMatch ^/abc/$ ${SITE}/%{ENV:V}`], 1, "only a `RewriteRule`"],
  ])("gets %s for %j", (...mistake) => expectMistake(...mistake));
});

it("finds the document root's name in a pattern", () => {
  const files = {
    "purl-steward.yml": "preset: w3id\ndocument_root: ids\n",
    "ids/abc/.htaccess": `RewriteEngine on\n${rule("^ids/abc/a$", SITE)}\n`,
  };
  expect(alarmsIn(files).find(({ rule }) => rule === "dead-pattern").message).toContain("Write `^a$`");
});
