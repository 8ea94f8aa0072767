import { describe, expect, it } from "vitest";
import { runChecks } from "../../src/checks/run.ts";
import { serviceOf } from "../support/reviewing.ts";
import { FILE, plainWith } from "./findings.ts";

const [base, head] = [plainWith(), plainWith("# edited\n")].map((files) => serviceOf(files));

/** Runs a check that finds these subjects on each side, and notes what it was asked for. */
function findings(before, after) {
  const asked = [];
  function* run({ service }) {
    for (const subject of service === base ? before : after) {
      if (service === base) asked.push(`base ${subject}`);
      const findFix = () => asked.push(`fix ${subject}`) && { message: `fix ${subject}` };
      yield { file: FILE, line: 1, message: subject, subject, findFix };
    }
  }
  return { found: runChecks(head, base, { checks: [{ id: "made-up", severity: "warning", run }] }), asked };
}

describe("a check that runs on both sides", () => {
  it("searches the base only until each problem of the head is known to be old", () => {
    const { found, asked } = findings(["a", "gone", "b", "c"], ["b", "a"]);
    expect(found.map(({ introduced }) => introduced)).toEqual([false, false]);
    expect(asked).toEqual(["base a", "base gone", "base b"]);
  });

  it("counts a further copy of an old problem as introduced", () => {
    const { found } = findings(["a", "b", "a"], ["a", "a", "a"]);
    expect(found.map(({ introduced }) => introduced)).toEqual([false, false, true]);
  });

  it("looks for a costly fix only where the problem is introduced, and keeps no function in a finding", () => {
    const { found, asked } = findings(["old"], ["old", "new"]);
    expect(found.map(({ message }) => message)).toEqual(["old", "fix new"]);
    expect(asked).toEqual(["base old", "fix new"]);
    expect(structuredClone(found)).toEqual(found);
  });
});
