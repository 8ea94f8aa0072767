import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { lacks } from "../support/system.ts";
import { answer, inTurn, loopback, ONTOLOGY, PAGE, redirect, startHost } from "../support/targets.ts";
import { makeCertificates } from "../support/targets-certificates.ts";
import { ask, askAll } from "./asking.ts";

const CHALLENGE = "<!DOCTYPE html><html><head><title>Just a moment...</title></head></html>";
const LFS = "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n";

describe("the state of a target that promises an ontology", () => {
  it.each([
    ["the file", answer(200, ONTOLOGY), "ok", 200],
    ["the part that was asked for", answer(206, ONTOLOGY), "ok", 200],
    ["the file, called a page", answer(200, ONTOLOGY, { "content-type": "text/html" }), "ok", 200],
    ["416, as an empty file does", inTurn(answer(416), answer(200)), "wrong-content", 200],
    ["after hanging up once", inTurn((request) => request.socket.destroy(), answer(200, ONTOLOGY)), "ok", 200],
    ["with huge headers", answer(200, ONTOLOGY, { "x-policy": "x".repeat(40_000) }), "ok", 200],
    ["a page, called RDF", answer(200, PAGE, { "content-type": "application/rdf+xml" }), "wrong-content", 200],
    ["a compressed page", answer(200, gzipSync(PAGE), { "content-encoding": "gzip" }), "wrong-content", 200],
    ["a Git LFS pointer", answer(200, LFS), "wrong-content", 200],
    ["404", answer(404, PAGE), "broken", 404],
    ["410", answer(410), "broken", 410],
    ["401", answer(401), "broken", 401],
    ["500", answer(500), "broken", 500],
    ["503", answer(503), "broken", 503],
    ["an object store's 403", answer(403, "<Error><Code>AccessDenied</Code></Error>"), "broken", 403],
    ["a redirect to nowhere", answer(302), "broken", 302],
    ["a redirect to no URL", redirect(302, "http://"), "broken", 302],
    ["by hanging up", (request) => request.socket.destroy(), "broken", null],
    ["in another protocol", (request) => request.socket.end("220 ready\r\n\r\n"), "broken", null],
    ["429", answer(429), "unknown", 429],
    ["503, with a time to come back", answer(503, "", { "retry-after": "3600" }), "unknown", 503],
    ["a bare 403", answer(403), "unknown", 403],
    ["a challenge with 503", answer(503, CHALLENGE), "unknown", 503],
    ["a challenge with 200", answer(200, CHALLENGE), "unknown", 200],
    ["a challenge that a header marks", answer(202, "", { "x-amzn-waf-action": "challenge" }), "unknown", 202],
    ["a redirect to FTP", redirect(302, "ftp://files.test/abc.owl"), "unknown", 302],
    ["a circle that sets a cookie", redirect(302, "/abc.owl", { "set-cookie": "a=b" }), "unknown", 302],
  ])("when the server answers %s", async (_, handler, state, status) => {
    const host = await startHost({ "/abc.owl": handler });
    expect(await ask(`${host.url}/abc.owl`)).toMatchObject({ state, status });
  });

  it("is broken where the name does not exist or the port is closed, and unknown where our resolver fails", async () => {
    const closed = await startHost();
    await closed.close();
    const resolve = () => Promise.reject(Object.assign(new Error("try again"), { code: "EAI_AGAIN" }));
    expect(await ask("http://gone.invalid/a")).toMatchObject({
      state: "broken",
      detail: "its host name does not exist",
    });
    expect(await ask(closed.url)).toMatchObject({ state: "broken", status: null, scope: "host" });
    expect(await ask("http://files.test/a", { network: loopback({ resolve }) })).toMatchObject({ state: "unknown" });
  });

  it("is unknown for a scheme that cannot be asked", async () => {
    expect(await ask("ftp://files.test/a.owl")).toMatchObject({
      state: "unknown",
      detail: "ftp: URLs cannot be asked",
    });
  });

  it("records the time of every hop", async () => {
    const late = (handler) => (request, response) => setTimeout(handler, 60, request, response);
    const host = await startHost({ "/a": late(redirect(302, "/b")), "/b": late(answer(200, ONTOLOGY)) });
    expect((await ask(`${host.url}/a`)).ms).toBeGreaterThanOrEqual(110);
  });
});

