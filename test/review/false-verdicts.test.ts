import { describe, expect, it } from "vitest";
import { buildRelease } from "../../src/deploy/release/release.ts";
import { expectationsOf, MAX_ACCEPT_LENGTH } from "../../src/formats/tests.ts";
import { headline, nextStep } from "../../src/report/sentences.ts";
import { assertReleasable } from "../../src/review/releasable.ts";
import { withAdvice } from "../../src/review/review-change.ts";
import { entry, PLAIN } from "../checks/findings.ts";
import { project, reviewOf, serviceOf } from "../support/reviewing.ts";

const OWNER = { author: { login: "keeper" } };
const page = (id, name = "page") => entry("exact", `/${name}`, `https://example.org/${id}/${name}`);
const file = (id, entries = page(id), more = "") => ({
  [`config/${id}.yml`]: `idspace: ${id}\nowners: [keeper]\nentries:\n${entries}${more}`,
});
const BASE = { ...PLAIN, ...file("fish"), ...file("moss") };
const introduced = ({ findings }, rule) => findings.filter((finding) => finding.introduced && finding.rule === rule);

describe("each choice of a negotiated entry is judged by itself", () => {
  const choices = (html, turtle, source = "exact: /terms") => `- ${source}
  negotiate:
  - {accept: text/html, replacement: "https://example.org/${html}"}
  - {accept: text/turtle, status: permanent, replacement: "https://example.org/${turtle}"}
`;
  const review = (before, after) => reviewOf({ ...BASE, ...file("fish", before) }, file("fish", after));

  it("so a permanent one is warned about when another changes too", () => {
    const [alone, both] = ["a.html", "b.html"].map((html) =>
      introduced(review(choices("a.html", "a.ttl"), choices(html, "b.ttl")), "permanent-changed"),
    );
    expect(alone).toHaveLength(1);
    expect(both).toEqual(alone);
  });

  it("also where a regex tests only another choice", () => {
    const tested = (turtle) =>
      `${choices("a.html", turtle, "regex: ^/fish/t$")}  tests: [{from: /t, accept: text/html, to: "https://example.org/a.html"}]\n`;
    expect(introduced(review(tested("a.ttl"), tested("b.ttl")), "permanent-changed")).toHaveLength(1);
  });
});

describe("a test", () => {
  const testing = (from, to, more = "") => `tests:\n- {from: "${from}", to: "https://example.org/${to}"${more}}\n`;
  const pinning = (from) => file("fish", page("fish"), testing(from, "moss/page"));

  it.each(["/../moss/page", "/%2E%2e/moss/page", "/a/.././../moss//page?q"])("may not ask for %s", (from) => {
    const edits = file("fish", page("fish"), testing(from, `moss/page${from.endsWith("?q") ? "?q" : ""}`));
    expect(introduced(reviewOf(BASE, edits), "invalid-test")).toMatchObject([{ severity: "error", line: 7 }]);
  });

  it("that an entry implies may not leave its space either", () => {
    const edits = file("fish", entry("exact", "/../moss/page", "https://example.org/moss/page"));
    expect(reviewOf(BASE, edits).verdict).toBe("blocked");
  });

  it("may not pin a sub-path", () => {
    const edits = file("fish", page("fish"), testing("/fin/page", "fish/fin/page"));
    expect(introduced(reviewOf({ ...BASE, ...file("fish/fin") }, edits), "invalid-test")).toHaveLength(1);
  });

  it("may ask for the project's own product", () => {
    const own = { "config/abc.yml": project("ABC", testing("/../abc.owl", "abc/abc.owl")) };
    expect(reviewOf({ "config/abc.yml": project("ABC") }, own).verdict).toBe("ready");
  });

  it("that is stored, and pins a neighbour, stops neither a build nor the neighbour", () => {
    const stored = { ...BASE, ...pinning("/../moss/page") };
    const moved = file("moss", entry("exact", "/page", "https://example.org/elsewhere"));
    expect(reviewOf(stored, moved).verdict).toBe("ready");
    const service = serviceOf({ ...stored, ...moved });
    expect(() => assertReleasable(service)).not.toThrow();
    expect(expectationsOf(service).map(({ kind }) => kind)).toEqual(["exact", "exact"]);
  });

  it.each([
    [MAX_ACCEPT_LENGTH, "ready"],
    [MAX_ACCEPT_LENGTH + 1, "blocked"],
  ])("with an accept of %i characters is %s", (length, verdict) => {
    const edits = file("fish", page("fish"), testing("/page", "fish/page", `, accept: ${"a".repeat(length)}`));
    expect(reviewOf(BASE, edits).verdict).toBe(verdict);
  });
});

