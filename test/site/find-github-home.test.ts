import { describe, expect, it } from "vitest";
import { findGitHubHome } from "../../src/site/find-github-home.ts";
import { commit, git, tempFolder } from "../support/folders.ts";

function cloneOf(remote) {
  const folder = tempFolder();
  commit(folder, { "service/config/abc.yml": "" });
  git(folder, "remote", "add", "origin", remote);
  return folder;
}

describe("findGitHubHome", () => {
  it.each([
    "git@github.com:example/purls.git",
    "https://user:secret@github.com/example/purls",
    "ssh://git@github.com/example/purls.git",
  ])("takes the name alone from the remote %s", async (remote) => {
    expect(await findGitHubHome(`${cloneOf(remote)}/service`, {}, {})).toEqual({
      url: "https://github.com/example/purls",
      branch: "main",
      folder: "service/",
    });
  });

  it("prefers the flags to the workflow, and the workflow to git", async () => {
    const folder = cloneOf("git@github.com:example/purls.git");
    const env = {
      GITHUB_REPOSITORY: "a/b",
      GITHUB_SERVER_URL: "https://git.example.org",
      GITHUB_REF: "refs/heads/live",
    };
    expect(await findGitHubHome(folder, {}, env)).toMatchObject({ url: "https://git.example.org/a/b", branch: "live" });
    const chosen = await findGitHubHome(folder, { github: "https://github.com/c/d", branch: "next" }, env);
    expect(chosen).toMatchObject({ url: "https://github.com/c/d", branch: "next" });
  });

  it("finds none outside git or on another host, and refuses a name that is none", async () => {
    expect(await findGitHubHome(tempFolder(), {}, {})).toBeUndefined();
    expect(await findGitHubHome(cloneOf("https://code.example.org/a/b.git"), {}, {})).toBeUndefined();
    await expect(findGitHubHome(tempFolder(), { github: "javascript:alert(1)//a/b" }, {})).rejects.toThrow(
      "OWNER/NAME",
    );
  });
});
