import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { askAll } from "../../src/apache/ask.ts";
import { kept, shown } from "../support/apache.ts";
import { startFakeGitHub } from "../support/fake-github/fake-github.ts";
import { filesIn } from "../support/fake-github/files-in.ts";
import { runWorkflows } from "../support/fake-github/run-workflows.ts";
import { reviewComments, verdictOn } from "../support/fake-github/scenarios.ts";
import { git, tempFolder } from "../support/folders.ts";
import { startHostApache } from "../support/hosts.ts";
import { cli } from "../support/programs.ts";
import { lacks } from "../support/system.ts";

const TERMS = `entries:
- exact: /terms
  status: see other
  negotiate:
  - accept: text/html
    browsers: true
    replacement: https://example.org/soil/terms.html
  - accept: text/turtle
    replacement: https://example.org/soil/terms.ttl
`;

async function run(cwd, ...args) {
  const { status, stdout, stderr } = await cli(args, { cwd });
  expect(status, stdout + stderr).toBe(0);
}

describe.skipIf(lacks("apache2"))("a community that starts from nothing", () => {
  it("goes from init, through a pull request and its review, to a deploy and a negotiated redirect", async () => {
    const github = await startFakeGitHub();
    onTestFinished(() => github.close());
    const work = tempFolder();
    await run(work, "init", "--domain", "id.example.org", "--admin", "admin");
    const repo = github.createRepo("example/purls", filesIn(work));

    await run(work, "new", "soil", "--owner", "soil-owner", "--replacement", "https://example.org/soil/");
    const file = readFileSync(join(work, "config/soil.yml"), "utf8").replace("entries:\n", TERMS);
    const pull = repo.openPull({ author: "soil-owner", files: { "config/soil.yml": file } });
    await runWorkflows(repo);
    expect(verdictOn(pull)).toBe("needs-approval");
    const [{ body }] = reviewComments(pull);
    expect(body).toContain("https://example.org/soil/terms.ttl");
    expect(body).not.toMatch(/\bobo\b/i);

    pull.review(github.user("admin"), "APPROVED");
    await runWorkflows(repo);
    expect(verdictOn(pull)).toBe("ready");
    pull.merge();

    const [checkout, host] = [tempFolder(), tempFolder()];
    git(checkout, "clone", "-q", repo.git.folder, ".");
    const { url } = await kept(startHostApache(host));
    await run(checkout, "deploy", "--to", host, "--url", url);
    const replies = await askAll(url, [
      { path: "/soil/terms", accept: "text/turtle" },
      { path: "/soil/terms", accept: "*/*", userAgent: "Mozilla/5.0" },
      { path: "/soil/terms", accept: "image/png" },
      { path: "/soil/data.csv" },
    ]);
    expect(replies.map(shown)).toEqual([
      "303 https://example.org/soil/terms.ttl",
      "303 https://example.org/soil/terms.html",
      "406",
      "302 https://example.org/soil/data.csv",
    ]);
    expect(replies[0].headers.vary).toContain("Accept");
  }, 300_000);
});
