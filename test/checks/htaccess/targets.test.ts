import { describe, expect, it } from "vitest";
import { accept, alarmsIn, expectMistake, FILE, rule, SITE } from "./reviewing.ts";

const RAW = "https://raw.githubusercontent.com/o/r";

describe("a mistake in one rule", () => {
  it.each([
    ["missing-space", `RewriteRule ^$ ${SITE}/[R=302,L]`, "%5bR=302,L%5d", `${SITE}/ [R=302,L]`],
    ["missing-space", `RewriteRule ^(.*)$${SITE}/$1 [R=302,L]`, "would answer 404", `^(.*)$ ${SITE}`],
    ["missing-space", `RewriteRule ${SITE}/ [R=302,L]`, "needs a pattern and then a target"],
    ["missing-space", `RewriteRule ^$ ${SITE}/ [R=303] [L]`, "ignores `[L]`", "[R=303,L]"],
    ["missing-space", `${accept("text/n3[OR]")}\n${accept("text/turtle")}\n${rule("^$", SITE)}`, "`[OR]`", "n3 [OR]"],
    ["lookalike-character", `RewriteRule ^$ ${SITE}/\u00a0[R=302,L]`, "U+00A0", `${SITE}/ [R=302,L]`],
    ["lookalike-character", `RewriteRule ^a$\u00a0${SITE}/ [R=302,L]`, "`/abc/a` would answer 404", `^a$ ${SITE}`],
    ["lookalike-character", rule("\u201c^a$\u201d", SITE), "a curly quote", '"^a$"'],
    ["missing-last", `${rule("^$", `${SITE}/a`, "R=303")}\n${rule("^(.+)$", `${SITE}/$1`)}`, "line 2", "[R=303,L]"],
    ["redirect-status", rule("^$", SITE, "R=permanant,L"), "`R=301`"],
    ["redirect-status", rule("^$", SITE, "R=203,L"), "the target is dropped"],
    ["redirect-status", rule("^$", SITE, "R=302.L"), "ignores the rest"],
    ["target-escape", rule("^(.+)$", `${SITE}/#$1`), "/%23example", "[R=302,L,NE]"],
    ["target-escape", rule("^$", `${SITE}/a%20b`), "/a0b", "/a\\%20b [R=302,L,NE]"],
    ["target-escape", rule("^$", `${SITE}/caf%C3`), "%25C3", "NE]"],
    ["target-escape", rule("^$", `${SITE}/?a=1&amp;b=2`), "from HTML", "a=1&b=2"],
    ["target-escape", `RedirectMatch ^/abc/$ ${SITE}/a%20b`, "a%2520b"],
    ["backreference", rule("^v.*$", `${SITE}/$1.ttl`), "has no group"],
    ["backreference", rule("^(a|b)/(.+)$", `${SITE}/$1/x/$1`), "`$2` is lost"],
    ["backreference", rule("^v(\\d+(\\.\\d+)?)/(.+)$", `${SITE}/$1/$2`), "`$3` is lost"],
    ["page-not-file", "Redirect 302 /abc/a.ttl https://github.com/o/r/blob/main/a.ttl", "a web page"],
    ["extension-mismatch", `Redirect 302 /abc/a.ttl ${SITE}/a.json`, "not Turtle"],
    ["backreference", rule("^a(/)?(.+)$", `${SITE}/#$1`, "R,NE,L"), "only a separator"],
    ["backreference", rule("^(.+)$", `${SITE}/%1`), "is `$1`"],
    ["backreference", rule("^(.+)$", `${SITE}/\\1`), "Write `$1`"],
    ["backreference", rule("^(.+)$", `${SITE}/($1)`), "Write `$1`"],
    ["backreference", `RedirectMatch ^/abc/.+ ${SITE}/$1`, "too few groups"],
    ["target-slash", rule("^(.*)$", `${SITE}/onto$1`), "/ontoexample", "/onto/$1"],
    ["target-slash", rule("^a(/.+)$", `${SITE}/a/$1`), "/a//example", "/a$1"],
    ["target-slash", rule("^", `${SITE}/%{REQUEST_URI}`), "two slashes"],
    ["target-slash", rule("^$", `${SITE}//a`), "two slashes", `${SITE}/a`],
    ["target-slash", rule("(.*)", `${SITE}/a.owl/$1`), "a.owl/example"],
    ["target-slash", rule("^docs(.*)$", `${SITE}/$1`), "Write `docs/?`"],
    ["target-slash", rule("^(.+)$", `${SITE}/$1index.html`), "after `$1`"],
    ["target-slash", `Redirect /abc/ ${SITE}/docs`, "at the end of the target"],
    ["dangling-target", rule("^$", "/nowhere/a"), "which answers 404"],
    ["relative-target", rule("^$", "www.example.org/a"), "Write `https://www.example.org/a`"],
    ["relative-target", rule("^$", "https:/example.org/a"), "for a path", `${SITE}/a`],
    ["relative-target", rule("^$", "htps://example.org/a"), "for a path", `${SITE}/a`],
    ["relative-target", rule("^$", "docs/a.html"), "on the server's disk"],
    ["relative-target", rule("^$", "a.ttl", "L"), "would answer 404"],
    ["rewrite-loop", rule("^a(.*)$", "/abc/aa$1", "L"), "would answer 500"],
    ["redirect-loop", rule("^$", "https://w3id.org/abc/"), "itself"],
    ["redirect-loop", rule("^$", "https://w3id.org/abc"), "for ever"],
    ["open-redirect", rule("^(.*)$", `${SITE}$1`), "example.org.example.net"],
    ["open-redirect", rule("^$", "https://%{HTTP:X-Site}/a"), "with the header"],
    ["page-not-file", rule("^$", "https://github.com/o/r/blob/main/a.ttl"), "`/abc/`", `${RAW}/main/a.ttl`],
    ["forge-url", rule("^$", `${RAW}/blob/main/a.ttl`), "cannot exist", `${RAW}/main/a.ttl`],
    ["exact-for-prefix", rule("^$", `${RAW}/main/`), "`(.*)` and `$1`"],
    ["extension-mismatch", rule("^a.json$", `${SITE}/a.ttl`), "Turtle and not JSON"],
    ["date-mismatch", rule("^1.1.0$", `${SITE}/1.0.0/a.ttl`), "release `1.0.0`"],
    ["malformed-url", rule("^$", "https://your-username.github.io/a"), "placeholder"],
    ["malformed-url", rule("^(.*)$", `${SITE}/(.*)`), "from a pattern"],
    ["malformed-url", rule("^$", "http://localhost:8080/"), "public host"],
    ["open-account", rule("^(.*)$", "https://github.com/$1"), "chooses the account"],
    ["ftp-target", rule("^$", "ftp://example.org/a"), "`/abc/` would go to"],
    ["dead-host", rule("^$", "https://rawgit.com/o/r/a"), "`/abc/` would go to"],
  ])("is reported by %s: %s", (check, text, words, mended) => expectMistake(check, text, 1, words, mended));

  it("is reported where a media type leads to another format's file", () => {
    const lines = [accept("application/ld\\+json"), rule("^$", `${SITE}/a.ttl`)];
    expectMistake("extension-mismatch", lines, 2, "Turtle and not JSON");
  });

  it("is reported where the query chooses the host", () => {
    const lines = ["RewriteCond %{QUERY_STRING} ^to=(.+)$", rule("^$", "%1")];
    expectMistake("open-redirect", lines, 2, "?to=https://elsewhere.example/");
  });

  it("is reported where a variable lacks its final slash", () => {
    const lines = [`SetEnvIf Request_URI ^ BASE=${SITE}/docs`, rule("^$", "%{ENV:BASE}a.ttl")];
    expectMistake("target-slash", lines, 2, "/docsa.ttl");
  });

  it("is reported where a release's folder leads to another release", () => {
    expect(alarmsIn({ "abc/1.1/.htaccess": rule("^$", `${SITE}/1.0/a.ttl`) })).toMatchObject([
      { rule: "date-mismatch" },
    ]);
  });

  it("is reported beside a line that breaks the file", () => {
    const rules = alarmsIn(`Oops\n${rule("^/a$", SITE)}`).map((finding) => finding.rule);
    expect(rules).toEqual(["htaccess-syntax", "dead-pattern"]);
  });
});

