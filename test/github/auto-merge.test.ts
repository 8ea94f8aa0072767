import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { autoMerge } from "../../src/github/auto-merge.ts";
import { addEntry, BASE } from "../support/fake-github/scenarios.ts";
import { AUTO_MERGE, REVIEWER, stage } from "../support/fake-github/stage.ts";
import { projectRoot } from "../support/system.ts";

async function opened(options = {}, base = AUTO_MERGE) {
  const staged = await stage(base, { ...REVIEWER, contents: "write" });
  return { ...staged, pull: staged.repo.openPull({ author: "abc-owner", files: addEntry("abc"), ...options }) };
}

test("an owner's ready change is merged, with its head as the guard", async () => {
  const { github, steward, pull } = await opened();
  expect(await autoMerge(steward, 1)).toEqual({ kind: "merged", branch: "main", deployWorkflow: "purl-deploy.yml" });
  expect(github.requests.at(-1)).toMatchObject({ method: "PUT", body: { sha: pull.head }, status: 200 });
});

test.each([
  ["the settings do not ask for it", {}, {}],
  ["only the change itself asks for it", { author: "admin", files: AUTO_MERGE }, {}],
  ["it is a draft", { draft: true }, AUTO_MERGE],
  ["its author is an admin but no owner", { author: "admin" }, AUTO_MERGE],
  ["it is a stranger's, though approved", { author: "stranger" }, AUTO_MERGE],
])("nothing is merged when %s", async (_, options, base) => {
  const { github, steward, pull } = await opened(options, base);
  pull.review(github.user("admin"), "APPROVED");
  expect((await autoMerge(steward, 1)).kind).toBe("declined");
  expect(pull.labels).toEqual(["purl:ready"]);
  expect(github.requests.filter(({ method }) => method === "PUT")).toEqual([]);
});

test("a push just before the merge stops it", async () => {
  const { github, steward, pull } = await opened();
  github.inject({ on: /PUT/, before: () => pull.push(addEntry("def")) });
  expect(await autoMerge(steward, 1)).toMatchObject({ kind: "declined", why: expect.stringContaining("modified") });
  expect(pull.merged).toBe(false);
});

test("a base that moves during the last review is reviewed again", async () => {
  const { github, repo, steward, pull } = await opened();
  const handedOver = { "config/abc.yml": BASE["config/abc.yml"].replace("abc-owner", "new-owner") };
  github.inject({ on: /tarball/, before: () => repo.commit(handedOver) });
  expect((await autoMerge(steward, 1)).kind).toBe("declined");
  expect(pull.merged).toBe(false);
});

test("a merge whose answer was lost is known to have happened", async () => {
  const { github, steward } = await opened();
  github.inject({ on: /PUT/, status: 502, applied: true });
  expect((await autoMerge(steward, 1)).kind).toBe("merged");
});

test("only the entry points import the code that merges", () => {
  const src = join(projectRoot, "src");
  const importers = readdirSync(src, { recursive: true }).filter(
    (path) => path.endsWith(".ts") && readFileSync(join(src, path), "utf8").includes('/auto-merge.ts"'),
  );
  expect(importers.sort()).toEqual(["action/review.ts", "app/repository-desk.ts"]);
});
