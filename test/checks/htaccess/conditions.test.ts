import { describe, expect, it } from "vitest";
import { accept, alarmsIn, expectMistake, rule, SITE } from "./reviewing.ts";

const TURTLE = rule("^$", `${SITE}/a.ttl`);
const PAGE = rule("^$", `${SITE}/a.html`);

describe("conditions", () => {
  it("need `[OR]` between two media types", () => {
    const lines = [accept("text/turtle", "NC"), accept("text/n3"), TURTLE, PAGE];
    expectMistake("missing-or", lines, 1, `asked for \`text/turtle\`, would go to \`${SITE}/a.html\``, "[NC,OR]");
  });

  it("need `[OR]` between two paths", () => {
    const lines = ["RewriteCond %{REQUEST_URI} ^/abc/a", "RewriteCond %{REQUEST_URI} ^/abc/b", rule("^", SITE)];
    expectMistake("missing-or", lines, 1, "must match both", "^/abc/a [OR]");
  });

  it("must not end in `[OR]`", () => {
    const lines = [accept("text/turtle", "OR"), TURTLE, PAGE];
    expectMistake("stray-or", lines, 1, "asked for `text/html`", "text/turtle\n");
  });

  it("must not join negations with `[OR]`", () => {
    const lines = [accept("!text/html", "OR"), accept("!application/xhtml"), TURTLE, PAGE];
    expectMistake("stray-or", lines, 1, "passes a negation", "!text/html\n");
  });

  it("apply to one rule only, and the fix repeats them", () => {
    const [a, b] = [rule("^a$", `${SITE}/a.ttl`), rule("^b$", `${SITE}/b.ttl`)];
    const lines = [accept("text/turtle"), a, b, "", rule("^a$", `${SITE}/a.html`), rule("^b$", `${SITE}/b.html`)];
    expectMistake("condition-scope", lines, 3, "only to the rule at line 2", `${accept("text/turtle")}\n${b}`);
  });

  it("are missed above a data file that hides the page", () => {
    expectMistake("condition-scope", [TURTLE, PAGE], 1, "has no condition");
  });

  it("do nothing below their rule, or above a `Redirect`", () => {
    expectMistake("condition-scope", [TURTLE, accept("text/turtle")], 2, "Put it above its rule");
    expectMistake("condition-scope", [accept("text/turtle"), `Redirect /abc ${SITE}/a`], 1, "takes no conditions");
  });
});

describe("accept-pattern", () => {
  it.each([
    ["application/rdf+xml", "application/rdf+xml", "application/rdf\\+xml"],
    ["^.*application/ld+json.*", "application/ld+json", "^.*application/ld\\+json.*"],
    ["application/(rdf+xml|trig)", "application/rdf+xml", "(rdf\\+xml|trig)"],
    ["text/tutle", "text/turtle", "text/turtle"],
    ["text/Turtle", "text/turtle", "text/turtle"],
    ["text/rdf\\+xml", "application/rdf+xml"],
    ["text/ttl", "text/turtle"],
    ["application/json-ld", "application/ld+json"],
    ["^.application/n-triples.*", "application/n-triples"],
  ])("reports %s", (pattern, type, mended) => {
    const lines = [accept(pattern), rule("^$", `${SITE}/data`), PAGE];
    expectMistake("accept-pattern", lines, 1, `asked for \`${type}\`, would go to \`${SITE}/a.html\``, mended);
  });

  it("leaves a second spelling beside the right one", () => {
    expect(alarmsIn([accept("text/turtle", "OR"), accept("application/turtle"), TURTLE].join("\n"))).toEqual([]);
  });
});

describe("unknown-variable", () => {
  it.each([
    "%{HTTP_ACEPT}",
    "%{HTTP:Content-Type}",
    "%{ACCEPT}",
    "HTTP_ACCEPT",
    "{HTTP_ACCEPT}",
    "%(HTTP_ACCEPT)",
    "%{HTTP_ACCEPT",
  ])("mends %s", (input) => {
    const lines = [`RewriteCond ${input} text/turtle`, TURTLE, PAGE];
    expectMistake("unknown-variable", lines, 1, "asked for `text/turtle`", accept("text/turtle"));
  });

  it.each([
    ["SetEnvIf Request_URI ^ VERSION=1", "%{ENV:VERSON}", "Write `%{ENV:VERSION}`"],
    ["SetEnvIf Request_URI ^ VERSION=1", "%{VERSION}", "Write `%{ENV:VERSION}`"],
    ["SetEnvIf Request_URI ^ VERSION=1", "{ENV:VERSION}", "plain text"],
    ["SetEnv VERSION 1", "%{ENV:VERSION}", "`SetEnv` runs after the rules"],
  ])("after %s, reports %s", (setting, variable, words) => {
    expectMistake("unknown-variable", [setting, rule("^$", `${SITE}/${variable}`)], 2, words);
  });

  it.each(["PROFILE", "KEY"])("names the form of the header %s", (name) => {
    expectMistake("unknown-variable", [`RewriteCond %{HTTP_${name}} x`, TURTLE], 1, `\`%{HTTP:${name}}\``);
  });
});
