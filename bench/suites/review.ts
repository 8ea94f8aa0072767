// A one-file review as a whole process, against an empty Node process.

import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeLargeRepository } from "../large-repository.ts";
import type { Suite } from "../suite.ts";
import { medians, ratio } from "../timing.ts";

const RUNS = 31;
const PEAK_MEMORY = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

export const run: Suite = async ({ corpus, dist, scratch }) => {
  const check = (...args: string[]): string[] => [
    join(dist, "cli.cjs"),
    "check",
    ...args,
    "--author",
    "contributor",
    "--format",
    "json",
  ];
  const [small, large] = [change(corpus, join(scratch, "obo"), 1), change(corpus, join(scratch, "large"), 10)];
  const fromGit = ({ head }: Change): string[] => check(head, "--base", "HEAD~", "--head", "HEAD");
  const fromFolders = ({ head, base }: Change): string[] => check(head, "--base", base);
  const commands = [
    ["-e", ""],
    fromGit(small),
    fromGit(large),
    fromFolders(small),
    fromFolders(large),
    check(small.head),
    fromGit(small).with(0, join(dist, "cli.js")),
  ];
  const [empty = 0, git = 0, gitLarge = 0, folders = 0, foldersLarge = 0, whole = 0, asModule = 0] = medians(
    commands,
    RUNS,
  );
  const [emptyThen = 0, uncached = 0] = medians([["-e", ""], fromGit(small)], RUNS, {
    NODE_DISABLE_COMPILE_CACHE: "1",
  });
  // On Linux a process starts with its parent's peak memory, so a small shell stands between.
  const measured = ["-c", '"$@"; exit', "sh", process.execPath, "--import", PEAK_MEMORY, ...fromGit(small)];
  const megabytes = Number(spawnSync("sh", measured).stderr) / 1024;
  return [
    { name: "empty Node process", value: `${empty.toFixed(0)} ms` },
    ratio("one-file review from git, to an empty process", git, empty, 6),
    ratio("the same on ten times the repository, to that review", gitLarge, git, 2),
    ratio("one-file review from git through cli.js, to an empty process", asModule, empty),
    ratio("one-file review from git with no code cache, to an empty process", uncached, emptyThen),
    ratio("one-file review from folders, to an empty process", folders, empty, 12),
    ratio("the same on ten times the repository, to that review", foldersLarge, folders, 5),
    ratio("check of the whole repository, to an empty process", whole, empty),
    {
      name: "peak memory of a review",
      value: `${megabytes.toFixed(0)} MB`,
      goal: "under 300 MB",
      met: megabytes < 300,
    },
  ];
};

interface Change {
  readonly base: string;
  readonly head: string;
}

/** The commonest pull request: a new release, which moves a product and adds a dated entry. */
function change(corpus: string, folder: string, times: number): Change {
  const [base, head] = [`${folder}-base`, `${folder}-head`];
  writeLargeRepository(corpus, base, times);
  cpSync(base, head, { recursive: true });
  const git = (...args: string[]): Buffer =>
    execFileSync("git", ["-C", head, "-c", "user.name=bench", "-c", "user.email=bench@example.org", ...args]);
  git("init", "-q");
  git("add", "-A");
  git("commit", "-qm", "Base");
  const file = join(head, "config/obi.yml");
  const target = "https://example.org/v2030-01-01/obi.owl";
  const release = `entries:\n- exact: /2030-01-01/obi.owl\n  replacement: ${target}\n`;
  writeFileSync(
    file,
    readFileSync(file, "utf8")
      .replace(/^- obi\.owl: .*/m, `- obi.owl: ${target}`)
      .replace("entries:\n", release),
  );
  git("commit", "-qam", "Release");
  git("gc", "-q");
  return { base, head };
}
