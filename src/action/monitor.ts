import { getInput, info, setOutput, warning } from "@actions/core";
import { messageOf } from "../errors.ts";
import type { Service } from "../formats/format.ts";
import type { Registry } from "../formats/registry.ts";
import { isRefusal } from "../github/failures.ts";
import { stateBranch } from "../github/monitor-branch.ts";
import { type Incident, incidentsOf } from "../monitor/incidents.ts";
import { tableOf } from "../monitor/issue-text.ts";
import { FALL_AFTER, KEPT_RUNS, type MonitorOutcome } from "../monitor/record-run.ts";
import { progressOn, runAsText, SUSPECT_NOTE, totalsOf } from "../monitor/report.ts";
import { STATE_BRANCH, STATE_FILE } from "../monitor/state.ts";
import { stateFile } from "../monitor/state-file.ts";
import { watch } from "../monitor/watch.ts";
import { lookUpRegistry } from "../sources/registry.ts";
import { folderService } from "../sources/settings-file.ts";
import { syncIssues } from "./monitor-issues.ts";
import { addToSummary, botLogin, flagInput, outputPath, workflowRemote } from "./runner.ts";

/** Nobody is waiting on a scheduled run, so it can afford to wait for a host's rate limit to end. */
const MAX_WAIT_MS = 120_000;

export async function runMonitor(): Promise<void> {
  const remote = workflowRemote();
  const wantsIssues = flagInput("issues", true);
  const service = folderService(getInput("directory") || ".", getInput("settings"));
  const outcome = await watch(service, stateBranch(remote, getInput("state-branch") || STATE_BRANCH), {
    allowPrivate: flagInput("allow-private", false),
    fallAfter: fallAfterInput(),
    maxWaitMs: MAX_WAIT_MS,
    onProgress: progressOn(process.stdout),
    warn: warning,
  }).catch(needing("`contents: write`, and a state-branch that no rule protects"));
  const incidents = incidentsOf(service, outcome.state, await registryOf(service));
  await publish(outcome, incidents);
  if (outcome.suspect) warning(SUSPECT_NOTE);
  else if (wantsIssues)
    await syncIssues(remote, botLogin(), incidents).catch(needing("`issues: write`, or the input `issues: false`"));
}

async function publish(outcome: MonitorOutcome, incidents: readonly Incident[]): Promise<void> {
  const fallen = incidents.flatMap(({ targets }) => targets);
  const copy = outputPath(STATE_FILE);
  await stateFile(copy).write(outcome.state);
  setOutput("state-file", copy);
  setOutput("fallen", fallen.length);
  // The runner obeys `##[command]` anywhere in a line, and strangers choose the URLs.
  info(runAsText(outcome).replaceAll("##[", "##%5B"));
  const detail = outcome.suspect ? SUSPECT_NOTE : fallen.length > 0 ? tableOf(fallen) : "No target has fallen.";
  addToSummary(`## PURL monitor\n\n${totalsOf(outcome.results)}\n\n${detail}`);
}

function fallAfterInput(): number {
  const text = getInput("fall-after") || String(FALL_AFTER);
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= KEPT_RUNS) return Number(text);
  throw new Error(`The input fall-after must be a whole number from 1 to ${KEPT_RUNS}, not "${text}".`);
}

async function registryOf({ settings, tree }: Service): Promise<Registry | undefined> {
  const registry = await lookUpRegistry(settings, tree);
  if (registry === undefined || "value" in registry) return registry?.value;
  warning(`The registry cannot be read, so its contacts are not mentioned in this run: ${registry.unreadable}`);
  return undefined;
}

function needing(what: string): (error: unknown) => never {
  return (cause) => {
    throw isRefusal(cause)
      ? new Error(`GitHub refused: ${messageOf(cause)}. The monitor needs ${what}.`, { cause })
      : cause;
  };
}
