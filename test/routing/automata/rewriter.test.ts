import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { rewriterOf, templateOf } from "../../../src/routing/automata/rewriter.ts";
import { substitute } from "../../../src/routing/location.ts";
import { has } from "../../../src/routing/pattern/byte-set.ts";
import { compilePattern } from "../../../src/routing/pattern/pattern.ts";
import { patterns, subjects } from "../pattern/arbitrary-patterns.ts";

/** What each accepting run writes. */
function outputs(state, word, written = "") {
  if (word === "") return state.closing === undefined ? [] : [state.lost ? "lost" : written + state.closing];
  return state
    .moves()
    .filter(({ set }) => has(set, word.charCodeAt(0)))
    .flatMap(({ to, text, copies }) => outputs(to, word.slice(1), written + text + (copies ? word[0] : "")));
}

describe("rewriterOf", () => {
  it("has one run for a match, which writes what Apache would unless it says that it is lost", () => {
    let written = 0;
    const agree = (pattern, target, words) => {
      const rewriter = rewriterOf(pattern, templateOf(target));
      for (const word of words) {
        const groups = compilePattern(pattern).exec(word);
        const runs = outputs(rewriter, word);
        if (groups && runs.join() === "lost") continue;
        expect(runs).toEqual(groups ? [substitute(target, groups)] : []);
        written += runs.length;
      }
    };
    const pairs = fc.tuple(patterns, patterns, fc.constantFrom("", "$")).map(([a, b, end]) => `(${a})(${b})${end}`);
    const targets = fc.constantFrom("<$0>", "<$1|$2>", "$1$3", "$2-$1", "$2$2");
    fc.assert(fc.property(pairs, targets, fc.array(subjects), agree), { seed: 1, numRuns: 500 });
    expect(written).toBeGreaterThan(500);
  });
});
