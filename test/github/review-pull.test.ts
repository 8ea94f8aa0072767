import { describe, expect, test } from "vitest";
import { reviewPull } from "../../src/github/review-pull.ts";
import { addEntry, BASE, checkOf, reviewComments, verdictOn } from "../support/fake-github/scenarios.ts";
import { REVIEWER, stage, writes } from "../support/fake-github/stage.ts";

const withAbc = (more) => ({ "config/abc.yml": BASE["config/abc.yml"] + more });
const TYPO = withAbc("- exact: /notes\n  replacment: https://example.org/abc/notes.html\n");
const manyErrors = (length) =>
  withAbc(
    Array.from(
      { length },
      (_, n) => `- exact: /${"long".repeat(30)}${n}\n  replacement: ${"x".repeat(150)}${n}\n`,
    ).join(""),
  );

async function opened(author, files = addEntry("abc"), base = {}, permissions = REVIEWER) {
  const staged = await stage(base, permissions);
  const pull = staged.repo.openPull({ author, files });
  const review = async () => {
    await reviewPull(staged.context, pull.number);
    return verdictOn(pull);
  };
  return { ...staged, pull, review };
}

describe("nothing is lost and nothing doubled", () => {
  test("a second review of the same state writes nothing", async () => {
    const { github, pull, review } = await opened("stranger", TYPO);
    pull.comment("stranger", "/purl help");
    await review();
    expect(pull.reviewComments).toHaveLength(1);
    const before = writes(github).length;
    expect(await review()).toBe("blocked");
    expect(writes(github)).toHaveLength(before);
  });

  test.each([
    ["that took effect", true],
    ["that did not", false],
  ])("when each write meets a 502 %s", async (_, applied) => {
    const { github, repo, pull, review } = await opened("stranger", TYPO);
    pull.comment("stranger", "/purl help");
    for (const on of [/POST .*check-runs/, /POST .*reviews/, /POST .*labels/])
      github.inject({ on, status: 502, applied });
    github.inject({ on: /POST .*comments/, status: 502, applied, times: 2 });
    expect(await review()).toBe("blocked");
    expect([repo.checkRuns.length, pull.comments.length, pull.reviewComments.length]).toEqual([1, 3, 1]);
  });

  test("when two runs both create the comment, the next leaves one", async () => {
    const { github, repo, pull, review } = await opened("stranger");
    await review();
    repo.addComment(pull, github.user("github-actions[bot]"), pull.comments[0].body);
    expect(await review()).toBe("needs-approval");
  });

  test("a deleted fork is reviewed from the base repository", async () => {
    const { pull, review } = await opened("abc-owner");
    pull.forkDeleted = true;
    expect(await review()).toBe("ready");
  });

  test("our comment and a request for changes are found beyond the first page", async () => {
    const { github, pull, review } = await opened("abc-owner");
    for (let n = 0; n < 120; n++) {
      pull.comment("stranger", "Any news?");
      pull.review(github.user("stranger"), "COMMENTED");
    }
    expect(await review()).toBe("ready");
    pull.review(github.user("admin"), "CHANGES_REQUESTED");
    expect(await review()).toBe("needs-approval");
  });

  test("a closed pull request is left alone", async () => {
    const { github, context, pull } = await opened("abc-owner");
    pull.merge();
    expect(await reviewPull(context, 1)).toEqual({ kind: "closed" });
    expect(writes(github)).toEqual([]);
  });
});

