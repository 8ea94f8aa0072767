import { describe, expect, it } from "vitest";
import { messages, obo, places, plain, SITE, shared, withProduct } from "./repositories.ts";

describe("duplicate-purl", () => {
  it("finds a path that is repeated in any case, and says where it goes", () => {
    const files = obo("ABC", ["exact", "/a.owl", `${SITE}/first`], ["exact", "/A.owl", `${SITE}/second`]);
    expect(places(files)).toEqual(["duplicate-purl abc.yml:10"]);
    expect(messages(files)).toMatch(/already defined at line 8.*example\.org\/first/);
  });

  it("finds a repeated product", () => {
    expect(places(withProduct("ABC", "abc.owl"))).toEqual(["duplicate-purl abc.yml:7"]);
  });
});

describe("shadowed-entry", () => {
  it("finds entries below a prefix that covers them, and none above it", () => {
    const specific = [
      ["exact", "/dev/a.owl"],
      ["prefix", "/dev/b/"],
      ["regex", "^/obo/abc/dev/\\d+$"],
    ];
    expect(places(obo("ABC", ...specific, ["prefix", "/dev/"]))).toEqual([]);
    expect(places(obo("ABC", ["prefix", "/dev/"], ...specific))).toEqual(
      [10, 12, 14].map((line) => `shadowed-entry abc.yml:${line}`),
    );
  });

  it("finds an entry that several rules cover between them", () => {
    const last = ["regex", "^/obo/abc/[a-z]\\d$"];
    expect(messages(obo("ABC", ["regex", "^/obo/abc/[a-m]"], ["regex", "^/obo/abc/[n-z]"], last))).toContain(
      "line 8 or line 10",
    );
    expect(places(obo("ABC", ["regex", "^/obo/abc/[a-m]"], ["regex", "^/obo/abc/[n-y]"], last))).toEqual([]);
  });

  it("is not put off by other spellings that would still reach the entry", () => {
    expect(places(obo("ABC", ["regex", "^/obo/abc/dev/"], ["exact", "/dev/a"]))).toEqual(["shadowed-entry abc.yml:10"]);
  });

  it("blames the shared file for a product that its new rule hides", () => {
    const edit = shared(["exact", "/abc.owl"]);
    expect(places({ ...shared(), ...obo("ABC") }, edit)).toEqual(["shadowed-entry obo.yml:5"]);
  });

  it("finds an entry behind a tombstone, and a fallback behind another", () => {
    expect(places(plain("a", "- prefix: /\n  status: gone\n", ["exact", "/x"]))).toEqual(["shadowed-entry a.yml:5"]);
    const fallbacks = `RedirectMatch temp ^.*$ ${SITE}/\nRedirectMatch temp ^/meta/ ${SITE}/\n`;
    expect(places({ "www/.htaccess": fallbacks })).toEqual(["shadowed-entry www/.htaccess:2"]);
  });

  it("finds a parent's prefix that its sub-path covers", () => {
    expect(places({ ...plain("a", ["prefix", "/b/v1/"]), ...plain("a/b", ["prefix", "/"]) })).toEqual([
      "shadowed-entry a.yml:3",
    ]);
  });

  it("does not count an old one against a change that moves it", () => {
    const old = [
      ["prefix", "/dev/"],
      ["exact", "/dev/a"],
    ];
    expect(places(obo("ABC", ...old), obo("ABC", ["exact", "/new"], ...old))).toEqual([]);
  });
});

describe("never-matches", () => {
  it.each([
    ["exact", "//a", "Apache removes"],
    ["prefix", "/./a/", "Apache removes"],
    ["exact", "/a/..", "Apache removes"],
    ["regex", "^/obo/abc//(.*)$", "Apache removes"],
    ["regex", "^/obo/abc/a$b", "in the middle"],
    ["regex", "^obo/abc/a$", "start it with `^/obo/abc/`"],
    ["regex", "^/obo/Abc/a$", "case-sensitive"],
  ])("finds %s %s", (kind, source, words) => {
    expect(places(obo("ABC", [kind, source]))).toEqual(["never-matches abc.yml:8"]);
    expect(messages(obo("ABC", [kind, source]))).toContain(words);
  });

  it("accepts a prefix for names that start with a dot", () => {
    expect(places(obo("ABC", ["prefix", "/."]))).toEqual([]);
  });
});

describe("unreachable-branch", () => {
  const negotiated = (otherwise, ...types) =>
    `- exact: /x\n  otherwise: ${otherwise}\n  negotiate:\n${types.map((type) => `  - {${type}, replacement: ${SITE}/}\n`).join("")}`;

  it("finds a choice whose types are all taken", () => {
    const files = plain("a", negotiated("not acceptable", "accept: [text/html, text/turtle]", "accept: Text/Turtle"));
    expect(places(files)).toEqual(["unreachable-branch a.yml:7"]);
    expect(messages(files)).toContain("line 6 would answer requests for `text/turtle` first");
  });

  it("accepts one that browsers or another type still reach", () => {
    const entry = negotiated(
      "not acceptable",
      "accept: text/html",
      "accept: text/html, browsers: true",
      "accept: '*/*'",
    );
    expect(places(plain("a", entry))).toEqual([]);
  });

  it("knows that only `continue` leaves clients for a later entry", () => {
    const later = negotiated("continue", "accept: text/html", "accept: text/turtle");
    expect(places(plain("a", negotiated("continue", "accept: text/html"), later))).toEqual([
      "unreachable-branch a.yml:10",
    ]);
    expect(places(plain("a", negotiated("not acceptable", "accept: text/html"), later))).toEqual([
      "duplicate-purl a.yml:7",
    ]);
  });
});
