import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { createInterface } from "node:readline";
import { join as shellLine } from "shlex";
import { visible } from "../../text/quote.ts";
import { AGENT_SCRIPT } from "./agent-script.ts";
import type { Destination } from "./destination.ts";
import { type SshOptions, sshArguments } from "./ssh.ts";

export interface AgentOptions extends SshOptions {
  /** The seconds of silence after which each side takes the other for gone. */
  readonly timeout: number;
}

export interface AgentCall {
  readonly payload?: Uint8Array;
  /** For a command that may take longer than the timeout. */
  readonly seconds?: number;
}

/** Thrown when the connection to a host is lost, as opposed to a command that fails on it. */
export class UnreachableError extends Error {
  override readonly name = "UnreachableError";
}

const MAX_LINES_SHOWN = 12;

/**
 * The client for the agent's shell on a host. A local path and SSH differ only in the program that starts the shell.
 */
export class Agent {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #token = randomUUID();
  readonly #timeout: number;
  readonly #heartbeat: NodeJS.Timeout;
  readonly #ended: Promise<void>;
  #lines: string[] = [];
  #stderr = "";
  #waiting?: { resolve(output: string): void; reject(error: Error): void };
  #loss?: UnreachableError;

  static async start(destination: Destination, options: AgentOptions): Promise<Agent> {
    const agent = new Agent(destination, options);
    try {
      // The script travels on the input, so no value passes through the login shell, whichever that is.
      await agent.#exchange(AGENT_SCRIPT + shellLine(["serve", agent.#token, destination.path, `${options.timeout}`]));
      return agent;
    } catch (error) {
      await agent.close();
      throw error;
    }
  }

  private constructor({ login }: Destination, options: AgentOptions) {
    this.#timeout = options.timeout;
    // A local shell has a process group of its own, so that it lives to clean up after a Ctrl-C.
    this.#child = login
      ? spawn("ssh", [...sshArguments(options, options.timeout), "-o", "ClearAllForwardings=yes", "--", login, "sh"])
      : spawn("/bin/sh", { detached: true });
    const { stdin, stdout, stderr } = this.#child;
    // A broken pipe is ignored, because the process's exit gives a more useful error.
    stdin.on("error", () => {});
    stderr.setEncoding("utf8").on("data", (text: string) => {
      this.#stderr += text;
    });
    createInterface({ input: stdout }).on("line", (line) => this.#receive(line));
    this.#child.on("error", (error) => this.#lose(`${this.#child.spawnfile} could not start: ${error.message}`));
    this.#child.on("exit", () => setTimeout(() => this.#hangUp(), 1000).unref());
    this.#ended = new Promise((resolve) => {
      this.#child.on("close", () => {
        this.#lose(lastLines(this.#stderr) || "The connection was lost.");
        resolve();
      });
    });
    this.#heartbeat = setInterval(() => this.#waiting || stdin.write("\n"), (options.timeout * 1000) / 5).unref();
  }

  /** Runs one function of the script, and gives what it printed. One call at a time. */
  call(command: readonly string[], options?: AgentCall): Promise<string> {
    const line = shellLine([...command]);
    if (/[\0\n]/.test(line)) return Promise.reject(new Error("A command for a host must be a single line."));
    return this.#exchange(line, options);
  }

  /** Once this settles, a host that can be reached has cleaned up and given up its lock. */
  async close(): Promise<void> {
    clearInterval(this.#heartbeat);
    this.#child.stdin.end();
    const limit = setTimeout(() => this.#hangUp(), this.#timeout * 1000);
    await this.#ended;
    clearTimeout(limit);
  }

  #exchange(text: string, { payload, seconds = this.#timeout }: AgentCall = {}): Promise<string> {
    if (this.#loss) return Promise.reject(this.#loss);
    const limit = setTimeout(() => {
      this.#lose(`The host was silent for ${seconds} s.`);
      this.#hangUp();
    }, seconds * 1000);
    return new Promise<string>((resolve, reject) => {
      this.#waiting = { resolve, reject };
      this.#child.stdin.write(`${text}\n`);
      if (payload) this.#child.stdin.write(payload);
    }).finally(() => {
      clearTimeout(limit);
      this.#waiting = undefined;
    });
  }

  #receive(line: string): void {
    if (!line.startsWith(`${this.#token} `)) {
      this.#lines.push(line);
      return;
    }
    const status = line.slice(this.#token.length + 1);
    const output = this.#lines.join("\n").trim();
    this.#lines = [];
    if (status === "0") this.#waiting?.resolve(output);
    else this.#waiting?.reject(new Error(lastLines(output) || `The command ended with status ${visible(status)}.`));
  }

  #lose(why: string): void {
    this.#loss ??= new UnreachableError(why);
    this.#waiting?.reject(this.#loss);
  }

  /** Also lets go of the pipes, which a child of the shell may keep open. */
  #hangUp(): void {
    this.#child.kill();
    for (const stream of this.#child.stdio) stream?.destroy();
  }
}

function lastLines(text: string): string {
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim() !== "");
  return lines.slice(-MAX_LINES_SHOWN).map(visible).join("\n");
}
