import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { visible } from "../../text/quote.ts";
import type { AgentOptions } from "./agent.ts";
import { sshArguments } from "./ssh.ts";

/** A private socket here that leads to a server as the host sees it, so that the host needs no HTTP client. */
export interface Tunnel {
  readonly socketPath: string;
  /** The last line that ssh printed, such as that the host forbids forwarding. */
  lastError(): string;
  close(): void;
}

export async function openTunnel(login: string, url: string, options: AgentOptions): Promise<Tunnel> {
  const { hostname, port, protocol } = new URL(url);
  const folder = socketFolder();
  const socketPath = join(folder.path, "socket");
  const forward = `${socketPath}:${hostname}:${port || (protocol === "https:" ? 443 : 80)}`;
  const forwarding = ["-o", "ClearAllForwardings=no", "-o", "ExitOnForwardFailure=no", "-L", forward];
  // `cat` echoes once the socket listens, and ends the tunnel when our end of its input closes, however we die.
  const ssh = spawn("ssh", [...sshArguments(options, options.timeout), ...forwarding, "--", login, "cat"]);
  let stderr = "";
  ssh.stderr.setEncoding("utf8").on("data", (text: string) => {
    stderr += text;
  });
  ssh.stdin.on("error", () => {}).write("\n");
  const tunnel: Tunnel = {
    socketPath,
    lastError: () => visible(stderr.trim().split("\n").at(-1) ?? ""),
    close(): void {
      ssh.kill();
      folder.remove();
    },
  };
  const signal = AbortSignal.timeout(options.timeout * 1000);
  const outcomes = [once(ssh.stdout, "data", { signal }).then(() => true), once(ssh, "close").then(() => false)];
  if (await Promise.race(outcomes).catch(() => false)) return tunnel;
  tunnel.close();
  throw new Error(`ssh opened no tunnel to ${url}. ${tunnel.lastError()}`.trim());
}

/** A shell removes it once our end of that shell's input closes, so not even SIGKILL leaves it behind. */
function socketFolder(): { readonly path: string; remove(): void } {
  // TMPDIR may be too long for the name of a socket.
  const path = mkdtempSync("/tmp/purl-tunnel-");
  const { stdin } = spawn("/bin/sh", ["-c", 'read -r _; rm -rf "$0"', path], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  return { path, remove: () => stdin.destroy() };
}
