import { expect } from "vitest";
import { CHECKS } from "../../src/checks/catalog.ts";
import { applyFixes } from "../../src/checks/fixes.ts";
import { runChecks } from "../../src/checks/run.ts";
import { FALLBACKS, project, serviceOf } from "../support/reviewing.ts";

export const FILE = "config/abc.yml";
export const RAW = "https://raw.githubusercontent.com/example/abc";
export const GITHUB = "https://github.com/example/abc";
export const PLAIN = { "purl-steward.yml": "preset: plain\ndomain: purl.example.org\n" };

/** One list item. Under `withEntries`, the first stands on line 8 and its replacement on line 9. */
export function entry(kind, source, target, more = "") {
  return `- ${kind}: ${source}\n  replacement: ${target}\n${more}`;
}

export function testOf(from, to) {
  return `  tests:\n  - from: ${from}\n    to: ${to}\n`;
}

export function withEntries(...entries) {
  return { ...FALLBACKS, [FILE]: project("ABC", `entries:\n${entries.join("")}`) };
}

export function plainWith(...entries) {
  return { ...PLAIN, [FILE]: `idspace: abc\nentries:\n${entries.join("")}` };
}

/** What one check finds in `head`, or in the step to it from `base`. */
export function found(rule, head, base) {
  const checks = CHECKS.filter(({ id }) => id === rule);
  expect(checks).toHaveLength(1);
  return runChecks(serviceOf(head), base && serviceOf(base), { checks });
}

/** The errors and warnings of every check. */
export function alarms(head) {
  return runChecks(serviceOf(head)).filter(({ severity }) => severity !== "notice");
}

export function fixed(text, findings) {
  return applyFixes(
    text,
    findings.flatMap(({ fix }) => fix ?? []),
  ).text;
}

/** Expects one finding, on this line and with these words. */
export function expectOne(findings, line, words) {
  expect(findings).toMatchObject([{ line, message: expect.stringContaining(words) }]);
}

/** Expects the fixes of a check to leave this text in the file, and nothing more for the check to find. */
export function expectFix(rule, files, text) {
  const mended = fixed(files[FILE], found(rule, files));
  expect(mended).toContain(text);
  expect(found(rule, { ...files, [FILE]: mended })).toEqual([]);
}
