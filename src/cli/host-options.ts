// What deploy, rollback, status and sync have in common.

import type { Command } from "commander";
import { describeOutcome } from "../deploy/describe.ts";
import { parseDestinations } from "../deploy/host/destination.ts";
import { DEPLOY_DEFAULTS, type FleetOptions } from "../deploy/host/fleet.ts";
import type { HostOptions } from "../deploy/host/host.ts";
import type { DeployOutcome } from "../deploy/outcome.ts";
import { versionedJson } from "../text/json.ts";
import { formatOption, targetOption, wholeNumber } from "./options.ts";

export interface HostFlags extends HostOptions {
  readonly to: readonly string[];
  readonly url?: readonly string[];
  readonly format: "text" | "json";
}

export function withHostOptions(command: Command): Command {
  return command
    .requiredOption("--to <DEST...>", "[user@]host:/path or a local path; DEST/current/www is served")
    .option("--url <URL...>", "where each live server answers, in the order of --to (default: from DEST/host.json)")
    .option("--identity <FILE>", "the private key for ssh")
    .option("--known-hosts <FILE>", "the only host keys that ssh may accept")
    .option("--ssh-config <FILE>", "in place of ~/.ssh/config")
    .option("--ssh-port <N>", "the port of every host's sshd", wholeNumber(1, 65_535))
    .option("--timeout <SECONDS>", "how long either side may be silent", wholeNumber(1, 3600), DEPLOY_DEFAULTS.timeout)
    .addOption(formatOption("text", "json"));
}

/** For the commands that switch releases. */
export function withSwitchOptions(command: Command): Command {
  return withHostOptions(command)
    .option("--reload-command <COMMAND>", "reloads Apache on each host (default: from DEST/host.json)")
    .option("--no-verify", "do not ask the live servers")
    .option("--dry-run", "list the PURLs that would change, and change nothing", false);
}

/** For the commands that make a release. */
export function withReleaseOptions(command: Command): Command {
  return withSwitchOptions(command)
    .addOption(targetOption())
    .option("--keep <N>", "how many releases each host keeps", wholeNumber(2), DEPLOY_DEFAULTS.keep)
    .option("--force", "deploy even what is older than the live commit, is live already, or was rolled back", false);
}

export function fleetOf<Flags extends HostFlags>(flags: Flags): Flags & FleetOptions {
  return { ...flags, destinations: parseDestinations(flags.to, flags.url), log: console.error };
}

export function printOutcome(outcome: DeployOutcome, { format }: HostFlags): void {
  console.log(format === "json" ? versionedJson(outcome) : describeOutcome(outcome));
}