it("a review agrees with the build when a change makes a neighbour's chains hard to follow", () => {
  const base = { ...BASE, ...file("fish", entry("prefix", "/to-moss/", "/moss/")) };
  const pair = (_, n) =>
    entry("prefix", `/p${n}/was/`, `/moss/p${n}/`) + entry("prefix", `/p${n}/`, `https://example.org/${n}/`);
  const edits = file("moss", page("moss") + Array.from({ length: 200 }, pair).join(""));
  const refusals = [];
  try {
    assertReleasable(serviceOf({ ...base, ...edits }));
  } catch ({ message }) {
    refusals.push(...message.match(/^config\/[^:]+:\d+/gm));
  }
  expect(introduced(reviewOf(base, edits), "redirect-loop").map(({ file, line }) => `${file}:${line}`)).toEqual(
    refusals,
  );
});

it("an old loop for one value of a variable does not excuse a new one for another", () => {
  const sendingTo = (name) => ({
    "a/.htaccess": `RewriteEngine on
SetEnvIf Accept .* NAME=${name}
SetEnvIf Accept text/x-odd NAME=x1
RewriteRule ^(x.*|doc)$ https://purl.example.org/a/%{ENV:NAME} [R=302,L]
RewriteRule ^page$ https://example.org/page [R=302,L]
`,
  });
  const base = { "purl-steward.yml": "preset: htaccess\ndomain: purl.example.org\n", ...sendingTo("page") };
  const review = reviewOf(base, sendingTo("x2"));
  expect(review.verdict).toBe("blocked");
  expect(introduced(review, "redirect-loop")).toMatchObject([{ message: expect.stringContaining("`/a/x2`") }]);
});

describe("a name that cannot be deployed", () => {
  it.each(["vhost.conf", "VHost.conf", "vhost.conf/sub"])("such as %s is refused, and still builds if stored", (id) => {
    expect(introduced(reviewOf(BASE, file(id)), "unusable-name")).toHaveLength(1);
    expect(() => assertReleasable(serviceOf({ ...BASE, ...file(id) }))).not.toThrow();
  });

  it("is named when a stored one meets the vhost target", () => {
    const service = serviceOf({ ...BASE, ...file("vhost.conf") });
    expect(() => buildRelease({ service }, "vhost", new Date(0))).toThrow("Rename that namespace");
  });

  it("is fine further down", () => {
    expect(reviewOf(BASE, file("fish/vhost.conf")).verdict).toBe("ready");
  });

  it("includes a sub-path whose link would lie in another folder", () => {
    const base = { ...BASE, "purl-steward.yml": `${PLAIN["purl-steward.yml"]}naming: {lowercase: true}\n` };
    const named = (idspace) => reviewOf(base, { "config/fish/fin.yml": `idspace: ${idspace}\n` });
    expect(introduced(named("Fish/fin"), "unusable-name")).toHaveLength(1);
    expect(named("fish/Fin").verdict).toBe("ready");
  });
});