describe("redirects", () => {
  it("names the end of the permanent ones at the start as the new URL, and keeps the fragment", async () => {
    const routes = { "/a": redirect(301, "/b"), "/b": redirect(308, "/c"), "/c": redirect(302, "/d"), "/d": ONTOLOGY };
    const { url } = await startHost(routes);
    expect(await ask(`${url}/a#top`)).toMatchObject({ state: "moved", status: 200, movedTo: `${url}/c#top` });
  });

  it("does not call it moved after a temporary redirect, or where the new place fails", async () => {
    const { url } = await startHost({
      "/latest": redirect(302, "/old"),
      "/old": redirect(301, "/file"),
      "/file": ONTOLOGY,
      "/lost": redirect(301, "/nothing"),
      "/home": redirect(301, "/"),
      "/": PAGE,
    });
    const results = await askAll({ "/a.owl": `${url}/latest`, "/b.owl": `${url}/lost`, "/c.owl": `${url}/home` });
    expect(results.map(({ state }) => state)).toEqual(["ok", "broken", "wrong-content"]);
    expect(results.filter(({ movedTo }) => movedTo)).toEqual([]);
  });

  it("ends a circle, and a chain that never repeats itself", async () => {
    const onward = (request, response) => redirect(302, `${request.url}x`)(request, response);
    const host = await startHost({ "/a": redirect(302, "/b"), "/b": redirect(301, "/a"), "*": onward });
    expect(await ask(`${host.url}/a`)).toMatchObject({ state: "broken", detail: "it redirects in a circle" });
    expect(await ask(`${host.url}/x`)).toMatchObject({ state: "broken", detail: "it redirects more than 20 times" });
    expect(host.requests).toHaveLength(2 + 21);
  });

  it("follows a Location in raw UTF-8", async () => {
    const raw = (request) => request.socket.end("HTTP/1.1 302 Found\r\nLocation: /é.owl\r\nConnection: close\r\n\r\n");
    const host = await startHost({ "/a": raw, "/%C3%A9.owl": ONTOLOGY });
    expect((await ask(`${host.url}/a`)).state).toBe("ok");
  });

  it("puts the service's own PURLs to the model, also when another server leads back to one", async () => {
    const own = "https://purl.obolibrary.org/obo/abc";
    const host = await startHost({ "/file": ONTOLOGY, "/back": redirect(302, `${own}/a.owl`) });
    const results = await askAll({
      "/a.owl": `${host.url}/file`,
      "/b.owl": `${own}/a.owl`,
      "/c.owl": `${host.url}/back`,
      "/d.owl": `${own}/missing.owl`,
      "/e.owl": `${own}/e.owl`,
    });
    expect(results.map(({ state }) => state)).toEqual(["ok", "ok", "ok", "broken", "broken"]);
    expect(results[1].target.url).toBe(`${host.url}/file`);
    expect(host.requests.map(({ path }) => path).sort()).toEqual(["/back", "/file"]);
  });
});

describe("servers that never finish", () => {
  const repeating = (status, chunk, everyMs, headers) => (_request, response) => {
    response.writeHead(status, headers).write(chunk);
    const timer = setInterval(() => response.write(chunk), everyMs);
    response.on("close", () => clearInterval(timer));
  };

  it("hangs up on an endless body after its first bytes", async () => {
    let hungUp: Promise<unknown> | undefined;
    const endless = (request, response) => {
      hungUp = once(response, "close");
      repeating(200, ONTOLOGY.repeat(100), 5)(request, response);
    };
    const host = await startHost({ "*": endless });
    const result = await ask(host.url);
    await hungUp;
    expect(result.state).toBe("ok");
  });

  it("does not wait for the body of a redirect", async () => {
    const host = await startHost({ "/a": repeating(302, ".", 50, { location: "/b" }), "/b": ONTOLOGY });
    expect((await ask(`${host.url}/a`, { timeoutMs: 600_000 })).state).toBe("ok");
  });

  it("gives up on silence, dripping headers and a dripping body", async () => {
    const dripHeaders = ({ socket }) => {
      socket.write("HTTP/1.1 200 OK\r\nX-Slow: ");
      const timer = setInterval(() => socket.write("x"), 20);
      socket.on("close", () => clearInterval(timer));
    };
    const { url } = await startHost({ "/a": () => {}, "/b": dripHeaders, "/c": repeating(200, "x", 20) });
    const results = await askAll(
      { "/a.owl": `${url}/a`, "/b.owl": `${url}/b`, "/c.owl": `${url}/c` },
      { timeoutMs: 300 },
    );
    for (const result of results)
      expect(result).toMatchObject({ state: "unknown", detail: "no answer came within 0.3 s" });
  });

  it("gives up on a resolver that never answers, at the deadline", async () => {
    const network = loopback({ resolve: () => new Promise(() => {}) });
    expect((await ask("http://files.test/a", { network, deadlineMs: 50 })).state).toBe("unknown");
  });
});

describe.skipIf(lacks("openssl"))("certificates", () => {
  let certificates: ReturnType<typeof makeCertificates>;
  beforeAll(() => {
    certificates = makeCertificates();
  });

  it.each([
    ["good", { state: "ok" }],
    ["expired", { state: "broken", detail: "the server's certificate has expired" }],
    ["otherName", { state: "broken", detail: "the server's certificate is for another name" }],
    ["selfSigned", { state: "broken", detail: "the server's certificate is not trusted" }],
  ])("judges one that is %s", async (kind, expected) => {
    const { port } = await startHost({ "*": ONTOLOGY }, { tls: certificates[kind] });
    const network = loopback({ ca: certificates.ca });
    expect(await ask(`https://secure.test:${port}/a`, { network })).toMatchObject(expected);
  });

  it("says so where the redirects drop from https to http", async () => {
    const plain = await startHost({ "*": ONTOLOGY });
    const { port } = await startHost({ "*": redirect(302, `${plain.url}/b`) }, { tls: certificates.good });
    expect(await ask(`https://secure.test:${port}/a`, { network: loopback({ ca: certificates.ca }) })).toMatchObject({
      state: "ok",
      detail: "its redirects drop from https to http",
      downgradedTo: `${plain.url}/b`,
    });
  });

  it("calls a server broken that does not speak TLS", async () => {
    const { port } = await startHost({ "*": ONTOLOGY });
    expect((await ask(`https://secure.test:${port}/a`)).state).toBe("broken");
  });
});
