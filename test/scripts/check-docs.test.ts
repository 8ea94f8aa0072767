import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { checksPage, PAGE } from "../../scripts/check-docs.ts";
import { CHECKS } from "../../src/checks/catalog.ts";
import { ONLINE_CHECKS } from "../../src/checks/online.ts";

describe("docs/checks.md", () => {
  it("is what `npm run docs` writes", () => {
    expect(readFileSync(PAGE, "utf8")).toBe(checksPage());
  });

  it("has one entry for each check", () => {
    const headings = checksPage().match(/(?<=^### ).*/gm);
    expect(headings.toSorted()).toEqual([...new Set([...CHECKS, ...ONLINE_CHECKS].map(({ id }) => id))].sort());
  });
});