describe("an older result is never published", () => {
  test.each([
    ["a push", ({ pull }) => pull.push(addEntry("def"))],
    ["a request for changes", ({ github, pull }) => pull.review(github.user("admin"), "CHANGES_REQUESTED")],
    [
      "a new owner on the base",
      ({ repo }) => repo.commit({ "config/abc.yml": BASE["config/abc.yml"].replace("abc-owner", "x") }),
    ],
  ])("when %s lands during the review", async (_, race) => {
    const staged = await opened("abc-owner");
    staged.github.inject({ on: /tarball/, before: () => race(staged) });
    expect(await staged.review()).toBe("needs-approval");
    expect(JSON.stringify(writes(staged.github))).not.toContain("success");
  });

  test("a stream of comments cannot hold a review back", async () => {
    const { github, pull, review } = await opened("stranger");
    github.inject({ on: /GET .*reviews/, times: 99, before: () => pull.comment("stranger", "Any news?") });
    expect(await review()).toBe("needs-approval");
  });

  test("a green check is withdrawn when a review cannot finish, and its approval is not lost", async () => {
    const { github, pull, review } = await opened("stranger");
    await review();
    pull.comment("abc-owner", "/purl approve");
    expect(await review()).toBe("ready");
    github.inject({ on: /trees/, status: 500, times: 4 });
    await expect(review()).rejects.toMatchObject({ status: 500 });
    expect(checkOf(pull).conclusion).toBe("failure");
    expect(await review()).toBe("ready");
  });

  test("a green check is withdrawn when GitHub fails just before a hold would be published", async () => {
    const { github, pull, review } = await opened("abc-owner");
    expect(await review()).toBe("ready");
    pull.comment("admin", "/purl hold");
    github.inject({ on: /GET .*comments$/, before: () => github.inject({ on: /pulls\/\d+$/, status: 500, times: 4 }) });
    await expect(review()).rejects.toMatchObject({ status: 500 });
    expect(verdictOn(pull)).toMatchObject({ check: "failure", status: "error" });
  });

  test("a green check is withdrawn when only the event shows the pull request", async () => {
    const { github, context, pull, review } = await opened("abc-owner");
    expect(await review()).toBe("ready");
    const { data } = await context.remote.octokit.rest.pulls.get({ ...context.remote.repo, pull_number: pull.number });
    github.inject({ on: /pulls\/\d+$/, status: 500, times: 4 });
    await expect(reviewPull(context, pull.number, data)).rejects.toMatchObject({ status: 500 });
    expect(verdictOn(pull)).toMatchObject({ check: "failure", status: "error" });
  });
});

describe("a plain /purl approve", () => {
  test("does not count before the commit was reviewed, however often it is read again", async () => {
    const { pull, review } = await opened("stranger");
    pull.comment("abc-owner", "/purl approve");
    expect([await review(), await review()]).toEqual(["needs-approval", "needs-approval"]);
  });

  test("counts after a force push, once that commit was reviewed", async () => {
    const { repo, pull, review } = await opened("stranger");
    await review();
    pull.reset(repo.git.commit("refs/other", [repo.tip()], addEntry("abc", "other")));
    await review();
    pull.comment("abc-owner", "/purl approve");
    expect(await review()).toBe("ready");
  });

  test("given to an ancestor that was briefly the head does not pass to the reviewed commit on top of it", async () => {
    const { pull, review } = await opened("stranger");
    const harmless = pull.head;
    pull.push(addEntry("abc", "harmful"));
    const harmful = pull.head;
    await review();
    pull.reset(harmless);
    pull.comment("abc-owner", "/purl approve");
    pull.reset(harmful);
    expect(await review()).toBe("needs-approval");
  });

  test("stops counting when it is edited", async () => {
    const { repo, pull, review } = await opened("stranger");
    await review();
    const comment = pull.comment("abc-owner", "/purl approve");
    expect(await review()).toBe("ready");
    repo.editComment(pull, comment, "/purl approve\nOr rather not.");
    expect(await review()).toBe("needs-approval");
  });

  test("gains nothing from a rewritten comment of ours, or from another app's check run", async () => {
    const { repo, pull, review } = await opened("stranger");
    await review();
    const { id } = pull.comment("abc-owner", "/purl approve");
    const approved = pull.head;
    pull.push(addEntry("abc", "harmful"));
    repo.editComment(pull, pull.comments[0], pull.comments[0].body.replace(approved, pull.head));
    const [ours] = repo.checkRuns;
    const output = { ...ours.output, text: ours.output.text.replace('"approvals":[]', `"approvals":[${id}]`) };
    repo.checkRuns.push({ ...ours, id: 1, app: { id: 1, slug: "other" }, head_sha: pull.head, output });
    expect(await review()).toBe("needs-approval");
  });

  test("does not count if no check run can hold its receipt, where a full commit id does", async () => {
    const { pull, review } = await opened("stranger", addEntry("abc"), {}, { ...REVIEWER, checks: undefined });
    await review();
    pull.comment("abc-owner", "/purl approve");
    expect((await review()).labels).toEqual(["purl:needs-approval"]);
    pull.comment("abc-owner", `/purl approve ${pull.head}`);
    expect((await review()).labels).toEqual(["purl:ready"]);
  });
});

