import { execFile } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { type Fleet, startFleet } from "../../test/support/hosts.ts";
import { startBalancer, startLoad } from "../../test/support/hosts-load.ts";
import type { BenchContext, Figure, Suite } from "../suite.ts";

const GOAL_SECONDS = 15;
const ROUNDS = 10;
const PURL = "/obo/bench/page";
/** Keeps the load steady without starving the deploy, which shares the machine with both hosts. */
const PAUSE_MS = 40;

export const run: Suite = async (context) => {
  const repositories = [1, 2].map((version) => oboWith(version, context));
  const figures: Figure[] = [];
  for (const target of ["htaccess", "vhost"]) {
    const folder = join(context.scratch, target);
    mkdirSync(folder);
    const fleet = await startFleet(folder, 2);
    try {
      figures.push(...(await measure({ ...context, scratch: folder }, fleet, target, repositories)));
    } finally {
      await fleet.stop();
    }
  }
  return figures;
};

async function measure(context: BenchContext, fleet: Fleet, target: string, repositories: string[]): Promise<Figure[]> {
  const [older = "", newer = ""] = repositories;
  async function seconds(...args: string[]): Promise<number> {
    const start = performance.now();
    const command = [join(context.dist, "cli.js"), ...args, "--ssh-config", fleet.sshConfig, "--to", ...fleet.to];
    await promisify(execFile)(process.execPath, command);
    return (performance.now() - start) / 1000;
  }
  const deploy = (dir: string): Promise<number> => seconds("deploy", dir, "--target", target);
  const [first, later, rollback] = [await deploy(older), await deploy(newer), await seconds("rollback")];

  const urls = fleet.hosts.map(({ httpd }) => httpd.url);
  const balancer = await startBalancer(context.scratch, urls);
  const load = await startLoad(context.scratch, balancer.url + PURL, PAUSE_MS);
  try {
    for (let round = 0; round < ROUNDS; round++) {
      await deploy(newer);
      await seconds("rollback");
    }
    await fleet.hosts[1]?.httpd.stop();
    await new Promise((resolve) => setTimeout(resolve, 3000));
    const { failures, answers } = await load.stop();
    const total = Object.values(answers).reduce((sum, count) => sum + count, 0);
    const [before = 0, after = 0] = [1, 2].map((version) => answers[`302 ${targetOf(version)}`]);
    const bad = failures + total - before - after;
    return [
      {
        name: `${target}: OBO to two hosts over SSH`,
        value: `${first.toFixed(1)} s at first, ${later.toFixed(1)} s for a change, ${rollback.toFixed(1)} s to roll back`,
        goal: `under ${GOAL_SECONDS} s`,
        met: Math.max(first, later) < GOAL_SECONDS,
      },
      {
        name: `${target}: requests lost or wrong in ${2 * ROUNDS} deploys and rollbacks, and a host's stop`,
        value: `${bad} of ${total + failures}`,
        goal: "none",
        met: bad === 0 && before > 0 && after > 0,
      },
    ];
  } finally {
    await load.stop();
    await balancer.stop();
  }
}

/** OBO's repository, and one project more whose PURL tells the versions apart. */
function oboWith(version: number, { corpus, scratch }: BenchContext): string {
  const dir = join(scratch, `obo-${version}`);
  cpSync(join(corpus, "repo"), dir, { recursive: true });
  const project = [
    "idspace: BENCH\nbase_url: /obo/bench\nterm_browser: ontobee",
    "products:\n- bench.owl: https://example.org/bench.owl",
    `entries:\n- exact: /page\n  replacement: ${targetOf(version)}\n`,
  ];
  chmodSync(join(dir, "config"), 0o755);
  writeFileSync(join(dir, "config/bench.yml"), project.join("\n"));
  return dir;
}

function targetOf(version: number): string {
  return `https://example.org/v${version}/page`;
}
