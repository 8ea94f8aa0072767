import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compareServers } from "../../src/import/compare.ts";
import { tempFolder } from "../support/folders.ts";
import { cli } from "../support/programs.ts";
import { lacks } from "../support/system.ts";
import { FIXTURES } from "./importing.ts";
import { recordingServer } from "./recording-server.ts";

describe.skipIf(lacks("apache2"))("the import command", () => {
  it("needs only --out, prints a report, keeps it as JSON, and writes a repository that passes its tests in Apache", async () => {
    const out = tempFolder();
    const { status, stdout } = await cli(["import", "htaccess", join(FIXTURES, "refused"), "--out", out]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^9 namespaces: 2 identical, 0 different, 7 not convertible\.\n/);
    expect(stdout).toContain("proxy: not convertible, and left out\n  proxy/.htaccess:2 ");
    expect(JSON.parse(readFileSync(join(out, "import-report.json"), "utf8"))).toMatchObject({
      version: 1,
      totals: { identical: 2 },
    });
    expect((await cli(["test", out])).status).toBe(0);
  });

  it("writes nothing into a folder that holds a repository, nor for a source with no .htaccess", async () => {
    const [taken, empty] = [tempFolder({ "config/a.yml": "idspace: a\n" }), tempFolder()];
    const [refused, sourceless] = await Promise.all([
      cli(["import", "oclc", join(FIXTURES, "oclc.xml"), "--out", taken]),
      cli(["import", "htaccess", taken, "--out", empty]),
    ]);
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("exists already") });
    expect(sourceless).toMatchObject({ status: 1, stderr: expect.stringContaining("no .htaccess") });
    expect([readdirSync(taken), readdirSync(empty)]).toEqual([["config"], []]);
  });
});

describe("comparing two servers", () => {
  it("asks the repository's PURLs for each kind of client, follows no redirect, and exits 1 on a difference", async () => {
    const target = await recordingServer(() => [200]);
    const old = await recordingServer(({ headers }) => [
      302,
      `${target.url}/${headers.accept === "text/turtle" ? "rdf" : "page"}`,
    ]);
    const next = await recordingServer(() => [302, `${target.url}/page`]);
    const repo = tempFolder({
      "purl-steward.yml": "preset: plain\n",
      "config/a.yml": "idspace: a\nentries:\n- exact: /b\n  replacement: https://example.org/b\n",
    });
    const { status, stdout } = await cli(["compare", old.url, next.url, "--repo", repo, "--format", "json"]);
    expect(status).toBe(1);
    expect(JSON.parse(stdout).differences).toEqual([
      {
        request: { path: "/a/b", accept: "text/turtle" },
        before: { status: 302, location: `${target.url}/rdf` },
        after: { status: 302, location: `${target.url}/page` },
      },
    ]);
    expect(target.seen).toEqual([]);
  });

  it("takes a list of PURLs, and sees no difference in each server naming itself", async () => {
    const addsSlash = (request, url) => [301, `${url}${request.url}/`];
    const [old, next] = [await recordingServer(addsSlash), await recordingServer(addsSlash)];
    const input = "# From the logs\r\n/a\r\nhttps://purl.example.org/b\r\n";
    const run = await cli(["compare", old.url, next.url, "--purls", "-", "--accept", "*/*"], {
      cwd: tempFolder(),
      input,
    });
    expect(run).toMatchObject({ status: 0, stdout: "2 of 2 requests get the same answer from both servers.\n" });
    expect(next.seen.map(({ path }) => path).sort()).toEqual(["/a", "/b"]);
  });

  it("does not call two servers the same that refuse everything", async () => {
    const [old, next] = [await recordingServer(() => [403]), await recordingServer(() => [403])];
    await expect(compareServers([old.url, next.url], [{ path: "/a" }], {})).rejects.toThrow(/refused every request/);
  });

  it("sends no faster than its rate", async () => {
    const [old, next] = [await recordingServer(() => [404]), await recordingServer(() => [404])];
    const start = performance.now();
    await compareServers([old.url, next.url], Array(6).fill({ path: "/a" }), { rate: 20 });
    expect(old.seen.at(-1).at - start).toBeGreaterThan(200);
  });
});
