import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { applyFixes } from "../../src/checks/fixes.ts";
import { tempFolder } from "../support/folders.ts";
import { cli } from "../support/programs.ts";
import { FILE, GITHUB, RAW } from "./findings.ts";

const fix = (line, endLine, ...lines) => ({ description: "", line, endLine, lines });

describe("applyFixes", () => {
  it("replaces, inserts and deletes by the lines' first numbers", () => {
    expect(applyFixes("a\nb\nc\nd", [fix(4, 4, "D"), fix(1, 1, "0", "a"), fix(2, 2)]).text).toBe("0\na\nc\nD");
  });

  it("skips a fix that overlaps another or lies beyond the file", () => {
    const first = fix(1, 2, "x");
    expect(applyFixes("a\nb\n", [first, fix(2, 2, "y"), fix(9, 9, "z")])).toEqual({ text: "x\n", applied: [first] });
  });

  it("keeps CRLF", () => {
    expect(applyFixes("a\r\nb\r\n", [fix(1, 1, "x", "y")]).text).toBe("x\r\ny\r\nb\r\n");
  });
});

const MENDED = `# Caf\u00e9 ontology

idspace: ABC
base_url: /obo/abc   # as agreed
term_browser: ontobee
example_terms:
- ABC_0000001

products:
- abc.owl:   ${RAW}/main/abc.owl

entries:
  # Imports
  - prefix: /imports/
    replacement: '${RAW}/main/imports/'

  - exact: /tracker
    replacement: ${GITHUB}/issues
`;

const MISTAKEN = MENDED.replace("/obo/abc ", "/obo/abc/ ")
  .replace("ABC_", "ABC:")
  .replace(`${RAW}/main/abc`, `${GITHUB}/blob/main/abc`)
  .replace("imports/'", "imports'")
  .replace("  - exact: /", "   - exact: ")
  .replace(`replacement: ${GITHUB}`, `replacment: h${GITHUB}`);

describe("check --fix", () => {
  it.each([
    ["UTF-8", (text) => Buffer.from(text)],
    ["UTF-16 with CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["a legacy code page", (text) => Buffer.from(text, "latin1")],
  ])("mends layer after layer of mistakes, and changes no other byte of a file in %s", async (_, saved) => {
    const folder = tempFolder({ [FILE]: saved(MISTAKEN) });
    const { status, stderr } = await cli(["check", folder, "--fix"]);
    expect(readFileSync(join(folder, FILE))).toEqual(saved(MENDED));
    expect(stderr).toContain(`Fixed ${FILE}:17`);
    expect(status).toBe(0);
  });
});
