import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadService } from "../../../src/formats/load-service.ts";
import { readFallbackFile } from "../../../src/formats/yaml/read-fallbacks.ts";
import { treeOf } from "../../../src/model/tree.ts";
import { project } from "../../support/reviewing.ts";

const read = (files) => loadService(treeOf(files));
const places = ({ faults }) => faults.map(({ file, line, rule }) => `${file}:${line} ${rule}`).sort();
const entries = (text) => read({ "config/abc.yml": project("ABC", `entries:\n${text}`) });

describe("the YAML format", () => {
  it("gives each value its line and column", () => {
    const [entry] = entries("- prefix: /a/\n  replacement: https://example.org/a/\n  status: see other\n").namespaces[0]
      .entries;
    expect(entry).toMatchObject({ kind: "prefix", status: 303, line: 8, endLine: 10 });
    expect(entry.replacement).toEqual({ value: "https://example.org/a/", line: 9, column: 16 });
  });

  it("reports every fault of a run, and keeps what is sound", () => {
    const repository = read({
      "config/abc.yml": project(
        "ABC",
        "entries:\n- exact: a\n  replacement: https://example.org/\n- exact: /b\n- exact: /c\n  replacement: https://example.org/c\n",
      ),
      "config/bad.yml": "idspace: [\n",
      "config/xyz.yml": "idspace: XYZ\nbase_url: /obo/xyz\n",
    });
    expect(places(repository)).toEqual([
      "config/abc.yml:10 schema",
      "config/abc.yml:8 schema",
      expect.stringMatching(/^config\/bad.yml:\d yaml-syntax$/),
      "config/xyz.yml:1 schema",
    ]);
    expect(repository.namespaces[0].entries.map((entry) => entry.source.value)).toEqual(["/c"]);
  });

  it.each([
    ["a tombstone with a target", "- exact: /a\n  status: gone\n  replacement: https://example.org/\n", 10],
    ["two kinds in one entry", "- exact: /a\n  prefix: /b\n  replacement: https://example.org/\n", 8],
    ["otherwise without negotiate", "- exact: /a\n  replacement: https://example.org/\n  otherwise: continue\n", 10],
    ["a choice with no target", "- exact: /a\n  negotiate:\n  - accept: text/html\n", 10],
    ["a script as a target", "- exact: /a\n  replacement: javascript:alert(1)\n", 9],
  ])("refuses %s", (_, text, line) => {
    expect(places(entries(text))).toEqual([`config/abc.yml:${line} schema`]);
    expect(entries(text).namespaces[0].entries).toEqual([]);
  });

  it("orders projects as OBO does", () => {
    const ids = ["cl", "obo", "clo", "aa", "cl_x"];
    const { namespaces: projects } = read(Object.fromEntries(ids.map((id) => [`config/${id}.yml`, project(id)])));
    expect(projects.map(({ id }) => id)).toEqual(["obo", "aa", "cl_x", "clo", "cl"]);
  });

  it("blames the file that claims another's IDSPACE, in any case", () => {
    const repository = read({ "config/abc.yml": project("ABC"), "config/aaa.yml": project("Abc") });
    expect(places(repository)).toEqual(["config/aaa.yml:1 duplicate-idspace"]);
  });

  it("refuses a file with more regexes than a review can try", () => {
    const text = "- regex: a\n  replacement: https://example.org/\n".repeat(1001);
    expect(places(entries(text))).toEqual(["config/abc.yml:2008 limit"]);
  });

  it("never follows a link", () => {
    const tree = new Map([["config/abc.yml", { kind: "symlink", id: "1" }]]);
    expect(places(loadService(tree))).toEqual(["config/abc.yml:1 not-a-file"]);
  });

  it("reads an unchanged file once", () => {
    const files = { "config/abc.yml": project("ABC"), "config/xyz.yml": project("XYZ") };
    const before = read(files);
    const after = loadService(treeOf({ ...files, "config/xyz.yml": project("XYZ", "# edited") }), before);
    expect(after.namespaces.map((found, index) => found === before.namespaces[index])).toEqual([true, false]);
  });

  it("turns any JSON document into a project or faults, never an exception", () => {
    const key = fc.constantFrom(
      "idspace",
      "entries",
      "products",
      "owners",
      "tests",
      "exact",
      "negotiate",
      "accept",
      "status",
      "replacement",
      "login",
      "__proto__",
      "constructor",
    );
    const values = [fc.constantFrom(null, true, 404, "", "/a", "https://example.org/", "gone")];
    const total = fc.property(fc.anything({ key, values, maxDepth: 5 }), (value) => {
      const { namespaces: projects, faults } = read({ "config/abc.yml": JSON.stringify(value) });
      expect(projects.length + faults.length).toBeGreaterThan(0);
      for (const { message } of faults) expect(message).not.toMatch(/undefined|\[object|instancePath/);
    });
    fc.assert(total, { seed: 1, numRuns: 1500 });
  });
});

describe("settings", () => {
  it("extend OBO's preset when they name none", () => {
    const { settings } = read({ "purl-steward.yml": "admins: ['@admin', org/team, {login: pinned, id: 7}]\n" });
    expect(settings).toMatchObject({ root: "/obo", products: { main: "{id}.owl" } });
    expect(settings.admins).toEqual([
      { kind: "user", login: "admin" },
      { kind: "team", slug: "org/team" },
      { kind: "user", login: "pinned", id: 7 },
    ]);
  });

  it("allow hyphens, dots, capitals, leading digits and sub-paths under the plain preset", () => {
    const ids = ["007", "My-Vocab.v2", "My-Vocab.v2/core"];
    const files = Object.fromEntries(ids.map((id) => [`ns/${id}.yml`, `idspace: ${id}\n`]));
    const repository = read({ "purl-steward.yml": "preset: plain\nroot: /\nconfig_folder: ns\n", ...files });
    expect(repository.faults).toEqual([]);
    expect(repository.namespaces.map(({ base, idspace }) => [base, idspace.value]).sort()).toEqual(
      ids.map((id) => [`/${id}`, id]),
    );
  });

  it("refuse products where there are none, rather than ignore them", () => {
    const repository = read({
      "purl-steward.yml": "preset: plain\n",
      "config/a.yml": "idspace: a\nproducts:\n- a.owl: https://example.org/\n",
    });
    expect(places(repository)).toEqual(["config/a.yml:2 schema"]);
  });

  it.each([
    ["admin: [someone]", "Did you mean `admins`"],
    ["root: /../etc", "`root` cannot be"],
    ["version: 2", "Upgrade purl-steward"],
  ])("report %s", (text, message) => {
    expect(read({ "purl-steward.yml": text }).faults).toMatchObject([
      { rule: "settings", line: 1, message: expect.stringContaining(message) },
    ]);
  });
});

describe("www/.htaccess", () => {
  it("is read as Apache splits it", () => {
    const text =
      '# comment\nredirectmatch 301 "^/a b$" \\\n  https://example.org/\nRedirect /old https://example.org/new\nRedirectMatch gone ^/x\n';
    expect(readFallbackFile(treeOf({ "www/.htaccess": text })).rules).toMatchObject([
      { line: 2, status: 301, regex: "^/a b$", replacement: "https://example.org/" },
      { line: 4, status: 302, regex: "^/old(/.*)?$", replacement: "https://example.org/new$1" },
      { line: 5, status: 410, replacement: undefined },
    ]);
  });

  it.each([
    "RewriteRule ^ https://example.org/",
    "RedirectMatch ^/a",
    "RedirectMatch temp ^/a https://example.org/ # note",
  ])("may not hold %s", (text) => {
    expect(places(read({ "www/.htaccess": text }))).toEqual(["www/.htaccess:1 fallback-directive"]);
  });
});
