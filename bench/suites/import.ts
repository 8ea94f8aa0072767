// A tree the size of the largest community's, imported as a whole process, and then a one-file review of the result.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ImportReport } from "../../src/import/report.ts";
import { namespaces } from "../namespaces.ts";
import type { Figure, Suite } from "../suite.ts";

const NAMESPACES = 2000;
const REVIEWS = 3;

export const run: Suite = async ({ corpus, dist, scratch }) => {
  const timed = (...args: string[]): { seconds: number; output: string } => {
    const start = performance.now();
    const output = execFileSync(process.execPath, [join(dist, "cli.js"), ...args], {
      maxBuffer: 2 ** 28,
      stdio: "pipe",
    });
    return { seconds: (performance.now() - start) / 1000, output: output.toString() };
  };
  const [source, repo] = [join(scratch, "source"), join(scratch, "repo")];
  for (const [path, text] of Object.entries(namespaces(NAMESPACES, 1))) {
    mkdirSync(dirname(join(source, path)), { recursive: true });
    writeFileSync(join(source, path), text);
  }
  const imported = timed("import", "htaccess", source, "--out", repo, "--format", "json");
  const report = JSON.parse(imported.output) as ImportReport;
  proposeChange(repo, report);
  const review = ["check", repo, "--base", "HEAD~", "--head", "HEAD", "--author", "contributor"];
  const reviews = Array.from({ length: REVIEWS }, () => timed(...review).seconds).sort((a, b) => a - b);

  execFileSync("tar", ["-xzf", join(corpus, "reference-www.tar.gz"), "-C", scratch]);
  const obo = timed("import", "htaccess", join(scratch, "www"), "--out", join(scratch, "obo"), "--format", "json");
  return [
    seconds(`import of ${NAMESPACES} made-up namespaces`, imported.seconds, 120),
    { name: "its outcome", value: outcomeOf(report) },
    seconds("one-file review of the result", reviews[REVIEWS >> 1] ?? 0, 5),
    { name: "import of OBO's document root", value: `${obo.seconds.toFixed(1)} s` },
    { name: "its outcome", value: outcomeOf(JSON.parse(obo.output) as ImportReport) },
  ];
};

/** Commits the import, and then a new entry at the top of one file. */
function proposeChange(repo: string, report: ImportReport): void {
  const git = (...args: string[]): Buffer =>
    execFileSync("git", ["-C", repo, "-c", "user.name=bench", "-c", "user.email=bench@example.org", ...args]);
  git("init", "-q");
  git("add", "-A");
  git("commit", "-qm", "Import");
  const file = join(repo, report.namespaces.flatMap((each) => ("file" in each ? each.file : []))[0] ?? "");
  const entry = "entries:\n- exact: /releases/2030-01-01.ttl\n  replacement: https://example.org/2030-01-01.ttl\n";
  writeFileSync(file, readFileSync(file, "utf8").replace("entries:\n", entry));
  git("commit", "-qam", "Release");
}

function outcomeOf({ totals, namespaces: all }: ImportReport): string {
  const compared = all.flatMap((each) => (each.outcome === "not-convertible" ? [] : each));
  const requests = compared.reduce((sum, each) => sum + each.requests, 0);
  const unusual = compared.filter(({ unusualOnly }) => unusualOnly).length;
  const differ = `${totals.differs} differ (${unusual} only on unusual requests)`;
  return `${totals.identical} identical, ${differ}, ${totals["not-convertible"]} not convertible; ${requests} requests to each side`;
}

function seconds(name: string, value: number, most: number): Figure {
  return { name, value: `${value.toFixed(1)} s`, goal: `under ${most} s`, met: value < most };
}
