import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CHECKS, SAFETY_CHECKS } from "../../src/checks/catalog.ts";
import { runChecks } from "../../src/checks/run.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { folderTree } from "../../src/sources/folder.ts";
import { serviceOf } from "../support/reviewing.ts";
import { corpus, lacks } from "../support/system.ts";
import { alarms, entry, GITHUB, plainWith, RAW, withEntries } from "./findings.ts";

const CONTENT_CHECKS = CHECKS.filter((check) => !SAFETY_CHECKS.includes(check));

describe("the checks together", () => {
  it("raise no alarm on the usual idioms of a vocabulary under the plain preset", () => {
    const files = plainWith(
      `- exact: /\n  status: see other\n  replacement: ${GITHUB}\n  negotiate:\n  - accept: [text/turtle, application/x-turtle]\n    replacement: ${RAW}/main/abc.ttl\n  - accept: application/rdf+xml\n    replacement: ${RAW}/main/abc.owl\n  - accept: [text/html, application/xhtml+xml]\n    browsers: true\n    replacement: https://example.org/abc/index.html\n`,
      entry("exact", "/1.0.0", `${RAW}/v1.0/abc.ttl`),
      entry("exact", "/home", "/abc/"),
      "- exact: /old\n  status: gone\n",
      entry("prefix", "/term/", "https://example.org/abc/index.html#"),
      entry("prefix", "'/doi:'", "https://example.org/doi/"),
      entry("regex", "^/abc/(\\d+\\.\\d+)/(.+)$", `${RAW}/v$1/$2`),
      entry("prefix", "/", `${GITHUB}/`),
    );
    expect(
      alarms({
        ...files,
        "config/xyz.yml": `idspace: xyz\nentries:\n${entry("prefix", "/", `${GITHUB}/tree/main/xyz/`)}`,
      }),
    ).toEqual([]);
  });

  it("never throw, whatever a path or target holds", () => {
    const part = fc.oneof(
      fc.string({ maxLength: 4 }),
      fc.constantFrom(
        "/",
        "/v",
        "$1",
        "%",
        "%2F",
        "?",
        "#",
        "blob/",
        "releases/",
        "main/",
        "2024-01-31",
        ".owl",
        "-/raw/",
      ),
    );
    const text = fc.array(part, { maxLength: 6 }).map((parts) => parts.join(""));
    const host = fc.constantFrom(RAW, GITHUB, "https://gitlab.com/", "https://example.org");
    const item = fc
      .tuple(fc.constantFrom("exact", "prefix", "regex"), text, host, text)
      .map(([kind, path, start, rest]) => entry(kind, JSON.stringify(`/${path}`), JSON.stringify(start + rest)));
    fc.assert(
      fc.property(item, item, (before, after) => {
        const findings = runChecks(serviceOf(withEntries(after)), serviceOf(withEntries(before)), {
          checks: CONTENT_CHECKS,
        });
        for (const { message } of findings) expect(message).not.toMatch(/undefined|\n/);
      }),
      { seed: 3, numRuns: 200 },
    );
  });
});

describe.skipIf(lacks("corpus"))("on OBO's repository", () => {
  it("they find its known faults as warnings, and no error", async () => {
    const findings = runChecks(loadService(await folderTree(`${corpus}/repo`)), undefined, { checks: CONTENT_CHECKS });
    const places = (wanted) =>
      findings
        .filter(({ severity }) => severity === wanted)
        .map(({ file, line }) => `${file.slice("config/".length)}:${line}`);
    expect(places("error")).toEqual([]);
    expect(places("warning")).toEqual(
      expect.arrayContaining(
        "swo.yml:20 pbpko.yml:46 zeco.yml:18 ogms.yml:48 iao.yml:145 prefer.yml:27 rnao.yml:10".split(" "),
      ),
    );
  });
});
