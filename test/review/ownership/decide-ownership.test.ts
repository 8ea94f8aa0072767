import { describe, expect, it } from "vitest";
import { readRegistry } from "../../../src/formats/registry.ts";
import { treeOf } from "../../../src/model/tree.ts";
import { awaitedApprovers } from "../../../src/review/ownership/ownership.ts";
import { reviewChange } from "../../../src/review/review-change.ts";
import { project, reviewOf } from "../../support/reviewing.ts";

const ABC = project("ABC", "owners: [abc-owner, co-owner]\n");
const BASE = {
  "purl-steward.yml": "admins: [admin, other-admin]\n",
  "config/abc.yml": ABC,
  "config/xyz.yml": project("XYZ"),
};
const ENTRY = "entries:\n- exact: /tracker\n  replacement: https://example.org/tracker\n";
const WARNED = "entries:\n- prefix: /imports/\n  replacement: https://example.org/imports\n";
const REGEX = "entries:\n- regex: ^/obo/abc/(\\d+)$\n  replacement: https://example.org/$1\n";
const EDIT = { "config/abc.yml": ABC + ENTRY };
const HEAD = "a".repeat(40);

const by = (login, more = {}) => ({ author: { login }, headCommit: HEAD, ...more });
const vote = (login, more = {}) => ({ by: { login }, kind: "approve", via: "review", commit: HEAD, ...more });
const verdict = (edits, people, base = BASE) => reviewOf(base, edits, people).verdict;

describe("an author", () => {
  it("who owns the project is ready, in any case of their login", () => {
    const { verdict, ownership } = reviewOf(BASE, EDIT, by("ABC-Owner"));
    expect([verdict, ownership.byOwner]).toEqual(["ready", true]);
    expect(ownership.requirements[0].metBy).toMatchObject({ how: "author", source: "project file" });
  });

  it("cannot make themselves an owner or an admin in the same change", () => {
    expect(verdict({ "config/abc.yml": ABC.replace("co-owner", "stranger") }, by("stranger"))).toBe("needs-approval");
    expect(verdict({ "purl-steward.yml": "admins: [stranger]\n" }, by("stranger"))).toBe("needs-approval");
  });

  it("needs someone else for a warning, and for waiving one", () => {
    const waived = WARNED.replace("- prefix", "# purl-steward: allow prefix-slash: on purpose\n- prefix");
    for (const text of [WARNED, waived]) {
      const review = reviewOf(BASE, { "config/abc.yml": ABC + text }, by("abc-owner", { votes: [vote("abc-owner")] }));
      expect(review.verdict).toBe("needs-approval");
      expect(awaitedApprovers(review.ownership)).toEqual([{ kind: "user", login: "co-owner" }]);
    }
  });

  it("needs someone else for a warning that a comment in an unchanged file waives", () => {
    const parent = `idspace: v
entries:
# purl-steward: allow used-purl-removed: an old decision
- prefix: /
  replacement: https://example.org/v/
`;
    const child = "idspace: v/sub\nowners: [child]\n";
    const base = { "purl-steward.yml": "preset: plain\n", "config/v.yml": parent, "config/v/sub.yml": child };
    const head = { ...base, "config/v/sub.yml": `${child}entries:\n- exact: /a.owl\n  status: gone\n` };
    const known = [{ purl: "/v/sub/a.owl", project: "v", importedBy: ["/other.owl"] }];
    const review = reviewChange({ base: treeOf(base), head: treeOf(head), people: by("child"), known });
    expect(review.findings).toMatchObject([{ file: "config/v.yml", waived: "an old decision" }]);
    expect(review.verdict).toBe("needs-approval");
  });

  it("must have the right to every file, so to both paths of a rename", () => {
    expect(verdict({ ...EDIT, "config/xyz.yml": project("XYZ", ENTRY) }, by("abc-owner"))).toBe("needs-approval");
  });

  it("who is an admin waits for a second one only if the settings say so", () => {
    expect(verdict({ "README.md": "text" }, by("admin"))).toBe("ready");
    const strict = { ...BASE, "purl-steward.yml": `${BASE["purl-steward.yml"]}policy: {second_admin: true}\n` };
    expect(verdict({ "README.md": "text" }, by("admin"), strict)).toBe("needs-approval");
    expect(verdict({ "README.md": "text" }, by("admin", { votes: [vote("other-admin")] }), strict)).toBe("ready");
  });

  it.each([
    ["{second_admin: true, auto_merge: maybe}", "needs-approval"],
    ["{second_admin: yes}", "needs-approval"],
    ["{second-admin: true}", "needs-approval"],
    ["{second_admin: false, auto_merge: maybe}", "ready"],
    ["{auto_merge: maybe}", "ready"],
  ])("who is an admin, under the faulty policy %s, gets %s", (policy, expected) => {
    const faulty = { ...BASE, "purl-steward.yml": `${BASE["purl-steward.yml"]}policy: ${policy}\n` };
    expect(verdict(EDIT, by("admin"), faulty)).toBe(expected);
  });
});

