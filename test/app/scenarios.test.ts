import { afterAll, beforeAll, describe, test } from "vitest";
import { type FakeGitHub, startFakeGitHub } from "../support/fake-github/fake-github.ts";
import { connectApp, installApp, type RunningApp } from "../support/fake-github/run-app.ts";
import { play, SCENARIOS } from "../support/fake-github/scenarios.ts";
import { start } from "../support/programs.ts";

describe("one app that serves a repository for each scenario", () => {
  let github: FakeGitHub;
  let app: RunningApp;
  beforeAll(async () => {
    github = await startFakeGitHub();
    // These are days of pull requests, played in seconds.
    github.limits.creations.windowMs = 1000;
    app = await connectApp(github, start("cli", ["app"], { env: installApp(github) }));
  });
  afterAll(async () => {
    await app?.stop();
    await github.close();
  });

  for (const scenario of SCENARIOS) {
    test(scenario.title, async ({ expect }) => {
      await play(scenario, github, app.settle, expect);
      expect(app.logs().filter(({ level }) => level > 30)).toEqual([]);
    });
  }
});
