import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeLines } from "../../../src/github/gather/merge-lines.ts";
import { tempFolder, writeFiles } from "../../support/folders.ts";

test("it merges and conflicts where git does, on files whose lines are distinct", () => {
  const cwd = tempFolder();
  const lines = Array.from({ length: 12 }, (_, index) => `line ${index} é\n`);
  const edits = fc.dictionary(fc.nat(11).map(String), fc.constantFrom("delete", "change", "add"), { maxKeys: 2 });
  const version = (chosen, side) =>
    lines
      .map((line, at) => ({ delete: "", change: `${side} ${at}\n`, add: `${line}${side} ${at}\n` })[chosen[at]] ?? line)
      .join("");
  const outcomes = new Set();
  fc.assert(
    fc.property(edits, edits, (first, second) => {
      const files = { original: lines.join(""), ours: version(first, "ours"), theirs: version(second, "theirs") };
      writeFiles(cwd, files);
      const git = spawnSync("git", ["merge-file", "-p", "ours", "original", "theirs"], { cwd, encoding: "utf8" });
      const merged = mergeLines(...Object.values(files).map((text) => Buffer.from(text)));
      outcomes.add(git.status === 0);
      expect(merged && Buffer.from(merged).toString()).toBe(git.status === 0 ? git.stdout : undefined);
    }),
    { seed: 1, numRuns: 120 },
  );
  expect(outcomes.size).toBe(2);
});
