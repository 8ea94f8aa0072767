import { describe, expect, it } from "vitest";
import { covers } from "../../../bench/impact-claims.ts";
import { Budget } from "../../../src/analysis/budget.ts";
import { impactOf } from "../../../src/analysis/impact/impact.ts";
import { Loops } from "../../../src/analysis/loops.ts";
import { purlsLeadingTo } from "../../../src/analysis/reverse.ts";
import { routesOf } from "../../../src/analysis/routes.ts";
import { CHECKS } from "../../../src/checks/catalog.ts";
import { runChecks } from "../../../src/checks/run.ts";
import { loadService } from "../../../src/formats/load-service.ts";
import { treeOf } from "../../../src/model/tree.ts";
import { renderMarkdown } from "../../../src/report/markdown.ts";
import { renderText } from "../../../src/report/text.ts";
import { reviewServices } from "../../../src/review/review-change.ts";

const T = "https://t.example";
const ROOT = { "purl-steward.yml": "preset: w3id\n", ".htaccess": "RewriteEngine on\n" };
const rule = (pattern, target, flags = "R=302,L") => `RewriteRule ${pattern} ${target} [${flags}]\n`;
const asking = (type, ...rest) => `RewriteCond %{HTTP_ACCEPT} ${type}\n${rule(...rest)}`;
const filesOf = (state) => (typeof state === "string" ? { "a/.htaccess": state } : state);
const serviceOf = (state, previous) => loadService(treeOf({ ...ROOT, ...filesOf(state) }), previous);

function services(before, after) {
  const base = serviceOf(before);
  return { base, head: serviceOf(after, base) };
}

function changes(before, after) {
  const { base, head } = services(before, after);
  const impact = impactOf(base.routing, head.routing);
  expect(impact.unproven).toEqual([]);
  return impact.changes;
}

const shown = (before, after) =>
  changes(before, after).flatMap(({ kind, example, incidental }) => (incidental ? [] : `${kind} ${example}`));

const VOCABULARY = (host) =>
  ["^$", "^(\\d+\\.\\d+)$"]
    .flatMap((pattern) => [
      asking("text/html", pattern, `${host}/$1/index.html`),
      asking("text/turtle", pattern, `${host}/$1/a.ttl`),
      rule(pattern, `${host}/$1/a.rdf`),
    ])
    .join("");

