import { describe, expect, it } from "vitest";
import { askAll } from "../../../src/apache/ask.ts";
import { emptyHtaccess } from "../../../src/import/htaccess/htaccess.ts";
import { complaintsOf, startSandbox } from "../../../src/import/htaccess/sandbox.ts";
import { kept } from "../../support/apache.ts";
import { lacks } from "../../support/system.ts";
import { recordingServer } from "../recording-server.ts";

function folder(path, ...directives) {
  const loadable = directives.map((message, at) => ({ line: at + 1, message }));
  return [path, { path, files: [], notes: [], htaccess: { ...emptyHtaccess(), loadable } }];
}

describe.skipIf(lacks("apache2"))("the sandbox, given directives that the reader would have refused", () => {
  it("still neither proxies nor takes a handler", async () => {
    const upstream = await recordingServer(() => [200]);
    const source = new Map([
      folder(""),
      folder("/proxy", "RewriteEngine on", `RewriteRule ^ ${upstream.url}/ [P]`),
      folder("/handler", "Options -MultiViews", "SetHandler cgi-script"),
    ]);
    const sandbox = await kept(startSandbox(source, "https://purl.example.org"));
    const [proxied, handled] = await askAll(sandbox.url, [{ path: "/proxy/a" }, { path: "/handler/a" }]);
    expect(proxied.status).toBeGreaterThanOrEqual(400);
    expect(upstream.seen).toEqual([]);
    expect(handled.status).toBe(500);
    expect(complaintsOf(sandbox, source).get("/handler")).toMatchObject({ line: 2 });
  });
});
