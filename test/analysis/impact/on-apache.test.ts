import { describe, expect, it } from "vitest";
import { impactOf } from "../../../src/analysis/impact/impact.ts";
import { loadService } from "../../../src/formats/load-service.ts";
import { git } from "../../../src/sources/git.ts";
import { gitTree } from "../../../src/sources/git-tree.ts";
import { repliesOf, shown } from "../../support/apache.ts";
import { tempFolder } from "../../support/folders.ts";
import { corpus, lacks } from "../../support/system.ts";
import { randomEdits } from "./random-edits.ts";

/** Gives how many examples were confirmed. */
async function confirm(base, head) {
  const { changes } = impactOf(base.routing, head.routing);
  const requests = changes.map(({ example, client }) => ({ path: example, ...client }));
  const replies = await Promise.all([base, head].map((service) => repliesOf(service, "htaccess", requests)));
  expect(replies[0].map(shown)).toEqual(changes.map(({ before }) => shown(before)));
  expect(replies[1].map(shown)).toEqual(changes.map(({ after }) => shown(after)));
  return changes.length;
}

describe.skipIf(lacks("apache2"))("the examples of impactOf, on Apache", () => {
  it("get the answers that are reported, before and after random edits", async () => {
    let confirmed = 0;
    for (const { base, head } of randomEdits(2, 16)) confirmed += await confirm(base, head);
    expect(confirmed).toBeGreaterThan(50);
  });

  it.skipIf(lacks("corpus"))("get them across years of OBO's history", async () => {
    const clone = tempFolder();
    await git(clone, [
      "clone",
      "--quiet",
      "--bare",
      "--single-branch",
      "--branch=history",
      `${corpus}/history.bundle`,
      ".",
    ]);
    const states = await Promise.all(
      [120, 60, 0].map(async (back) => loadService(await gitTree(clone, `history~${back}`))),
    );
    expect((await confirm(states[0], states[1])) + (await confirm(states[1], states[2]))).toBeGreaterThan(200);
  });
});
