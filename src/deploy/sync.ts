import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { InputError, messageOf } from "../errors.ts";
import type { CommitCheck } from "../github/commit-checks.ts";
import { git } from "../sources/git.ts";
import { quoteValue } from "../text/quote.ts";
import { type DeployOptions, deploy } from "./deploy.ts";
import { onEach, withHosts } from "./host/fleet.ts";
import { type DeployOutcome, summaryOf } from "./outcome.ts";
import { type Commit, commitAt, shortId } from "./release/commit.ts";
import { commitSource } from "./release/source.ts";

export interface SyncOptions extends Omit<DeployOptions, "unattended"> {
  /** Anything that `git fetch` takes. */
  readonly from: string;
  /** A file that stands in for the repository's settings. */
  readonly settings?: string;
  /** The default branch if absent. */
  readonly branch?: string;
  /** A bare clone, made if need be. Removing it loses nothing. */
  readonly cache: string;
  /** The checks that count. If empty, all do that are about the commit. */
  readonly required: readonly string[];
  checksOn(commit: string): Promise<readonly CommitCheck[]>;
}

export async function sync(options: SyncOptions): Promise<DeployOutcome> {
  const commit = await fetchTip(options);
  const unchanged = options.force ? undefined : await alreadyLive(commit, options);
  if (unchanged) return unchanged;
  const checks = await options.checksOn(commit.id).catch((cause) => {
    throw new Error(`GitHub did not give the checks of commit ${shortId(commit.id)}: ${messageOf(cause)}`, { cause });
  });
  const reason = reasonNotToDeploy(checks, options.required);
  if (reason) throw new InputError(`Commit ${shortId(commit.id)} is not deployed: ${reason}.`);
  return deploy(await commitSource(options.cache, commit, options.settings), { ...options, unattended: true });
}

/** Having no checks does not count as passing. At least one must have passed, and so must every required one. */
export function reasonNotToDeploy(checks: readonly CommitCheck[], required: readonly string[]): string | undefined {
  const counted = checks.filter(({ name, incidental }) =>
    required.length > 0 ? required.includes(name) : !incidental,
  );
  const named = (wanted: CommitCheck["state"]): string[] =>
    counted.filter(({ state }) => state === wanted).map(({ name }) => name);
  const passed = named("passed");
  const faults: [string, string[]][] = [
    ["failed", named("failed")],
    ["not finished", named("pending")],
    ["not passed", required.filter((name) => !passed.includes(name))],
  ];
  const [verb, names] = faults.find(([, names]) => names.length > 0) ?? [];
  if (names) return `${names.map(quoteValue).join(", ")} ${names.length > 1 ? "have" : "has"} ${verb}`;
  return passed.length > 0 ? undefined : "no check has passed on it";
}

async function fetchTip({ from, branch, cache }: SyncOptions): Promise<Commit> {
  const theirs = branch === undefined ? "HEAD" : `refs/heads/${branch}`;
  const ours = `refs/sync/${theirs}`;
  // Git runs in the cache, where a relative path would mean something else.
  const url = from.includes(":") ? from : resolve(from);
  mkdirSync(cache, { recursive: true });
  await git(cache, ["init", "--quiet", "--bare"]);
  try {
    await git(cache, ["fetch", "--quiet", "--no-tags", "--", url, `+${theirs}:${ours}`]);
  } catch (error) {
    throw new Error(messageOf(error).replace(/\/\/[^/@\s]*@/g, "//"));
  }
  return commitAt(cache, ours);
}

/**
 * Most runs end here, and cost neither a request to GitHub's API nor a build. Drift is reported and left in place, since
 * it may be an operator's emergency repair, which a timer should not undo.
 */
function alreadyLive(commit: Commit, options: SyncOptions): Promise<DeployOutcome | undefined> {
  return withHosts(options, async (hosts) => {
    const found = await onEach(hosts, "Could not read", async (host) => {
      const { live, pending } = host.survey;
      const { manifest, drift = [] } = live === undefined || pending ? {} : await host.read(live);
      const release = manifest && summaryOf(manifest);
      if (release?.commit !== commit.id || release.modified || release.target !== options.target) return [];
      const outcome = { destination: host.name, switched: false, verified: false, release, before: release };
      return [drift.length > 0 ? { ...outcome, drift } : outcome];
    });
    return found.flat().length === hosts.length ? { dryRun: options.dryRun, hosts: found.flat() } : undefined;
  });
}
