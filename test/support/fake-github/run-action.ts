import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { start } from "../programs.ts";
import { projectRoot } from "../system.ts";
import type { FakeRepo, RepoEvent } from "./fake-repo.ts";
import type { Permissions } from "./state.ts";

export interface ActionOptions {
  /** `workflow_dispatch` unless given. */
  readonly event?: RepoEvent;
  /** Laid over the defaults in action.yml. */
  readonly inputs?: Readonly<Record<string, string>>;
  readonly permissions: Permissions;
  /** A checkout. An empty folder unless given. */
  readonly workspace?: string;
  readonly env?: Readonly<Record<string, string | undefined>>;
}

export interface ActionRun {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
  readonly outputs: Readonly<Record<string, string>>;
  readonly summary: string;
}

/** Runs the Action as a process, with the files and variables that a runner gives it. */
export async function runAction(repo: FakeRepo, options: ActionOptions): Promise<ActionRun> {
  const { github } = repo;
  const { event = { name: "workflow_dispatch", payload: { repository: repo } } } = options;
  const temp = mkdtempSync(join(github.folder, "runner-"));
  const workspace = options.workspace ?? mkdtempSync(join(github.folder, "workspace-"));
  const file = (name: string, content = ""): string => {
    writeFileSync(join(temp, name), content);
    return join(temp, name);
  };
  // No test may ask the targets of its PURLs, unless it says so.
  const inputs = {
    ...defaults(),
    "github-token": github.token(options.permissions),
    online: "false",
    ...options.inputs,
  };
  const env = {
    ...Object.fromEntries(Object.entries(inputs).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value])),
    GITHUB_ACTIONS: "true",
    GITHUB_API_URL: github.url,
    GITHUB_SERVER_URL: github.url,
    GITHUB_REPOSITORY: repo.fullName,
    GITHUB_REF: "refs/heads/main",
    GITHUB_SHA: repo.tip(),
    GITHUB_RUN_ID: String(github.nextId()),
    GITHUB_WORKSPACE: workspace,
    GITHUB_EVENT_NAME: event.name,
    GITHUB_EVENT_PATH: file("event.json", JSON.stringify(event.payload)),
    GITHUB_OUTPUT: file("output"),
    GITHUB_STEP_SUMMARY: file("summary"),
    RUNNER_TEMP: temp,
    PURL_RETRY_MS: "5",
    ...options.env,
  };
  const result = await start("action", [], { cwd: workspace, env }).done;
  const written = readFileSync(join(temp, "output"), "utf8").matchAll(/^([\w-]+)<<(\S+)\n(.*?)\n\2$/gms);
  const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name, value]));
  return { ...result, outputs, summary: readFileSync(join(temp, "summary"), "utf8") };
}

function defaults(): Record<string, string> {
  const { inputs } = parse(readFileSync(join(projectRoot, "action.yml"), "utf8"));
  return Object.fromEntries(Object.keys(inputs).map((name) => [name, String(inputs[name].default ?? "")]));
}
