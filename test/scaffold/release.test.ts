import { describe, expect, it } from "vitest";
import { runChecks } from "../../src/checks/run.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { projectIn, projectsOf } from "../../src/formats/yaml/project.ts";
import { resolve } from "../../src/model/resolve.ts";
import { treeOf, withFile } from "../../src/model/tree.ts";
import { addRelease } from "../../src/scaffold/release/add-release.ts";
import { addsNothing, planRelease, whyNothing } from "../../src/scaffold/release/plan-release.ts";
import { versionFault, withVersion } from "../../src/scaffold/release/release-urls.ts";
import { folderTree } from "../../src/sources/folder.ts";
import { EXAMPLE, SOIL } from "../site/example.ts";
import { corpus, lacks } from "../support/system.ts";

const FILE = "config/soil.yml";
const FILES = "https://files.example.org/soil";
const HEAD = `${SOIL.slice(0, SOIL.indexOf("entries:"))}entries:\n`;
const entry = (source, target) => `- ${source}\n  replacement: ${target}\n`;
const dated = (date, name = "soil.owl") => entry(`exact: /${date}/${name}`, `${FILES}/v${date}/${name}`);

function release(text, version, request = {}) {
  const service = loadService(treeOf({ ...EXAMPLE, [FILE]: text }));
  const project = projectIn(service, FILE);
  const plan = planRelease(service, project, { version, ...request });
  return { plan, text: () => addRelease(service, project, plan) };
}

describe("a release", () => {
  it("follows the latest release, and moves the products to the new one", () => {
    const [path, target] = ["/releases/2025-09-09/", `${FILES}/v2025-09-09/`];
    const added = `${entry(`prefix: ${path}`, target)}  tests:\n  - from: ${path}soil.owl\n    to: ${target}soil.owl\n`;
    expect(release(SOIL, "2025-09-09").text()).toBe(
      SOIL.replace("- exact: /subsets", `${added}\n$&`).replace(/2025-03-01(?=\/soil\.o)/g, "2025-09-09"),
    );
  });

  it("moves every PURL of the current version with its tests, and names those on another release", () => {
    const current = (date) =>
      `${entry("prefix: /views/", `${FILES}/v${date}/views/`)}  tests:\n  - from: /views/a.owl\n    to: ${FILES}/v${date}/views/a.owl\n`;
    const old = entry("exact: /legacy.owl", `${FILES}/v2019-01-01/legacy.owl`);
    const { plan, text } = release(HEAD + current("2025-03-01") + old + dated("2025-03-01"), "2025-09-09");
    expect(text()).toBe(
      HEAD.replaceAll("2025-03-01", "2025-09-09") +
        current("2025-09-09") +
        old +
        dated("2025-03-01") +
        dated("2025-09-09"),
    );
    expect(plan.staying.map(({ purl }) => purl)).toEqual(["/obo/soil/legacy.owl"]);
  });

  it("never makes an older release the current version", () => {
    const { plan, text } = release(SOIL, "2024-12-01", { current: true });
    expect(plan).toMatchObject({ newer: "2025-03-01", current: false, moves: [] });
    expect(text()).toContain(`- soil.owl: ${FILES}/v2025-03-01/soil.owl`);
  });

  it("leaves a product that follows a branch, unless asked", () => {
    const text = SOIL.replace("v2025-03-01/soil.owl", "main/soil.owl");
    expect(release(text, "2025-09-09").plan.current).toBe(false);
    expect(release(text, "2025-09-09", { current: true }).text()).toContain(`soil.owl: ${FILES}/v2025-09-09/soil.owl`);
  });

  it("takes the other files along to a URL that is given, and leaves the PURLs of a file that it lacks", () => {
    const files = ["soil.owl", "soil.obo", "soil.json"].map((name) => dated("2025-03-01", name)).join("");
    const urls = { "/2025-09-09/soil.owl": "https://example.org/7/soil.owl", "/2025-09-09/soil.obo": "" };
    const text = release(HEAD + files, "2025-09-09", { urls }).text();
    expect(text).toContain(`- soil.owl: https://example.org/7/soil.owl\n- soil.obo: ${FILES}/v2025-03-01/soil.obo`);
    expect(text).toContain(entry("exact: /2025-09-09/soil.json", "https://example.org/7/soil.json"));
    expect(text).not.toContain("2025-09-09/soil.obo");
  });

  it("copies an entry's status and negotiation", () => {
    const negotiated = (date) =>
      `${dated(date)}  status: see other\n  negotiate:\n  - accept: text/turtle\n    replacement: ${FILES}/v${date}/soil.ttl\n`;
    expect(release(HEAD + negotiated("2025-03-01"), "2025-09-09").text()).toContain(negotiated("2025-09-09"));
  });

  it("keeps a newest-first order, and goes above an entry that would hide it", () => {
    const old = dated("2025-03-01") + dated("2020-01-01");
    expect(release(HEAD + old, "2026-01-01", { current: false }).text()).toBe(HEAD + dated("2026-01-01") + old);
    expect(release(HEAD + entry("prefix: /", `${FILES}/main/`), "2026-01-01").text()).toMatch(
      /exact: \/releases\/2026-01-01\/soil\.owl.*prefix: \/\n/s,
    );
  });

  it("asks for a URL where the last one does not hold its version", () => {
    const { text } = release(
      HEAD + entry("exact: /2025-03-01/soil.owl", "https://example.org/record/77"),
      "2026-01-01",
    );
    expect(text).toThrow("Give its URL");
  });

  it("has nothing to add where the release is there, or a general entry covers it", () => {
    expect(whyNothing(release(SOIL, "2025-03-01").plan)).toContain("already on line 23");
    const text = HEAD.replaceAll("v2025-03-01", "latest") + entry("prefix: /releases/", `${FILES}/v`);
    const { plan } = release(text, "2026-01-01");
    expect([addsNothing(plan), whyNothing(plan)]).toEqual([true, expect.stringContaining("line 18 already sends")]);
  });

  it("moves only the products where the release is covered, or is there but not yet current", () => {
    for (const entries of [entry("prefix: /releases/", `${FILES}/v`), dated("2026-01-01")]) {
      expect(release(HEAD + entries, "2026-01-01").text()).toBe(HEAD.replaceAll("2025-03-01", "2026-01-01") + entries);
    }
  });
});

