import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { shortestIn } from "../../src/analysis/automata/language.ts";
import { languageOf } from "../../src/analysis/automata/subsets.ts";
import { Budget } from "../../src/analysis/budget.ts";
import { searchWitnesses, solutionsOf, witnessesFor } from "../../src/analysis/solve.ts";
import { Meter } from "../../src/meter.ts";
import { allOf, anyOf, HAS_ACCEPT, holds, IS_BROWSER, negate } from "../../src/model/condition.ts";

const matches = (input, pattern) => ({ kind: "matches", input, pattern });
const accept = (pattern) => matches("header:accept", pattern);
const accepts = (type) => ({ kind: "accepts", type });

/** One request for the condition, or undefined where the solver proves that there is none. */
function requestFor(condition) {
  const budget = new Budget();
  return budget.attempt(() => {
    for (const { witness, paths } of solutionsOf(condition, { budget, language: languageOf })) {
      const path = shortestIn(paths, budget);
      if (path !== undefined) return { ...witness, path };
    }
    return undefined;
  });
}

describe("the solver", () => {
  it("answers the same within a review, where it remembers its results", () => {
    const atoms = [accept("html"), accept("^text/"), accepts("text/turtle"), IS_BROWSER, matches("query", "html")];
    const parts = [...atoms, ...atoms.map(negate), anyOf(atoms.slice(0, 2))];
    const searchAll = () => parts.flatMap((a) => parts.flatMap((b) => [1, 4].map((n) => searchWitnesses([a, b], n))));
    const plain = searchAll();
    expect(new Meter(Infinity).run(1, () => [searchAll(), searchAll()])).toEqual([plain, plain]);
    expect(new Set(plain.map(({ isImpossible }) => isImpossible))).toEqual(new Set([true, false]));
  });

  it("gives one plain client for each alternative", () => {
    expect(witnessesFor([anyOf([accepts("text/turtle"), accepts("text/n3"), IS_BROWSER])])).toEqual([
      { accept: "text/turtle" },
      { accept: "text/n3" },
      { userAgent: expect.stringMatching(/^Mozilla\//) },
    ]);
  });

  it.each([
    ["a real media type for a loose pattern", [accept("rdf.xml")], { accept: "application/rdf+xml" }],
    ["nothing for a negation", [negate(accept("html"))], {}],
    [
      "two types in the order asked",
      [accept("ld\\+json.*text/html")],
      { accept: "application/ld+json, text/html;q=0.9" },
    ],
    ["a query", [matches("query", "(?:^|&)format=ttl(?:&|$)")], { query: "format=ttl" }],
    ["another header", [matches("header:accept-language", "^de")], { headers: { "accept-language": "de" } }],
  ])("sends %s", (_, conditions, witness) => {
    expect(witnessesFor(conditions, 1)).toEqual([witness]);
  });

  it.each([
    ["a pattern and a wider one negated", [accept("text/html"), negate(accept("html"))]],
    ["a named type and an empty header", [accepts("text/html"), negate(HAS_ACCEPT)]],
    [
      "two paths that exclude each other",
      [matches("path", "^/a$"), anyOf([matches("path", "b"), matches("path", "c")])],
    ],
  ])("proves that no request has %s", (_, conditions) => {
    expect(requestFor(allOf(conditions))).toBeUndefined();
  });

  it("finds a request whenever one exists, and only true ones", () => {
    const atoms = [
      ...["text/html", "html", "turtle.*html", "^$"].map(accept),
      IS_BROWSER,
      matches("query", "^a=1"),
      matches("path", "^/a"),
      matches("path", "b$"),
    ];
    const { condition } = fc.letrec((tie) => ({
      condition: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(...atoms),
        tie("condition").map(negate),
        fc.array(tie("condition"), { minLength: 2, maxLength: 4 }).map(allOf),
        fc.array(tie("condition"), { minLength: 2, maxLength: 3 }).map(anyOf),
      ),
    }));
    const headers = ["", "x", "text/html", "html", "turtle html", "turtle text/html"];
    const requests = headers.flatMap((accept) =>
      ["", "Mozilla/5"].flatMap((userAgent) =>
        ["", "a=1"].flatMap((query) => ["/a", "/ab", "/b", "/c"].map((path) => ({ accept, userAgent, query, path }))),
      ),
    );
    fc.assert(
      fc.property(condition, (formula) => {
        const found = requestFor(formula);
        expect(found !== undefined).toBe(requests.some((request) => holds(formula, request)));
        if (found) expect(holds(formula, found)).toBe(true);
      }),
      { seed: 13, numRuns: 300 },
    );
  });
});
