import { getInput, getMultilineInput, info, setOutput } from "@actions/core";
import type { BuildTarget } from "../apache/host-config.ts";
import { type DeployOptions, deploy } from "../deploy/deploy.ts";
import { describeOutcome } from "../deploy/describe.ts";
import { parseDestinations } from "../deploy/host/destination.ts";
import { DEPLOY_DEFAULTS } from "../deploy/host/fleet.ts";
import type { DeployOutcome } from "../deploy/outcome.ts";
import { folderSource } from "../deploy/release/source.ts";
import { messageOf } from "../errors.ts";
import { originOf } from "../model/settings.ts";
import { git } from "../sources/git.ts";
import { type DeployRun, failureComment, liveComment } from "./deploy-comment.ts";
import { openRecord } from "./deploy-record.ts";
import { emptyInputHint, type SshInputs, withSsh } from "./deploy-ssh.ts";
import { addToSummary, flagInput, workflowEvent, workflowRemote } from "./runner.ts";

const EVENTS = ["push", "workflow_dispatch", "schedule"];
const MAX_COMMITS = 50;

export async function runDeploy(): Promise<void> {
  const ssh = takeSshInputs();
  assertTrustedEvent();
  const source = await folderSource(getInput("directory") || ".", getInput("settings"));
  const run: DeployRun = {
    commit: source.commit?.id ?? process.env.GITHUB_SHA ?? "",
    environment: getInput("environment") || "production",
    origin: originOf(source.service.settings),
    logUrl: runUrl(),
  };
  const record = await openRecord(workflowRemote(), run);
  let outcome: DeployOutcome;
  try {
    outcome = await withSsh(ssh, (options) => deploy(source, { ...deployInputs(), ...options }));
  } catch (error) {
    const hint = emptyInputHint(ssh, messageOf(error));
    if (hint && error instanceof Error) error.message += `\n${hint}`;
    const comment = failureComment(messageOf(error), run);
    addToSummary(comment);
    await record.setState("failure", messageOf(error).split("\n")[0] ?? "");
    await record.tell([run.commit], comment);
    throw error;
  }
  const deployed = outcome.hosts.some(({ switched }) => switched);
  const comment = liveComment(outcome, run);
  info(describeOutcome(outcome));
  setOutput("release", outcome.hosts[0]?.release.name);
  setOutput("deployed", deployed);
  addToSummary(comment);
  await record.setState("success", deployed ? "The release is live" : "The release was live already");
  await record.tell(await commitsIn(outcome, source.dir, run.commit), comment);
}

/** Removes the key from the environment, so that no child process inherits it. */
function takeSshInputs(): SshInputs {
  const inputs = { key: getInput("ssh-key"), knownHosts: getInput("known-hosts"), config: getInput("ssh-config") };
  delete process.env["INPUT_SSH-KEY"];
  return inputs;
}

function deployInputs(): DeployOptions {
  const to = getMultilineInput("to").filter(Boolean);
  if (to.length === 0) throw new Error("The input to is empty. Give one destination a line: user@host:/path.");
  return {
    ...DEPLOY_DEFAULTS,
    destinations: parseDestinations(to, getMultilineInput("url").filter(Boolean)),
    target: targetInput(),
    force: flagInput("force", false),
    unattended: true,
    verify: true,
    dryRun: false,
    log: info,
  };
}

function targetInput(): BuildTarget {
  const target = getInput("target") || "htaccess";
  if (target === "htaccess" || target === "vhost") return target;
  throw new Error(`The input target must be htaccess or vhost, not "${target}".`);
}

/** Only what was merged may go live, whatever the workflow around us says. */
function assertTrustedEvent(): void {
  const { name, payload } = workflowEvent();
  if (!EVENTS.includes(name)) throw new Error(`A deploy runs on ${EVENTS.join(", ")}, and never on ${name}.`);
  const branch = (payload as { repository?: { default_branch?: string } }).repository?.default_branch;
  const ref = process.env.GITHUB_REF;
  if (branch && ref && ref !== `refs/heads/${branch}`) {
    throw new Error(`Only the default branch, ${branch}, is deployed, and this run is for ${ref}.`);
  }
}

/** A concurrency group drops waiting runs and a deploy can fail, so one release may bring several merges. */
async function commitsIn({ hosts }: DeployOutcome, dir: string, commit: string): Promise<string[]> {
  const host = hosts.find(({ switched }) => switched);
  if (!host) return [];
  const since = host.before?.commit;
  if (since === undefined) return [commit];
  const range = ["rev-list", "--first-parent", `--max-count=${MAX_COMMITS}`, `${since}..${commit}`, "--"];
  return (await git(dir, range).catch(() => commit)).split("\n").filter(Boolean);
}

function runUrl(): string | undefined {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository, GITHUB_RUN_ID: run } = process.env;
  return server && run ? `${server}/${repository}/actions/runs/${run}` : undefined;
}