describe("the impact of a hand-written file", () => {
  it("gives natural examples for a new namespace, and marks what its README brings", () => {
    const added = { "a/.htaccess": rule("^/?$", T) + rule("^v(\\d+\\.\\d+)/(.*)", `${T}/$1/$2`), "a/README.md": "Hi" };
    expect(shown({}, added)).toEqual(["added /a/", "added /a", "added /a/v1.0/example"]);
    expect(changes({}, added)).toContainEqual(expect.objectContaining({ example: "/a/README.md", incidental: true }));
  });

  it("marks the escaping of a dot as incidental, but not a name that a hosted file takes over", () => {
    expect(changes(rule("^b.ttl$", T), rule("^b\\.ttl$", T))).toMatchObject([{ kind: "removed", incidental: true }]);
    const hosted = { "a/.htaccess": rule("^b$", T), "a/b.txt": "text" };
    expect(shown(rule("^b$", T), hosted)).toEqual(expect.arrayContaining(["removed /a/b", "added /a/b.txt"]));
  });

  it("shows a term that a hosted file takes from a wildcard", () => {
    const all = rule("^(.*)$", `${T}/$1`);
    expect(shown(all, { "a/.htaccess": all, "a/Person.txt": "text" })).toContain("removed /a/Person");
  });

  it.each(["^b++$", "^(?>b+)$", "^(?i:b)c?$"])("gives JavaScript a pattern that it can read for %s", (pattern) => {
    const { base, head } = services("", rule(pattern, T));
    const [change] = impactOf(base.routing, head.routing).changes;
    expect(covers(change, { path: change.example })).toBe(true);
  });

  it("is unproven, and does not fail, where a pattern takes too many steps", () => {
    const slow = "^(.*)*(.*)*(.*)*(.*)*\\1\\2\\3\\4!$";
    const file = (target) => asking(slow, "^$", target) + rule(`${slow}|example`, target) + rule("^b$", target);
    for (const before of [{}, file(T)])
      expect(reviewServices(services(before, file(`${T}/new`))).impact.unproven).not.toEqual([]);
  });

  it("is unproven where only a byte that is not UTF-8 changes", () => {
    const [before, after] = ["\xe8", "\xe9"].map((byte) => {
      const entry = { kind: "file", id: byte, bytes: Buffer.from(rule("^$", `${T}/${byte}`), "latin1") };
      return loadService(new Map([...treeOf(ROOT), ["a/.htaccess", entry]])).routing;
    });
    expect(impactOf(before, after).unproven).not.toEqual([]);
  });

  it.each(["%{HTTPS} off", "%{REQUEST_METHOD} HEAD", "%{HTTP_HOST} ^www"])(
    "is unproven where a rule for %s changes",
    (test) => {
      const file = (own, other) => `RewriteCond ${test}\n${rule("^b$", own)}${rule("^b$", other)}`;
      const { base, head } = services(file(T, T), file(`${T}/new`, T));
      expect(impactOf(base.routing, head.routing).unproven).toEqual([expect.stringContaining("`a/.htaccess:2` tests")]);
      expect(shown(file(T, T), file(T, `${T}/new`))).toEqual(["retargeted /a/b"]);
    },
  );

  it("names the clients whose answer changes", () => {
    const file = (name) => asking("application/ld\\+json", "^$", `${T}/${name}`) + rule("^$", T);
    expect(changes(file("old"), file("new"))).toMatchObject([
      { example: "/a/", client: { accept: "application/ld+json" }, clients: ["jena", "jsonld"] },
    ]);
  });

  it.each([
    ["a query that is dropped", rule("^$", T), rule("^$", `${T}?`), "retargeted /a/?a=b%20c"],
    [
      "a missing L",
      rule("^$", T) + rule("^(.+)$", `${T}/$1`),
      rule("^$", T, "R") + rule("^(.+)$", `${T}/$1`),
      "retargeted /a/",
    ],
    [
      "a nested file",
      rule("^b/c$", T),
      { "a/.htaccess": rule("^b/c$", T), "a/b/.htaccess": rule("^$", T) },
      "removed /a/b/c",
    ],
    ["a line that Apache refuses", rule("^b$", T), `${rule("^b$", T)}RewriteRul\n`, "removed /a/b"],
  ])("sees %s", (_, before, after, change) => {
    expect(shown(before, after)).toContain(change);
  });

  it("proves that a variable which is copied from another changes nothing", () => {
    const copied = `SetEnvIf Accept ^ SITE=${T}\nSetEnvIf SITE (.*) MY_BASE=$1/x\n${rule("^$", "%{ENV:MY_BASE}")}`;
    expect(changes(rule("^$", `${T}/x`), copied)).toEqual([]);
  });

  it("follows an internal rewrite to the edit, and proves that the others are left alone", () => {
    const state = (name) => ({
      ".htaccess": "RewriteEngine on\nRewriteRule ^A(.*)$ /a$1\nRewriteRule ^B(.*)$ /b$1\n",
      "a/.htaccess": rule("^$", "1.0", "L") + rule("^1\\.0$", T) + rule("^doc$", `${T}/${name}`),
      "b/.htaccess": rule("^$", T),
    });
    expect(shown(state("old"), state("new"))).toEqual(["retargeted /A/doc", "retargeted /a/doc"]);
  });

  it("compiles no folder that the change cannot reach", () => {
    const other = { "b/.htaccess": rule("^$", T) };
    const { base, head } = services({ ...other, "a/.htaccess": rule("^$", T) }, { ...other, "a/.htaccess": "" });
    for (const getter of ["rules", "directives"])
      Object.defineProperty(head.routing.folders.get("/b"), getter, { get: () => expect.unreachable(getter) });
    expect(impactOf(base.routing, head.routing).changes).toMatchObject([{ kind: "removed", after: { status: 200 } }]);
  });
});

