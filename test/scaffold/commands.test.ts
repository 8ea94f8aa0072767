import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { runChecks } from "../../src/checks/run.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { resolve } from "../../src/model/resolve.ts";
import { reviewServices } from "../../src/review/review-change.ts";
import { folderTree } from "../../src/sources/folder.ts";
import { commit, tempFolder } from "../support/folders.ts";
import { cli } from "../support/programs.ts";
import { projectRoot } from "../support/system.ts";

const read = (...path) => readFileSync(join(...path), "utf8");

describe("init", () => {
  it("writes a repository with no finding, the published workflows, and schema hints that resolve offline", async () => {
    const dir = tempFolder({ "README.md": "Ours.\n" });
    expect((await cli(["init", dir, "--domain", "id.example.org", "--admin", "@admin"])).status).toBe(0);
    const service = loadService(folderTree(dir));
    expect(service.settings).toMatchObject({ preset: "plain", domain: "id.example.org", admins: [{ login: "admin" }] });
    expect(runChecks(service)).toEqual([]);
    expect(read(dir, "README.md")).toBe("Ours.\n");

    const workflows = readdirSync(join(dir, ".github/workflows"));
    expect(workflows).toEqual(
      expect.arrayContaining(["purl-review.yml", "purl-review-trigger.yml", "purl-deploy.yml"]),
    );
    expect(workflows).not.toContain("purl-review-target.yml");
    for (const name of workflows)
      expect(read(dir, ".github/workflows", name)).toBe(read(projectRoot, "workflows", name));
    for (const [file, schema] of [
      ["purl-steward.yml", "settings"],
      ["config/example.yml", "project"],
    ]) {
      const [, hint] = /\$schema=(\S+)/.exec(read(dir, file));
      expect(read(dir, dirname(file), hint)).toBe(read(projectRoot, `schema/${schema}.schema.json`));
    }
  });

  it("leaves a folder with project files alone", async () => {
    const dir = tempFolder({ "config/abc.yml": "idspace: ABC\n" });
    expect(await cli(["init", dir])).toMatchObject({ status: 2, stderr: expect.stringContaining("exists already") });
    expect(readdirSync(dir)).toEqual(["config"]);
  });
});

describe("new", () => {
  it("refuses a name whose file the history once held, in any case, and a URL that would not pass", async () => {
    const repo = tempFolder();
    commit(repo, { "purl-steward.yml": "preset: plain\n", "config/Gone.yml": "idspace: Gone\n" });
    commit(repo, { "config/Gone.yml": null });
    const [retired, unsound] = await Promise.all([
      cli(["new", "gONE", "--repo", repo]),
      cli(["new", "soil", "--repo", repo, "--replacement", "example.org/soil"]),
    ]);
    expect(retired).toMatchObject({ status: 1, stderr: expect.stringContaining("retired") });
    expect(unsound).toMatchObject({ status: 1, stderr: expect.stringContaining("Nothing was written") });
    expect(["gONE", "soil"].filter((id) => existsSync(join(repo, `config/${id}.yml`)))).toEqual([]);
  });
});

describe("new, among hand-written files", () => {
  const RULES = "RewriteEngine On\nRewriteRule ^$ https://example.org/kelp [R=302,L]\n";
  const BASE = { "purl-steward.yml": "preset: w3id\n", "ids/kelp/.htaccess": RULES, "ids/group/a/.htaccess": RULES };

  it.for([
    ["soil", "https://example.org/soil/", "https://example.org/home"],
    ["group/soil", "https://example.org/my%20soil/", "https://example.org/a$1?b=c%26d#top"],
  ])("writes %s with rules and a README that get no finding", async ([id, target, homepage]) => {
    const repo = tempFolder(BASE);
    const base = loadService(folderTree(tempFolder(BASE)));
    const urls = ["--replacement", target, "--homepage", homepage];
    expect(await cli(["new", id, "--owner", "soil-owner", ...urls], { cwd: repo })).toEqual({
      status: 0,
      stdout: `ids/${id}/.htaccess\nids/${id}/README.md\n`,
      stderr: "",
    });
    const head = loadService(folderTree(repo));
    expect(reviewServices({ base, head }).findings).toEqual([]);
    expect(head.format.ownersIn(head, id)).toMatchObject({
      explicit: true,
      owners: [{ principal: { login: "soil-owner" } }],
    });
    const locations = [`/${id}/`, `/${id}/a%20b/c.ttl`].map((path) => resolve(head.routing, { path }).location);
    expect(locations).toEqual([homepage, `${target}a%20b/c.ttl`]);
  });

  it("refuses a name that is taken or was given up, and a URL that is missing or is none", async () => {
    const repo = tempFolder();
    commit(repo, { ...BASE, "gone/.htaccess": RULES });
    commit(repo, { "gone/.htaccess": null });
    const url = ["--replacement", "https://example.org/soil/"];
    const cases = [
      [["KELP", ...url], "is taken"],
      [["group", ...url], "is taken"],
      [["gone", ...url], "is retired"],
      [["soil/clay", ...url], "ids/soil/.htaccess"],
      [["soil"], "--replacement"],
      [["soil", "--homepage", "https://example.org/my soil"], "is not a whole URL"],
    ];
    for (const [args, reason] of cases) {
      const result = await cli(["new", ...args], { cwd: repo });
      expect(result, reason).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
    }
    expect(readdirSync(join(repo, "ids"))).toEqual(["group", "kelp"]);
  });

  it("passes on the review's warning about a name", async () => {
    const result = await cli(["new", "test", "--homepage", "https://example.org/soil"], { cwd: tempFolder(BASE) });
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("looks like a trial") });
  });
});
