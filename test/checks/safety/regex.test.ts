import { describe, expect, it } from "vitest";
import { findings, messages, obo, places, plain, SITE, shared } from "./repositories.ts";

const withRegex = (regex, target) => obo("ABC", ["regex", regex, target]);

describe("regex-namespace", () => {
  it.each(["^/obo/abc/(.*)$", "(?i)^/obo/abc(/.*)?$", "^/obo/(abc|ABC)/x$", "^/obo/abc/a$|^/obo/abc/b$"])(
    "accepts %s",
    (regex) => {
      expect(places(withRegex(regex))).toEqual([]);
    },
  );

  it.each([
    ["^/obo/(.*)$", "also matches `/obo/example`"],
    ["^/obo/abc(.*)$", "also matches `/obo/abcexample`"],
    ["/obo/abc/x$", "start it with `^/obo/abc/`"],
    ["^/obo/abc/x$|^/obo/xyz/", "also matches `/obo/xyz/`"],
    ["^/obo/xyz/(.*)$", "would never match"],
    ["^/releases/(\\d+)$", "would never match"],
    ["^/obo/ABC_(\\d+)$", "ask an admin to add it to `config/obo.yml`"],
  ])("refuses %s", (regex, words) => {
    expect(places(withRegex(regex))).toEqual(["regex-namespace abc.yml:8"]);
    expect(messages(withRegex(regex))).toContain(words);
  });

  it("lets the shared file match anything under the root", () => {
    expect(places(shared(["regex", "^/obo/(\\w+)/about$"]))).toEqual([]);
    expect(places(shared(["regex", "^/(\\w+)/about$"]))).toEqual(["regex-namespace obo.yml:5"]);
  });

  it("keeps a sub-path out of its parent's space", () => {
    expect(places(plain("a/b", ["regex", "^/a/(.*)$"]))).toEqual(["regex-namespace a/b.yml:3"]);
  });
});

describe("regex-groups", () => {
  it("names the group that is missing, on the line of the target", () => {
    const files = withRegex("^/obo/abc/(a)(?:b)$", `${SITE}/$0/$1/$2`);
    expect(places(files)).toEqual(["regex-groups abc.yml:9"]);
    expect(messages(files)).toMatch(/^`\$2` .* only one group/);
  });

  it("refuses a group in an exact entry", () => {
    expect(messages(obo("ABC", ["exact", "/a", `${SITE}/$1`]))).toContain("only a `regex` entry has groups");
  });
});

describe("regex-backtracking and regex-slow", () => {
  it.each([
    ["([a-z]+)+$", "regex-backtracking", "error"],
    ["(.*)/(.*)/(.*)\\.owl$", "regex-backtracking", "error"],
    ["(.*)/(.*)\\.owl$", "regex-slow", "notice"],
  ])("judge %s", (tail, rule, severity) => {
    expect(findings(withRegex(`^/obo/abc/${tail}`))).toMatchObject([{ rule, severity, line: 8 }]);
  });

  it("judge fallbacks and the term pattern too", () => {
    expect(places({ "www/.htaccess": `RedirectMatch temp ^/(a+)+$ ${SITE}/\n` })).toEqual([
      "regex-backtracking www/.htaccess:1",
    ]);
    const settings = { "purl-steward.yml": "terms:\n  pattern: '{IDSPACE}_(\\d+)+'\n" };
    expect(places(obo("ABC"), settings)).toEqual(["regex-backtracking purl-steward.yml:1"]);
  });

  it("refuse what they cannot analyse, however much of it there is", () => {
    const hostile = Array.from({ length: 200 }, (_, n) => ["regex", `^/obo/abc/${n}/(.?){400}x$`]);
    const errors = findings(obo("ABC", ...hostile)).filter(({ rule }) => rule === "regex-backtracking");
    expect(errors).toHaveLength(200);
  });
});
