import { describe, expect, it } from "vitest";
import { Drafts, resume } from "../../../src/site/editing/drafts.ts";
import { SOIL } from "../example.ts";

const mine = (text) => text.replace("soil/issues", "soil/requests");
const theirs = (text) => text.replace("- soil-owner", "- soil-owner\n- admin");
const saved = { original: SOIL, text: mine(SOIL) };

describe("resume", () => {
  it("carries a draft over to a file that changed elsewhere", () => {
    expect(resume(saved, theirs(SOIL))).toEqual({
      original: theirs(SOIL),
      text: mine(theirs(SOIL)),
      drift: "carried over",
    });
  });

  it("puts away a draft that was merged, even one that only adds lines at the end", () => {
    expect(resume(saved, theirs(mine(SOIL)))).toMatchObject({ text: theirs(mine(SOIL)), drift: "merged" });
    const longer = `${SOIL}cors: true\n`;
    expect(resume({ original: SOIL, text: longer }, theirs(longer))).toMatchObject({
      text: theirs(longer),
      drift: "merged",
    });
  });

  it("keeps a draft whole where both changed the same lines, or both made the file", () => {
    expect(resume(saved, SOIL.replace("soil/issues", "other"))).toEqual({ ...saved, drift: "conflict" });
    expect(resume({ text: "idspace: SOIL\n" }, SOIL)).toEqual({ text: "idspace: SOIL\n", drift: "conflict" });
  });
});

describe("Drafts", () => {
  it("says so where the browser has no storage", () => {
    const drafts = new Drafts(() => {
      throw new Error("denied");
    }, "/");
    expect([drafts.save("a", saved), drafts.load("a"), drafts.files()]).toEqual([false, undefined, []]);
  });
});
