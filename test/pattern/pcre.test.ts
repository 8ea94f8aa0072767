import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compilePattern, PatternError } from "../../src/pattern/pattern.ts";
import { lacks } from "../support/system.ts";
import { fullPatterns, patterns, rareTokenSoup, subjects, tokenSoup } from "./arbitrary-patterns.ts";

const hex = (byte) => byte.charCodeAt(0).toString(16).padStart(2, "0");

/** For each case, PCRE's report on each subject, or its complaint about the pattern. */
function askPcre(cases) {
  const input = cases.map(([pattern, texts]) => {
    const lines = texts.map((text) => `${text.replace(/./gs, (byte) => `\\x${hex(byte)}`)}\\=allcaptures\n`);
    return `/${Buffer.from(pattern).toString("hex")}/hex,dotall,dollar_endonly,dupnames\n${lines.join("")}\n`;
  });
  const output = execFileSync("pcre2test", ["-q"], { input: input.join(""), encoding: "latin1", maxBuffer: 2 ** 28 });
  return output
    .split("\n\n")
    .slice(0, cases.length)
    .map((block) => /^Failed: error 1.*/m.exec(block)?.[0] ?? block.split(/\n.*\\=allcaptures\n/).slice(1));
}

function report(groups) {
  const shown = (text) => text?.replace(/[^ -~]/g, (byte) => `\\x${hex(byte)}`) ?? "<unset>";
  return groups?.map((text, group) => `${String(group).padStart(2)}: ${shown(text)}`).join("\n") ?? "No match";
}

function accepted(pattern) {
  try {
    return compilePattern(pattern);
  } catch (error) {
    if (error instanceof PatternError) return undefined;
    throw error;
  }
}

function isInvalid(pattern) {
  try {
    return !compilePattern(pattern);
  } catch (error) {
    return error.invalid;
  }
}

function compare(cases) {
  const theirs = askPcre(cases);
  const ours = cases.map(([pattern, texts]) => texts.map((text) => report(compilePattern(pattern).exec(text))));
  for (const [n, [pattern, texts]] of cases.entries())
    expect(ours[n], JSON.stringify([pattern, texts])).toEqual(theirs[n]);
  return ours.flat().filter((answer) => answer !== "No match").length;
}

const sample = (arbitrary, numRuns) =>
  fc.sample(fc.tuple(arbitrary, fc.array(subjects, { minLength: 8, maxLength: 8 })), { seed: 1, numRuns });

describe.skipIf(lacks("pcre2-utils"))("compilePattern, beside PCRE2", () => {
  it("finds the same match and the same groups for random patterns", () => {
    expect(compare(sample(patterns, 2000))).toBeGreaterThan(4000);
  });

  it("does so where the whole subject must match, which forces backtracking", () => {
    expect(
      compare(
        sample(
          patterns.map((pattern) => `^(?:${pattern})$`),
          2000,
        ),
      ),
    ).toBeGreaterThan(1000);
  });

  it("accepts no jumble of syntax that PCRE refuses or reads another way", () => {
    const cases = sample(tokenSoup, 8000).filter(([pattern]) => accepted(pattern));
    expect(cases.length).toBeGreaterThan(1000);
    compare(cases);
  });

  it("finds the same with lookarounds, backreferences and atomic groups", () => {
    const anchored = fullPatterns.map((pattern) => `^(a|b*)(?:${pattern})$`);
    const cases = sample(fc.oneof(fullPatterns, anchored), 2000).filter(([pattern]) => accepted(pattern));
    expect(compare(cases)).toBeGreaterThan(2000);
  });

  it("calls a pattern invalid only if PCRE rejects it, and knows nearly all of those", () => {
    const cases = [tokenSoup, rareTokenSoup, fullPatterns]
      .flatMap((kind) => sample(kind, 2000))
      .map(([each]) => [each, []]);
    const answers = askPcre(cases);
    const rejected = new Set(cases.filter((_, n) => typeof answers[n] === "string").map(([pattern]) => pattern));
    const invalid = new Set(cases.map(([pattern]) => pattern).filter(isInvalid));
    expect([...invalid].filter((pattern) => !rejected.has(pattern))).toEqual([]);
    expect(invalid.size).toBeGreaterThan(0.97 * rejected.size);
  });

  it("leaves a loop after an empty round, and keeps the groups of earlier rounds", () => {
    const tricky = ["(a*)*", "(a*)+b", "(|a)+", "(a|)*?b", "((a)|b)*", "(?:(a*)(b*))*$", "((a*)*|b)*$", "(a?){2,}"];
    expect(compare(tricky.map((pattern) => [pattern, ["", "aab", "abab", "ba"]]))).toBeGreaterThan(20);
  });

  it("accepts nothing that is too large for PCRE to compile", () => {
    const largest = [
      "(?:[a-y1][b-z2][c-x3]){374}",
      "([a-y1]|[b-z2]){299}",
      "(?:[a-y1]){0,749}",
      "[a-y1]{2,3}".repeat(370),
      "(?:[a-y1]{2,3}){0,499}",
      "(?>[a-y1]){0,749}",
      "(?<=[a-y1]){749}",
    ];
    compare(largest.map((pattern) => [pattern, ["ab"]]));
  });
});