describe("admins alone approve", () => {
  it.each([
    ["a new project", { "config/new.yml": project("NEW", "owners: [abc-owner]\n") }],
    ["deletes a project", { "config/abc.yml": null }],
    ["a regex", { "config/abc.yml": ABC + REGEX }],
    ["changes the IDSPACE", { "config/abc.yml": ABC.replaceAll("ABC", "Abc") }],
    ["share it", { "config/obo.yml": "idspace: OBO\nbase_url: /obo\nterm_browser: custom\n" }],
    ["share it", { "www/.htaccess": "# nothing\n" }],
    ["the settings", { "purl-steward.yml": "admins: [admin]\n" }],
    ["not a project file", { ".github/workflows/ci.yml": "on: push\n" }],
  ])("because of: %s", (reason, edits) => {
    const review = reviewOf(BASE, edits, by("abc-owner", { votes: [vote("co-owner")] }));
    expect(review.verdict).toBe("needs-approval");
    expect(review.ownership.requirements[0].reasons.join()).toContain(reason);
    expect(review.ownership.byOwner).toBe(false);
    expect(verdict(edits, by("abc-owner", { votes: [vote("admin")] }))).toBe("ready");
  });

  it("a retired IDSPACE, and are told whether the registry lists it", () => {
    const registry = { value: readRegistry("ontologies: [{id: new}]") };
    const people = by("stranger", { registry, formerFiles: new Set(["config/new.yml"]) });
    expect(
      reviewOf(BASE, { "config/new.yml": project("NEW", "owners: [stranger]\n") }, people).ownership.requirements[0]
        .reasons,
    ).toEqual(["it claims the retired IDSPACE `new` again", "it adds a new project, which the registry lists"]);
  });
});

describe("a vote", () => {
  const judged = (...votes) => reviewOf(BASE, EDIT, by("stranger", { votes }));

  it("by an owner counts, as a review or as a command", () => {
    expect(judged(vote("abc-owner")).verdict).toBe("ready");
    expect(judged(vote("abc-owner", { via: "command" })).verdict).toBe("ready");
  });

  it.each([
    [vote("abc-owner", { commit: "b".repeat(40) }), "given for bbbbbbb"],
    [vote("abc-owner", { commit: undefined }), "cannot be tied"],
    [vote("abc-owner", { void: "the comment was edited" }), "edited"],
    [vote("passer-by"), "neither an admin nor an owner"],
  ])("lapses with its reason: %#", (given, why) => {
    const { verdict, ownership } = judged(given);
    expect(verdict).toBe("needs-approval");
    expect(ownership.lapsed[0].why).toContain(why);
  });

  it("for changes by an owner holds the change, across pushes, until they approve", () => {
    const hold = vote("co-owner", { kind: "request-changes", commit: "b".repeat(40) });
    expect(judged(hold, vote("admin")).ownership.heldBy).toEqual(["co-owner"]);
    expect(judged(hold, vote("admin")).verdict).toBe("needs-approval");
    expect(judged(hold, vote("co-owner", { void: "the comment was edited" }), vote("admin")).verdict).toBe(
      "needs-approval",
    );
    expect(judged(hold, vote("co-owner")).verdict).toBe("ready");
    expect(judged({ ...hold, by: { login: "passer-by" } }, vote("admin")).verdict).toBe("ready");
  });
});