describe("the impact of a file that cannot be read", () => {
  it.each([
    ["a syntax error", file("fish", `${page("fish")}- exact /more\n`)],
    ["a misspelt section", { "config/fish.yml": BASE["config/fish.yml"].replace("entries", "entires") }],
    ["a fault in one entry", file("fish", `${page("fish")}  status: moved\n`)],
    ["broken settings", { "purl-steward.yml": "preset: [plain\n" }],
  ])("is unknown, and no removal, with %s", (_, edits) => {
    const review = reviewOf(BASE, edits, OWNER);
    expect(review).toMatchObject({ verdict: "blocked", impact: { changes: [] }, diff: [] });
    expect(headline(review)).toContain("effect on PURLs unproven");
  });

  it("does not hide that of another file, or ask for an admin", () => {
    const review = reviewOf(BASE, { ...file("fish", "- exact /more\n"), ...file("moss", page("moss", "new")) }, OWNER);
    expect(review.impact.changes.map(({ example }) => example).sort()).toEqual(["/moss/new", "/moss/page"]);
    expect(review.ownership.requirements.map(({ needs }) => needs)).toEqual(["owner", "owner"]);
  });
});

describe("a target that does not work", () => {
  const advised = (severity) =>
    withAdvice(reviewOf(BASE, file("fish", page("fish") + page("fish", "new"))), [
      { rule: "target-broken", severity, file: "config/fish.yml", line: 7, message: "404", introduced: true },
    ]);

  it("is in the headline and the next step", () => {
    expect(headline(advised("warning"))).toMatch(/^Ready to merge, but with 1 target problem: /);
    expect(nextStep(advised("warning"))).toMatch(/^Check the target at `config\/fish.yml:7`/);
  });

  it("but a notice is not", () => {
    expect(headline(advised("notice"))).toMatch(/^Ready to merge: /);
    expect(nextStep(advised("notice"))).toBe("An admin can merge this.");
  });
});

describe("an .htaccess file that is not read", () => {
  const RULE = "Redirect /a https://example.org/\n";

  it.each([".htaccess", "fish/.htaccess", "www/fish/.htaccess", "config/htaccess.txt"])(
    "is said to be ignored: %s",
    (path) => {
      for (const base of [BASE, { ...BASE, [path]: "" }]) {
        const review = reviewOf(base, { [path]: RULE });
        expect(introduced(review, "ignored-htaccess")).toMatchObject([{ file: path, severity: "warning" }]);
      }
    },
  );

  it("unless it is deleted or left alone", () => {
    const base = { ...BASE, "fish/.htaccess": RULE };
    expect(reviewOf(base, { "fish/.htaccess": null }).findings).toEqual([]);
    expect(reviewOf(base, { "purl-steward.yml": `${PLAIN["purl-steward.yml"]}# note\n` }).findings).toEqual([]);
  });
});

describe("a change that slows other projects", () => {
  const products = (length, tail = "") => {
    const lines = Array.from({ length }, (_, n) => `- abc-${n}.owl: https://example.org/${tail}abc-${n}.owl\n`);
    return { "config/abc.yml": project("ABC", `${lines.join("")}owners: [keeper]\n`) };
  };
  const needs = (base, edits) => reviewOf(base, edits, OWNER).ownership.requirements[0].needs;

  it("needs an admin for many products, or for very long ones, and is not blocked", () => {
    expect(reviewOf(products(1), products(300), OWNER).verdict).toBe("needs-approval");
    expect(needs(products(1), products(300))).toBe("admin");
    expect(needs(products(1), products(20, "long/".repeat(300)))).toBe("admin");
  });

  it("but not for a few, or where a large file does not grow", () => {
    expect(needs(products(1), products(50))).toBe("owner");
    expect(needs(products(300), products(299))).toBe("owner");
  });

  it("needs an admin for many entries only above a sub-path", () => {
    const many = file("fish", Array.from({ length: 600 }, (_, n) => page("fish", `p${n}`)).join(""));
    expect(needs(BASE, many)).toBe("owner");
    expect(needs({ ...BASE, ...file("fish/fin") }, many)).toBe("admin");
  });
});
