import { describe, expect, it } from "vitest";
import { HostGate, limitsFor, retryAfterMs } from "../../src/monitor/host-gate.ts";
import { answer, inTurn, ONTOLOGY, PAGE, redirect, startHost } from "../support/targets.ts";
import { ask, askAll, numbered } from "./asking.ts";

const refusal = (seconds) => answer(429, "", { "retry-after": seconds });

describe("requests", () => {
  it("asks for a page with HEAD and for data with one ranged GET, and says who asks", async () => {
    const host = await startHost({ "/page": PAGE, "/file": ONTOLOGY });
    const results = await askAll({ "/docs": `${host.url}/page`, "/a.owl": `${host.url}/file` });
    expect(results.map(({ state }) => state)).toEqual(["ok", "ok"]);
    expect(host.requests.map(({ method, path, headers }) => [method, path, headers.range]).sort()).toEqual([
      ["GET", "/file", "bytes=0-65535"],
      ["HEAD", "/page", undefined],
    ]);
    expect(host.requests[0].headers["user-agent"]).toMatch(/^purl-steward\/[\d.]+ \(.*purl\.obolibrary\.org/);
  });

  it.each([400, 403, 404, 405, 501])("makes a ranged GET where HEAD is refused with %i", async (status) => {
    const host = await startHost({ "*": inTurn(answer(status), answer(200, PAGE)) });
    expect(await askAll({ "/docs": host.url })).toMatchObject([{ state: "ok", status: 200 }]);
    expect(host.requests).toMatchObject([{ method: "HEAD" }, { method: "GET", headers: { range: "bytes=0-4095" } }]);
  });

  it("asks each URL once, and judges the answer by what each PURL promises", async () => {
    const { url, requests } = await startHost({ "/page": PAGE, "/old": redirect(302, "/page") });
    const results = await askAll({ "/docs": `${url}/page#a`, "/a.owl": `${url}/page`, "/b.owl": `${url}/old` });
    expect(results.map(({ state }) => state)).toEqual(["ok", "wrong-content", "wrong-content"]);
    expect(requests.map(({ path }) => path).sort()).toEqual(["/old", "/page"]);
  });

  it("sends no password that a redirect names", async () => {
    const host = await startHost({ "/b": ONTOLOGY });
    host.routes["/a"] = redirect(302, `http://user:secret@127.0.0.1:${host.port}/b`);
    await ask(`${host.url}/a`);
    expect(host.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);
  });

  it("reports its progress", async () => {
    const { url } = await startHost({ "*": ONTOLOGY });
    const seen = [];
    await askAll(
      numbered(2, (n) => `${url}/${n}`),
      { onProgress: (done, total) => seen.push(`${done}/${total}`) },
    );
    expect(seen).toEqual(["0/2", "1/2", "2/2"]);
  });
});

describe("the limits for a host", () => {
  it("keeps six requests in flight, those that other hosts redirect to it included", async () => {
    const held = [];
    const inSixes = (_request, response) => {
      if (held.push(response) === 6) setTimeout(() => held.splice(0).map((each) => each.end(ONTOLOGY)), 40);
    };
    const busy = await startHost({ "*": inSixes });
    const other = await startHost({
      "*": (request, response) => redirect(302, busy.url + request.url)(request, response),
    });
    const results = await askAll(numbered(24, (n) => `${n % 2 ? busy.url : other.url}/${n}`));
    expect(results.filter(({ state }) => state === "ok")).toHaveLength(24);
    expect(busy.peak).toBe(6);
  });

  it("spaces its requests to a fast host", async () => {
    const { url, requests } = await startHost({ "*": ONTOLOGY });
    const started = performance.now();
    await askAll(
      numbered(6, (n) => `${url}/${n}`),
      { perSecond: 20 },
    );
    expect(requests.at(-1).at - started).toBeGreaterThanOrEqual(250);
  });

  it("leaves the whole host alone for as long as Retry-After says, then asks again", async () => {
    const { url, requests } = await startHost({ "*": inTurn(refusal("1"), answer(200, ONTOLOGY)) });
    const results = await askAll(
      numbered(3, (n) => `${url}/${n}`),
      { perHost: 1 },
    );
    expect(results.map(({ state }) => state)).toEqual(["ok", "ok", "ok"]);
    expect(requests[1].at - requests[0].at).toBeGreaterThanOrEqual(1000);
  });

  it("asks a URL that is always refused three times", async () => {
    const host = await startHost({ "*": refusal("0") });
    expect(await ask(host.url)).toMatchObject({ state: "unknown", status: 429 });
    expect(host.requests).toHaveLength(3);
  });

  it("goes on with the other URLs where one is put off for longer than it waits", async () => {
    const { url, requests } = await startHost({ "/0": refusal("3600"), "*": ONTOLOGY });
    const results = await askAll(
      numbered(3, (n) => `${url}/${n}`),
      { maxWaitMs: 20 },
    );
    expect(results.map(({ state }) => state)).toEqual(["unknown", "ok", "ok"]);
    expect(requests).toHaveLength(3);
  });

  it("stops asking a host that puts everything off", async () => {
    const { url, requests } = await startHost({ "*": refusal("3600") });
    const results = await askAll(
      numbered(50, (n) => `${url}/${n}`),
      { perHost: 1, maxWaitMs: 20 },
    );
    expect(new Set(results.map(({ state }) => state))).toEqual(new Set(["unknown"]));
    expect(requests.length).toBeLessThanOrEqual(5);
  });

  it("stops asking a host that lets everything time out", async () => {
    const { url, requests } = await startHost({ "*": () => {} });
    const results = await askAll(
      numbered(200, (n) => `${url}/${n}`),
      { timeoutMs: 50 },
    );
    expect(new Set(results.map(({ state }) => state))).toEqual(new Set(["unknown"]));
    expect(requests.length).toBeLessThanOrEqual(24);
  });

  it("reads Retry-After as seconds, or as a date on the server's clock", () => {
    const date = "Tue, 01 Jan 2030 00:00:00 GMT";
    const later = "Tue, 01 Jan 2030 00:00:07 GMT";
    expect(retryAfterMs({ "retry-after": "120" }, 0)).toBe(120_000);
    expect(retryAfterMs({ "retry-after": later, date }, 0)).toBe(7000);
    expect(retryAfterMs({ "retry-after": later }, Date.parse(date) + 2000)).toBe(5000);
    expect(retryAfterMs({ "retry-after": "soon" }, 0)).toBeUndefined();
  });
});

describe("the limits that hosts publish", () => {
  const own = { perHost: 6, perSecond: 1000, maxWaitMs: 1000 };

  it("are kept where they are stricter than ours", async () => {
    expect(limitsFor("zenodo.org", own)).toMatchObject({ perSecond: 1, perRun: 2000 });
    expect(limitsFor("a.test", own)).toEqual(own);
    const gate = new HostGate({ ...own, perRun: 2 }, new AbortController().signal);
    const request = async () => ({ kind: "response", status: 200, headers: {} });
    const replies = await Promise.all([1, 2, 3].map(() => gate.pass(request)));
    // Their turns are a millisecond apart, so timers decide which one is last.
    expect(replies.map(({ status, cause }) => status ?? cause).sort()).toEqual([200, 200, "not-asked"]);
  });

  it("are waited out where a refusal gives only their end", async () => {
    const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1030" };
    expect(retryAfterMs(headers, 1_000_000)).toBe(30_000);
    const { url } = await startHost({ "*": inTurn(answer(403, "", headers), answer(200, ONTOLOGY)) });
    expect((await ask(url)).state).toBe("ok");
  });
});
