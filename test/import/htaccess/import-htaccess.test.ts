import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { namespaces, PATHS } from "../../../bench/namespaces.ts";
import { filesIn } from "../../support/fake-github/files-in.ts";
import { tempFolder } from "../../support/folders.ts";
import { corpus, lacks } from "../../support/system.ts";
import { disagreements, FIXTURES, type Imported, imported, OTHER_CLIENTS, requestsFor } from "../importing.ts";

const rules = (...lines) => ["RewriteEngine on", ...lines, ""].join("\n");

describe.skipIf(lacks("apache2"))("importing the common idioms", () => {
  const source = join(FIXTURES, "idioms");
  let result: Imported;
  beforeAll(async () => {
    result = await imported(source);
  });

  it("gives a repository with no errors, and finds it identical but for a query and two unusual lists of types", () => {
    expect(result.errors()).toEqual([]);
    const others = result.report.namespaces.filter(({ outcome }) => outcome !== "identical");
    expect(others).toMatchObject([
      { namespace: "error-page", unusualOnly: true, differences: [{ request: { path: "/error-page/example?a=1" } }] },
      { namespace: "variables", unusualOnly: true, differences: [{ before: { status: 406 }, after: { status: 303 } }] },
      {
        namespace: "vocabulary",
        unusualOnly: true,
        differences: [{ request: { path: "/vocabulary/", accept: "text/html, application/rdf+xml;q=0.9" } }],
      },
    ]);
  });

  it("answers other paths and clients than its own probes as Apache does from the untouched files", async () => {
    const paths = [
      "simple simple/ simple/guide simple/Guide simple/a/b%20c.txt?x=1 Simple/guide vocabulary/ vocabulary/x",
      "versions/ versions/1.2 versions/10.0/ versions/1.2/x versions/Term variables/Thing variables/a/b",
      "negation/ negation/docs/a negation/docs negation/x/y unanchored/my-schema_json.bak unanchored/docsify",
      "unanchored/a/v22/b/c unanchored/x/about unanchored/about unanchored/A/abc.ttl unanchored/OLD/x/ unanchored/retired/1",
      "by-path/id/7 by-path/id/x by-path/a.md by-path/raw/a.md by-path/raw/a.ttl by-path/raw/a by-path/b/c",
      "aliases aliases/old aliases/older aliases/old/x aliases/files/a%20b aliases/id/special aliases/id/1",
      "aliases/withdrawn aliases/inner aliases/inner/own aliases/inner/xyz aliases/inner/other",
      "group/team group/team/x group/team/member group/team/member/ group/team/member/x group/headers-only/x",
      "people people/someone people/someone/cv people/other whole whole/a/b error-page/known error-page/lost",
      "relative/ relative/simple relative/latest/a/b relative/implicit relative/none",
      "3d.Model-s/query/a:b 3d.Model-s/b-x 3d.Model-s/c-x 3dxModel-s/b-x",
    ].flatMap((line) => line.split(" ").map((path) => `/${path}`));
    expect(await disagreements(filesIn(source), result, requestsFor(paths))).toEqual([]);
  });

  it.each(["simple", "vocabulary", "variables"])(
    "writes %s as readable YAML, with comments, owners and tests",
    async (name) => {
      await expect(result.files[`config/${name}.yml`]).toMatchFileSnapshot(join(FIXTURES, `expected/${name}.yml`));
    },
  );
});

