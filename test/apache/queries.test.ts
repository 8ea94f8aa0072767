import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { purlsLeadingTo } from "../../src/analysis/reverse.ts";
import { askAll } from "../../src/apache/ask.ts";
import { siteDirectives } from "../../src/apache/host-config.ts";
import { startHttpd } from "../../src/apache/httpd.ts";
import { runTests } from "../../src/apache/run-tests.ts";
import { modulesFor, siteFiles } from "../../src/apache/site-files.ts";
import { startSite } from "../../src/apache/start-site.ts";
import { writeSite } from "../../src/apache/write-site.ts";
import { expectationsOf } from "../../src/formats/tests.ts";
import { resolve } from "../../src/model/resolve.ts";
import { disagreements, kept, plainService, repliesOf, shown, TARGETS } from "../support/apache.ts";
import { lacks } from "../support/system.ts";

const to = (name) => `https://example.org/${name}`;
const service = plainService({
  _shared: { entries: [{ regex: "^/([^/]+)/shared$", query: "v={v}", replacement: to("shared/$1/{v}") }] },
  abc: {
    cors: true,
    entries: [
      { exact: "/first", replacement: to("first") },
      { prefix: "/f", query: "old", status: "gone" },
      { prefix: "/f", query: "format=ttl", replacement: to("ttl/") },
      { exact: "/value", query: "v={v}&w=x:{w}", status: 303, replacement: to("p q/{v}/end?a={w}&b={v}&c=$%2525#{w}") },
      { exact: "/local", query: "v={v}", case_sensitive: true, replacement: "/{v}" },
      {
        exact: "/vocabulary",
        negotiate: [
          { accept: "text/html", replacement: to("page") },
          {
            accept: "application/ld+json",
            query: ["format=json", "_mediatype=application/ld+json"],
            replacement: to("json#x"),
          },
        ],
      },
      { exact: "/only", negotiate: [{ query: "version={version}", replacement: to("v/{version}") }] },
      { prefix: "/", replacement: to("rest/") },
    ],
  },
  other: { entries: [{ exact: "/shared", query: "own", replacement: to("own") }] },
  plain: { entries: [{ exact: "/shared", replacement: to("plain") }] },
});

const HTML = { accept: "text/html" };
const CASES = [
  ["/abc/first?format=ttl", `302 ${to("first?format=ttl")}`],
  ["/abc/fa%20b%3F?x=1&FORMAT=TTL", `302 ${to("ttl/a%20b%3f")}`],
  ["/abc/f?format=ttl&old=1", "410"],
  ["/abc/f?format=ttl2&xformat=ttl&older", `302 ${to("rest/f?format=ttl2&xformat=ttl&older")}`],
  ["/abc/value?w=x%3A2&z&v=1", `303 ${to("p%20q/1/end?a=2&b=1&c=$%25#2")}`],
  [
    "/abc/value?v=a?b%23%2Fc%0D%0A&w=x:%26",
    `303 ${to("p%20q/a%3fb%23/c%0d%0a/end?a=%26&b=a?b%23%2Fc%0D%0A&c=$%25#%26")}`,
  ],
  ["/abc/value?v=%2e%2E%2Fup&w=x:1", `302 ${to("rest/value?v=%2e%2E%2Fup&w=x:1")}`],
  ["/abc/value?v=&w=x:1", `302 ${to("rest/value?v=&w=x:1")}`],
  ["/abc/local?v=/example.net\\", "302 https://purl.example.org//example.net%5c"],
  ["/abc/local?v=%252F$1%25{HTTP_HOST}", "302 https://purl.example.org/%252F$1%25%7bHTTP_HOST%7d"],
  ["/abc/local?V=1", `302 ${to("rest/local?V=1")}`],
  [`/abc/local?v=${"a%2F".repeat(20)}`, `302 https://purl.example.org/${"a/".repeat(20)}`],
  [`/abc/local?v=${"a%2F".repeat(21)}`, `302 ${to(`rest/local?v=${"a%2F".repeat(21)}`)}`],
  ["/abc/vocabulary?format=json", `302 ${to("json#x")}`],
  ["/abc/vocabulary?_mediatype=application/ld+json", `302 ${to("json#x")}`],
  ["/abc/vocabulary?_mediatype=application%2Fld%2Bjson", `302 ${to("json#x")}`],
  ["/abc/vocabulary", `302 ${to("page")}`],
  ["/abc/only?version=2", `302 ${to("v/2")}`],
  ["/abc/only", `302 ${to("rest/only")}`],
  [`/abc/f${"a".repeat(254)}?format=ttl`, `302 ${to(`ttl/${"a".repeat(254)}`)}`],
  [`/abc/f${"a".repeat(255)}?format=ttl`, "403"],
  [`/${"a".repeat(256)}/shared?v=1`, "403"],
  ["/none/shared?v=1", `302 ${to("shared/none/1")}`],
  ["/other/shared?v=1", `302 ${to("shared/other/1")}`],
  ["/other/shared?v=1&own", `302 ${to("own")}`],
  ["/plain/shared?v=1", `302 ${to("plain?v=1")}`],
];

