import { beforeAll, describe, expect, it } from "vitest";
import { proxyChooser } from "../../src/http/proxy.ts";
import { ask, askAll, numbered } from "../monitor/asking.ts";
import { lacks } from "../support/system.ts";
import { answer, loopback, ONTOLOGY, redirect, startHost, startProxy } from "../support/targets.ts";
import { makeCertificates } from "../support/targets-certificates.ts";

const REFUSED = { state: "unknown", scope: "not-asked", detail: expect.stringContaining("loopback, private") };
/** One loopback address plays the open internet, and the real rule is tested without sockets. */
const OPEN = "127.0.0.2";
const guarded = (overrides) => ({
  allowPrivate: false,
  network: loopback({ isPublic: (address) => address === OPEN, ...overrides }),
});

describe("the address guard", () => {
  it.each(["127.0.0.1", "127.1", "2130706433", "0x7f.0.0.1", "inside.test"])("does not connect to %s", async (name) => {
    const inside = await startHost({ "*": ONTOLOGY });
    expect(await ask(`http://${name}:${inside.port}/a`, { allowPrivate: false })).toMatchObject(REFUSED);
    expect(inside.connections).toBe(0);
  });

  it("does not connect to a name that resolves to loopback in its IPv4-mapped form", async () => {
    const inside = await startHost({ "*": ONTOLOGY });
    const network = loopback({ resolve: async () => ["::ffff:127.0.0.1"] });
    expect(await ask(`http://a.test:${inside.port}/`, { allowPrivate: false, network })).toMatchObject(REFUSED);
    expect(inside.connections).toBe(0);
  });

  it.each(["127.0.0.1", "[::ffff:127.0.0.1]", "inside.test"])("does not follow a redirect to %s", async (name) => {
    const inside = await startHost({ "*": ONTOLOGY });
    const routes = { "/a": redirect(302, "/b"), "/b": redirect(302, `http://${name}:${inside.port}/`) };
    const outside = await startHost(routes, { address: OPEN });
    expect(await ask(`${outside.url}/a`, guarded())).toMatchObject(REFUSED);
    expect([outside.requests.length, inside.connections]).toEqual([2, 0]);
  });

  it.each([
    ["changes its answer", [[OPEN], ["127.0.0.1"]]],
    ["has a private address too", [["127.0.0.1", OPEN]]],
  ])("connects only to the address it judged, where a name %s", async (_, answers) => {
    const inside = await startHost({ "*": ONTOLOGY });
    const closing = answer(200, ONTOLOGY, { connection: "close" });
    const outside = await startHost({ "*": closing }, { address: OPEN, port: inside.port });
    const resolve = async () => (answers.length > 1 ? answers.shift() : answers[0]);
    await askAll(
      numbered(3, (n) => `http://shifty.test:${inside.port}/${n}`),
      guarded({ resolve }),
    );
    expect([outside.requests.length, inside.connections]).toEqual([3, 0]);
  });
});

type Certificates = ReturnType<typeof makeCertificates>;

describe.skipIf(lacks("openssl"))("a proxy", () => {
  let ca: Certificates["ca"];
  let good: Certificates["good"];
  beforeAll(() => {
    ({ ca, good } = makeCertificates());
  });
  const noResolver = () => Promise.reject(Object.assign(new Error("no resolver here"), { code: "ENOTFOUND" }));
  const asPublic = { isPublic: () => true };

  it("is handed names where private addresses are allowed, with its password", async () => {
    const secure = await startHost({ "*": ONTOLOGY }, { tls: good });
    const proxy = await startProxy();
    const env = { HTTP_PROXY: `http://user:p%40ss@127.0.0.1:${proxy.port}` };
    const entries = { "/a.owl": "http://plain.test/a?b", "/b.owl": `https://secure.test:${secure.port}/b` };
    const results = await askAll(entries, { network: { env, ca, resolve: noResolver } });
    const headers = { "proxy-authorization": `Basic ${btoa("user:p@ss")}` };
    expect(results.map(({ state }) => state)).toEqual(["ok", "ok"]);
    expect(proxy.requests).toMatchObject([
      { path: "http://plain.test/a?b", headers: { ...headers, host: "plain.test" } },
    ]);
    expect(proxy.tunnels).toMatchObject([{ to: `secure.test:${secure.port}`, headers }]);
    expect(secure.requests[0].headers["proxy-authorization"]).toBeUndefined();
  });

  it.each(["http", "https"])(
    "is given the judged address of an %s target under the guard, and no name",
    async (scheme) => {
      const { port, requests } = await startHost({ "*": ONTOLOGY }, { tls: scheme === "https" ? good : undefined });
      const proxy = await startProxy();
      const options = guarded({ ...asPublic, ca, env: { http_proxy: proxy.url } });
      expect((await ask(`${scheme}://secure.test:${port}/a`, options)).state).toBe("ok");
      expect(proxy.tunnels.map(({ to }) => to)).toEqual([`127.0.0.1:${port}`]);
      expect(requests[0].headers.host).toBe(`secure.test:${port}`);
    },
  );

  it("checks the certificate at the end of a tunnel", async () => {
    const { port } = await startHost({ "*": ONTOLOGY }, { tls: good });
    const options = guarded({ ...asPublic, ca, env: { https_proxy: (await startProxy()).url } });
    expect((await ask(`https://other.test:${port}/a`, options)).detail).toContain("for another name");
  });

  it("hears nothing under the guard of a private target, or of a name that only it could resolve", async () => {
    const proxy = await startProxy();
    const options = guarded({ env: { http_proxy: proxy.url } });
    const results = await askAll({ "/a.owl": "http://inside.test/", "/b.owl": "http://intranet.invalid/" }, options);
    expect(results).toMatchObject([REFUSED, { state: "unknown", detail: expect.stringContaining("does not resolve") }]);
    expect(proxy.connections).toBe(0);
  });

  it("is not held against a target when it is down or refuses", async () => {
    const refusing = await startProxy({ refuseWith: 403 });
    const down = await startProxy();
    await down.close();
    for (const [proxy, scheme] of [
      [down, "http"],
      [down, "https"],
      [refusing, "https"],
    ]) {
      const result = await ask(`${scheme}://files.test/a`, { network: loopback({ env: { http_proxy: proxy.url } }) });
      expect(result).toMatchObject({ state: "unknown", detail: expect.stringContaining("the proxy") });
    }
  });

  it("is chosen by scheme, and left out for the hosts of NO_PROXY", () => {
    const env = { HTTP_PROXY: "a.test:1", HTTPS_PROXY: "http://b.test:2", NO_PROXY: ".near.test, port.test:443,::1" };
    const proxyOf = (url) => proxyChooser(env)(new URL(url))?.host;
    const proxied = ["http://far.test", "https://notnear.test", "http://port.test"];
    expect(proxied.map(proxyOf)).toEqual(["a.test:1", "b.test:2", "a.test:1"]);
    expect(["http://near.test", "http://x.near.test", "https://port.test", "http://[::1]"].filter(proxyOf)).toEqual([]);
  });

  it("stops the run if it cannot be used, without showing its password", () => {
    const env = { HTTPS_PROXY: "socks5://user:secret@a.test" };
    expect(() => proxyChooser(env)).toThrow(/^HTTPS_PROXY is not an http: or https: URL\.$/);
  });
});