describe.skipIf(lacks("apache2"))("importing untidy files", () => {
  const source = join(FIXTURES, "untidy");
  let result: Imported;
  beforeAll(async () => {
    result = await imported(source);
  });

  it("keeps what Apache does with them, not what their authors meant", async () => {
    const paths = ["windows/a", "quoted/", "quoted/two%20words", "quoted/never", "quoted/caf%C3%A9", "no-engine/a"];
    const more = ["no-last/", "no-last/draft", "open-or/", "shadowed/late", "query/table", "host-suffix/site/a"];
    const requests = requestsFor([...paths, ...more].map((path) => `/${path}`));
    expect(await disagreements(filesIn(source), result, requests)).toEqual([]);
    expect(result.errors()).toEqual([]);
  });

  it("says which rules do nothing", () => {
    expect(result.of["no-engine"].notes).toEqual([{ line: 1, message: expect.stringContaining("RewriteEngine on") }]);
    expect(result.of.quoted.notes).toEqual([{ line: 5, message: expect.stringContaining("reaches this rule") }]);
  });

  it("keeps a `#` that Apache escapes as it was sent, and says so", () => {
    expect(result.of.fragment).toMatchObject({ outcome: "identical", notes: [{ line: 2 }] });
    expect(result.answer("/fragment/a")).toBe("303 https://example.org/fragment/index.html%23a");
  });

  it("keeps a namespace that differs, and reports the request with both answers", () => {
    expect(result.of.query).toMatchObject({ outcome: "differs", unusualOnly: true });
    const [{ before, after }] = result.of.query.differences;
    expect(before.location).toContain("a=1");
    expect(after.location).not.toContain("a=1");
    const paths = result.of.query.differences.map(({ request }) => request.path);
    expect(paths).toEqual(["/query/table?a=1"]);
  });

  it("narrows a rule that lets a request extend the host name, and says so", () => {
    expect(result.answer("/host-suffix/site")).toBe("302 https://example.org");
    expect(result.answer("/host-suffix/site.example.net")).toBe("404");
    expect(result.of["host-suffix"]).toMatchObject({ outcome: "differs", notes: [{ line: 2 }] });
  });
});

