import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadService } from "../../src/formats/load-service.ts";
import { PRESETS } from "../../src/formats/presets.ts";
import { skimmerFor } from "../../src/formats/yaml/skim-project.ts";
import { ownPath } from "../../src/model/routing.ts";
import { changedPaths, treeOf, withFile } from "../../src/model/tree.ts";
import { readReached } from "../../src/review/reach.ts";
import { reviewChange, reviewTree } from "../../src/review/review-change.ts";
import { folderTree } from "../../src/sources/folder.ts";
import { bystanders, changes } from "../support/random-changes.ts";
import { corpus, lacks } from "../support/system.ts";

const RUNS = Number(process.env.PURL_RUNS ?? 60);
const people = { author: { login: "owner" } };

/** Expects the review that reads all files, and gives the number of those that were left out. */
function expectSameReview(base, head, known) {
  const whole = reviewTree(head, { base: loadService(base), people, known }).review;
  expect(reviewChange({ base, head, people, known })).toEqual(whole);
  return readReached({ base, head }, changedPaths(base, head)).omitted?.outlines.length ?? 0;
}

describe("a review that reads only what the change can reach", () => {
  it("equals one that reads every file", () => {
    let narrowed = 0;
    const property = fc.property(changes, ({ base, head, known }) => {
      if (expectSameReview(treeOf(base), treeOf(head), known) > 0) narrowed++;
    });
    fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
    expect(narrowed).toBeGreaterThan(RUNS / 2);
  }, 600_000);

  const OWN = "http://purl.obolibrary.org/obo";
  const entry = (kind, source, target) => `- ${kind}: ${source}\n  replacement: ${target}\n`;
  const file = (id, entries = "", product = `${id}.owl: https://example.org/${id}.owl`) => ({
    [`config/${id}.yml`]: `idspace: ${id.toUpperCase()}\nbase_url: /obo${id === "obo" ? "" : `/${id}`}\nterm_browser: ols\nproducts:\n- ${product}\nentries:\n${entries}`,
  });
  const [secure, insecure] = ["https", "http"].map((scheme) => entry("exact", "/x", `${scheme}://example.org/x`));

  it.each([
    {
      where: "a chain through an unchanged file ends in a third",
      others: { ...file("hen", entry("exact", "/x", `${OWN}/jay/x`)), ...file("jay", insecure) },
      edit: file("cat", entry("exact", "/x", `${OWN}/hen/x`)),
      rule: "https-downgraded",
    },
    {
      where: "a project answers a used PURL ahead of a shared rule that leads to the change",
      others: { ...file("obo", entry("prefix", "/jay/", `${OWN}/cat/`)), ...file("jay", secure) },
      edit: file("cat", insecure),
      rule: "used-purl-changed",
    },
    {
      where: "an unchanged file leads to the change",
      others: file("jay", entry("exact", "/x", `${OWN}/cat/x`)),
      edit: file("cat", insecure),
      rule: "used-purl-changed",
    },
    {
      where: "two unchanged files loop",
      others: {
        ...file("hen", entry("exact", "/x", `${OWN}/jay/x`)),
        ...file("jay", entry("exact", "/x", `${OWN}/hen/x`)),
      },
      edit: file("cat", insecure),
      rule: "redirect-loop",
    },
    {
      where: "an entry leads to another project's repository",
      others: file("jay", "", "jay.owl: https://github.com/org/birds/raw/main/a.owl"),
      edit: file("cat", entry("exact", "/tracker", "https://github.com/Org/Birds/issues")),
      rule: "copied-target",
    },
    {
      where: "a dot in a product's name matches the product of a longer id",
      others: file("catxa"),
      edit: file("cat", secure, "cat.a.owl: https://example.org/a.owl"),
      rule: "purl-conflict",
    },
    {
      where: "a product's name matches another project's without spelling it",
      others: file("jay"),
      edit: file("cat", secure, "j.y.owl: https://example.org/a.owl"),
      rule: "breaks-test",
    },
  ])("equals it where $where", ({ others, edit, rule }) => {
    const files = { ...bystanders("/obo"), ...file("cat", secure), ...others };
    const [base, head] = [treeOf(files), treeOf({ ...files, ...edit })];
    const known = ["/obo/cat/x", "/obo/jay/x"].map((purl) => ({ purl, importedBy: ["/obo/hen.owl"] }));
    expect(expectSameReview(base, head, known)).toBeGreaterThan(20);
    expect(reviewChange({ base, head, known }).findings.map((finding) => finding.rule)).toContain(rule);
  });

  it("leaves out a file that leads back to the service only where the change is not", () => {
    const others = { ...file("hen", entry("exact", "/x", `${OWN}/jay/x`)), ...file("jay", secure) };
    const files = { ...bystanders("/obo"), ...file("cat", secure), ...others };
    const [base, head] = [treeOf(files), treeOf({ ...files, ...file("cat", insecure) })];
    expectSameReview(base, head, [{ purl: "/obo/hen/x", importedBy: ["/obo/cat.owl"] }]);
    const { outlines } = readReached({ base, head }, ["config/cat.yml"]).omitted;
    expect(outlines.map(({ id }) => id)).toEqual(expect.arrayContaining(["hen", "jay"]));
  });

  it.skipIf(lacks("corpus"))(
    "equals it where one of OBO's files takes the text of another, and leaves most files out",
    () => {
      const base = folderTree(`${corpus}/repo`);
      const files = [...base.keys()].filter((file) => /^config\/(?!obo\.)/.test(file));
      const file = fc.constantFrom(...files);
      const omitted = fc.sample(fc.tuple(file, file), { seed: 1, numRuns: Math.ceil(RUNS / 15) }).map(([to, from]) => {
        const [id, other] = [to, from].map((name) => name.slice("config/".length, -".yml".length));
        const copy = new TextDecoder()
          .decode(base.get(from).bytes)
          .replace(/^idspace:.*/m, `idspace: ${id.toUpperCase()}`)
          .replaceAll(`/obo/${other}`, `/obo/${id}`)
          .replaceAll(`- ${other}.`, `- ${id}.`);
        return expectSameReview(base, withFile(base, to, copy));
      });
      expect(omitted.sort((a, b) => a - b)[omitted.length >> 1]).toBeGreaterThan(files.length * 0.75);
    },
    600_000,
  );
});