it("reports a `#` that a variable brings into a target", () => {
  const lines = (value) => [`SetEnvIf Request_URI ^ PAGE=${SITE}/${value}`, rule("^(.+)$", "%{ENV:PAGE}$1")];
  expectMistake("target-escape", lines("index.html#"), 2, "index.html%23example", "[R=302,L,NE]");
  expect(alarmsIn(lines("terms/").join("\n"))).toEqual([]);
});

describe("copied-rule", () => {
  const copied = (files) => alarmsIn(files).map(({ rule, file, line }) => `${rule} ${file}:${line}`);
  const SARO = rule("^$", `${SITE}/SARO/saro.ttl`);

  it("reports the copy of a file, and not its source", () => {
    expect(copied({ [FILE]: SARO, "saro/.htaccess": SARO })).toEqual([`copied-rule ${FILE}:1`]);
  });

  it("reports a copy whose source continues its target over two lines", () => {
    const continued = SARO.replace("saro.ttl", "sa\\\nro.ttl");
    expect(copied({ [FILE]: SARO, "saro/.htaccess": continued })).toEqual([`copied-rule ${FILE}:1`]);
  });

  it("leaves a target that only has another namespace's name in it", () => {
    expect(copied({ [FILE]: SARO, "saro/.htaccess": rule("^$", SITE) })).toEqual([]);
  });

  it("leaves a target whose variable has another namespace's name, and a value of its own", () => {
    const file = (host) =>
      `SetEnvIf Request_URI ^ BASE=https://${host}.example.org\n${rule("^$", "%{ENV:BASE}/a.ttl")}`;
    expect(copied({ [FILE]: file("one"), "base/.htaccess": file("two") })).toEqual([]);
  });

  it("reports two folders with each other's targets", () => {
    const files = { "a/left/.htaccess": rule("^$", `${SITE}/right`), "a/right/.htaccess": rule("^$", `${SITE}/left`) };
    expect(copied(files)).toHaveLength(2);
  });

  it("reports two rules with each other's targets", () => {
    expect(copied([rule("^left$", `${SITE}/right`), rule("^right$", `${SITE}/left`)].join("\n"))).toHaveLength(2);
  });

  it("reports the one choice of a copied block that was not edited", () => {
    const block = (name, file) => [
      accept("turtle"),
      rule(`^${name}$`, `${SITE}/${file}.ttl`),
      rule(`^${name}$`, `${SITE}/${name}`),
    ];
    expectMistake("copied-rule", [...block("core", "core"), ...block("extra", "core")], 5, "`^core$` at line 2");
  });
});