describe.skipIf(lacks("apache2"))("importing a tree", () => {
  it("leaves out what is broken or unsafe, with its line and reason, and keeps the rest", async () => {
    const { report, files, errors, answer } = await imported(join(FIXTURES, "refused"));
    const refused = report.namespaces.filter(({ outcome }) => outcome === "not-convertible");
    expect(refused.map(({ source, line, reason }) => `${source}:${line} ${reason}`)).toEqual([
      expect.stringMatching(/^any-host\/.htaccess:3 .*open-redirect/),
      expect.stringMatching(/^bad-header\/.htaccess:2 .*would answer 500/),
      expect.stringMatching(/^bad-regex\/.htaccess:2 .*not a valid pattern/),
      expect.stringMatching(/^by-clock\/.htaccess:2 .*TIME_HOUR/),
      expect.stringMatching(/^handler\/.htaccess:2 `AddHandler`/),
      expect.stringMatching(/^proxy\/.htaccess:2 .*fetch the target itself/),
      expect.stringMatching(/^spaced-flags\/.htaccess:2 .*flags/),
    ]);
    expect(
      Object.keys(files)
        .filter((path) => path.startsWith("config/"))
        .sort(),
    ).toEqual(["config/proxy.yml", "config/proxy/child.yml", "config/sound.yml"]);
    expect(errors()).toEqual([]);
    expect([answer("/proxy/child/"), answer("/proxy/a")]).toEqual(["302 https://example.org/child", "404"]);
  });

  it("keeps conditions on the query, and the values that targets take from it", async () => {
    const files = {
      "terms/.htaccess": rules(
        "RewriteRule ^about$ https://example.org/about [R=302,L]",
        "RewriteCond %{QUERY_STRING} ^(_format|_mediatype)=application/ld\\+json$ [OR]",
        "RewriteCond %{HTTP_ACCEPT} application/ld\\+json",
        "RewriteRule ^(.*)$ https://example.org/json/$1 [R=303,L]",
        "RewriteCond %{QUERY_STRING} (^|&)format=(ttl|turtle)(&|$) [NC]",
        "RewriteRule ^(.*)$ https://example.org/ttl/$1? [R=303,L]",
        "RewriteRule ^(.*)$ https://example.org/page/$1 [R=303,L]",
      ),
      "lookup/.htaccess": rules(
        "RewriteCond %{QUERY_STRING} ^volume=([0-9]+)&page=(.*)$",
        "RewriteRule ^$ https://example.org/%1/find?at=%2 [R=302,L]",
        "RewriteCond %{QUERY_STRING} (?:^|&)a=1",
        "RewriteCond %{QUERY_STRING} (?:^|&)id=([^&]+)",
        "RewriteRule ^$ https://example.org/ids/%1 [R=302,QSD,L]",
      ),
    };
    const result = await imported(files);
    const paths = [
      "terms/x terms/x?_format=application/ld+json terms/x?_mediatype=application/ld+json terms/x?format=turtle",
      "terms/?format=ttl terms/x?format=other terms/about?format=ttl lookup/ lookup/?volume=7&page=iv",
      "lookup/?id=x7&a=1 lookup/?id=x7",
    ].flatMap((line) => line.split(" ").map((path) => `/${path}`));
    expect(result.errors()).toEqual([]);
    expect(await disagreements(files, result, requestsFor(paths))).toEqual([]);
    expect(result.files["config/lookup.yml"]).toContain("query: volume={volume}&page={page}");
  });

  it("lets a root file's redirects and engine reach every folder, and its rewrite rules only those with none", async () => {
    const files = {
      ".htaccess": rules(
        "Redirect 301 /own/moved https://example.org/moved",
        "Redirect 301 /own/a https://example.org/never",
        "RewriteRule ^$ https://example.org/ [R=302,L]",
        "RewriteRule ^(.+)$ https://example.org/search/$1 [R=302,L]",
      ),
      "own/.htaccess": "RewriteRule ^a$ https://example.org/a [R=302,L]\n",
      "heir/.htaccess": "RewriteOptions Inherit\nRewriteRule ^a$ https://example.org/heir [R=302,L]\n",
      "alias/.htaccess": "Redirect 302 /alias/a https://example.org/hidden\n",
      "_under/.htaccess": "RewriteEngine off\nRedirectMatch ^/_under/(.+)$ https://example.org/under/$1\n",
    };
    const result = await imported(files);
    const paths = [
      "",
      "x",
      "own",
      "own/a",
      "own/b",
      "own/moved/x",
      "heir/a",
      "heir/b",
      "alias",
      "alias/a",
      "_under/",
      "_under/x",
    ];
    expect(
      await disagreements(
        files,
        result,
        requestsFor(
          paths.map((path) => `/${path}`),
          [{}],
        ),
      ),
    ).toEqual([]);
    expect(result.report.totals).toEqual({ identical: 5, differs: 0, "not-convertible": 0 });
    expect(result.errors()).toEqual([]);
  });

  it("follows skips, chains and variables that depend on the path, and drops only the rule that leads nowhere", async () => {
    const files = {
      "flow/.htaccess": rules(
        "RewriteRule ^contact$ mailto:keeper@example.org [R=302,L]",
        "SetEnvIf Request_URI \\.ttl$ FOLDER=rdf/",
        "RewriteRule ^old/ - [C]",
        "RewriteRule ^(.*)$ https://example.org/archive/$1 [R=301,L]",
        "RewriteCond %{HTTP_USER_AGENT} (Firefox|Chrome|Mozilla)",
        "RewriteRule ^ - [S=1]",
        "RewriteRule ^(.*)$ https://example.org/%{ENV:FOLDER}$1 [R=302,L]",
        "RewriteRule ^(.*)$ https://example.org/view/$1 [R=302,L]",
      ),
    };
    const result = await imported(files);
    const paths = ["/flow/old/a", "/flow/a.ttl", "/flow/a", "/flow/"];
    expect(await disagreements(files, result, requestsFor(paths))).toEqual([]);
    expect(result.answer("/flow/contact")).toBe("404");
    expect(result.of.flow.notes).toContainEqual({ line: 2, message: expect.stringContaining("no http") });
  });

  it("keeps escapes, refusals, lookaheads, mixed anchors, and what slashes do to an internal rewrite", async () => {
    const rules = (...lines) => ["RewriteEngine on", ...lines].join("\n");
    const files = {
      ".htaccess": rules("RewriteRule ^Old(.*)$ /new$1"),
      "new/.htaccess": rules(
        "RewriteRule ^$ https://example.org/ [R,L]",
        "RewriteRule ^(.+)$ https://example.org/n/$1 [R,L]",
      ),
      "escapes/.htaccess": rules(
        "RewriteRule ^id/(.*)$ https://example.org/get/urn\\%3Aa\\%2F$1 [R=303,NE,L]",
        "RewriteRule ^terms(#.*)?$ https://example.org/terms$1 [R,L]",
        "RewriteRule ^find(.*)$ https://example.org/?in=all&$1 [R,L]",
        "RewriteRule ^private - [F]",
      ),
      "ahead/.htaccess": rules(
        `<If "%{REQUEST_METHOD} == 'OPTIONS'">`,
        "RewriteRule ^ - [R=204,L]",
        "</If>",
        "RewriteRule ^([a-z]+)/(?!v1)(.+)$ https://example.org/$1/latest/$2 [R,L]",
      ),
      "mixed/.htaccess": "RedirectMatch ^/mixed/a$|\\.ttl$ https://example.org/mixed",
    };
    const result = await imported(files);
    const paths = [
      "Old Old/ Old/a/b Older escapes/id/a/c?x=1 escapes/terms%23Nest escapes/terms escapes/find escapes/findx",
      "escapes/private/a ahead/a/b ahead/a/v1/b mixed/a mixed/ab mixed/b/c.ttl",
    ].flatMap((line) => line.split(" ").map((path) => ({ path: `/${path}` })));
    expect(await disagreements(files, result, paths)).toEqual([]);
    expect(result.report.totals["not-convertible"]).toBe(0);
  });

  it("gives an entry of their own to the paths that a condition on a group tells apart", async () => {
    const files = {
      "group/.htaccess": rules(
        "RewriteCond $1 !^raw/",
        "RewriteRule ^(.*)$ https://example.org/view/$1 [R=302,L]",
        "RewriteRule ^(.*)$ https://example.org/files/$1 [R=302,L]",
      ),
    };
    const requests = requestsFor(["/group/a", "/group/raw/a/b", "/group/a/raw/b"], [{}]);
    expect(await disagreements(files, await imported(files), requests)).toEqual([]);
  });

  it("rewrites a regex that could keep a server busy as one that matches alike", async () => {
    const files = {
      "slow/.htaccess": rules(
        "RewriteRule ^(.+)/(.+)/(.+)\\.ttl$ https://example.org/$3/$2/$1 [R=302,L]",
        "RewriteRule ^(\\w+)*$ https://example.org/word/$1 [R=302,L]",
      ),
    };
    const result = await imported(files);
    const paths = ["a/b/c.ttl", "a/b/c/d/e.ttl", "a/b/c/.ttl", "a/b.ttl", "", "word", "wo-rd"].map(
      (path) => `/slow/${path}`,
    );
    expect(await disagreements(files, result, requestsFor(paths, [{}]))).toEqual([]);
    expect(result.errors()).toEqual([]);
  });

  it("keeps the other namespaces where one has so many intricate regexes that proofs run out", async () => {
    const intricate = Array.from({ length: 101 }, (_, at) => `RewriteRule ^n${at}/.*a.{24}bb.*cc.*d$ - [G]`);
    const { of } = await imported({
      "intricate/.htaccess": rules(...intricate),
      "plain/.htaccess": rules("RewriteRule ^(\\d+)$ https://example.org/$1 [R=302,L]"),
    });
    expect([of.intricate.reason, of.plain.outcome]).toEqual([expect.stringContaining("too intricate"), "identical"]);
  });

  it("takes a dot between numbers for a dot where it could keep a server busy, and reports what that changes", async () => {
    const rule = "RewriteRule ^(\\d+.\\d+.\\d+)$ https://example.org/v$1 [R=302,L]";
    const { of, answer } = await imported({ "dots/.htaccess": rules(rule) });
    expect([answer("/dots/1.2.3"), answer("/dots/1-2-3")]).toEqual(["302 https://example.org/v1.2.3", "404"]);
    expect(of.dots).toMatchObject({ outcome: "differs", unusualOnly: true, notes: [{ line: 2 }] });
  });

  it("leaves out a file that Apache cannot read, and converts the folders below it without its rules", async () => {
    const { of } = await imported({ "a/.htaccess": rules("AddType text/turtle"), "a/b/.htaccess": rules() });
    expect(of.a).toMatchObject({ source: "a/.htaccess", line: 2, reason: expect.stringContaining("answer 500") });
    expect(of["a/b"].notes).toEqual([{ line: 1, message: expect.stringContaining("without the rules of `a/") }]);
  });

  it("keeps one of two names that differ only by case, and none that cannot be a namespace", async () => {
    const home = rules("RewriteRule ^$ https://example.org/ [R=302,L]");
    const { of, errors } = await imported({ "Twin/.htaccess": rules(), "twin/.htaccess": home, "a b/.htaccess": home });
    expect(of.twin.outcome).toBe("identical");
    expect(of.Twin.reason).toContain("`twin` has this name already");
    expect(of["a b"].reason).toContain("cannot be an IDSPACE");
    expect(errors()).toEqual([]);
  });

  it("copies a folder for a link beside it, and reads through no other link", async () => {
    const outside = tempFolder({
      "private/.htaccess": "Redirect /x https://example.org/private\n",
      "README.md": "@private",
    });
    const source = tempFolder({
      "new/.htaccess": rules("RewriteRule ^a$ https://example.org/a [R=302,L]"),
      "file/x": "",
    });
    symlinkSync("new", join(source, "old"));
    symlinkSync(join(outside, "private"), join(source, "folder"));
    symlinkSync(join(outside, "private/.htaccess"), join(source, "file/.htaccess"));
    symlinkSync(join(outside, "README.md"), join(source, "new/README.md"));
    const { of, files, answer } = await imported(source);
    expect(answer("/old/a")).toBe("302 https://example.org/a");
    expect([of.folder.reason, of.file.reason]).toEqual(Array(2).fill(expect.stringContaining("symbolic link")));
    expect(
      Object.entries(files).filter(([path, text]) => path.startsWith("config/") && text.includes("private")),
    ).toEqual([]);
  });

  it("answers as Apache does on seeded random namespaces, wherever it reports no everyday difference", async () => {
    const files = namespaces(20, 7);
    const result = await imported(files);
    const same = result.report.namespaces.filter(({ outcome, unusualOnly }) => outcome === "identical" || unusualOnly);
    const paths = same.flatMap(({ namespace }) => PATHS.map((path) => `/${namespace}/${path}`));
    expect(same.length).toBeGreaterThanOrEqual(16);
    expect(await disagreements(files, result, requestsFor(paths, OTHER_CLIENTS.slice(0, 3)))).toEqual([]);
    expect(result.errors()).toEqual([]);
  });
});

describe.skipIf(lacks("corpus", "apache2"))("importing OBO's document root", () => {
  it("gives a repository that answers every recorded request as that root does", async () => {
    const source = tempFolder();
    execFileSync("tar", ["-xzf", join(corpus, "reference-www.tar.gz"), "-C", source]);
    const { report, answer } = await imported(source);
    expect(report.totals).toEqual({ identical: 236, differs: 0, "not-convertible": 0 });
    const rows = readFileSync(join(corpus, "responses.tsv"), "utf8").split("\n").slice(1).filter(Boolean);
    const wrong = rows
      .map((row) => row.split("\t"))
      .filter(([path, ...rest]) => answer(path) !== rest.join(" ").trimEnd());
    expect(rows).toHaveLength(12_526);
    expect(wrong).toEqual([]);
  }, 600_000);
});
