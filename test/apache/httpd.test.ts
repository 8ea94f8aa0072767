import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { askAll } from "../../src/apache/ask.ts";
import { quotePath, siteDirectives } from "../../src/apache/host-config.ts";
import { startHttpd } from "../../src/apache/httpd.ts";
import { findInstallation } from "../../src/apache/installation.ts";
import { startSite } from "../../src/apache/start-site.ts";
import { kept, plainService } from "../support/apache.ts";
import { tempFolder } from "../support/folders.ts";
import { lacks, projectRoot } from "../support/system.ts";

const RULE = 'RedirectMatch temp "^" "https://example.org/"';
const statusAt = async (url) => (await askAll(url, [{ path: "/abc/a" }]))[0].status;

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(lacks("apache2"))("a private Apache", () => {
  it("answers once started, and leaves no process or folder once stopped", async () => {
    let folder = "";
    const httpd = await startHttpd({
      directives: (given) => {
        folder = given;
        return RULE;
      },
    });
    expect(await statusAt(httpd.url)).toBe(302);
    await httpd.stop();
    expect(existsSync(folder)).toBe(false);
    expect(() => process.kill(httpd.pid, 0)).toThrow("ESRCH");
  });

  it("starts beside others, each on its own port", async () => {
    const statuses = [404, 406, 410];
    const servers = statuses.map((status) => kept(startHttpd({ directives: `RedirectMatch ${status} ^` })));
    expect(await Promise.all(servers.map(async (server) => statusAt((await server).url)))).toEqual(statuses);
  });

  it("says so when its port is taken", async () => {
    const holder = createServer().listen(0, "127.0.0.1");
    await once(holder, "listening");
    await expect(startHttpd({ directives: RULE, port: holder.address().port })).rejects.toThrow(
      "Address already in use",
    );
    holder.close();
  });

  it("gives Apache's reason for a configuration that it refuses, and names a missing module", async () => {
    await expect(startHttpd({ directives: "ProxyPass / !" })).rejects.toThrow("Invalid command 'ProxyPass'");
    await expect(startHttpd({ directives: RULE, modules: ["absent"] })).rejects.toThrow("lacks mod_absent");
  });

  it("does not see our environment", async () => {
    vi.stubEnv("SECRET", "leaked");
    const { url } = await kept(startHttpd({ directives: 'RedirectMatch temp "^" "https://example.org/?${SECRET}"' }));
    expect((await askAll(url, [{ path: "/" }]))[0].location).toBe("https://example.org/?${SECRET}");
  });

  it("runs with only the prefork MPM, as macOS has it", async () => {
    const modules = tempFolder();
    const { moduleFolder } = findInstallation();
    for (const name of readdirSync(moduleFolder)) {
      if (!/mpm_(?:event|worker)/.test(name)) symlinkSync(join(moduleFolder, name), join(modules, name));
    }
    vi.stubEnv("PURL_HTTPD_MODULES", modules);
    const httpd = await kept(startHttpd({ directives: RULE }));
    expect(await statusAt(httpd.url)).toBe(302);
    await expect.poll(httpd.errorLog, { timeout: 10_000 }).toContain("mpm_prefork");
  });

  it("serves a site whatever the umask and the mode of TMPDIR", async () => {
    const closed = tempFolder();
    chmodSync(closed, 0o700);
    vi.stubEnv("TMPDIR", closed);
    const umask = process.umask(0o077);
    const service = plainService({ abc: { entries: [{ exact: "/a", replacement: "https://example.org/" }] } });
    const httpd = await kept(startSite(service)).finally(() => process.umask(umask));
    expect(await statusAt(httpd.url)).toBe(302);
  });
});

describe("finding Apache", () => {
  it.each([
    ["Debian and Ubuntu", "usr/sbin/apache2", "usr/lib/apache2/modules"],
    ["macOS", "usr/sbin/httpd", "usr/libexec/apache2"],
    ["Homebrew", "opt/homebrew/bin/httpd", "opt/homebrew/lib/httpd/modules"],
  ])("knows the layout of %s", (_, program, modules) => {
    const root = tempFolder({ [program]: "" });
    mkdirSync(join(root, modules), { recursive: true });
    expect(findInstallation({ PATH: join(root, program, "..") })).toEqual({
      program: join(root, program),
      moduleFolder: join(root, modules),
    });
  });

  it("says how to get it", () => {
    expect(() => findInstallation({ PURL_HTTPD: join(tempFolder(), "httpd") })).toThrow("apt-get install apache2");
  });
});

it.each(['/a"b', "/a\nb", "/${HOME}", "/a*"])("refuses to write the path %j into a configuration", (path) => {
  expect(() => quotePath(path)).toThrow("cannot use the path");
});

it("documents the directives that it serves with", () => {
  const directives = siteDirectives("/var/www/purl")
    .replace(/^ *#.*\n/gm, "")
    .replace(/^(?=.)/gm, "  ");
  expect(readFileSync(join(projectRoot, "docs/deploy.md"), "utf8")).toContain(directives);
});
