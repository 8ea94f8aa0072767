import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { tempFolder } from "../support/folders.ts";
import { cli } from "../support/programs.ts";
import { project } from "../support/reviewing.ts";
import { corpus, lacks } from "../support/system.ts";

const files = { "config/abc.yml": project("ABC") };

describe("resolve", () => {
  it("takes a path, a URL or a bare name, and says which line decided", async () => {
    const purls = ["/obo/abc.owl", "http://purl.obolibrary.org/obo/abc.owl#part", "abc.owl"];
    const { stdout } = await cli(["resolve", "--format", "json", ...purls], { cwd: tempFolder(files) });
    const result = {
      path: "/obo/abc.owl",
      status: 302,
      location: "https://example.org/abc/abc.owl",
      file: "config/abc.yml",
      line: 6,
    };
    expect(JSON.parse(stdout)).toEqual({ version: 1, results: [result, result, result] });
  });

  it("still answers beside a broken file, and says that it is broken", async () => {
    const repo = tempFolder({ ...files, "config/bad.yml": "a: [\n" });
    const { status, stdout, stderr } = await cli(["resolve", "--repo", repo, "/obo/abc.owl"]);
    expect([status, stdout, stderr]).toEqual([
      1,
      expect.stringContaining("config/abc.yml:6"),
      expect.stringContaining("config/bad.yml"),
    ]);
  });
});

describe.skipIf(lacks("corpus"))("resolve on OBO's repository", () => {
  it("prints every row that Apache answered", async () => {
    const rows = readFileSync(`${corpus}/responses.tsv`, "utf8").split("\n").slice(1);
    const input = rows.map((row) => row.split("\t")[0]).join("\n");
    const { status, stdout } = await cli(["resolve", "--repo", `${corpus}/repo`, "--format", "tsv", "-"], { input });
    expect(status).toBe(0);
    expect(stdout.split("\n")).toEqual(rows);
  });
});
