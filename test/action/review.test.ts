import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { filesIn } from "../support/fake-github/files-in.ts";
import { runAction } from "../support/fake-github/run-action.ts";
import { runWorkflows } from "../support/fake-github/run-workflows.ts";
import { addEntry, BASE, checkOf, reviewComments, statusOn, verdictOn } from "../support/fake-github/scenarios.ts";
import { AUTO_MERGE, REVIEWER, stage, writes } from "../support/fake-github/stage.ts";
import { git, tempFolder } from "../support/folders.ts";
import { corpus, lacks } from "../support/system.ts";
import { NO_PROXY_ENV, startProxy } from "../support/targets.ts";

const BROKEN = { "config/abc.yml": `${BASE["config/abc.yml"]}- exact: /notes\n  replacment: https://example.org/n\n` };
const MERGER = { contents: "write", actions: "write" };
const onLastEvent = (repo, options = {}) =>
  runAction(repo, { event: repo.events.at(-1), permissions: REVIEWER, ...options });

describe.skipIf(lacks("corpus"))("on OBO's repository", () => {
  test("a one-file change gets its comment for at most 20 requests, and a push edits that comment", async () => {
    const { github } = await stage();
    const files = filesIn(`${corpus}/repo`);
    const repo = github.createRepo("example/obo", files);
    const edit = (url) => ({
      "config/obi.yml": files["config/obi.yml"].replace(/^entries:\n/m, `$&- exact: /steward\n  replacement: ${url}\n`),
    });
    const pull = repo.openPull({ author: "stranger", files: edit("https://example.org/first") });

    const run = await onLastEvent(repo);
    expect(run).toMatchObject({ status: 0, outputs: { verdict: "needs-approval", errors: "0", changes: "1" } });
    expect(github.requests.length).toBeLessThanOrEqual(20);
    const [{ id, body }] = reviewComments(pull);
    expect(body.split("\n")[1]).toBe("### ⏳ Needs approval: 0 errors, 0 warnings; PURLs: 1 retargeted");
    expect(body).toMatch(/\| retargeted: `\/obo\/obi\/steward` \| was .*now 302 `https:\/\/example.org\/first` \|/);
    expect(body).toContain('+RedirectMatch temp "(?i)^/obo/obi/steward$" "https://example.org/first"');
    expect(body.split("\n").at(-1)).toMatch(/^\*\*Next step:\*\* An admin must approve/);

    pull.push(edit("https://example.org/second"));
    await onLastEvent(repo);
    expect(pull.comments).toMatchObject([{ id, body: expect.stringContaining("example.org/second") }]);
  });
});

test("a runner's proxy carries the requests to GitHub", async () => {
  const [{ github, repo }, proxy] = await Promise.all([stage(), startProxy()]);
  const pull = repo.openPull({ author: "abc-owner", files: BROKEN });
  // The toolkit never sends a request for a loopback address through a proxy.
  const host = `github.test:${new URL(github.url).port}`;
  const env = { ...NO_PROXY_ENV, http_proxy: proxy.url, GITHUB_API_URL: `http://${host}` };
  const run = await onLastEvent(repo, { env });
  expect(verdictOn(pull), run.stdout).toBe("blocked");
  expect(proxy.tunnels.map(({ to }) => to)).toContain(host);
});

test("a token that can only read still gives the summary, annotations, outputs and status", async () => {
  const { github, repo } = await stage();
  repo.openPull({ author: "abc-owner", files: BROKEN });
  const run = await onLastEvent(repo, { permissions: { contents: "read", "pull-requests": "read", checks: "read" } });
  expect(run).toMatchObject({ status: 1, outputs: { verdict: "blocked", errors: "1" } });
  expect(run.summary).toContain("Blocked: 1 error");
  expect(run.stdout).toMatch(/^::error title=[\w-]+,file=config\/abc.yml,line=12/m);
  expect(JSON.parse(readFileSync(run.outputs.report, "utf8"))).toMatchObject({ version: 1, verdict: "blocked" });
  expect(new Set(writes(github).map(({ status }) => status))).toEqual(new Set([403]));
});

test("a token that cannot read pull requests reviews the one in the event, and calls nothing ready", async () => {
  const { repo } = await stage();
  repo.openPull({ author: "abc-owner", files: addEntry("abc") });
  const run = await onLastEvent(repo, { permissions: { contents: "read" } });
  expect(run).toMatchObject({ status: 0, outputs: { verdict: "needs-approval", changes: "1" } });
});

