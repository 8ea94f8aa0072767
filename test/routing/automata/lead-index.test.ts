import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LeadIndex } from "../../../src/routing/automata/lead-index.ts";

describe("LeadIndex", () => {
  it("finds the same items, in order, before and after it has sorted them", () => {
    const leads = fc.sample(fc.string({ unit: fc.constantFrom(..."ab/\xff"), maxLength: 4 }), {
      seed: 1,
      numRuns: 200,
    });
    const index = new LeadIndex(leads, (lead) => lead);
    for (const lead of leads) {
      expect(index.overlapping(lead)).toEqual(leads.filter((each) => each.startsWith(lead) || lead.startsWith(each)));
    }
  });
});
