import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { type SshOptions, sshPath } from "../deploy/host/ssh.ts";

/** The texts of the Action's inputs. Each may be empty. */
export interface SshInputs {
  readonly key: string;
  readonly knownHosts: string;
  readonly config: string;
}

// This shell stops ssh-agent when its input closes, which happens even if we are killed, so the key never outlives us.
const KEEPER = `
ssh-agent -D -a "$1/agent" </dev/null & agent=$!
exec >/dev/null
read -r _
kill "$agent"
wait
rm -rf "$1"`;

/** Calls `work` with the options for ssh. The key is only ever in the memory of a private ssh-agent. */
export async function withSsh<T>(inputs: SshInputs, work: (options: SshOptions) => Promise<T>): Promise<T> {
  if (!inputs.key && !inputs.knownHosts && !inputs.config) return work({});
  // The runner's own temporary folder may be too long for the name of a socket.
  const folder = mkdtempSync("/tmp/purl-ssh-");
  const keeper = spawn("/bin/sh", ["-c", KEEPER, "sh", folder], { detached: true, stdio: ["pipe", "pipe", "ignore"] });
  const ended = once(keeper, "close");
  try {
    // ssh-agent prints its first output once its socket listens. If it cannot start, the output ends instead.
    await Promise.race([once(keeper.stdout, "data"), once(keeper.stdout, "end")]);
    if (inputs.key) addKey(inputs.key, join(folder, "agent"));
    writeFileSync(join(folder, "config"), configOf(inputs, folder));
    return await work({ sshConfig: join(folder, "config") });
  } finally {
    keeper.stdin.destroy();
    await ended;
  }
}

/** GitHub gives a secret or variable that does not exist as an empty text, and ssh's own error does not point there. */
export function emptyInputHint({ key, knownHosts }: SshInputs, failure: string): string | undefined {
  const hint = (input: string, source: string): string =>
    `The input ${input} is empty. Check that the ${source} which it names exists in the job's environment.`;
  if (!knownHosts && failure.includes("Host key verification failed")) return hint("known-hosts", "variable");
  return !key && failure.includes("Permission denied (") ? hint("ssh-key", "secret") : undefined;
}

function addKey(key: string, socket: string): void {
  // A pasted secret often has Windows line ends, or lacks the last one, and ssh accepts neither.
  const { status, error, stderr } = spawnSync("ssh-add", ["-"], {
    input: `${key.replaceAll("\r", "").trim()}\n`,
    env: { PATH: process.env.PATH, SSH_AUTH_SOCK: socket, SSH_ASKPASS_REQUIRE: "never" },
    encoding: "utf8",
    timeout: 30_000,
  });
  if (status === 0) return;
  const cause = error?.message ?? stderr.trim();
  throw new Error(`The input ssh-key must be a whole private key with no passphrase. ssh-add said: ${cause}`);
}

/** These go in a file because command-line options do not apply to a jump host. The first value of an option wins. */
function configOf({ key, knownHosts, config }: SshInputs, folder: string): string {
  const hosts = join(folder, "known_hosts");
  writeFileSync(hosts, `${knownHosts.replaceAll("\r", "")}\n`);
  return [
    "StrictHostKeyChecking yes",
    ...(key ? [`IdentityAgent ${sshPath(join(folder, "agent"))}`, "IdentitiesOnly no"] : []),
    ...(knownHosts ? [`UserKnownHostsFile ${sshPath(hosts)}`, "GlobalKnownHostsFile none"] : []),
    config,
    "Host *",
    `Include "${join(homedir(), ".ssh/config")}"`,
    "",
  ].join("\n");
}
