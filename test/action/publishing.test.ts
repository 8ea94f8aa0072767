import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { reasonNotToDeploy } from "../../src/deploy/sync.ts";
import { checksOn } from "../../src/github/commit-checks.ts";
import { runAction } from "../support/fake-github/run-action.ts";
import { runWorkflows } from "../support/fake-github/run-workflows.ts";
import { addEntry, checkOf, reviewComments, verdictOn } from "../support/fake-github/scenarios.ts";
import { REVIEWER, stage } from "../support/fake-github/stage.ts";
import { projectRoot } from "../support/system.ts";

const warningsIn = ({ stdout }) => stdout.match(/^::warning::.*/gm) ?? [];
const workflowIn = (page) => readFileSync(`${projectRoot}/${page}`, "utf8").match(/```yaml\n(on:.*?)```/s)[1];

test("the sweep hears the reviews of a first-time contributor's pull request, whose runs are held", async () => {
  const { github, repo } = await stage();
  repo.firstTimeContributors.add("abc-owner");
  const pull = repo.openPull({ author: "abc-owner", files: addEntry("abc") });
  const verdictAfterSweep = async () => {
    expect(await runWorkflows(repo)).toEqual([]);
    repo.events.push({ name: "schedule", payload: {} });
    expect(await runWorkflows(repo)).toMatchObject([{ status: 0 }]);
    return verdictOn(pull);
  };
  expect(await verdictAfterSweep()).toBe("ready");
  pull.review(github.user("admin"), "CHANGES_REQUESTED");
  expect(await verdictAfterSweep()).toBe("needs-approval");
});

test("the status stays in the merge box when a second run on the commit makes the check run vanish", async () => {
  const { repo } = await stage();
  const pull = repo.openPull({ author: "abc-owner", files: addEntry("abc") });
  await runWorkflows(repo, { workflow: "purl-review-target.yml" });
  expect(repo.mergeBox(pull.head)).toEqual(["purl-steward", "review", "purl-steward/verdict"]);
  repo.recordWorkflowRun("pull_request_target", pull.head, "review", "success");
  expect(repo.mergeBox(pull.head)).toEqual(["review", "purl-steward/verdict"]);
});

describe("the default branch's tip", () => {
  test("is not marked as failed by a blocked pull request", async () => {
    const { repo } = await stage();
    const pull = repo.openPull({ author: "abc-owner", files: { "config/abc.yml": "entries: [" } });
    expect(await runWorkflows(repo)).toMatchObject([{ status: 0, outputs: { verdict: "blocked" } }]);
    expect(verdictOn(pull)).toBe("blocked");
    expect(repo.workflowRuns).toMatchObject([{ head_sha: repo.tip(), conclusion: "success" }]);
  });

  test.each([
    [{ push: "success", workflow_run: "failure", issue_comment: "cancelled", schedule: "failure" }, [], undefined],
    [{ push: "failure", workflow_run: "success" }, [], "`push` has failed"],
    [{ schedule: "success" }, [], "no check has passed on it"],
    [{ push: "success", workflow_run: "failure" }, ["workflow_run"], "`workflow_run` has failed"],
  ])("with the runs %j, and %j required, is judged by sync as: %s", async (runs, required, objection) => {
    const { repo, remote } = await stage({}, { checks: "read", statuses: "read", actions: "read" });
    for (const [event, result] of Object.entries(runs)) repo.recordWorkflowRun(event, repo.tip(), event, result);
    expect(reasonNotToDeploy(await checksOn(remote, repo.tip()), required)).toBe(objection);
  });

  test("has all its jobs counted if the token may not read workflow runs", async () => {
    const { repo, remote } = await stage({}, { checks: "read", statuses: "read" });
    repo.recordWorkflowRun("workflow_run", repo.tip(), "review", "failure");
    expect(reasonNotToDeploy(await checksOn(remote, repo.tip()), [])).toBe("`review` has failed");
  });
});

describe("a refusal", () => {
  test("is a warning that names the permission, and a workflow without it goes on working", async () => {
    const { repo } = await stage();
    const pull = repo.openPull({ author: "abc-owner", files: addEntry("abc") });
    const [run] = await runWorkflows(repo, { permissions: { statuses: undefined, issues: undefined } });
    expect([run.status, checkOf(pull).conclusion, reviewComments(pull).length]).toEqual([0, "success", 1]);
    expect(warningsIn(run)).toEqual([expect.stringMatching(/statuses: write/), expect.stringMatching(/issues: write/)]);
  });

  test("is no warning where a fork's token can only read", async () => {
    const { repo } = await stage();
    repo.openPull({ author: "abc-owner", files: addEntry("abc") });
    const permissions = { contents: "read", "pull-requests": "read" };
    const run = await runAction(repo, { event: repo.events.at(-1), permissions });
    expect([run.outputs.verdict, warningsIn(run)]).toEqual(["ready", []]);
  });
});

describe("a workflow in one file", () => {
  async function commentUnder(workflow) {
    const { repo } = await stage({ ".github/workflows/purl.yml": workflow });
    const pull = repo.openPull({ author: "stranger", files: addEntry("abc") });
    const env = {
      GITHUB_WORKFLOW_REF: `${repo.fullName}/.github/workflows/purl.yml@refs/pull/1/merge`,
      GITHUB_WORKFLOW_SHA: pull.testMerge,
    };
    await runAction(repo, { event: repo.events.at(-1), permissions: REVIEWER, env });
    return reviewComments(pull)[0].body;
  }

  test("asks for no command if it cannot hear one, and says how an approval is counted", async () => {
    const comment = await commentUnder("on: pull_request # and not issue_comment\n");
    expect(comment).not.toContain("/purl approve");
    expect(comment).toContain("must re-run its job");
  });

  test("hears approvals as the manual's short workflow has it", async () => {
    const workflow = workflowIn("docs/github.md");
    expect(Object.keys(parse(workflow).on)).toEqual([
      "pull_request",
      "pull_request_review",
      "issue_comment",
      "schedule",
    ]);
    expect(parse(workflow).permissions).toEqual(REVIEWER);
    expect(await commentUnder(workflow)).toContain("/purl approve");
  });

  test("starts no run on the default branch as the guide for OBO has it, since OBO's server polls those runs", () => {
    expect(parse(workflowIn("docs/guides/obo-admin.md")).on).toBe("pull_request");
  });
});
