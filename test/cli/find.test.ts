import { describe, expect, it } from "vitest";
import { EXAMPLE, PLAIN } from "../site/example.ts";
import { tempFolder } from "../support/folders.ts";
import { cli } from "../support/programs.ts";

const find = (files, ...args) => cli(["find", "--repo", tempFolder(files), ...args]);

describe("purl-steward find", () => {
  it("prints each PURL with its line, direct ones first", async () => {
    const { status, stdout } = await find(EXAMPLE, "https://files.example.org/soil/v2025-03-01/soil.owl");
    expect(status).toBe(0);
    expect(stdout.trimEnd().split("\n")).toEqual([
      "http://purl.example.org/obo/soil.owl  config/soil.yml:10",
      "http://purl.example.org/obo/soil/releases/2025-03-01/soil.owl  config/soil.yml:23",
      "http://purl.example.org/obo/soil/latest.owl  config/soil.yml:29  through http://purl.example.org/obo/soil.owl",
    ]);
  });

  it("prints JSON, with the header that a negotiated PURL needs", async () => {
    const url = "https://vocab.example.org/vocab.ttl";
    expect(JSON.parse((await find(PLAIN, "--format", "json", url)).stdout)).toMatchObject({
      version: 1,
      url,
      purls: [{ purl: "https://id.example.org/Vocab/", status: 302, accept: "text/turtle", via: [] }],
    });
  });

  it("says which User-Agent or other header a hand-written rule needs", async () => {
    const files = {
      "abc/.htaccess": `RewriteEngine On
RewriteCond %{HTTP:Accept-Language} ^de
RewriteRule ^de$ https://example.org/abc [R=302,L]
RewriteCond %{HTTP_USER_AGENT} Wget
RewriteRule ^tool$ https://example.org/abc [R=302,L]
`,
    };
    const [text, json] = await Promise.all([
      find(files, "https://example.org/abc"),
      find(files, "--format", "json", "https://example.org/abc"),
    ]);
    expect(text.stdout.trimEnd().split("\n")).toEqual([
      "https://localhost/abc/de  abc/.htaccess:3  for accept-language: de",
      "https://localhost/abc/tool  abc/.htaccess:5  for user-agent: Wget",
    ]);
    expect(JSON.parse(json.stdout).purls).toMatchObject([
      { headers: { "accept-language": "de" }, browser: false },
      { userAgent: "Wget", browser: false },
    ]);
  });

  it("takes finding none as no fault, but fails where a file could not be read or the URL is none", async () => {
    const [none, broken, partial] = await Promise.all([
      find(EXAMPLE, "https://example.org/"),
      find({ ...EXAMPLE, "config/bad.yml": "idspace: [" }, "https://example.org/"),
      find(EXAMPLE, "example.org/a"),
    ]);
    expect(none).toEqual({ status: 0, stdout: "", stderr: "No PURL leads to https://example.org/.\n" });
    expect(broken).toMatchObject({ status: 1, stderr: expect.stringContaining("config/bad.yml:1") });
    expect(partial).toMatchObject({ status: 2, stderr: expect.stringContaining("whole URL") });
  });
});
