// To start a program, Node first copies its own page tables. In a test process that costs twice what git then does, and the
// fake runs git thousands of times. So one small shell starts git for it, and named pipes let the calls stay synchronous.
import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { join as shellLine } from "shlex";

export interface GitResult {
  readonly status: number;
  readonly stdout: Buffer;
  readonly stderr: string;
}

interface Shell {
  readonly folder: string;
  /** The descriptors of the two pipes. */
  readonly commands: number;
  readonly statuses: number;
}

export const COMMIT_DATE = "1700000000 +0000";

const ENV = {
  PATH: process.env.PATH,
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  // By default fast-import starts a second git to unpack a small commit, and both wait for the disk.
  GIT_CONFIG_PARAMETERS: "'fastimport.unpackLimit=0' 'core.fsync=none'",
  GIT_AUTHOR_NAME: "tester",
  GIT_AUTHOR_EMAIL: "tester@example.org",
  GIT_AUTHOR_DATE: COMMIT_DATE,
  GIT_COMMITTER_NAME: "tester",
  GIT_COMMITTER_EMAIL: "tester@example.org",
  GIT_COMMITTER_DATE: COMMIT_DATE,
};

// The shell outlives the test that first needs it, and a test may point TMPDIR at a folder of its own.
const TEMP = tmpdir();

let shell: Shell | undefined;

export function runGit(repository: string, args: readonly string[], input: Uint8Array | string = ""): GitResult {
  shell ??= startShell();
  const { folder, commands, statuses } = shell;
  writeFileSync(join(folder, "stdin"), input);
  writeFileSync(commands, `${shellLine(["git", "-C", repository, ...args])} <stdin >stdout 2>stderr; echo $?\n`);
  const status = Buffer.alloc(8);
  const length = readSync(statuses, status);
  if (length === 0) throw new Error("The shell that runs git has ended.");
  return {
    status: Number(status.toString("ascii", 0, length)),
    stdout: readFileSync(join(folder, "stdout")),
    stderr: readFileSync(join(folder, "stderr"), "utf8"),
  };
}

/** It ends and removes its folder when our end of its input closes, however we die. */
function startShell(): Shell {
  const folder = mkdtempSync(join(TEMP, "purl-git-"));
  execFileSync("mkfifo", ["commands", "statuses"], { cwd: folder, env: ENV });
  const script = 'sh <commands >statuses; rm -rf "$0"';
  spawn("/bin/sh", ["-c", script, folder], { cwd: folder, env: ENV, stdio: "ignore", detached: true }).unref();
  // Opening a pipe waits for its other end, so the order must be the shell's.
  return {
    folder,
    commands: openSync(join(folder, "commands"), "w"),
    statuses: openSync(join(folder, "statuses"), "r"),
  };
}