describe("what cannot be read grants nothing, and the comment says so", () => {
  const byTeam = { "config/def.yml": BASE["config/def.yml"].replace("def-owner", "example/editors") };
  const edit = { "config/def.yml": byTeam["config/def.yml"].replace("/issues", "/tickets") };

  test.each([
    [undefined, "needs-approval", /team `example\/editors` could not be read/],
    ["read", "ready", /`editor`, an owner/],
  ])("a team, with the permission members: %s", async (members, verdict, sentence) => {
    const { github, pull, review } = await opened("editor", edit, byTeam, { ...REVIEWER, members });
    github.teams.set("example/editors", ["editor"]);
    expect(await review()).toBe(verdict);
    expect(reviewComments(pull)[0].body).toMatch(sentence);
  });

  test.each([
    ["write access", "maintainer", /permission/, 500],
    ["reviews", "abc-owner", /GET .*reviews/, 403],
  ])("%s", async (_, author, on, status) => {
    const { github, repo, pull, review } = await opened(author, addEntry("abc"), { "purl-steward.yml": null });
    repo.collaborators.set("maintainer", "write");
    github.inject({ on, status, times: 99 });
    expect(await review()).toBe("needs-approval");
    expect(reviewComments(pull)[0].body).toContain("could not be read");
  });
});

describe("the check run", () => {
  test("takes hundreds of findings within GitHub's limits, and none twice when an answer is lost", async () => {
    const { github, repo, pull, review } = await opened("stranger", manyErrors(400));
    github.inject({ on: /PATCH .*check-runs/, status: 502, applied: true });
    expect(await review()).toBe("blocked");
    expect(repo.checkRuns).toHaveLength(1);
    expect(new Set(checkOf(pull).annotations.map(JSON.stringify)).size).toBe(250);
    expect(checkOf(pull).annotations).toHaveLength(250);
  });

  test("is made anew if GitHub refuses to update it", async () => {
    const { github, pull, review } = await opened("stranger");
    await review();
    github.inject({ on: /PATCH .*check-runs/, status: 403 });
    pull.comment("abc-owner", "/purl approve");
    expect([await review(), await review()]).toEqual(["ready", "ready"]);
  });

  test("has another name for another base, whose owners could otherwise turn the required check green", async () => {
    const { repo, context } = await stage();
    repo.commit({ "purl-steward.yml": "admins: [stranger]\n" }, "trial");
    await reviewPull(context, repo.openPull({ author: "stranger", files: addEntry("abc"), base: "trial" }).number);
    expect(repo.checkRuns).toMatchObject([{ name: "purl-steward (trial)", conclusion: "success" }]);
  });
});

describe("a suggestion", () => {
  test("is not posted again when a push moves its line", async () => {
    const { pull, review } = await opened("abc-owner", TYPO);
    await review();
    pull.push({ "config/abc.yml": `# A title\n${TYPO["config/abc.yml"]}` });
    expect(await review()).toBe("blocked");
    expect(pull.reviewComments).toHaveLength(1);
  });

  test("moves an entry that was added below a catch-all", async () => {
    const catchAll = "- prefix: /\n  replacement: https://example.org/abc/main/\n";
    const added = "- exact: /issues\n  replacement: https://example.org/abc/issues\n";
    const { pull, review } = await opened("abc-owner", withAbc(catchAll + added));
    await review();
    expect(pull.reviewComments.map(({ body }) => body)).toEqual([expect.stringContaining(added + catchAll)]);
  });

  test("is withheld where merging shifts the lines that it would replace", async () => {
    const { repo, pull, review } = await opened(
      "abc-owner",
      withAbc(`${TYPO["config/abc.yml"].slice(BASE["config/abc.yml"].length)}# End\n`),
    );
    repo.commit({ "config/abc.yml": `# A title\n${BASE["config/abc.yml"]}` });
    expect(await review()).toBe("blocked");
    expect(pull.reviewComments).toEqual([]);
  });
});
