import { describe, expect, it } from "vitest";
import { HOUSE_RULES } from "../../src/checks/house-rules.ts";
import { HAND_WRITTEN, rulesFor, W3ID_SETTINGS } from "../support/hand-written.ts";
import { reviewOf } from "../support/reviewing.ts";

const IDS = [...HOUSE_RULES.map(({ id }) => id), "no-owner"];
const folder = (name) => ({ [`${name}/.htaccess`]: rulesFor("new", "# Kept by @keeper\n") });

function broken(edits, settings = W3ID_SETTINGS) {
  const { findings } = reviewOf({ ...HAND_WRITTEN, "purl-steward.yml": settings }, edits);
  return findings.filter(({ rule }) => IDS.includes(rule)).map(({ rule, file }) => `${rule} ${file}`);
}

describe("house rules", () => {
  it.each([
    [folder("ABC"), ["case-collision ABC/.htaccess"]],
    [{ "abc/readme.md": "abc" }, ["case-collision abc/readme.md"]],
    [folder("Ontology"), ["reserved-name Ontology/.htaccess"]],
    [folder("w3id.org"), ["reserved-name w3id.org/.htaccess"]],
    [folder("my-test2"), ["reserved-name my-test2/.htaccess"]],
    [{ "abc/abc.ttl": "" }, ["hosted-content abc/abc.ttl"]],
    [{ "README.md": "# My ontology\n" }, ["shared-file README.md"]],
    [{ "jkl/.htaccess": rulesFor("jkl") }, ["no-owner jkl/.htaccess"]],
    [{ ...folder("jkl"), "jkl/README.md": "See https://w3id.org/abc/\n" }, ["copied-readme jkl/README.md"]],
    [{ ...folder("abc"), ...folder("ghi") }, ["several-namespaces abc/.htaccess"]],
    [
      { ...folder("abc"), "ghi/.htaccess": null },
      ["several-namespaces abc/.htaccess", "other-namespace-deleted ghi/.htaccess"],
    ],
  ])("reports %j", (edits, expected) => {
    expect(broken(edits)).toEqual(expected);
  });

  it.each([
    folder("contest"),
    folder("abc/test"),
    { ...folder("jkl"), "jkl/Readme.md": "JKL extends https://w3id.org/abc/\n" },
    { "abc/README.md": null, "abc/readme.md": "abc" },
  ])("has nothing against %j", (edits) => {
    expect(broken(edits)).toEqual([]);
  });

  it("leaves them to the settings under the htaccess preset", () => {
    const edits = { ...folder("soil"), "soil/soil.ttl": "" };
    expect(broken(edits, "preset: htaccess\n")).toEqual([]);
    expect(broken(edits, "preset: htaccess\nchecks: { reserved-name: error }\nnaming: { reserved: [Soil] }\n")).toEqual(
      ["reserved-name soil/.htaccess"],
    );
  });

  it("asks an admin even where the finding is a notice", () => {
    const base = { ...HAND_WRITTEN, ...folder("abc"), ...folder("ghi"), "abc/README.md": "" };
    const edits = { "abc/.htaccess": rulesFor("abc"), "ghi/.htaccess": rulesFor("ghi") };
    expect(reviewOf(base, edits, { author: { login: "keeper" } }).verdict).toBe("needs-approval");
  });
});