describe("a version", () => {
  it.each(["2026-31-10", "2025-02-29", "2026-1-5", "soon", ""])("cannot be %j", (version) => {
    expect(versionFault(version)).toBeDefined();
  });

  it.each([
    ["https://example.org/2021/1.15/v1/", "v1", "v2", "https://example.org/2021/1.15/v2/"],
    [
      "https://example.org/20240229/a_2024_02_29",
      "2024-02-29",
      "2025-01-31",
      "https://example.org/20250131/a_2025_01_31",
    ],
    ["https://www1.example.org/a%201/", "1", "2", "https://www1.example.org/a%201/"],
  ])("is replaced in %s as it is spelt there, and nowhere else", (url, from, to, expected) => {
    expect(withVersion(url, from, to)).toBe(expected);
  });
});

describe.skipIf(lacks("corpus"))("a release of OBO's projects", () => {
  it("gives each a PURL that leads where it should, and no error", () => {
    const base = loadService(folderTree(`${corpus}/repo`));
    for (const project of projectsOf(base).filter(({ shared }, index) => !shared && index % 6 === 0)) {
      const version = "2031-01-31";
      const paths = planRelease(base, project, { version }).entries.map(({ path }) => path);
      const urls = Object.fromEntries(paths.map((path) => [path, `https://example.org${path}`]));
      const text = addRelease(base, project, planRelease(base, project, { version, urls, current: true }));
      const head = loadService(withFile(base.tree, project.file, text), base);
      expect(resolve(head.routing, { path: project.base + paths[0] }).location, project.id).toBe(urls[paths[0]]);
      const errors = runChecks(head, base).filter(({ severity }) => severity === "error");
      expect(errors, project.id).toEqual([]);
    }
  });
});
