import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { intersect, NOTHING, shareAMember, shortestIn } from "../../../src/analysis/automata/language.ts";
import { languageOf } from "../../../src/analysis/automata/subsets.ts";
import { Budget, UNPROVEN } from "../../../src/analysis/budget.ts";
import { REQUEST_PATHS } from "../../../src/analysis/routes.ts";
import { requestPath } from "../../../src/model/request-path.ts";
import { has } from "../../../src/pattern/byte-set.ts";
import { compilePattern } from "../../../src/pattern/pattern.ts";
import { encodePath } from "../../../src/text/bytes.ts";
import { lookaroundPatterns, patterns, subjects } from "../../pattern/arbitrary-patterns.ts";

function holds(language, word) {
  const step = (state, byte) => state.moves().find(({ set }) => has(set, byte.charCodeAt(0)))?.to ?? NOTHING;
  return [...word].reduce(step, language).accepts;
}

function shortest(language, budget = new Budget()) {
  return budget.attempt(() => shortestIn(language, budget));
}

const matches = (pattern, word) => compilePattern(pattern).exec(word) !== undefined;
const whole = fc.oneof(
  patterns,
  patterns.map((pattern) => `^(?:${pattern})$`),
);

describe("languages", () => {
  it("hold exactly what the first two patterns match and the third does not", () => {
    const agree = (a, b, c, words) => {
      const language = intersect([languageOf(a), languageOf(b)], [languageOf(c)]);
      const wanted = (word) => matches(a, word) && matches(b, word) && !matches(c, word);
      for (const word of words) expect(holds(language, word)).toBe(wanted(word));
      const found = shortest(language);
      expect(found === undefined ? !words.some(wanted) : wanted(found)).toBe(true);
    };
    fc.assert(fc.property(whole, whole, whole, fc.array(subjects), agree), { seed: 1, numRuns: 500 });
  });

  it("share a member exactly where their intersection has one", () => {
    const agree = (a, b) => {
      const [languages, budget] = [[a, b].map(languageOf), new Budget()];
      const isShared = budget.attempt(() => shareAMember(...languages, budget));
      expect(isShared).toBe(shortest(intersect(languages)) !== undefined);
    };
    fc.assert(fc.property(whole, whole, agree), { seed: 1, numRuns: 500 });
  });

  it("give a shortest member where the patterns have fixed starts, in one case or in any", () => {
    const starts = fc.constantFrom("^a", "^ab", "^aB", "(?i)^ab", "^[ab]b", "^[aA]", "^");
    const started = fc
      .tuple(starts, fc.constantFrom("", "$", "b*$", "[^b]", "(?:a|bb)$"))
      .map((parts) => parts.join(""));
    const longer = (words) => words.flatMap((word) => [..."abAB"].map((byte) => word + byte));
    const words = [[""], ...[1, 2, 3, 4].map((length) => Array.from({ length }).reduce(longer, [""]))].flat();
    const agree = (a, b, c) => {
      const wanted = (word) => matches(a, word) && matches(b, word) && !matches(c, word);
      const found = shortest(intersect([languageOf(a), languageOf(b)], [languageOf(c)]));
      expect(found === undefined || wanted(found)).toBe(true);
      expect(words.filter(wanted).filter(({ length }) => length < (found?.length ?? Infinity))).toEqual([]);
    };
    fc.assert(fc.property(started, started, started, agree), { seed: 1, numRuns: 400 });
  });

  it("hold the same where one intersection is made of others", () => {
    const agree = ([a, b, c, d], words) => {
      const [first, second] = [intersect([languageOf(a)], [languageOf(b)]), intersect([a, c].map(languageOf))];
      const language = intersect([first, second], [intersect([c, d].map(languageOf))]);
      const wanted = (word) => matches(a, word) && !matches(b, word) && matches(c, word) && !matches(d, word);
      expect(words.map((word) => holds(language, word))).toEqual(words.map(wanted));
    };
    const rooted = fc.oneof(
      whole,
      patterns.map((pattern) => `^a(?:${pattern})`),
    );
    const four = fc.array(rooted, { minLength: 4, maxLength: 4 });
    fc.assert(fc.property(four, fc.array(subjects), agree), { seed: 1, numRuns: 300 });
  });

  it("hold exactly what a pattern with lookarounds matches", () => {
    let proven = 0;
    const agree = (pattern, words) => {
      const held = new Budget().attempt(() => words.map(holds.bind(null, languageOf(pattern))));
      if (held === UNPROVEN) return;
      expect(held).toEqual(words.map((word) => matches(pattern, word)));
      proven++;
    };
    const anchored = lookaroundPatterns.map((pattern) => `^(?:${pattern})$`);
    fc.assert(fc.property(fc.oneof(lookaroundPatterns, anchored), fc.array(subjects), agree), {
      seed: 1,
      numRuns: 400,
    });
    expect(proven).toBeGreaterThan(380);
  });

  it.each(["(a)\\1", "(?>a|ab)c", "(?<=a(?=b))b", "(?:(?=.*a)|(?=.*b)){40}c"])("prove nothing about %s", (pattern) => {
    const budget = new Budget();
    expect(budget.attempt(() => shortestIn(languageOf(pattern), budget))).toBe(UNPROVEN);
  });

  it("know which paths are left once Apache has normalised a request", () => {
    const paths = fc.array(fc.constantFrom(..."//..a\0"), { maxLength: 7 }).map((bytes) => bytes.join(""));
    const agree = (path) => holds(REQUEST_PATHS, path) === (requestPath(encodePath(path)).path === path);
    fc.assert(fc.property(paths, agree), { seed: 1, numRuns: 2000 });
  });

  it("give a readable member", () => {
    expect(shortest(languageOf("(?i)^/ABC/\\d+/[^/]+\\.owl$"))).toBe("/abc/1/x.owl");
  });

  it("give up on a question with exponentially many states, and still answer the next", () => {
    const budget = new Budget();
    expect(shortest(intersect([languageOf("a.{40}$")], [languageOf("[ab].{40}$")]), budget)).toBe(UNPROVEN);
    expect(shortest(languageOf("^a$"), budget)).toBe("a");
  });
});
