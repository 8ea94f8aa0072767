import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { reasonNotToDeploy } from "../../src/deploy/sync.ts";
import { tempFolder } from "../support/folders.ts";
import { rollBack, versionOf } from "../support/hosts-deploying.ts";
import { deployableRepo } from "../support/hosts-github.ts";
import { cli } from "../support/programs.ts";
import { lacks } from "../support/system.ts";

describe("the checks that sync asks for", () => {
  it.for([
    [{}, [], "no check has passed on it"],
    [{ a: "skipped" }, [], "no check has passed on it"],
    [{ a: "passed", b: "pending" }, [], "`b` has not finished"],
    [{ a: "failed", b: "failed", c: "pending" }, [], "`a`, `b` have failed"],
    [{ a: "passed" }, ["a", "b"], "`b` has not passed"],
    [{ a: "passed", b: "skipped" }, ["b"], "`b` has not passed"],
    [{ a: "passed", b: "skipped" }, [], undefined],
    [{ a: "passed", b: "failed" }, ["a"], undefined],
  ])("judge %j, with %j required, as: %s", ([states, required, objection]) => {
    const checks = Object.entries(states).map(([name, state]) => ({ name, state }));
    expect(reasonNotToDeploy(checks, required)).toBe(objection);
  });
});

async function puller() {
  const { github, repo, statuses } = await deployableRepo(versionOf(1));
  const folder = tempFolder();
  const dest = `${folder}/purl`;
  const token = github.token({ checks: "read", statuses: "read" });
  const env = { GITHUB_API_URL: github.url, GITHUB_TOKEN: token, XDG_CACHE_HOME: folder, PURL_RETRY_MS: "1" };
  return {
    ...{ github, repo, dest },
    sync: (...more) =>
      cli(["sync", "--github", repo.fullName, "--from", repo.git.folder, ...more, "--to", dest], { env }),
    live: () => existsSync(`${dest}/current`) && JSON.parse(readFileSync(`${dest}/current/manifest.json`)).commit.id,
    report: (state, sha = repo.tip()) => statuses.unshift({ sha, context: "ci", state }),
    run(status, conclusion) {
      const run = { id: github.nextId(), app: { id: 1 }, name: "purls", head_sha: repo.tip(), annotations: [] };
      repo.checkRuns.push({ ...run, status, conclusion });
    },
  };
}

describe.skipIf(lacks("apache2"))("sync", () => {
  it("deploys a commit only once its checks have passed, and then asks GitHub no more", async () => {
    const { github, repo, sync, live, report, run } = await puller();
    const refusal = (why) => ({ status: 1, stderr: expect.stringContaining(why) });
    expect(await sync()).toMatchObject(refusal("no check has passed"));
    run("in_progress", null);
    expect(await sync()).toMatchObject(refusal("`purls` has not finished"));
    run("completed", "success");
    report("error");
    expect(await sync()).toMatchObject(refusal("`ci` has failed"));
    expect(live()).toBe(false);
    report("success");
    expect((await sync()).status).toBe(0);
    expect(live()).toBe(repo.tip());
    const asked = github.requests.length;
    expect(await sync()).toMatchObject({ status: 0, stdout: expect.stringContaining("already live") });
    expect(github.requests).toHaveLength(asked);
  });

  it("reports drift, and removes it only when forced", async () => {
    const { dest, sync, report } = await puller();
    report("success");
    await sync();
    const added = `${dest}/current/www/by-hand.txt`;
    writeFileSync(added, "");
    expect(await sync()).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("drifted: www/by-hand.txt added"),
    });
    expect(existsSync(added)).toBe(true);
    await sync("--force");
    expect(existsSync(added)).toBe(false);
  });

  it("deploys nothing while GitHub cannot say, and follows the branch it is given", async () => {
    const { github, repo, sync, live, report } = await puller();
    const tip = repo.commit(versionOf(2), "stable");
    report("success", tip);
    github.inject({ on: /check-runs/, status: 403 });
    expect(await sync("--branch", "stable")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("did not give"),
    });
    expect(live()).toBe(false);
    await sync("--branch", "stable");
    expect(live()).toBe(tip);
  });

  it("does not undo a rollback, and goes on when the branch has been mended", async () => {
    const { repo, dest, sync, live, report } = await puller();
    const good = repo.tip();
    report("success");
    await sync();
    report("success", repo.commit(versionOf(3)));
    await sync();
    await rollBack([dest]);
    expect(await sync()).toMatchObject({ status: 1, stderr: expect.stringContaining("was rolled back") });
    expect(live()).toBe(good);
    report("success", repo.commit(versionOf(1)));
    await sync();
    expect(live()).toBe(repo.tip());
  });
});
