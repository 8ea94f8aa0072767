// Examines a real installation. It only ever reads, and where GitHub does not show something it says so.
import { loadService } from "../../formats/load-service.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import type { Tree } from "../../model/tree.ts";
import { withSettings } from "../../sources/settings-file.ts";
import { count, quoteValue } from "../../text/quote.ts";
import type { Remote } from "../client.ts";
import { ApiSource } from "../gather/api-source.ts";
import { withContents } from "../gather/contents.ts";
import { listFiles } from "../gather/listing.ts";
import { checkOwners } from "./check-owners.ts";
import { checkLabels, checkPermissions } from "./check-permissions.ts";
import { checkProtection } from "./check-protection.ts";
import { checkPulls } from "./check-pulls.ts";
import { checkWorkflows } from "./check-workflows.ts";
import {
  type CheckName,
  causeOf,
  type Diagnosis,
  type Installation,
  ok,
  orUnchecked,
  problem,
  unchecked,
} from "./diagnosis.ts";
import { readWorkflows } from "./read-workflows.ts";

export interface DoctorOptions {
  readonly usesApp: boolean;
  /** A file that stands in for the repository's settings. */
  readonly settings?: string;
  /** The registry may be on a private address. */
  readonly allowPrivate: boolean;
}

export interface DoctorReport {
  readonly repository: string;
  readonly branch: string;
  readonly commit: string;
  readonly results: readonly (Diagnosis & { readonly check: CheckName })[];
}

/** Throws only if the repository's files cannot be read at all. */
export async function examine(remote: Remote, options: DoctorOptions): Promise<DoctorReport> {
  const repository = `${remote.repo.owner}/${remote.repo.repo}`;
  const { branch, commit, tree } = await readDefaultBranch(remote).catch((cause) => {
    const advice = "Check its name, and give a token that may read it.";
    throw new Error(`${repository} cannot be read on GitHub: ${causeOf(cause)}. ${advice}`, { cause });
  });
  const service = loadService(withSettings(tree, options.settings));
  const { autoMerge, mergeCommand = false } = service.settings.policy;
  const { workflows, failure } = await readWorkflows(remote, tree).then(
    (workflows) => ({ workflows, failure: undefined }),
    (error) => ({ workflows: [], failure: unchecked("The workflows", causeOf(error)) }),
  );
  const botMerges = autoMerge || mergeCommand;
  const installation = { remote, branch, service, workflows, usesApp: options.usesApp, botMerges };
  const checks: readonly [CheckName, string, () => Promise<readonly Diagnosis[]>][] = [
    ["settings", "The settings", async () => checkSettings(installation)],
    ["workflows", "The workflows", async () => (failure ? [failure] : checkWorkflows(installation))],
    ["permissions", "The token's permissions", async () => (failure ? [failure] : checkPermissions(installation))],
    ["labels", "The labels", () => checkLabels(installation)],
    ["protection", "The branch's protection", () => checkProtection(installation)],
    ["owners", "The owners", () => checkOwners(installation, options.allowPrivate)],
    ["pull-requests", "The pull requests", () => checkPulls(installation)],
  ];
  const results: DoctorReport["results"][number][] = [];
  for (const [check, subject, run] of checks) {
    for (const diagnosis of await orUnchecked(subject, run())) results.push({ check, ...diagnosis });
  }
  return { repository, branch, commit, results };
}

async function readDefaultBranch(remote: Remote): Promise<{ branch: string; commit: string; tree: Tree }> {
  const branch = (await remote.octokit.rest.repos.get(remote.repo)).data.default_branch;
  const commit = await new ApiSource(remote).tip(branch);
  return { branch, commit, tree: await withContents(remote, await listFiles(remote, commit), commit) };
}

function checkSettings({ service: { faults, settings, namespaces } }: Installation): Diagnosis[] {
  const found = faults
    .filter(({ file }) => file === SETTINGS_FILE)
    .map(({ file, line, message }) => problem(`${quoteValue(`${file}:${line}`)} ${message}`, "Correct that line."));
  if (found.length > 0) return found;
  const preset = `the preset ${quoteValue(settings.preset)}`;
  if (namespaces.length > 0) return [ok(`Found ${count(namespaces.length, "namespace")}, under ${preset}.`)];
  const fix = `Merge the first one. If there are some already, check the repository's name, and \`preset\` in \`${SETTINGS_FILE}\`.`;
  return [problem(`No namespace was found under ${preset}.`, fix)];
}