test("where the API refuses the contents, a shallow checkout gives them, merged, and stays as it is", async () => {
  const { repo } = await stage();
  const pull = repo.openPull({ author: "abc-owner", files: addEntry("abc") });
  const event = repo.events.at(-1);
  const workspace = tempFolder();
  git(workspace, "clone", "--quiet", "--depth=1", `file://${repo.git.folder}`, ".");
  repo.commit(addEntry("def"));
  const run = await runAction(repo, { event, workspace, permissions: { ...REVIEWER, contents: undefined } });
  expect(run).toMatchObject({ status: 0, outputs: { changes: "1" } });
  expect(verdictOn(pull)).toBe("ready");
  expect(readFileSync(`${workspace}/config/abc.yml`, "utf8")).toBe(BASE["config/abc.yml"]);
});

test("a merge queue's commit is checked on top of what is ahead of it, with the pull request's approvals", async () => {
  const { github, repo } = await stage();
  const pull = repo.openPull({ author: "stranger", files: addEntry("abc") });
  pull.review(github.user("abc-owner"), "APPROVED");
  const conclusionAfter = async (ahead) => {
    const base_sha = repo.git.commit("refs/queue", [repo.tip()], ahead);
    const head_sha = repo.git.merge(base_sha, pull.head);
    const merge_group = { head_ref: `refs/heads/gh-readonly-queue/main/pr-1-${base_sha}`, base_sha, head_sha };
    const event = { name: "merge_group", payload: { action: "checks_requested", merge_group } };
    await runAction(repo, { event, permissions: REVIEWER });
    return [checkOf(pull, head_sha)?.conclusion, statusOn(pull, head_sha)?.state];
  };
  expect(await conclusionAfter(addEntry("def"))).toEqual(["success", "success"]);
  const handedOver = { "config/abc.yml": BASE["config/abc.yml"].replace("abc-owner", "new-owner") };
  expect(await conclusionAfter(handedOver)).toEqual(["action_required", "failure"]);
  expect(pull.comments).toEqual([]);
});

describe("with auto_merge", () => {
  test("a merge starts the deploy, and the other pull requests are reviewed against the new base", async () => {
    const { repo } = await stage(AUTO_MERGE);
    const other = repo.openPull({ author: "stranger", files: addEntry("abc", "other") });
    repo.events.length = 0;
    const pull = repo.openPull({ author: "abc-owner", files: addEntry("abc") });
    expect(await runWorkflows(repo, { permissions: MERGER })).toMatchObject([{ status: 0 }]);
    expect([pull.merged, repo.events]).toEqual([true, []]);
    expect(repo.dispatches).toMatchObject([{ workflow: "purl-deploy.yml", ref: "main" }]);
    expect(verdictOn(other)).toBe("blocked");
  });

  test("a deploy that does not start fails the job, and says what to do", async () => {
    const { repo } = await stage(AUTO_MERGE);
    repo.openPull({ author: "abc-owner", files: addEntry("abc") });
    const [run] = await runWorkflows(repo, { permissions: { contents: "write" } });
    expect(run).toMatchObject({ status: 2, stdout: expect.stringMatching(/merged but not deployed.*actions: write/) });
  });
});

test("what a new target answers is shown as advice, and does not change the verdict", async () => {
  const target = createServer((_, response) => response.writeHead(404).end());
  await new Promise((resolve) => target.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => target.close());
  const { repo } = await stage();
  const entry = `- exact: /notes\n  replacement: http://127.0.0.1:${target.address().port}/notes\n`;
  const pull = repo.openPull({ author: "admin", files: { "config/abc.yml": BASE["config/abc.yml"] + entry } });
  const offline = await onLastEvent(repo);
  const online = await onLastEvent(repo, { inputs: { online: "true", "allow-private": "true" } });
  expect(online.outputs.verdict).toBe(offline.outputs.verdict);
  expect(offline.summary).not.toContain("target-broken");
  expect(reviewComments(pull)[0].body).toContain("target-broken");
});

test("an outage that lasts ends the job with status 2, and the summary is still written", async () => {
  const { github, repo } = await stage();
  repo.openPull({ author: "abc-owner", files: addEntry("abc") });
  github.inject({ on: /POST .*comments/, status: 503, times: 99 });
  const run = await onLastEvent(repo);
  expect(run).toMatchObject({ status: 2, summary: expect.stringContaining("Ready to merge") });
  expect(run.stdout).toContain("::error::The comment could not be published");
});

test.each([
  [{ mode: "publish" }, /mode must be one of review, deploy/],
  [{ online: "perhaps" }, /online must be true or false/],
])("the inputs %j are refused before anything is asked", async (inputs, message) => {
  const { github, repo } = await stage();
  const run = await runAction(repo, { inputs, permissions: REVIEWER });
  expect(run).toMatchObject({ status: 2, stdout: expect.stringMatching(message) });
  expect(github.requests).toEqual([]);
});
