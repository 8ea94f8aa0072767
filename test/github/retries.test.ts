import { expect, test } from "vitest";
import { isRefusal } from "../../src/github/failures.ts";
import { stage } from "../support/fake-github/stage.ts";

const statuses = (github) => github.requests.map(({ status }) => status);
const getRepo = ({ octokit, repo }) => octokit.rest.repos.get(repo);

test("a read is repeated after a 5xx and after a dropped connection, but not for ever", async () => {
  const { github, remote } = await stage();
  github.inject({ on: /GET/, status: 502 });
  github.inject({ on: /GET/, status: "drop" });
  expect((await getRepo(remote)).data.name).toBe("purls");
  github.inject({ on: /GET/, status: 500, times: 99 });
  await expect(getRepo(remote)).rejects.toMatchObject({ status: 500 });
  expect(statuses(github)).toEqual([502, 0, 200, 500, 500, 500, 500]);
});

test("a creation whose answer was lost is not repeated", async () => {
  const { github, repo, remote } = await stage();
  const issue = repo.openIssue(github.user("admin"), "Title");
  github.inject({ on: /POST/, status: 502, applied: true });
  const created = remote.octokit.rest.issues.createComment({ ...remote.repo, issue_number: 1, body: "Once" });
  await expect(created).rejects.toMatchObject({ status: 502 });
  expect(issue.comments).toHaveLength(1);
});

test("nothing is asked until a rate limit has ended", async () => {
  const { github, remote } = await stage();
  Object.assign(github.limits.requests, { limit: 1, windowMs: 1000 });
  await getRepo(remote);
  github.inject({ on: /GET/, status: 403, headers: { "retry-after": "1" } });
  await getRepo(remote);
  expect(statuses(github)).toEqual([200, 403, 200]);
});

test("a rate limit that lasts too long is an error, and is not taken for a missing permission", async () => {
  const { github, remote } = await stage();
  github.limits.requests.limit = 0;
  const error = await getRepo(remote).catch((error) => error);
  expect([error.status, isRefusal(error), github.requests.length]).toEqual([403, false, 1]);
});
