import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { askAll } from "../../src/apache/ask.ts";
import { siteFiles } from "../../src/apache/site-files.ts";
import { startSite } from "../../src/apache/start-site.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { resolve } from "../../src/model/resolve.ts";
import { folderTree } from "../../src/sources/folder.ts";
import { kept, plainService, shown, TARGETS } from "../support/apache.ts";
import { lacks, projectRoot } from "../support/system.ts";

const to = (name) => `https://example.org/${name}`;
const turtle = (name) => [{ accept: "text/turtle", replacement: to(name) }];
const BROWSER = { userAgent: "Mozilla/5.0 (X11; Linux x86_64)", accept: "text/html,application/xml;q=0.9,*/*;q=0.8" };
const TURTLE = { accept: "text/turtle" };

const mixed = plainService({
  _shared: { entries: [{ regex: "^/.*\\.any$", negotiate: turtle("shared.ttl"), replacement: to("shared") }] },
  abc: {
    cors: true,
    entries: [
      { exact: "/v/first", replacement: to("first") },
      { prefix: "/v/", negotiate: turtle("v.ttl#"), replacement: to("v#") },
      { exact: "/v/last", replacement: to("never") },
      { exact: "/maybe", negotiate: [{ browsers: true, replacement: to("page") }], otherwise: "continue" },
      { exact: "/maybe", negotiate: turtle("maybe.ttl"), otherwise: "continue" },
      { prefix: "/m", replacement: to("m") },
    ],
  },
  abcd: { entries: [{ exact: "/own.any", replacement: to("own") }] },
});

const example = (name) => loadService(folderTree(join(projectRoot, "fixtures", name)));
const DATA = "https://data.example.org";
const ID = "https://id.example.org";
const ARTICLE = "https://links.example.org/openurl?genre=article&issn=1234-567X&volume=7&spage=56";
const BOTH = "Accept,User-Agent";

/** For each service: a path, a client, the answer, and its Vary. */
const SCENARIOS = {
  "plain and negotiated entries": [
    mixed,
    ["/abc/v/first", TURTLE, `302 ${to("first")}`],
    ["/abc/v/last", TURTLE, `302 ${to("v.ttl#last")}`, "Accept"],
    ["/abc/v/last", {}, `302 ${to("v#last")}`, "Accept"],
    ["/abc/v/a", { accept: "a/b , TEXT/Turtle ; charset=utf-8" }, `302 ${to("v.ttl#a")}`, "Accept"],
    ["/abc/v/a", { accept: "text/turtle;q=0.001" }, `302 ${to("v.ttl#a")}`, "Accept"],
    ["/abc/v/a", { accept: "text/turtle; q=0.0, a/b" }, `302 ${to("v#a")}`, "Accept"],
    ["/abc/v/a", { accept: "xtext/turtle, text/turtles" }, `302 ${to("v#a")}`, "Accept"],
    ["/abc/maybe", BROWSER, `302 ${to("page")}`, "User-Agent,Accept"],
    ["/abc/maybe", TURTLE, `302 ${to("maybe.ttl")}`, "User-Agent,Accept"],
    ["/abc/maybe", {}, `302 ${to("maybe")}`, "User-Agent,Accept"],
    ["/abc/more", TURTLE, `302 ${to("more")}`],
    // With .htaccess files, the parent's entry adds its Vary though the child answers, which does no harm.
    ["/abcd/own.any", TURTLE, `302 ${to("own")}`, expect.toBeOneOf(["none", "Accept"])],
    ["/abcd/other.any", TURTLE, `302 ${to("shared.ttl")}`, "Accept"],
  ],
  "the vocabulary example": [
    example("vocabulary"),
    ["/birds", {}, "301 https://vocab.example.org/birds/"],
    ["/birds/", BROWSER, "303 https://docs.example.org/birds/", BOTH],
    ["/birds/", TURTLE, `303 ${DATA}/birds/birds.ttl`, BOTH],
    ["/birds/", { ...BROWSER, accept: "application/ld+json" }, `303 ${DATA}/birds/birds.jsonld`, BOTH],
    ["/birds/", { accept: "application/pdf" }, `303 ${DATA}/birds/birds.ttl`, BOTH],
    ["/birds/terms/Nest", BROWSER, "303 https://docs.example.org/birds/#Nest", BOTH],
    ["/birds/terms/Nest", { accept: "*/*" }, `303 ${DATA}/birds/birds.ttl#Nest`, BOTH],
    ["/birds/terms/Nest", {}, `303 ${DATA}/birds/birds.ttl#Nest`, BOTH],
    ["/birds/terms/Nest", { accept: "application/pdf" }, "406", BOTH],
    ["/birds/terms/Roc", TURTLE, "410"],
    ["/birds/terms/roc", TURTLE, `303 ${DATA}/birds/birds.ttl#roc`, BOTH],
    ["/birds/Terms/Nest", TURTLE, "404"],
    ["/birds/terms/Fledgeling", TURTLE, "308 https://vocab.example.org/birds/terms/Fledgling"],
    ["/birds/context.jsonld", TURTLE, `307 ${DATA}/birds/context.jsonld`],
  ],
  "the identifier resolver example": [
    example("identifier-resolver"),
    ["/doi:10.1234/x", BROWSER, "303 https://www.example.org/works/10.1234/x", "Accept"],
    ["/DOI:10.1234/x", TURTLE, `303 ${DATA}/works/10.1234/x?format=ttl`, "Accept"],
    ["/urn:lsid:authority:namespace:id", BROWSER, "303 https://www.example.org/names/authority/namespace/id", "Accept"],
    ["/urn:lsid:authority:namespace:id", TURTLE, `303 ${DATA}/names/authority/namespace/id.ttl`, "Accept"],
    ["/PREFIX:123", BROWSER, "303 https://www.example.org/terms/PREFIX#123", "Accept"],
    ["/PREFIX%3A123", { accept: "application/rdf+xml" }, `303 ${DATA}/terms/PREFIX/123.rdf`, "Accept"],
    ["/PREFIX:abc", TURTLE, "404"],
    ["/openurl?id=doi:10.1234/x", BROWSER, `303 ${ID}/doi:10.1234/x`],
    ["/openurl?rft_id=info%3Adoi%2F10.1234%2Fa%2Fb%3C1%3E%23&url_ver=1", {}, `303 ${ID}/doi:10.1234/a/b%3c1%3e%23`],
    ["/openurl?sid=a&id=pmid:12345", {}, `303 ${ID}/pmid:12345`],
    ["/openurl?rft_id=info:pmid/12345", {}, `303 ${ID}/pmid:12345`],
    ["/pmid:12345", TURTLE, `303 ${DATA}/articles/12345?format=ttl`, "Accept"],
    ["/openurl?spage=56&issn=1234-567X&volume=7", {}, `303 ${ID}/jacc:1234-567X:7@56`],
    ["/openurl?issn=1234-567X&volume=7", {}, "404"],
    ["/jacc:1234-567X:7@56", BROWSER, `303 ${ARTICLE}`, "Accept"],
    ["/jacc:1234-567X:7@56", TURTLE, `303 ${ARTICLE}&format=ttl`, "Accept"],
  ],
};

