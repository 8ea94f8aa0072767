import { accessSync, constants } from "node:fs";
import { resolve } from "node:path";

/** Whatever is left out comes from the user's own ssh configuration. */
export interface SshOptions {
  readonly identity?: string;
  readonly knownHosts?: string;
  readonly sshConfig?: string;
  readonly sshPort?: number;
}

// The command line outranks every configuration file, so none of these can be switched off.
const FIXED = [
  "StrictHostKeyChecking=yes",
  "NoHostAuthenticationForLocalhost=no",
  // A shared connection may have been opened with no check of the host's key.
  "ControlPath=none",
  "UpdateHostKeys=no",
  "BatchMode=yes",
  "ForwardAgent=no",
  "ForwardX11=no",
  "RemoteCommand=none",
  "Compression=yes",
];

/** The options of `ssh`, up to the host's name. */
export function sshArguments({ identity, knownHosts, sshConfig, sshPort }: SshOptions, seconds: number): string[] {
  const settings = [
    ...FIXED,
    `ConnectTimeout=${Math.min(seconds, 20)}`,
    ...(identity ? [`IdentityFile=${sshPath(identity)}`, "IdentitiesOnly=yes"] : []),
    ...(knownHosts ? [`UserKnownHostsFile=${sshPath(knownHosts)}`, "GlobalKnownHostsFile=none"] : []),
    ...(sshPort ? [`Port=${sshPort}`] : []),
  ];
  return ["-T", ...(sshConfig ? ["-F", sshConfig] : []), ...settings.flatMap((setting) => ["-o", setting])];
}

/** An existing file, as ssh's configuration spells it. The error leaves out a value that may be the key itself. */
export function sshPath(file: string): string {
  if (file.includes("\n")) throw new Error("Give ssh the name of a file, and not its content.");
  accessSync(file, constants.R_OK);
  return `"${resolve(file).replace(/["\\]/g, "\\$&").replaceAll("%", "%%")}"`;
}
