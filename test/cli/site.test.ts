import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { EXAMPLE } from "../site/example.ts";
import { siteEnvironment } from "../site/site-environment.ts";
import { tempFolder } from "../support/folders.ts";
import { cli, start } from "../support/programs.ts";

const site = async (...args) => cli(["site", ...args], { env: await siteEnvironment() });

describe("purl-steward site", () => {
  it("needs only --out, and lists the errors of a repository that has some", async () => {
    const out = `${tempFolder()}/public`;
    const { status, stdout, stderr } = await site(
      tempFolder({ ...EXAMPLE, "config/bad.yml": "idspace: [" }),
      "--out",
      out,
    );
    expect({ status, stdout }).toEqual({ status: 0, stdout: `Wrote the site of 6 projects to ${out}.\n` });
    expect(stderr).toMatch(/--github.*\n.*1 error/);
    expect(readdirSync(out)).toEqual(expect.arrayContaining(["index.html", "catalog.jsonld", "catalog.ttl", "assets"]));
    expect(readFileSync(`${out}/status.html`, "utf8")).toContain("edit.html?file=config/bad.yml#L1");
  });

  it("writes nothing when the monitor's state is from a newer version", async () => {
    const [dir, out] = [tempFolder({ ...EXAMPLE, "state.json": '{"version":99}' }), tempFolder()];
    const { status, stderr } = await site(dir, "--out", out, "--state", `${dir}/state.json`);
    expect([status, readdirSync(out)]).toEqual([1, []]);
    expect(stderr).toContain("version 99");
  });

  it("runs as the Action's mode site, before the monitor has any state", async () => {
    const [dir, out] = [tempFolder(EXAMPLE), tempFolder()];
    const inputs = { INPUT_MODE: "site", INPUT_DIRECTORY: dir, INPUT_OUT: out, INPUT_STATE: `${dir}/none.json` };
    const env = {
      ...(await siteEnvironment()),
      ...inputs,
      GITHUB_REPOSITORY: "example/purls",
      GITHUB_REF: "refs/heads/live",
    };
    expect((await start("action", [], { env }).done).status).toBe(0);
    expect(readFileSync(`${out}/projects/soil.html`, "utf8")).toContain(
      "https://github.com/example/purls/blob/live/config/soil.yml",
    );
  });
});
