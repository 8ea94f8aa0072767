// Chromium and a static server. The benchmark uses them too, so this file is typed and imports no test runner.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
};

const SUB_PATH = "/some/sub-path/";

export interface ServedSite {
  /** Ends with a slash. */
  readonly url: string;
  /** Each file that was asked for, with its size on the wire. */
  readonly sent: { readonly path: string; readonly bytes: number }[];
  close(): void;
}

export interface Visit {
  readonly page: Page;
  /** Requests that left the site or failed, errors in scripts, and breaches of the page's policy. */
  readonly troubles: string[];
}

/** Serves a folder on loopback as GitHub Pages would: compressed, and under a sub-path. */
export async function serveSite(folder: string): Promise<ServedSite> {
  const sent: ServedSite["sent"] = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://127.0.0.1");
    const path = pathname.slice(SUB_PATH.length) || "index.html";
    const content = pathname.startsWith(SUB_PATH) && (await readFile(join(folder, path)).catch(() => false as const));
    if (!content) return void response.writeHead(404).end();
    const body = gzipSync(content);
    sent.push({ path, bytes: body.length });
    response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain", "content-encoding": "gzip" });
    response.end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}${SUB_PATH}`, sent, close: () => server.close().closeAllConnections() };
}

export function launchChromium(): Promise<Browser> {
  const programs = ["chromium", "chromium-browser"];
  const folders = (process.env.PATH ?? "").split(delimiter);
  const installed = folders.flatMap((folder) => programs.map((name) => join(folder, name))).find(existsSync);
  return chromium.launch({
    executablePath: join(import.meta.dirname, "chromium.sh"),
    env: { ...process.env, PURL_CHROMIUM: installed ?? chromium.executablePath() },
    // No name resolves, so not even Chromium's own services reach another host.
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** Opens a page of the site in a fresh profile. Any request that would leave the site is blocked and noted. */
export async function visit(
  browser: Browser,
  site: ServedSite,
  path: string,
  options: BrowserContextOptions = {},
): Promise<Visit> {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  // The limit only ends a hang.
  context.setDefaultTimeout(90_000);
  const troubles: string[] = [];
  await context.route(
    (url) => !url.href.startsWith(site.url),
    (route) => {
      troubles.push(`It asked for ${route.request().url()}`);
      return route.abort();
    },
  );
  context.on("response", (response) => response.ok() || troubles.push(`${response.status()} for ${response.url()}`));
  context.on("weberror", (error) => troubles.push(String(error.error())));
  context.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  const page = await context.newPage();
  await page.goto(site.url + path);
  return { page, troubles };
}