describe("sources of owners", () => {
  const XYZ = { "config/xyz.yml": project("XYZ", ENTRY) };
  const sourceFor = (people, base = BASE, edits = XYZ) =>
    reviewOf(base, edits, people).ownership.requirements[0].metBy?.source;
  const owned = (owners) => [{ ...BASE, "config/xyz.yml": project("XYZ", `owners: ${owners}\n`) }, XYZ];

  it.each([
    ["/config/xyz.yml @someone", true],
    ["*.yml a@example.org @someone # note", true],
    ["config/ @someone", true],
    ["/**/x?z.yml @someone", true],
    ["* @someone\n/config/xyz.yml @other", false],
    ["* @someone\n/config/xyz.yml", false],
    ["/* @someone", false],
    ["/xyz.yml @someone", false],
  ])("CODEOWNERS %j", (text, owns) => {
    expect(sourceFor(by("someone"), { ...BASE, ".github/CODEOWNERS": text })).toBe(owns ? "CODEOWNERS" : undefined);
  });

  it("CODEOWNERS, for a folder whose name is not ASCII", () => {
    const rule = (to) => ({ "café/.htaccess": `RewriteEngine On\nRewriteRule ^$ https://example.org/${to} [R,L]\n` });
    const base = {
      "purl-steward.yml": "preset: htaccess\n",
      ".github/CODEOWNERS": "* @everywhere\n/café/ @here\n",
      ...rule("old"),
    };
    expect(verdict(rule("new"), by("everywhere"), base)).toBe("needs-approval");
    expect(verdict(rule("new"), by("here"), base)).toBe("ready");
  });

  it("the registry's contact", () => {
    const registry = { value: readRegistry("ontologies: [{id: xyz, contact: {github: contact}}]") };
    expect(sourceFor(by("contact", { registry }))).toBe("registry");
  });

  it("a pinned login belongs to its id, whatever another source says", () => {
    const registry = { value: readRegistry("ontologies: [{id: xyz, contact: {github: pinned}}]") };
    const pinned = owned("[{login: pinned, id: 7}]");
    expect(sourceFor({ author: { login: "renamed", id: 7 } }, ...pinned)).toBe("project file");
    expect(sourceFor({ author: { login: "pinned", id: 8 }, registry }, ...pinned)).toBeUndefined();
    expect(sourceFor({ author: { login: "pinned" } }, ...pinned)).toBeUndefined();
  });

  it("a team grants only if it could be read, and the review says so", () => {
    const team = (lookup) => by("member", { teams: new Map([["org/team", lookup]]), registry: { unreadable: "503" } });
    expect(sourceFor(team({ value: [{ login: "member" }] }), ...owned("[Org/Team]"))).toBe("project file");
    const { verdict, ownership } = reviewOf(...owned("[org/team]"), team({ unreadable: "404" }));
    expect(verdict).toBe("needs-approval");
    expect(ownership.unreadable).toEqual([expect.stringContaining("registry"), expect.stringContaining("org/team")]);
  });

  it.each([
    ["a team of admins", "admins: [org/team]\n", (lookup) => ({ teams: new Map([["org/team", lookup([])]]) })],
    ["write access", "retired: []\n", (lookup) => ({ writeAccess: new Map([["objector", lookup(false)]]) })],
  ])("an objection stands while %s cannot be read", (_, settings, lookups) => {
    const base = { ...BASE, "purl-steward.yml": settings };
    const request = { votes: [vote("objector", { kind: "request-changes" })] };
    const hold = { instructions: [{ id: 1, kind: "hold", by: { login: "objector" }, at: "2024-01-01T00:00:00Z" }] };
    for (const objection of [request, hold]) {
      const verdictWith = (lookup) => verdict(EDIT, by("abc-owner", { ...objection, ...lookups(lookup) }), base);
      expect(verdictWith(() => ({ unreadable: "502" }))).toBe("needs-approval");
      expect(verdictWith((value) => ({ value }))).toBe("ready");
    }
  });

  it("write access makes an admin only where the settings name none", () => {
    const writer = by("writer", { writeAccess: new Map([["writer", { value: true }]]) });
    expect(sourceFor(writer, { "config/xyz.yml": project("XYZ") })).toBe("write access");
    expect(sourceFor(writer)).toBeUndefined();
  });

  it("settings that cannot be read make nobody an admin", () => {
    const writer = by("writer", { writeAccess: new Map([["writer", { value: true }]]) });
    const { ownership } = reviewOf({ ...BASE, "purl-steward.yml": "admins: [admin\n" }, XYZ, writer);
    expect(ownership.requirements[0].metBy).toBeUndefined();
    expect(ownership.unreadable.join()).toContain("purl-steward.yml");
  });

  it("the shared file's owners grant no sub-path below its name", () => {
    const base = {
      "purl-steward.yml": "preset: plain\nshared_file: common\n",
      "config/common.yml": "idspace: common\nowners: [someone]\n",
    };
    const added = { "config/common/new.yml": "idspace: common/new\nowners: [someone]\n" };
    expect(verdict(added, by("someone"), base)).toBe("needs-approval");
  });

  it("a parent's owner grants a sub-path, whose owner gains nothing above it", () => {
    const base = { "purl-steward.yml": "preset: plain\n", "config/v.yml": "idspace: v\nowners: [parent]\n" };
    const sub = { "config/v/sub.yml": "idspace: v/sub\nowners: [child]\n" };
    expect(sourceFor(by("parent"), base, sub)).toBe("parent namespace");
    expect(sourceFor(by("child"), base, sub)).toBeUndefined();
    expect(
      sourceFor(by("child"), { ...base, ...sub }, { "config/v.yml": `${base["config/v.yml"]}${ENTRY}` }),
    ).toBeUndefined();
  });
});