describe("the report on a hand-written file", () => {
  it("shows what a new namespace will answer to each client", () => {
    const review = reviewServices(services({}, VOCABULARY(T)));
    expect(renderMarkdown(review)).toContain(`| \`/a/1.0\` | a browser and Raptor | 302 \`${T}/1.0/index.html\` |`);
    expect(renderText(review)).toContain(`    Protégé, rdflib, jsonld.js and curl: 302 ${T}/1.0/a.rdf\n`);
  });

  it("has one row for rules that all move to another host", () => {
    const markdown = renderMarkdown(reviewServices(services(VOCABULARY(T), VOCABULARY("https://u.example"))));
    expect(markdown.match(/\| retargeted/g)).toHaveLength(1);
    expect(markdown).toContain("likewise for other clients and `/a/1.0`");
  });

  it("keeps the PURLs that a broken file takes down, and claims no doubt about them", () => {
    const { impact } = reviewServices(services(rule("^b$", T), `${rule("^b$", T)}RewriteRul\n`));
    expect(impact.unproven).toEqual([]);
    expect(impact.changes).toContainEqual(expect.objectContaining({ example: "/a/b", after: { status: 500 } }));
  });
});

describe("the checks on persistence, on a hand-written file", () => {
  const ids = ["purl-removed", "release-changed", "permanent-changed", "https-downgraded"];
  function found(before, after) {
    const { base, head } = services(before, after);
    return runChecks(head, base, { checks: CHECKS.filter(({ id }) => ids.includes(id)) }).map((each) => each.rule);
  }
  const [HOME, ALL] = [rule("^$", T), rule("^(.*)$", `${T}/main/$1`)];

  it.each([
    ["purl-removed", "a renamed path", rule("^b$", T), rule("^c$", T)],
    ["purl-removed", "a path that falls to a catch-all", rule("^1.0$", `${T}/v1`) + ALL, ALL],
    ["purl-removed", "a deleted wildcard", HOME + rule("^terms/(.*)$", `${T}/$1`), HOME],
    [
      "purl-removed",
      "a path that a new folder hides",
      rule("^b/c$", T),
      { "a/.htaccess": rule("^b/c$", T), "a/b/.htaccess": HOME },
    ],
    [
      "purl-removed",
      "a path that an earlier rule now refuses",
      rule("^b$", T),
      rule("^[bc]$", "-", "R=404") + rule("^b$", T),
    ],
    ["purl-removed", "a deleted folder", VOCABULARY(T), {}],
    [
      "purl-removed",
      "a new folder in the way",
      rule("^b/c$", T),
      { "a/.htaccess": rule("^b/c$", T), "a/b/.htaccess": HOME },
    ],
    ["release-changed", "another version", rule("^1.0$", `${T}/1.0/a.ttl`), rule("^1.0$", `${T}/1.1/a.ttl`)],
    ["permanent-changed", "a moved 301", rule("^$", T, "R=301,L"), rule("^$", `${T}/new`, "R=301,L")],
    ["https-downgraded", "plain HTTP", HOME, rule("^$", "http://t.example")],
  ])("report %s for %s", (id, _, before, after) => {
    expect(found(before, after)).toEqual([id]);
  });

  it.each([
    ["a new host", VOCABULARY(T), VOCABULARY("https://u.example")],
    ["a format that is dropped", asking("n3", "^$", `${T}/a.n3`) + asking("html", "^$", T), asking("html", "^$", T)],
    ["a pattern that stops repeating its folder's name", rule("^a$", T), HOME],
    ["a wildcard that is narrowed", ALL, rule("^(\\d+)$", `${T}/main/$1`)],
    ["a rule that moves into a folder", rule("^b$", T), { "a/.htaccess": "", "a/b/.htaccess": HOME }],
    ["a 301 that becomes a 302", rule("^$", T, "R=301,L"), HOME],
    ["a file that has an error of its own", HOME, `${HOME}RewriteRul\n`],
  ])("are silent on %s", (_, before, after) => {
    expect(found(before, after)).toEqual([]);
  });
});

describe("the search for loops, in hand-written files", () => {
  function loops(state) {
    const { routing } = serviceOf(state);
    const budget = new Budget();
    const search = new Loops(routesOf(routing), budget, [routing.folders.get("/a")]);
    return search.inward.flatMap((route) => budget.attempt(() => search.from(route)?.hops[0].path) ?? []);
  }

  it.each([
    ["the slash that Apache adds", rule("^$", "https://w3id.org/a"), "/a/"],
    ["a fragment that is escaped", rule("^(.+)$", "/a/#$1"), "/a/example"],
    ["another namespace", { "a/.htaccess": rule("^x$", "/b/y"), "b/.htaccess": rule("^y$", "/a/x") }, "/a/x"],
    ["an internal rewrite", rule("^x$", "/a/y") + rule("^y$", "z", "L") + rule("^z$", "/a/x"), "/a/x"],
    ["one client", asking("turtle", "^(.*)$", "/a/$1.ttl"), "/a/example"],
  ])("finds one through %s", (_, state, path) => {
    expect(loops(state)).toContain(path);
  });

  it("finds none where a fragment is kept, or a condition ends the chain", () => {
    expect(loops(rule("^$", T) + rule("^(.+)$", "/a/#$1", "R,NE,L"))).toEqual([]);
    expect(loops(`RewriteCond %{REQUEST_URI} !\\.ttl$\n${rule("^(.*)$", "/a/$1.ttl")}`)).toEqual([]);
  });
});

