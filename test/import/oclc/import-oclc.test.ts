import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { InputError } from "../../../src/errors.ts";
import { importOclc } from "../../../src/import/oclc/import-oclc.ts";
import { readExport } from "../../../src/import/oclc/read-export.ts";
import { tempFolder } from "../../support/folders.ts";
import { lacks } from "../../support/system.ts";
import { FIXTURES, type Imported, imported } from "../importing.ts";

const purl = (id, type, url) =>
  `<purl status="1"><id>${id}</id><type>${type}</type><target><url>${url}</url></target></purl>`;
const exportOf = (...purls) => `<results>\n${purls.join("\n")}\n</results>\n`;
const importText = (xml) => imported(join(tempFolder({ "export.xml": xml }), "export.xml"), importOclc);

describe.skipIf(lacks("apache2"))("importing an export of purl.org", () => {
  let result: Imported;
  beforeAll(async () => {
    result = await imported(join(FIXTURES, "oclc.xml"), importOclc);
  });

  it("writes exact entries first, then prefixes, longest first, and makes no maintainer an owner", async () => {
    await expect(result.files["config/soil.yml"]).toMatchFileSnapshot(join(FIXTURES, "expected/soil.yml"));
    expect(result.errors()).toEqual([]);
  });

  it.each([
    ["/soil", "302 https://example.org/"],
    ["/soil/data/latest.csv", "302 https://files.example.org/Soil%20Data/2024.csv?from=a%26b"],
    ["/soil/data/2020.csv", "302 https://files.example.org/get?set=soil&file=2020.csv"],
    ["/soil/Clay", "303 https://example.org/terms#Clay"],
    ["/soil/clay", "301 https://example.org/terms#clay"],
    ["/soil/withdrawn", "410"],
    ["/soil/old", "410"],
    ["/NET/007", "307 https://example.org/?a=1&b=2"],
    ["/NET/maps/north", "302 https://maps.example.org/north"],
    ["/NET/maps.example.net", "404"],
  ])("answers %s with %s", (path, answer) => {
    expect(result.answer(path)).toBe(answer);
  });

  it("reports tombstones, types with no equivalent and what it narrowed, each with its line", () => {
    expect(result.of.soil).toMatchObject({
      outcome: "identical",
      notes: [{ line: 10, message: expect.stringContaining("tombstone") }],
    });
    expect(result.of["/soil/twin"]).toMatchObject({ line: 11, reason: expect.stringContaining("`clone`") });
    expect(result.of.NET).toMatchObject({ outcome: "differs", notes: [{ line: 12 }] });
  });

  it("leaves out one unsafe or contradictory PURL, and keeps its neighbours", async () => {
    const { report, answer, errors } = await importText(
      exportOf(
        purl("/a/script", 302, "javascript:void(0)"),
        purl("/a/../b", 302, "https://example.org/"),
        purl("/a/one", 302, "https://example.org/first"),
        purl("/a/one", 302, "https://example.org/second"),
        purl("/A/one", 302, "https://example.org/capital"),
        purl("/~b/caf&#233;", 302, "https://example.org/tilde"),
      ),
    );
    expect(report.namespaces.flatMap(({ line }) => line ?? [])).toEqual([2, 3, 5]);
    expect(["/a/one", "/A/one", "/~b/caf%C3%A9"].map((path) => answer(path))).toEqual(
      ["first", "capital", "tilde"].map((name) => `302 https://example.org/${name}`),
    );
    expect(errors()).toEqual([]);
  });

  it("splits a large namespace into sub-paths", async () => {
    const many = Array.from({ length: 1001 }, (_, n) => purl(`/NET/set${n % 2}/${n}`, 302, `https://example.org/${n}`));
    const { report } = await importText(exportOf(purl("/NET/", "partial", "https://example.org/net/"), ...many));
    expect(report.namespaces.map(({ file, outcome }) => `${file} ${outcome}`)).toEqual(
      ["NET", "NET/set0", "NET/set1"].map((id) => `config/${id}.yml identical`),
    );
  });
});

describe("reading an export", () => {
  const one = exportOf(purl("/a/é", 302, "https://example.org/"));

  it.each([
    ["UTF-8 with a byte-order mark", Buffer.from(`\ufeff<?xml version="1.0"?>${one}`)],
    ["UTF-16", Buffer.from(`\ufeff${one}`, "utf16le")],
    ["a declared code page", Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${one}`, "latin1")],
  ])("reads %s", (_, bytes) => {
    expect(readExport("e.xml", bytes)).toMatchObject([{ id: "/a/é", line: 2 }]);
  });

  it("reads pages that were saved one after another", () => {
    const page = `<?xml version="1.0"?>\n${one}`;
    expect(readExport("e.xml", Buffer.from(page + page)).map(({ line }) => line)).toEqual([3, 7]);
  });

  it.each([
    [`\n<!DOCTYPE results [<!ENTITY a "aa">]>${one}`, "e.xml:2 An export declares no entities"],
    [one.replace("</type>", ""), "e.xml:2 This is not well-formed"],
    ["<html></html>", "e.xml:1 This is no export"],
  ])("refuses %j with its line", (xml, message) => {
    expect(() => readExport("e.xml", Buffer.from(xml))).toThrow(InputError);
    expect(() => readExport("e.xml", Buffer.from(xml))).toThrow(message);
  });
});
