// What the impact of a change costs beside reading the repository, and whether Apache confirms it on all of OBO's history.

import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Change, impactOf } from "../../src/analysis/impact/impact.ts";
import { askAll } from "../../src/apache/ask.ts";
import { siteDirectives } from "../../src/apache/host-config.ts";
import { startHttpd } from "../../src/apache/httpd.ts";
import { type SiteFiles, siteFiles } from "../../src/apache/site-files.ts";
import type { Service } from "../../src/formats/format.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { projectsOf } from "../../src/formats/yaml/project.ts";
import { sameAnswer } from "../../src/model/request.ts";
import { withFile } from "../../src/model/tree.ts";
import { folderTree } from "../../src/sources/folder.ts";
import { git } from "../../src/sources/git.ts";
import { gitTree } from "../../src/sources/git-tree.ts";
import { historyClone } from "../history-clone.ts";
import { writeLargeRepository } from "../large-repository.ts";
import type { BenchContext, Figure, Suite } from "../suite.ts";

type Edit = readonly [name: string, file: string, edit: (text: string) => string | undefined];

const firstEntry = (entry: string) => (text: string) =>
  text.replace(/^entries:.*\n/m, `$&${entry}\n  replacement: https://example.org/\n`);

const EDITS: readonly Edit[] = [
  ["a new entry", "config/obi.yml", firstEntry("- exact: /new.owl")],
  ["a new entry in geo.yml", "config/geo.yml", firstEntry("- exact: /new.owl")],
  ["a prefix that captures all of geo.yml", "config/geo.yml", firstEntry("- prefix: /")],
  ["geo.yml deleted", "config/geo.yml", () => undefined],
  ["a term rule in obo.yml", "config/obo.yml", firstEntry("- regex: ^/obo/OBI_(\\d+)$")],
  ["a new fallback target", "www/.htaccess", (text) => text.replace("purl.oclc.org", "example.org")],
  ["new admins", "purl-steward.yml", () => "admins: [admin]\n"],
  [
    "a new term browser",
    "purl-steward.yml",
    () => "terms:\n  browsers:\n    ontobee: https://example.org/{id}/$1\n    ols: https://example.org/{id}/$1\n",
  ],
];

export const run: Suite = async (context) => [
  ...costs(context, 1),
  ...costs(context, 10),
  ...(await confirmHistory(context)),
];

function costs({ corpus, scratch }: BenchContext, times: number): Figure[] {
  const folder = join(scratch, `times-${times}`);
  writeLargeRepository(corpus, folder, times);
  const tree = folderTree(folder);
  const reading = fastest(() => () => loadService(tree));
  const original = loadService(tree);
  return EDITS.map(([name, file, edit]) => {
    const edited = withFile(tree, file, edit(new TextDecoder().decode(tree.get(file)?.bytes)));
    // Each run gets new routings, so that it builds its own indexes and automata.
    const comparing = fastest(() => {
      const [base, head] = [loadService(tree, original), loadService(edited, original)];
      return () => impactOf(base.routing, head.routing);
    });
    const { changes, unproven } = comparing.result;
    const cost = `${comparing.ms.toFixed(1)} ms, ${(comparing.ms / reading.ms).toFixed(3)} of reading the repository`;
    return {
      name: `${name}, ${projectsOf(original).length} projects`,
      value: `${cost}; changes: ${changes.length}${unproven.length > 0 ? ", UNPROVEN" : ""}`,
    };
  });
}

function fastest<Result>(prepare: () => () => Result): { ms: number; result: Result } {
  const runs = Array.from({ length: 3 }, () => {
    const work = prepare();
    const start = performance.now();
    return { result: work(), ms: performance.now() - start };
  });
  return runs.reduce((best, each) => (each.ms < best.ms ? each : best));
}

/** One Apache serves each state in turn, since it reads .htaccess files afresh for every request. */
async function confirmHistory(context: BenchContext): Promise<Figure[]> {
  const clone = await historyClone(context);
  const root = join(context.scratch, "www");
  mkdirSync(root);
  const httpd = await startHttpd({ directives: siteDirectives(root) });
  const count = { steps: 0, proven: 0, examples: 0, confirmed: 0 };
  let base: Service | undefined;
  let served: SiteFiles = { files: new Map(), links: new Map() };
  try {
    for (const commit of (await git(clone, ["rev-list", "--reverse", "history"])).split("\n")) {
      const head = loadService(await gitTree(clone, commit, base?.tree), base);
      const { changes, unproven } = impactOf((base ?? head).routing, head.routing);
      const before = await agreement(httpd.url, changes, "before");
      served = update(root, served, siteFiles(head, "htaccess"));
      const after = await agreement(httpd.url, changes, "after");
      if (base) count.steps++;
      if (base && unproven.length === 0) count.proven++;
      count.examples += changes.length;
      count.confirmed += changes.filter((_, n) => before[n] && after[n]).length;
      base = head;
    }
  } finally {
    await httpd.stop();
  }
  return [
    share("changes of the history whose impact is proven", count.proven, count.steps),
    share("their examples that Apache confirms on both sides", count.confirmed, count.examples),
  ];
}

async function agreement(url: string, changes: readonly Change[], side: "before" | "after"): Promise<boolean[]> {
  const replies = await askAll(
    url,
    changes.map(({ example, client }) => ({ path: example, ...client })),
  );
  return changes.map((change, n) => sameAnswer(change[side], replies[n] ?? { status: 0 }));
}

function update(root: string, old: SiteFiles, next: SiteFiles): SiteFiles {
  for (const path of old.links.keys()) if (!next.links.has(path)) rmSync(join(root, path));
  for (const path of old.files.keys()) if (!next.files.has(path)) rmSync(join(root, path));
  for (const [path, text] of next.files) {
    if (old.files.get(path) === text) continue;
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  for (const [path, folder] of next.links) if (!old.links.has(path)) symlinkSync(folder, join(root, path));
  return next;
}

function share(name: string, part: number, whole: number): Figure {
  return { name, value: `${part} of ${whole}`, goal: "all", met: part === whole };
}
