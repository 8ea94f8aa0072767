// Times whole Node processes. Runs alternate, so that drift hits all commands alike.
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import type { Figure } from "./suite.ts";

/**
 * Starting a process takes longer the more memory its parent has, so a small shell starts and times each one. The process
 * gets only a PATH to find git by, since a variable such as NODE_EXTRA_CA_CERTS slows even an empty one. A review that
 * finds an error exits with 1, and still counts.
 */
const TIMER = `start=$EPOCHREALTIME; "$@" >/dev/null; status=$?; end=$EPOCHREALTIME
[ $status -le 1 ] && echo $start $end`;

/** The median milliseconds of each command. An earlier run, which is not counted, fills the caches. */
export function medians(commands: readonly string[][], runs: number, env: NodeJS.ProcessEnv = {}): number[] {
  if (runs > 1) for (const args of commands) milliseconds(args, env);
  const times = new Map(commands.map((args): [string[], number[]] => [args, []]));
  for (let run = 0; run < runs; run++) {
    // What ran just before changes a time by some percent, so each round has another order.
    const [order = []] = fc.sample(fc.shuffledSubarray([...commands], { minLength: commands.length }), {
      seed: run,
      numRuns: 1,
    });
    for (const args of order) times.get(args)?.push(milliseconds(args, env));
  }
  return Array.from(times.values(), median);
}

export function median(times: readonly number[]): number {
  return times.toSorted((a, b) => a - b)[times.length >> 1] ?? Number.NaN;
}

function milliseconds(args: readonly string[], env: NodeJS.ProcessEnv): number {
  const times = execFileSync("bash", ["--norc", "-c", TIMER, "timer", process.execPath, ...args], {
    env: { PATH: process.env.PATH, ...env },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [start = 0, end = 0] = times.split(" ").map(Number);
  return (end - start) * 1000;
}

export function ratio(name: string, time: number, unit: number, max?: number): Figure {
  const value = `${(time / unit).toFixed(1)} times (${time.toFixed(0)} ms)`;
  return max === undefined ? { name, value } : { name, value, goal: `at most ${max}`, met: time / unit <= max };
}
