import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { MAX_NEW_ISSUES, syncIssues } from "../../src/action/monitor-issues.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { connect } from "../../src/github/client.ts";
import { stateBranch } from "../../src/github/monitor-branch.ts";
import { treeOf } from "../../src/model/tree.ts";
import { incidentsOf } from "../../src/monitor/incidents.ts";
import { play, stateAfter } from "../monitor/runs.ts";
import { startFakeGitHub } from "../support/fake-github/fake-github.ts";
import { runAction } from "../support/fake-github/run-action.ts";
import { tempFolder } from "../support/folders.ts";
import { NO_PROXY_ENV, ONTOLOGY, projectFile, serviceOf, startHost } from "../support/targets.ts";
import { monitorRoutes } from "../support/targets-github.ts";

const BOT = "github-actions[bot]";
const permissions = { contents: "write", issues: "write" };
const owned = (id, entries) => projectFile(id, entries, `owners: [${id}-owner]\n`);
const FILES = {
  "purl-steward.yml": "admins: [admin]\n",
  "config/abc.yml": owned("abc"),
  "config/xyz.yml": owned("xyz"),
};

async function setUp() {
  const github = await startFakeGitHub({ routes: monitorRoutes });
  onTestFinished(() => github.close());
  const repo = github.createRepo("example/purls", { "README.md": "PURLs" });
  const retryPolicy = { retryMs: 1, maxWaitMs: 1000 };
  const remote = connect({
    token: github.token(permissions),
    repository: repo.fullName,
    apiUrl: github.url,
    retryPolicy,
  });
  const keep = (state, service = serviceOf(FILES)) => syncIssues(remote, BOT, incidentsOf(service, state));
  return { github, repo, remote, keep, issues: () => [...repo.issues.values()] };
}

const mentionsOf = ({ body }) => body.match(/@[\w-]+/g) ?? [];

it("keeps its history on a branch, opens an issue after several runs and closes it on recovery", async () => {
  const { repo, issues } = await setUp();
  const { url, routes } = await startHost({ "/fine": ONTOLOGY });
  const workspace = tempFolder({ "config/abc.yml": owned("abc", { "/a.owl": `${url}/a`, "/b.owl": `${url}/fine` }) });
  const inputs = { mode: "monitor", "allow-private": "true", "fall-after": "2" };
  const run = () => runAction(repo, { inputs, permissions, workspace, env: NO_PROXY_ENV });

  expect(await run()).toMatchObject({ status: 0, outputs: { fallen: "0" } });
  expect(issues()).toEqual([]);
  expect(await run()).toMatchObject({ outputs: { fallen: "1" }, summary: expect.stringContaining("`/obo/abc/a.owl`") });
  expect(issues()).toMatchObject([{ state: "open", title: "PURLs of abc no longer work", labels: ["purl-monitor"] }]);
  expect(mentionsOf(issues()[0])).toEqual(["@abc-owner"]);

  routes["/a"] = ONTOLOGY;
  const { outputs } = await run();
  expect(issues()).toMatchObject([{ state: "closed", comments: [{ body: expect.stringContaining("answer again") }] }]);
  const kept = repo.git.text("show", "purl-monitor:state.json");
  expect(JSON.parse(kept).targets[0].marks).toBe("bbo");
  expect(readFileSync(outputs["state-file"], "utf8").trim()).toBe(kept);
  expect(repo.git.text("rev-list", "--count", "purl-monitor")).toBe("1");
});

it("names the permission that it lacks", async () => {
  const { repo } = await setUp();
  const workspace = tempFolder({ "config/abc.yml": owned("abc") });
  const options = { inputs: { mode: "monitor" }, permissions: { contents: "read" }, workspace, env: NO_PROXY_ENV };
  expect(await runAction(repo, options)).toMatchObject({
    status: 2,
    stdout: expect.stringContaining("contents: write"),
  });
});

it("never replaces a branch that holds something else", async () => {
  const { repo, remote } = await setUp();
  const tip = repo.tip();
  await expect(stateBranch(remote, "main").write(stateAfter({ "abc/a": "o" }))).rejects.toThrow("holds other files");
  expect(repo.tip()).toBe(tip);
});

it("does not take an outage of GitHub for an empty history", async () => {
  const { github, remote } = await setUp();
  github.inject({ on: /git\/ref/, status: 502, times: 10 });
  await expect(stateBranch(remote, "purl-monitor").read()).rejects.toMatchObject({ status: 502 });
});