const piece = fc.constantFrom(
  ...String.raw`a B 1 . .. / %2F %2f %2e ? %3F %23 %26 & = + %20 %0d%0a %00 % %2 %25 \ " ' < @ : ; $1 %1 { %C3%A9 %ff`.split(
    " ",
  ),
);
const value = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(""));
const seed = Number(process.env.SEED ?? 1);
const randomRequests = fc
  .sample(fc.tuple(value, value), { seed, numRuns: 300 })
  .flatMap(([v, w]) => [
    `/abc/value?v=${v}&w=x:${w}`,
    `/abc/local?v=${v}&v=${w}`,
    `/abc/f${w.replace(/[?%]/g, "")}?format=ttl`,
  ])
  .map((path) => ({ path }));

describe("rules that a query chooses", () => {
  it("are modelled", () => {
    expect(service.faults).toEqual([]);
    expect(CASES.map(([path]) => [path, shown(resolve(service.routing, { path, ...HTML }))])).toEqual(CASES);
  });

  it("keep each value in its own part of the target", () => {
    const answers = randomRequests.map((request) => resolve(service.routing, request));
    const urls = answers.filter(({ status }) => status === 303).map(({ location }) => new URL(location));
    expect(urls.length).toBeGreaterThan(50);
    for (const url of urls) {
      expect(url.origin + url.pathname).toMatch(/^https:\/\/example\.org\/p%20q\/.+\/end$/);
      expect([...url.searchParams.keys()]).toEqual(["a", "b", "c"]);
    }
  });

  it.skipIf(lacks("apache2")).each(TARGETS)("are served by the %s target as modelled", async (target) => {
    const requests = [...CASES.map(([path]) => ({ path, ...HTML })), ...randomRequests];
    expect(disagreements(service, requests, await repliesOf(service, target, requests))).toEqual([]);
  });

  it.skipIf(lacks("apache2")).each(TARGETS)("pass their implied tests and a preflight, with %s", async (target) => {
    const { url } = await kept(startSite(service, target, { readOnce: true }));
    const results = await runTests(url, expectationsOf(service), { host: service.settings.domain });
    expect(results.filter(({ passed }) => !passed)).toEqual([]);
    expect(expectationsOf(service).map(({ request }) => request.path)).toContain("/abc/value?v=v-1&w=x:w-1");
    const preflight = { path: "/abc/only?version=2", headers: { "access-control-request-method": "GET" } };
    expect((await askAll(url, [preflight], { method: "OPTIONS" }))[0].status).toBe(204);
  });

  it.skipIf(lacks("apache2"))("fail alone on a server without mod_rewrite, which nothing else needs", async () => {
    const site = siteFiles(service, "htaccess");
    expect([modulesFor(site), modulesFor(siteFiles(plainService({ abc: {} }), "vhost"))]).toEqual([["rewrite"], []]);
    const directives = (folder) => {
      writeSite(site, `${folder}/www`);
      return siteDirectives(`${folder}/www`);
    };
    const { url } = await kept(startHttpd({ directives }));
    const replies = await askAll(url, [{ path: "/abc/only?version=2" }, { path: "/abc/first" }]);
    expect(replies.map(({ status }) => status)).toEqual([501, 302]);
  });

  it.each([
    [to("v/2.1%20b"), "/abc/only?version=2.1%20b"],
    [to("json#x"), "/abc/vocabulary?format=json"],
    [to("shared/none/1"), "/none/shared?v=1"],
    [to("p%20q/1/end?a=2&b=1&c=$%25#2"), "/abc/value?v=1&w=x:2"],
  ])("are found from %s", (url, path) => {
    expect(purlsLeadingTo(service.routing, url).map(({ request }) => request.path)).toContain(path);
  });

  it.each([
    [{ query: "v={v}", replacement: "https://{v}.example.org/" }, /could choose the host/],
    [{ query: "v={v}", replacement: "https://example.org{v}" }, /could choose the host/],
    [{ query: "v={v}", replacement: to("{w}") }, /`\{w\}` would have no value/],
    [{ query: ["v={v}", "w=1"], replacement: to("{v}") }, /`\{v\}` would have no value/],
    [{ negotiate: [{ accept: "text/html", query: "v={v}", replacement: to("{v}") }] }, /would have no value/],
    [{ query: "v={v}&w={v}", replacement: to("{v}") }, /names two values/],
    [{ query: "v={v}.ttl", replacement: to("a") }, /brace out of place/],
    [{ query: "a&&b", replacement: to("a") }, /parameter with no name/],
    [{ query: "a=b c", replacement: to("a") }, /`query` cannot be `a=b c`/],
    [{ query: { format: "ttl" }, replacement: to("a") }, /`query` must be text.*format=ttl/],
  ])("refuse %j", (entry, message) => {
    const { faults } = plainService({ abc: { entries: [{ exact: "/a", ...entry }] } });
    expect(faults.map((fault) => fault.message)).toEqual([expect.stringMatching(message)]);
  });
});
