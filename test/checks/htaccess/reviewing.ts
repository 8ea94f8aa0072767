import { expect } from "vitest";
import { HOUSE_RULES } from "../../../src/checks/house-rules.ts";
import { runChecks } from "../../../src/checks/run.ts";
import { serviceOf } from "../../support/reviewing.ts";
import { fixed } from "../findings.ts";

export const FILE = "abc/.htaccess";
export const SITE = "https://example.org";
const ROOT = { "purl-steward.yml": "preset: w3id\n", ".htaccess": "RewriteEngine on\n" };

/** Errors and warnings, without those on house rules and on real clients, which have their own tests. */
export function alarmsIn(files) {
  const isOther = (rule) => HOUSE_RULES.some(({ id }) => id === rule) || /-gets-/.test(rule);
  const all = typeof files === "string" ? { [FILE]: `${files}\n` } : files;
  return runChecks(serviceOf({ ...ROOT, ...all })).filter(
    ({ severity, rule }) => severity !== "notice" && !isOther(rule),
  );
}

export function rule(pattern, target, flags = "R=302,L") {
  return `RewriteRule ${pattern} ${target} [${flags}]`;
}

export function accept(pattern, flags) {
  return `RewriteCond %{HTTP_ACCEPT} ${pattern}${flags ? ` [${flags}]` : ""}`;
}

/** Expects a check to report this line in these words. Given `mended`, its fix must write that and leave no alarm. */
export function expectMistake(check, lines, line, words, mended) {
  const text = [lines].flat().join("\n");
  const found = alarmsIn(text).filter((finding) => finding.rule === check);
  expect(found).toMatchObject([{ line, message: expect.stringContaining(words) }]);
  expect(found[0].message).not.toMatch(/undefined|\bentry\b|replacement|`prefix`/);
  if (mended === undefined) return;
  expect(fixed(text, found)).toContain(mended);
  expect(alarmsIn(fixed(text, found))).toEqual([]);
}