it("keeps one issue through a second fall, a recovery and a relapse, and mentions nobody again", async () => {
  const { github, repo, keep, issues } = await setUp();
  const states = [];
  for (const { state } of play({ "abc/a": "bbbbbobbb", "abc/b": "oobbboooo" })) {
    await keep(state);
    states.push(issues()[0]?.state);
  }
  expect(states.slice(2)).toEqual(["open", "open", "open", "closed", "closed", "closed", "open"]);
  expect(issues()).toHaveLength(1);
  expect(issues()[0].comments.map(({ body }) => body.match(/\/obo\/abc\/\w|answer again/g))).toEqual([
    ["/obo/abc/b"],
    ["answer again"],
    ["/obo/abc/a"],
  ]);
  const edits = github.requests.filter(({ method }) => method === "PATCH");
  expect(edits.map(({ body }) => mentionsOf(body))).toEqual(Array(3).fill(["@abc-owner"]));
  expect(repo.notified).toEqual([]);
});

it("leaves an issue that a person closed until another target falls", async () => {
  const { keep, issues } = await setUp();
  const [, , fell, same, more] = play({ "abc/a": "bbbbb", "abc/b": "oobbb" });
  await keep(fell.state);
  issues()[0].state = "closed";
  await keep(same.state);
  expect(issues()).toMatchObject([{ state: "closed" }]);
  await keep(more.state);
  expect(issues()).toMatchObject([{ state: "open" }]);
});

it("does not close an issue because the project's file cannot be read", async () => {
  const { keep, issues } = await setUp();
  const [, , fell, hidden] = play({ "abc/a": "bbb-" });
  await keep(fell.state);
  await keep(hidden.state, loadService(treeOf({ ...FILES, "config/abc.yml": "idspace: [" })));
  expect(issues()).toMatchObject([{ state: "open", comments: [] }]);
  expect(mentionsOf(issues()[0])).toContain("@abc-owner");
});

it("opens one issue for a host that several projects use, and tells only the admins if they are many", async () => {
  const { keep, issues } = await setUp();
  const many = Array.from({ length: 11 }, (_, n) => `p${n}`);
  const service = serviceOf({ ...FILES, ...Object.fromEntries(many.map((id) => [`config/${id}.yml`, owned(id)])) });
  const names = [
    "abc/a@two.test",
    "xyz/a@two.test",
    "abc/b@own.test",
    "abc/c@own.test",
    ...many.map((id) => `${id}/a@big.test`),
  ];
  await keep(stateAfter(Object.fromEntries(names.map((name) => [name, "ddd"]))), service);
  expect(issues().map((issue) => [issue.title, ...mentionsOf(issue)])).toEqual([
    ["PURL targets on two.test are down", "@abc-owner", "@xyz-owner"],
    ["PURL targets on big.test are down", "@admin"],
    ["PURLs of abc no longer work", "@abc-owner"],
  ]);
});

it("ignores a stranger's issue that bears its marker", async () => {
  const { github, repo, keep, issues } = await setUp();
  repo.openIssue(github.user("stranger"), "Mine", "<!-- purl-steward:monitor project:abc 2099-01-01 -->");
  await keep(stateAfter({ "abc/a": "bbb" }));
  expect(issues().map(({ user }) => user.login)).toEqual(["stranger", BOT]);
});

it("opens no second issue after the answer to the first was lost", async () => {
  const { github, keep, issues } = await setUp();
  const state = stateAfter({ "abc/a": "bbb" });
  github.inject({ on: /POST .*issues$/, status: 502, applied: true });
  await expect(keep(state)).rejects.toMatchObject({ status: 502 });
  await keep(state);
  expect(issues()).toHaveLength(1);
});

it("spreads many new issues over runs", async () => {
  const { keep, issues } = await setUp();
  const state = stateAfter(Object.fromEntries(Array.from({ length: 35 }, (_, n) => [`p${n}/a`, "bbb"])));
  await keep(state);
  expect(issues()).toHaveLength(MAX_NEW_ISSUES);
  await keep(state);
  expect(issues()).toHaveLength(35);
});

it("keeps strangers' URLs as text, within GitHub's limit", async () => {
  const { keep, issues } = await setUp();
  const state = stateAfter(Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`abc/${n}`, "bbb"])));
  const url = `http://a.test/\`|@stranger <img src=x>${"x".repeat(2000)}`;
  await keep({ ...state, targets: state.targets.map((target) => ({ ...target, url })) });
  const [{ body }] = issues();
  expect(body.replace(/`[^`]*`/g, "")).not.toMatch(/stranger|<img/);
  expect(body).toMatch(/And \d+ more/);
});