describe("skimming a project file", () => {
  const sound = `# A comment
idspace: ABC
base_url: /obo/abc
base_redirect: https://example.org
owners:
  - someone
products:
- abc.owl: https://example.org/abc.owl # the latest
- abc-base.obo: ftp://example.org/a%20b.obo

term_browser: ontobee
example_terms:
- ABC_1
tests:
- from: /a
  to: https://example.org/a
entries:
- exact: /a
  replacement: https://example.org/a
  status: see other
- prefix: /Old/
  replacement: http://purl.obolibrary.org/obo/xyz/New/
- prefix: /b/
  replacement: https://example.org/b/
  tests:
    - from: /b/c
      to: https://example.org/b/c
- regex: ^/obo/abc/(\\d+|[^/0-9]x?)\\.[a-z]*$
  replacement: https://example.org/$1
`;
  const pieces = [
    ..." \t\n\r:#-\"'\\%${}[](),&*!|>?@`/.0aAé\u00a0\u2028\u0085\0",
    ...["  ", "- ", ": ", " #", "\n\n", "\n---\n", "\n```\n", "%22", "%0A", "%FF", "%5C", "%24{", "${", "$1"],
    ...["%28", "%29", "%2C", "%3B", "%40", "%7E"],
    ...[
      "true",
      "Null",
      "none",
      "custom",
      "ols",
      "abd",
      "purl.obolibrary.org",
      "PURL.obolibrary.org.:80",
      "x".repeat(990),
    ],
  ];
  const edit = fc.tuple(
    fc.constantFrom("insert", "replace", "word", "drop", "copy"),
    fc.nat(),
    fc.nat(),
    fc.constantFrom(...pieces),
  );

  function edited(text, [kind, place, other, piece]) {
    const parts = text.split({ insert: "", replace: "", word: /(?<= |\/\/)|(?=[\n/])/ }[kind] ?? /(?<=\n)/);
    const added = { drop: "", copy: parts[other % parts.length] }[kind] ?? piece;
    return parts.toSpliced(place % parts.length, kind === "insert" || kind === "copy" ? 0 : 1, added).join("");
  }

  it.each(["[A-Z][A-Z0-9]*", "[A-Z]+", "A[A-Z]{2}|_"])("declines a name that breaks the rule %s", (pattern) => {
    const skim = skimmerFor({ ...PRESETS.obo, naming: { ...PRESETS.obo.naming, pattern } });
    const outlineAs = (idspace) =>
      skim("abc", "config/abc.yml", treeOf({ file: sound.replace("ABC", idspace) }).get("file"));
    expect([outlineAs("ABC")?.id, outlineAs("ABc")]).toEqual(["abc", undefined]);
  });

  it("accepts only files in which the reader finds what the outline promises", () => {
    const skim = skimmerFor(PRESETS.obo);
    let accepted = 0;
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const tree = treeOf({ "config/abc.yml": edits.reduce(edited, sound) });
      const outline = skim("abc", "config/abc.yml", tree.get("config/abc.yml"));
      if (!outline) return;
      accepted++;
      const { faults, namespaces, readings, routing } = loadService(tree);
      const [{ idspace, owners, products }] = namespaces;
      const { rules } = readings.get("config/abc.yml");
      const shared = routing.folders.get("/obo").rules;
      const count = (role) => shared.filter(({ origin }) => origin.role === role).length;
      expect(faults).toEqual([]);
      expect(idspace.value.toLowerCase()).toBe("abc");
      const chains = rules.flatMap(({ literalPrefix, action }) => {
        const to = ownPath(routing, action.target)?.replace("$1", "").toLowerCase();
        return to === undefined ? [] : { from: literalPrefix, to };
      });
      expect(rules.filter(({ condition }) => condition)).toEqual([]);
      expect(shared.filter(({ literalPrefix }) => !literalPrefix.startsWith("/obo/abc"))).toEqual([]);
      expect(outline).toMatchObject({
        chains,
        hasOwners: owners.length > 0,
        firstProduct: products[0]?.target.value,
        sharedRules: { base: count("base"), product: count("product"), term: count("term") },
      });
    });
    fc.assert(property, { seed: 1, numRuns: RUNS * 50, unbiased: true });
    expect(accepted).toBeGreaterThan(RUNS * 3);
  }, 600_000);
});