describe("a target that the file shows to be wrong", () => {
  const formats = (last) => [
    ...[accept("text/turtle"), rule("^$", `${SITE}/1.1/onto.ttl`)],
    ...[accept("rdf\\+xml"), rule("^$", `${SITE}/1.1/onto.rdf`)],
    ...[accept("ld\\+json"), rule("^$", `${SITE}/${last}.jsonld`)],
  ];

  it.each(["1.0/onto", "1.1/otno", "1.1/Onto"])("is reported where one format lies at %s", (last) => {
    expectMistake("odd-target", formats(last), 6, "2 other rules, such as line 2, have `example.org/1.1/onto`");
  });

  it("is not reported where a format has a name of its own", () => {
    expect(alarmsIn(formats("1.1/context").join("\n"))).toEqual([]);
  });

  it("is reported where one host is misspelt, and not where it is numbered", () => {
    const rules = (host) => [rule("^a$", `${SITE}/a`), rule("^b$", `${SITE}/b`), rule("^c$", `https://${host}/c`)];
    expectMistake("odd-target", rules("exmaple.org"), 3, "have `example.org`");
    expect(alarmsIn(rules("example2.org").join("\n"))).toEqual([]);
  });

  it.each(["https://w3id.org/$1", "https://w3id.org/abd/$1", "https\\%3A\\%2F\\%2Fw3id.org\\%2F$1"])(
    "is reported where it passes on the IRI %s",
    (iri) => expectMistake("wrong-iri", rule("^(.+)$", `${SITE}/view?uri=${iri}`, "R,NE,L"), 1, "start with `/abc/`"),
  );

  it("is reported even where a namespace has the sample's name", () => {
    const files = { [FILE]: rule("^(.+)$", `${SITE}/?uri=https://w3id.org/$1`), "example/.htaccess": rule("^", SITE) };
    expect(alarmsIn(files)).toMatchObject([{ rule: "wrong-iri" }]);
  });

  it("may pass on its own IRI, or that of another namespace", () => {
    const rules = [
      rule("^a/(.+)$", `${SITE}/?uri=https://w3id.org/abc/$1`),
      rule("^b$", `${SITE}/?uri=https://w3id.org/def`),
    ];
    expect(alarmsIn({ [FILE]: rules.join("\n"), "def/.htaccess": rule("^", SITE) })).toEqual([]);
  });

  it.each([
    ["page-as-text", "https://raw.githubusercontent.com/o/r/main/index.html", "as source code"],
    ["page-as-text", "https://github.com/o/r/blob/main/index.html", "as source code"],
    ["forge-url", "https://github.com/o/r/$1", "cannot exist"],
    ["forge-url", "https://o.github.io/r/blob/main/$1", "names no branch", "https://o.github.io/r/$1"],
    ["malformed-url", `${SITE}/$1&format=ttl`, "Start the query with `?`"],
  ])("gets %s for %s", (check, target, words, mended) => {
    expectMistake(check, rule("^(.+)$", target), 1, words, mended);
  });

  it.each([
    ["a.html", "a web page and not Turtle"],
    ["a.tll", "Did you mean `.ttl`?"],
  ])("is reported where Turtle is asked for and %s given", (name, words) => {
    expectMistake("extension-mismatch", [accept("text/turtle"), rule("^$", `${SITE}/${name}`)], 2, words);
  });
});

describe("malformed-url", () => {
  it("lets a service take the URL of a raw file in its path", () => {
    expect(alarmsIn(rule("^$", `${SITE}/view/https://gitlab.com/a/b/-/raw/main/abc.ttl`))).toEqual([]);
    const twice = rule("^$", "https://gitlab.com/a/b/-/raw/main/https://example.org/abc.ttl");
    expectMistake("malformed-url", twice, 1, "two URLs run together");
  });
});
