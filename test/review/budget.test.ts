import { describe, expect, it } from "vitest";
import { WORST_CHANGES } from "../../bench/worst-changes.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { charge, chargeOnce, Meter, UNFINISHED } from "../../src/meter.ts";
import { treeOf } from "../../src/model/tree.ts";
import { reviewChange, reviewServices } from "../../src/review/review-change.ts";
import { project, serviceOf } from "../support/reviewing.ts";

const OWNER = { author: { login: "owner" } };
const entries = (text) => ({ "config/abc.yml": project("ABC", `owners: [owner]\nentries:\n${text}`) });
const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("");

function reviewWorst(name) {
  const { base, head } = WORST_CHANGES[name]();
  return reviewChange({ base: treeOf(base), head: treeOf(head), people: OWNER });
}

function expectForAdmins({ verdict, impact, ownership }) {
  expect(verdict).toBe("needs-approval");
  expect(impact.unproven).not.toEqual([]);
  expect(new Set(ownership.requirements.map(({ needs }) => needs))).toEqual(new Set(["admin"]));
}

describe("a meter", () => {
  it("ends a task at its share, and keeps the rest for the next", () => {
    const meter = new Meter(100);
    expect(meter.run(0.5, () => charge(1000))).toBe(UNFINISHED);
    expect(meter.run(1, () => charge(50))).toBeUndefined();
    expect(meter.run(1, () => charge(1))).toBe(UNFINISHED);
    expect(() => charge(1000)).not.toThrow();
  });

  it("pays once for what is kept, and a new meter pays again", () => {
    const twice = () => [chargeOnce("a", 60), chargeOnce("a", 60)].length;
    expect(new Meter(100).run(1, twice)).toBe(2);
    expect(new Meter(50).run(1, twice)).toBe(UNFINISHED);
  });
});

describe("a review that runs out of budget", () => {
  it("is unproven and needs an admin where the files are too large to read", () => {
    expectForAdmins(reviewWorst("100 files of 1 MiB"));
  });

  // The `bounds` benchmark reviews these with the whole budget, which takes seconds.
  it.each(["990 regexes, with long tests", "negotiation, every type renamed"])(
    "is unproven and needs an admin: %s",
    (name) => {
      const { base, head } = WORST_CHANGES[name]();
      const input = { base: serviceOf(base), head: serviceOf(head), people: OWNER };
      expectForAdmins(reviewServices(input, new Meter(5_000_000)));
    },
  );

  it("is never ready while a test fails, wherever the budget ends", () => {
    const sound = lines(20, (n) => `- exact: /${n}\n  replacement: https://example.org/${n}\n`);
    const base = serviceOf(entries(sound));
    const head = loadService(treeOf(entries(`${sound}tests:\n- from: /19\n  to: https://example.org/0\n`)), base);
    const verdicts = new Set();
    for (let steps = 0; steps < 1e7; steps = steps * 2 + 1) {
      const review = reviewServices({ base, head, people: OWNER }, new Meter(steps));
      if (review.verdict !== "blocked") expectForAdmins(review);
      verdicts.add(review.verdict);
    }
    expect([...verdicts]).toEqual(["needs-approval", "blocked"]);
  });

  it("still reports the error of a cheap check, and gives the same result once its caches are warm", () => {
    const regexes = lines(
      50,
      (n) => `- regex: ^/obo/abc/.*[xy][0-9]{${n + 1}}$\n  replacement: https://example.org/${n}\n`,
    );
    const tests = lines(
      50,
      (n) => `- from: /${"a/".repeat(500)}${n}/x${"0".repeat(50)}\n  to: https://example.org/49 # ${n}\n`,
    );
    const base = serviceOf(entries("- exact: /a\n  replacement: https://example.org/a\n"));
    const head = loadService(
      treeOf(entries(`- prefix: /open\n  replacement: https://example.org\n${regexes}tests:\n${tests}`)),
      base,
    );
    const review = () => reviewServices({ base, head }, new Meter(5_000_000));
    const first = review();
    expect(first.impact.unproven.join()).toContain("`test-fails`");
    expect(first.tests).toBe(0);
    expect(first.findings).toContainEqual(expect.objectContaining({ rule: "open-redirect", severity: "error" }));
    expect(review()).toEqual(first);
  });

  it("is blocked by a loop that was found before the budget ended", () => {
    const { base, head } = WORST_CHANGES["negotiation, in a chain through the service"]();
    const input = { base: serviceOf(base), head: serviceOf(head) };
    const { verdict, findings, impact } = reviewServices(input, new Meter(45_000_000));
    expect(impact.unproven.join()).toContain("`redirect-loop`");
    expect(findings.map(({ rule }) => rule)).toContain("redirect-loop");
    expect(verdict).toBe("blocked");
  }, 120_000);

  it("says so in a warning where there is no base", () => {
    const head = serviceOf(entries("- exact: /a\n  replacement: https://example.org/a\n"));
    const { verdict, findings } = reviewServices({ head }, new Meter(0));
    expect(verdict).toBe("needs-approval");
    expect(findings).toContainEqual(expect.objectContaining({ rule: "limit", severity: "warning" }));
  });
});

it("a change that retargets 5,000 entries is proven within the budget", () => {
  const { verdict, impact } = reviewWorst("5,000 entries, all retargeted");
  expect([verdict, impact.changes.length, impact.unproven]).toEqual(["ready", 5000, []]);
}, 120_000);