describe.each(Object.entries(SCENARIOS))("%s", (_, [service, ...cases]) => {
  it("is modelled", () => {
    expect(service.faults).toEqual([]);
    const answers = cases.map(([path, client]) => [path, shown(resolve(service.routing, { path, ...client }))]);
    expect(answers).toEqual(cases.map(([path, , answer]) => [path, answer]));
  });

  it.skipIf(lacks("apache2")).each(TARGETS)("is served by the %s target, with Vary", async (target) => {
    const { url } = await kept(startSite(service, target));
    const requests = cases.map(([path, client]) => ({ path, ...client }));
    const replies = await askAll(url, requests, { host: service.settings.domain });
    for (const [at, [path, , answer, vary = "none"]] of cases.entries())
      expect([path, shown(replies[at]), replies[at].headers.vary ?? "none"]).toEqual([path, answer, vary]);
  });
});

describe.skipIf(lacks("apache2")).each(TARGETS)("CORS for one namespace, with the %s target", (target) => {
  const preflight = { "access-control-request-method": "GET" };
  const served = async () => (await kept(startSite(mixed, target))).url;

  it("covers its redirects and its misses, and not its neighbour", async () => {
    const requests = ["/abc/v/a", "/abc/none", "/abcd/own.any"].map((path) => ({ path }));
    const replies = await askAll(await served(), requests);
    expect(replies.map(({ headers }) => headers["access-control-allow-origin"])).toEqual(["*", "*", undefined]);
  });

  it("grants a preflight there alone, and redirects any other OPTIONS request", async () => {
    const requests = [
      { path: "/abc/v/a", headers: preflight },
      { path: "/abcd/own.any", headers: preflight },
      { path: "/abc/v/a" },
    ];
    const [granted, ...others] = await askAll(await served(), requests, { method: "OPTIONS" });
    expect(granted).toMatchObject({
      status: 204,
      headers: { "access-control-allow-origin": "*", "access-control-allow-headers": "*" },
    });
    expect(others.map(({ status }) => status)).toEqual([302, 302]);
  });
});

it("leaves a namespace's file as it was when a parent negotiates elsewhere", () => {
  const abc = { entries: [{ exact: "/a", replacement: to("a") }] };
  const _shared = { entries: [{ exact: "/about", negotiate: turtle("about.ttl") }] };
  const [before, after] = [{ abc }, { abc, _shared }].map((projects) => siteFiles(plainService(projects), "htaccess"));
  expect(after.files.get(".htaccess")).toContain("<If");
  expect(after.files.get("abc/.htaccess")).toBe(before.files.get("abc/.htaccess"));
});
