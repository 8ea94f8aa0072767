import { expect, test } from "vitest";
import { readStamp, stamp } from "../../src/github/stamp.ts";

test("no value can end a stamp or mention anyone, and each is read back", () => {
  const fields = { asked: ["a --> <b>@admin", "x---y"] };
  const written = stamp("review", fields);
  expect(written.slice(4, -3)).not.toMatch(/--|[<>@]/);
  expect(readStamp("review", `${written}\nText`)).toEqual({ version: 1, ...fields });
});

test("a stamp counts only at the start of a text, and a damaged one is none", () => {
  expect(readStamp("review", `> ${stamp("review", {})}`)).toBeUndefined();
  expect(readStamp("review", "<!-- purl-steward:review {broken -->")).toBeUndefined();
});

test("a newer version is refused", () => {
  expect(() => readStamp("review", stamp("review", { version: 2 }))).toThrow(/Upgrade/);
});
