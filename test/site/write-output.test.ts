import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { writeOutput } from "../../src/site/write-output.ts";
import { tempFolder } from "../support/folders.ts";

const MANIFEST = ".purl-steward-site.json";
const write = (out, files) =>
  writeOutput(out, new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])));

describe("writeOutput", () => {
  it("replaces and removes its own files, and no others", () => {
    const out = tempFolder({ CNAME: "mine", "projects/notes.html": "mine" });
    write(out, { "index.html": "1", "projects/old.html": "1" });
    write(out, { "index.html": "2", "projects/new.html": "2" });
    expect(readdirSync(out, { recursive: true }).sort()).toEqual([
      MANIFEST,
      "CNAME",
      "index.html",
      "projects",
      "projects/new.html",
      "projects/notes.html",
    ]);
    expect(readFileSync(`${out}/index.html`, "utf8")).toBe("2");
  });

  it("writes nothing if someone else's file is in the way", () => {
    const out = tempFolder({ "index.html": "mine" });
    expect(() => write(out, { "a.html": "", "index.html": "" })).toThrow("index.html is in the way");
    expect(readdirSync(out)).toEqual(["index.html"]);
  });

  it("neither writes nor removes through a link", () => {
    const elsewhere = tempFolder({ "a.html": "mine" });
    const out = tempFolder({ [MANIFEST]: '{"version":1,"files":["projects/a.html"]}' });
    symlinkSync(elsewhere, `${out}/projects`);
    expect(() => write(out, { "projects/a.html": "" })).toThrow("in the way");
    write(out, {});
    expect(readFileSync(`${elsewhere}/a.html`, "utf8")).toBe("mine");
  });

  it.each([
    ['{"version":2}', "Upgrade"],
    ['{"version":1,"files":["../a.html"]}', "damaged"],
    ["{", "damaged"],
  ])("refuses the manifest %s, and keeps it", (manifest, message) => {
    const out = tempFolder({ [MANIFEST]: manifest });
    expect(() => write(out, { "index.html": "" })).toThrow(message);
    expect(readFileSync(`${out}/${MANIFEST}`, "utf8")).toBe(manifest);
  });
});
