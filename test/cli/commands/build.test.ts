import { existsSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { tempFolder } from "../../support/folders.ts";
import { cli } from "../../support/programs.ts";
import { project } from "../../support/reviewing.ts";

const files = { "config/abc.yml": project("ABC") };

describe("build", () => {
  it("writes the document root, and prints no result", async () => {
    const repo = tempFolder(files);
    expect(await cli(["build", "--out", "out/www"], { cwd: repo })).toMatchObject({ status: 0, stdout: "" });
    expect(readlinkSync(join(repo, "out/www/obo/ABC"))).toBe("abc");
    expect(readFileSync(join(repo, "out/www/obo/.htaccess"), "utf8")).toContain('"https://example.org/abc/abc.owl"');
  });

  it("writes the same vhost.conf, and nothing else, wherever it is told to", async () => {
    const [repo, ...outs] = [tempFolder(files), tempFolder(), tempFolder()];
    await Promise.all(outs.map((out) => cli(["build", repo, "--out", ".", "--target", "vhost"], { cwd: out })));
    expect(outs.map((out) => readdirSync(out))).toEqual([["vhost.conf"], ["vhost.conf"]]);
    expect(new Set(outs.map((out) => readFileSync(join(out, "vhost.conf"), "utf8"))).size).toBe(1);
  });

  it("writes nothing for a repository with a broken file, and names the file", async () => {
    const repo = tempFolder({ ...files, "config/bad.yml": "a: [\n" });
    const { status, stderr } = await cli(["build", "--out", "out"], { cwd: repo });
    expect([status, stderr, existsSync(join(repo, "out"))]).toEqual([
      1,
      expect.stringContaining("config/bad.yml:"),
      false,
    ]);
  });

  it("refuses the repository's own www folder", async () => {
    const repo = tempFolder(files);
    const { status, stderr } = await cli(["build", "--out", "www/"], { cwd: repo });
    expect([status, stderr, readdirSync(repo)]).toEqual([2, expect.stringContaining("www/.htaccess"), ["config"]]);
  });
});
