// What a review costs on a repository of w3id.org's size, and how many of its namespaces name a login.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadService } from "../../src/formats/load-service.ts";
import { gitTree } from "../../src/sources/git-tree.ts";
import { startFakeGitHub } from "../../test/support/fake-github/fake-github.ts";
import { filesIn } from "../../test/support/fake-github/files-in.ts";
import type { Figure, Suite } from "../suite.ts";
import { median, medians, ratio } from "../timing.ts";
import { type Commits, lastMerges, W3ID_REVISION } from "../w3id-history.ts";

const SETTINGS = "preset: w3id\n";
/** The last merges hold edits and new namespaces, with and without a listed maintainer. */
const MERGES = 60;
const RUNS = 5;
/** As many as w3id.org had in August 2026. */
const GROWN_NAMESPACES = 2140;
const MAX_RATIO = 12;
const MAX_REQUESTS = 25;
const MAX_WHOLE_SECONDS = 30;

export const run: Suite = async ({ dist, scratch }) => {
  const clone = process.env.W3ID_GIT;
  if (!clone) return [{ name: "Reviews of w3id.org", value: "skipped: W3ID_GIT is not set" }];
  const settings = join(scratch, "settings.yml");
  writeFileSync(settings, SETTINGS);
  const check = (...args: string[]): string[] => [join(dist, "cli.cjs"), "check", ...args, "--settings", settings];
  const review = (...args: string[]): string[] => check(...args, "--author", "contributor", "--format", "markdown");
  const [before, after] = [`${W3ID_REVISION}~`, W3ID_REVISION].map((commit) => unpack(clone, commit, scratch)) as [
    string,
    string,
  ];

  const merges = (await lastMerges(clone, MERGES)).filter((merge) => touchesOneNamespace(clone, merge));
  const fromGit = merges.map(({ base, head }) => review(clone, "--base", base, "--head", head));
  const grown = grownRepository(before, after, scratch);
  const others = [
    review(after, "--base", before),
    review(grown, "--base", "HEAD~", "--head", "HEAD"),
    review(grown, "--base", "HEAD~"),
  ];
  // One empty process a round would make every ratio as noisy as it is.
  const empties = fromGit.map(() => ["-e", ""]);
  const [folders = 0, grownGit = 0, grownFiles = 0, ...times] = medians([...others, ...fromGit, ...empties], RUNS);
  const empty = median(times.splice(merges.length));
  const [whole = 0] = medians([check(after, "--format", "json")], 1);
  // No cache can be kept in a temporary folder that does not exist.
  const cold = medians([...fromGit, ...empties], 1, { TMPDIR: join(scratch, "missing") });
  const coldEmpty = median(cold.splice(merges.length));
  return [
    { name: "empty Node process", value: `${empty.toFixed(0)} ms` },
    ratio(`median of ${merges.length} one-namespace merges from git`, median(times), empty, MAX_RATIO),
    {
      name: `those that take at most ${MAX_RATIO} times`,
      value: `${times.filter((time) => time <= MAX_RATIO * empty).length} of ${merges.length}`,
    },
    ratio("the slowest of them", Math.max(...times), empty, MAX_RATIO),
    ratio("their median with no caches, as on a new machine", median(cold), coldEmpty),
    ratio("the last of them from folders", folders, empty, MAX_RATIO),
    ratio(`the same among ${GROWN_NAMESPACES} namespaces, from git`, grownGit, empty, MAX_RATIO),
    ratio(`the same among ${GROWN_NAMESPACES} namespaces, from working files`, grownFiles, empty, MAX_RATIO),
    {
      name: "check of the whole repository",
      value: `${(whole / 1000).toFixed(1)} s`,
      goal: `under ${MAX_WHOLE_SECONDS} s`,
      met: whole < MAX_WHOLE_SECONDS * 1000,
    },
    ...(await apiRequests(filesIn(after), dist, scratch)),
    await loginShare(clone),
  ];
};

function touchesOneNamespace(clone: string, { base, head }: Commits): boolean {
  const files = execFileSync("git", ["-C", clone, "diff", "-z", "--name-only", "--no-renames", base, head]);
  const tops = new Set(`${files}`.match(/(?<=^|\0)[^/\0]+\/?/g));
  return tops.size === 1 && [...tops].every((top) => top.endsWith("/"));
}

