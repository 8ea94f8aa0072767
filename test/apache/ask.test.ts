import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, it, onTestFinished } from "vitest";
import { askAll, askInBatches } from "../../src/apache/ask.ts";

async function serverThat(handle) {
  const server = createServer(handle).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const redirect = (request, response) => response.writeHead(302, { location: request.url }).end("moved");
const paths = (count) => Array.from({ length: count }, (_, index) => ({ path: `/${index}` }));

describe("asking a server", () => {
  it("sends paths as they are, encodes only what cannot be sent, and follows no redirect", async () => {
    const replies = await askAll(await serverThat(redirect), [{ path: "//a/../%2e%zz?b" }, { path: "/a b\n" }]);
    expect(replies.map(({ location }) => location)).toEqual(["//a/../%2e%zz?b", "/a%20b%0a"]);
  });

  it("sends the client's headers and no Accept of its own", async () => {
    const seen = [];
    const url = await serverThat(({ headers }, response) => {
      seen.push([headers.host, headers.accept, headers["user-agent"]]);
      response.end();
    });
    const requests = [{ path: "/" }, { path: "/", accept: "a/b", userAgent: "c", origin: "http://other.example" }];
    await askAll(url, requests, { host: "purl.example.org", connections: 1 });
    expect(seen).toEqual([
      ["purl.example.org", undefined, "purl-steward"],
      ["other.example", "a/b", "c"],
    ]);
  });

  it("keeps to a few connections and to the order of the requests", async () => {
    const sockets = new Set();
    const url = await serverThat((request, response) => sockets.add(request.socket) && redirect(request, response));
    const replies = await askAll(url, paths(50), { connections: 2 });
    expect(replies.map(({ location }) => ({ path: location }))).toEqual(paths(50));
    expect(sockets.size).toBe(2);
  });

  it("is never faster than its rate", async () => {
    const url = await serverThat(redirect);
    const start = performance.now();
    await askAll(url, paths(6), { rate: 20 });
    expect(performance.now() - start).toBeGreaterThan(240);
  });

  it("asks again when a kept connection was closed under it", async () => {
    const used = new Set();
    const url = await serverThat((request, response) => {
      if (used.has(request.socket)) request.socket.destroy();
      else redirect(request, response);
      used.add(request.socket);
    });
    expect((await askAll(url, paths(3), { connections: 1 })).map(({ status }) => status)).toEqual([302, 302, 302]);
  });

  it("gives up on a silent server, and names it", async () => {
    const url = await serverThat(() => {});
    await expect(askAll(url, paths(20), { timeoutMs: 50 })).rejects.toThrow(`${url} did not answer: silent`);
  });

  it("does not ask again when a new connection is closed, and names the request", async () => {
    let asked = 0;
    const url = await serverThat(({ socket }) => {
      asked++;
      socket.destroy();
    });
    await expect(askAll(url, [{ path: "/a" }])).rejects.toThrow(/did not answer.*`\/a`/);
    expect(asked).toBe(1);
  });

  it("sends the login and the path of the server's URL", async () => {
    const url = await serverThat(({ url, headers }, response) =>
      redirect({ url: `${url} ${headers.authorization}` }, response),
    );
    const [{ location }] = await askAll(`${url.replace("//", "//me:p%40ss@")}/base/`, [{ path: "/a" }]);
    expect(location).toBe(`/base/a Basic ${btoa("me:p@ss")}`);
  });

  it("refuses an address without a scheme", async () => {
    await expect(askAll("localhost:8080", [])).rejects.toThrow("starts with http://");
  });
});

describe("asking with many requests on one connection", () => {
  const options = { connections: 3, pipelining: 100 };

  it("gives each its own answer, byte for byte, though the server closes and breaks connections", async () => {
    const unbroken = new Set(["/7", "/31"]);
    const url = await serverThat(({ url: path, socket }, response) => {
      if (unbroken.delete(path)) return socket.destroy();
      response.writeHead(302, { location: `${path}\xe9`, ...(path.endsWith("5") && { connection: "close" }) }).end();
    });
    const lists = [0, 20, 40].map((start) => paths(60).slice(start, start + 20));
    const batches = lists.map((requests) => ({ requests, conclude: (replies) => replies }));
    const expected = lists.map((requests) => requests.map(({ path }) => ({ status: 302, location: `${path}\xe9` })));
    expect(await askInBatches(url, batches, options)).toMatchObject(expected);
  });

  it("names the request that never gets an answer", async () => {
    const url = await serverThat(({ socket }) => socket.destroy());
    await expect(askAll(url, [{ path: "/a" }], options)).rejects.toThrow(/did not answer.*`\/a`/);
  });
});
