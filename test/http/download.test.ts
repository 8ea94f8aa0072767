import { describe, expect, it } from "vitest";
import { download } from "../../src/http/download.ts";
import { answer, loopback, redirect, startHost } from "../support/targets.ts";

const get = async (host, path, allowPrivate = true) =>
  Buffer.from(await download(`http://127.0.0.1:${host.port}${path}`, { allowPrivate, network: loopback() })).toString();

describe("download", () => {
  it("follows a redirect to the document", async () => {
    const host = await startHost({ "/old": redirect(302, "/new"), "/new": answer(200, "ontologies: []") });
    expect(await get(host, "/old")).toBe("ontologies: []");
  });

  it.each([
    [answer(503), "answered 503"],
    [redirect(302, "/again"), "redirects in a circle"],
    [(request, response) => response.writeHead(302, { location: `${request.url}x` }).end(), "more than 20 times"],
    [redirect(302, "ftp://127.0.0.1/registry.yml"), "ftp: URLs cannot be asked"],
    [(_, response) => response.write("x".repeat(2000), () => response.socket.end()), "only part of it arrived"],
    [answer(200, "x".repeat(9 * 2 ** 20)), "larger than 8 MB"],
  ])("says why it cannot: %#", async (handler, cause) => {
    await expect(get(await startHost({ "*": handler }), "/")).rejects.toThrow(cause);
  });

  it("does not connect to loopback unless it may", async () => {
    const host = await startHost({ "*": answer(200) });
    await expect(get(host, "/", false)).rejects.toThrow("loopback");
    expect(host.connections).toBe(0);
  });
});
