import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { askAll } from "../../../src/apache/ask.ts";
import { selfSigned } from "../../../src/apache/self-signed.ts";
import { shown } from "../../support/apache.ts";
import { tempFolder } from "../../support/folders.ts";
import { start } from "../../support/programs.ts";
import { project } from "../../support/reviewing.ts";
import { lacks } from "../../support/system.ts";

const PATIENCE = { timeout: 60_000 };
const ANSWER = "302 https://example.org/abc/abc.owl";
const answerAt = async (url, options) => shown((await askAll(url, [{ path: "/obo/abc.owl" }], options))[0]);

async function serving(args = [], files = {}) {
  const temporary = tempFolder();
  const repo = tempFolder({ "config/abc.yml": project("ABC"), ...files });
  const run = start("cli", ["serve", repo, "--port", "0", ...args], { env: { TMPDIR: temporary } });
  onTestFinished(() => run.child.kill() && run.done);
  await vi.waitFor(() => expect(run.output.stdout, run.output.stderr).toContain("\n"), PATIENCE);
  const leftovers = () => readdirSync(temporary).filter((name) => name.startsWith("purl-"));
  return { ...run, urls: run.output.stdout.trim().split("\n"), leftovers };
}

describe.skipIf(lacks("apache2"))("serve", () => {
  it.each([
    ["htaccess", "SIGINT"],
    ["vhost", "SIGTERM"],
  ])("answers from the %s target until %s, then cleans up", async (target, signal) => {
    const { child, done, urls, leftovers } = await serving(["--target", target]);
    expect([urls.length, await answerAt(urls[0]), leftovers().length]).toEqual([1, ANSWER, 1]);
    child.kill(signal);
    expect([(await done).status, leftovers()]).toEqual([0, []]);
  });

  it("takes Apache with it even when it is killed", async () => {
    const { child, leftovers } = await serving();
    child.kill("SIGKILL");
    // The folder goes only once Apache has ended.
    await vi.waitFor(() => expect(leftovers()).toEqual([]), PATIENCE);
  });

  describe.skipIf(lacks("openssl"))("with serve.https", () => {
    const settings = { "purl-steward.yml": "serve:\n  https: true\n" };

    it.each(["htaccess", "vhost"])("answers HTTP and HTTPS alike from the %s target", async (target) => {
      const { certificateFile, keyFile } = selfSigned(tempFolder());
      const { urls } = await serving(["--target", target, "--cert", certificateFile, "--key", keyFile], settings);
      const ca = readFileSync(certificateFile, "utf8");
      expect(urls[1]).toMatch(/^https:/);
      expect([await answerAt(urls[0]), await answerAt(urls[1], { ca })]).toEqual([ANSWER, ANSWER]);
    });

    it("signs its own certificate when it is given none", async () => {
      const { urls } = await serving([], settings);
      await expect(answerAt(urls[1])).rejects.toThrow("self-signed certificate");
    });
  });
});
