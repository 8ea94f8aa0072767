import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { Figure, Suite } from "../suite.ts";

const RUNS = 5;
const GOAL_SECONDS = 3;

/** The whole command: reading, building, starting Apache, asking and stopping it. */
export const run: Suite = async ({ corpus, dist }) =>
  ["htaccess", "vhost"].map((target): Figure => {
    const runs = Array.from({ length: RUNS }, () =>
      timed([join(dist, "cli.js"), "test", join(corpus, "repo"), "--target", target]),
    );
    const { seconds, output } = runs.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1] as Timed;
    return {
      name: `test --target ${target}`,
      value: `${seconds.toFixed(2)} s (${output})`,
      goal: `under ${GOAL_SECONDS} s`,
      met: seconds < GOAL_SECONDS,
    };
  });

interface Timed {
  readonly seconds: number;
  readonly output: string;
}

function timed(args: readonly string[]): Timed {
  const start = performance.now();
  const output = execFileSync(process.execPath, args, { encoding: "utf8" }).trim();
  return { seconds: (performance.now() - start) / 1000, output };
}
