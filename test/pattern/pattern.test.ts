import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Meter, UNFINISHED } from "../../src/meter.ts";
import { compileBasicPattern, compilePattern, escapeLiteral, PatternError } from "../../src/pattern/pattern.ts";
import { Subject } from "../../src/pattern/subject.ts";
import { foldCase, toBytes } from "../../src/text/bytes.ts";
import { patterns, subjects } from "./arbitrary-patterns.ts";

describe("compilePattern", () => {
  it.each([
    ["a(?=b)", "a lookahead"],
    ["(?<!a)b", "a lookbehind"],
    ["(a)\\1", "a backreference"],
    ["(?<x>a)(?P=x)", "a backreference"],
    ["(?>a)", "an atomic group"],
    ["a*+", "a possessive quantifier"],
    ["(a(?1))", "a recursion"],
    ["(?(1)a|b)", "a conditional"],
    ["(*UTF8)a", "a control verb"],
    ["(?x)a b", "the flag `(?x)`"],
    ["\\bword", "a word boundary"],
    ["\\p{L}", "a Unicode property"],
    ["a{,3}", "the quantifier `{,3}`"],
    ["[[:letter:]]", "the POSIX class `[:letter:]`"],
    ["[:alpha:]", "outside a class"],
    ["[z-a]", "runs backwards"],
    ["[\\w-.]", "Write the hyphen"],
    ["^/a/(.*$", "`(` is never closed"],
    ["^/a/.*)$", "`)` closes nothing"],
    ["[a", "`[` is never closed"],
    ["*.owl", "nothing before it to repeat"],
    ["a{3,2}", "out of order"],
    ["a\\", "ends in a backslash"],
    ["(?<x>a)(?<x>b)", "Two groups are named `x`"],
    ["((a{100}){100}){100}", "more than 1500 parts"],
    [`${"(".repeat(21)}a${")".repeat(21)}`, "nested more than 20 deep"],
  ])("refuses %s in the basic subset and says why", (source, reason) => {
    expect(() => compileBasicPattern(source)).toThrow(PatternError);
    expect(() => compileBasicPattern(source)).toThrow(reason);
  });

  it("throws, and does not guess, where a backreference takes too many steps", () => {
    expect(() => compilePattern("^(a|a)*\\1$").exec(`${"a".repeat(50)}!`)).toThrow("too many steps");
  });

  it("charges for an attempt that takes too many steps", () => {
    const pattern = compilePattern("^(?:(){300}.)*\\1$");
    expect(() => pattern.exec("a".repeat(4000))).toThrow("too many steps");
    expect(new Meter(500_000).run(1, () => pattern.exec("a".repeat(4000)))).toBe(UNFINISHED);
  });

  it("charges for passing over rules that repeat a pattern", () => {
    const rules = Array(10_000).fill("^b");
    expect(new Meter(5000).run(1, () => new Subject("a").countMisses(rules, String))).toBe(UNFINISHED);
  });

  it("matches a lookahead in a loop on the longest path", () => {
    expect(compilePattern("^((?!x|y).)*$").exec("a".repeat(8000))?.[1]).toBe("a");
  });

  it("counts named groups and not those that capture nothing", () => {
    const pattern = compilePattern("(?<year>\\d+)(?:-(\\d+))?");
    expect(pattern.groups).toBe(2);
    expect(pattern.exec("v2024")).toEqual(["2024", "2024", undefined]);
  });

  it("matches bytes, and ignores the case of ASCII letters only", () => {
    expect(compilePattern("(?i)^/é(.*)$").exec(toBytes("/éA"))?.[1]).toBe("A");
    expect(compilePattern("(?i)^/é$").exec(toBytes("/É"))).toBeUndefined();
    expect(compilePattern("^.$").exec(toBytes("é"))).toBeUndefined();
  });

  it.each(["(a+)+$", "(a|a)*$", "(.*)*(.*)*(.*)*b", "(a?){200}a{200}$", "((((a*)*)*)*)*$"])(
    "answers at once where %s would keep a backtracking matcher busy for ever",
    (source) => {
      expect(compilePattern(`^${source}`).exec(`${"a".repeat(8000)}!`)).toBeUndefined();
    },
  );

  it.each([
    ["(?i)^/Abc/x\\.owl$", "/abc/x.owl"],
    ["^/(abc)/[Dd](\\d+)$", "/abc/d"],
    ["^/abc/x?", "/abc/"],
    ["^/abc|^/abd", ""],
    ["/abc", ""],
  ])("gives %s the literal prefix %j", (source, literalPrefix) => {
    expect(compilePattern(source).literalPrefix).toBe(literalPrefix);
  });

  it("treats a literal as it does the same pattern in a group", () => {
    const forms = fc.tuple(
      fc.constantFrom("", "(?i)"),
      fc.constantFrom("", "a", "A/", "é", "1.-]"),
      fc.constantFrom("", "(.*)"),
    );
    const agree = ([flag, text, rest], subject) => {
      const body = `^${escapeLiteral(text)}${rest}$`;
      expect(compilePattern(flag + body).exec(subject)).toEqual(compilePattern(`${flag}(?:${body})`).exec(subject));
    };
    fc.assert(fc.property(forms, subjects, agree), { seed: 1, numRuns: 1000 });
  });

  it("gives a literal prefix that rules out no match", () => {
    const holds = (body, subject) =>
      !compilePattern(`(?:^${body})|$^x`).exec(subject) ||
      foldCase(subject).startsWith(compilePattern(`^${body}`).literalPrefix);
    fc.assert(fc.property(patterns, subjects, holds), { seed: 1, numRuns: 1000 });
  });
});

describe("escapeLiteral", () => {
  it("escapes what Python's re.escape does, and nothing else", () => {
    const ascii = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    expect(escapeLiteral(`${ascii}aé\t`)).toBe(
      "\\ !\"\\#\\$%\\&'\\(\\)\\*\\+,\\-\\./:;<=>\\?@\\[\\\\\\]\\^_`\\{\\|\\}\\~aé\\\t",
    );
  });
});