describe("finding the PURLs of a URL, in hand-written files", () => {
  it.each([
    ["a group", rule("(.*)", `${T}/$1`), `${T}/b`, ["/a/b"]],
    ["a folder's own path", rule("^$", `${T}/x`), `${T}/x`, ["/a/", "/a"]],
    ["a dropped query", rule("^b$", `${T}/x?`), `${T}/x`, ["/a/b"]],
    ["an escaped fragment", rule("^t/(.+)$", `${T}/x#$1`), `${T}/x%23b`, ["/a/t/b"]],
    ["an escape that is kept", rule("^b$", `${T}/x\\%20y`, "R,NE,L"), `${T}/x%20y`, ["/a/b"]],
    ["a missing L", rule("^b$", "https://u.example/", "R") + rule("^https://u", T), T, ["/a/b"]],
    ["a variable", `SetEnvIf Request_URI /t/(.*) TERM=$1\n${rule("^t/.*$", `${T}/%{ENV:TERM}`)}`, `${T}/b`, ["/a/t/b"]],
    ["an internal rewrite", rule("^old$", "new", "L") + rule("^new$", `${T}/x`), `${T}/x`, ["/a/new", "/a/old"]],
  ])("sees through %s", (_, text, url, paths) => {
    const { routing } = serviceOf({ "a/.htaccess": text, "a/README.md": "Hi" });
    expect(purlsLeadingTo(routing, url).map(({ request }) => request.path)).toEqual(paths);
  });
});

describe("a file whose targets take their extension from a variable", () => {
  const withFormats = (...rules) =>
    [
      "SetEnvIf Accept ^ EXT=ttl\n",
      "SetEnvIf Accept html EXT=html\n",
      "SetEnvIf Accept json EXT=json\n",
      ...rules,
    ].join("");
  const to = (pattern, name, flags) => rule(pattern, `${T}/${name}.%{ENV:EXT}`, flags);
  const lost = (before, after) =>
    reviewServices(services(withFormats(...before), withFormats(...after)))
      .findings.map((finding) => finding.rule)
      .filter((id) => /-(?:removed|changed)$/.test(id));

  it("has no change where a pattern is regrouped and copies the same texts", () => {
    const [before, after] = [to("^(x+)-(y+)$", "$1/$2"), to("^((x+)-)(y+)$", "$2/$3")];
    expect(changes(withFormats(before), withFormats(after))).toEqual([]);
  });

  it("has a change for each format where text passes from one group to the next", () => {
    const [before, after] = [to("^(x+)(x*y)$", "$1/$2"), to("^(x)(x*y)$", "$1/$2")];
    const found = changes(withFormats(before), withFormats(after));
    expect(found.map(({ after: { location } }) => location.split(".").at(-1)).sort()).toEqual(["html", "json", "ttl"]);
  });

  it.each([
    [[], [to("^one$", "1")], [to("^one$", "2")]],
    [["purl-removed"], [to("^one$", "1"), to("^two$", "2")], [to("^two$", "2")]],
    [["purl-removed"], [to("^one$", "1"), to("^(.*)$", "all")], [to("^(.*)$", "all")]],
    [["permanent-changed"], [to("^one$", "1", "R=301,L")], [to("^one$", "2", "R=301,L")]],
    [["release-changed"], [to("^1\\.0$", "1.0/a")], [to("^1\\.0$", "2.0/a")]],
    [
      ["release-changed"],
      [to("^1\\.0$", "1.0/a")],
      [asking("json", "^1\\.0$", `${T}/2.0/a.json`), to("^1\\.0$", "1.0/a")],
    ],
  ])("gets the warnings %j on its published PURLs", (expected, before, after) => {
    expect(lost(before, after)).toEqual(expected);
  });
});