/** The two states as commits, moved under `ids/`, with copies of namespaces under other names to make up the number. */
function grownRepository(before: string, after: string, scratch: string): string {
  const dir = join(scratch, "grown");
  const identity = ["-c", "user.name=bench", "-c", "user.email=bench@example.org"];
  const git = (...args: string[]): unknown => execFileSync("git", ["-C", dir, ...identity, ...args]);
  const names = readdirSync(before).filter((name) => existsSync(join(before, name, ".htaccess")));
  for (const name of names.slice(0, GROWN_NAMESPACES - names.length))
    cpSync(join(before, name), join(dir, "ids", `${name}-copy`), { recursive: true });
  git("init", "--quiet");
  for (const state of [before, after]) {
    cpSync(state, join(dir, "ids"), { recursive: true });
    git("add", "--all");
    git("commit", "--quiet", "--message", "A state");
  }
  git("gc", "--quiet");
  return dir;
}

function unpack(clone: string, commit: string, scratch: string): string {
  const folder = join(scratch, commit);
  mkdirSync(folder);
  const input = execFileSync("git", ["-C", clone, "archive", commit], { maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x", "-C", folder], { input });
  return folder;
}

/** Each run of the Action starts with nothing in memory. */
async function apiRequests(files: Record<string, string>, dist: string, scratch: string): Promise<Figure[]> {
  const rules = "RewriteEngine on\nRewriteRule ^$ https://bench.example.org/ [R=302,L]\n";
  const slip = rules.replace(",L", ", L");
  const changes = {
    "an edit to a folder that lists nobody": { "bench-old/.htaccess": rules.replace("bench.", "moved.") },
    "the same with a suggestion": { "bench-old/.htaccess": slip },
    "a new namespace of four files with a suggestion": {
      "bench-new/.htaccess": slip,
      "bench-new/README.md": "bench-new is kept by @contributor.\n",
      "bench-new/a/.htaccess": `# a\n${rules}`,
      "bench-new/b/.htaccess": `# b\n${rules}`,
    },
  };
  const permissions = {
    checks: "write",
    statuses: "write",
    "pull-requests": "write",
    issues: "write",
    contents: "read",
  } as const;
  const github = await startFakeGitHub();
  try {
    const repo = github.createRepo("example/ids", {
      ...files,
      "purl-steward.yml": SETTINGS,
      "bench-old/.htaccess": rules,
    });
    const figures: Figure[] = [];
    for (const [name, edits] of Object.entries(changes)) {
      const pull = repo.openPull({ author: "contributor", files: edits });
      const start = github.requests.length;
      const event = join(scratch, "event.json");
      writeFileSync(event, JSON.stringify(repo.events.at(-1)?.payload));
      const env = {
        "INPUT_GITHUB-TOKEN": github.token(permissions),
        INPUT_ONLINE: "false",
        GITHUB_API_URL: github.url,
        GITHUB_REPOSITORY: repo.fullName,
        GITHUB_EVENT_NAME: "pull_request_target",
        GITHUB_EVENT_PATH: event,
      };
      await once(spawn(process.execPath, [join(dist, "action.js")], { cwd: scratch, env, stdio: "ignore" }), "close");
      if (pull.comments.length === 0) throw new Error(`The Action posted no review of ${name}.`);
      const count = github.requests.slice(start).filter(({ path }) => !path.startsWith("/codeload/")).length;
      figures.push({
        name: `API requests for ${name}`,
        value: String(count),
        goal: `at most ${MAX_REQUESTS}`,
        met: count <= MAX_REQUESTS,
      });
    }
    return figures;
  } finally {
    await github.close();
  }
}

async function loginShare(clone: string): Promise<Figure> {
  const service = loadService(await gitTree(clone, W3ID_REVISION));
  const ids = [...service.routing.folders.keys()].map((path) => path.slice(1)).filter((id) => /^[^.]/.test(id));
  const topOf = (id: string): string | undefined => id.split("/")[0];
  const all = new Set(ids.map(topOf));
  const named = new Set(ids.filter((id) => service.format.ownersIn(service, id).owners.length > 0).map(topOf));
  const share = ((100 * named.size) / all.size).toFixed(0);
  return { name: "top-level folders in which a login is found", value: `${named.size} of ${all.size} (${share}%)` };
}
