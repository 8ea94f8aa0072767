import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { commitAt, orderOf } from "../../../src/deploy/release/commit.ts";
import { git, tempFolder } from "../../support/folders.ts";

/** A line of commits with these dates. Gives a function that clones one of them. */
function historyOf(...seconds) {
  const dir = tempFolder();
  git(dir, "init", "-q");
  const stream = seconds.map(
    (second, index) =>
      `commit refs/heads/c${index}\ncommitter tester <tester@example.org> ${second} +0000\ndata 0\n` +
      (index > 0 ? `from refs/heads/c${index - 1}\n` : ""),
  );
  execFileSync("git", ["fast-import", "--quiet"], { cwd: dir, input: stream.join("\n") });
  return async (index, ...flags) => {
    const clone = tempFolder();
    git(clone, "clone", "-q", "--single-branch", "--branch", `c${index}`, ...flags, `file://${dir}`, ".");
    return { dir: clone, commit: await commitAt(clone, "HEAD") };
  };
}

async function order(next, live) {
  const { dir, commit } = await next;
  return orderOf(dir, commit, (await live).commit);
}

describe("the order of two commits", () => {
  it("follows ancestry, even against the clock", async () => {
    const at = historyOf(300, 200, 100);
    expect(await order(at(2), at(0))).toBe("not older");
    expect(await order(at(0, "--depth=1"), at(2))).toBe("older");
    expect(await order(at(1, "--depth=1"), at(0, "--depth=1"))).toBe("not older");
    expect(await order(at(0, "--depth=1"), at(1, "--depth=1"))).toBe("older");
  });

  it("asks git beyond the ancestors that a manifest lists", async () => {
    const at = historyOf(...Array.from({ length: 110 }, (_, index) => 1000 - index));
    expect(await order(at(109), at(0))).toBe("not older");
  });

  it("follows the dates where shallow clones know no more, and is unknown where those are equal", async () => {
    const at = historyOf(100, 150, 200, 200, 200);
    expect(await order(at(2, "--depth=1"), at(0, "--depth=1"))).toBe("not older");
    expect(await order(at(0, "--depth=1"), at(2, "--depth=1"))).toBe("older");
    expect(await order(at(2, "--depth=1"), at(4, "--depth=1"))).toBe("unknown");
  });
});
