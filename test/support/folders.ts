import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterFile } from "./after-file.ts";

/** A folder with these files, removed when the test file ends. Apache's unprivileged workers can enter it. */
export function tempFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "purl-test-"));
  chmodSync(folder, 0o755);
  afterFile(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

/** A null content deletes the file. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    if (content === null) rmSync(join(folder, path));
    else writeFileSync(join(folder, path), content);
  }
}

export function git(folder, ...args) {
  const config = [
    "user.name=tester",
    "user.email=tester@example.org",
    "init.defaultBranch=main",
    "commit.gpgsign=false",
  ];
  const options = config.flatMap((setting) => ["-c", setting]);
  return execFileSync("git", [...options, ...args], { cwd: folder, encoding: "utf8", stdio: "pipe" }).trim();
}

/** Writes and commits the files, in a repository that is made if need be, and returns the commit's id. */
export function commit(folder, files = {}, ...commitArgs) {
  if (!existsSync(join(folder, ".git"))) git(folder, "init", "-q");
  writeFiles(folder, files);
  git(folder, "add", "-A");
  git(folder, "commit", "-q", "--allow-empty", "-m", "Change", ...commitArgs);
  return git(folder, "rev-parse", "HEAD");
}
