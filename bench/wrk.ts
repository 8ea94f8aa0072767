import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { median } from "./timing.ts";

export interface Load {
  readonly requests: number;
  /** Requests a second. */
  readonly rate: number;
}

/** Has wrk send the requests of a Lua script for a while. Every answer must be a redirect. */
export async function load(url: string, script: string, seconds: number): Promise<Load> {
  const { stdout } = await promisify(execFile)("wrk", ["-t1", "-c16", `-d${seconds}s`, "-s", script, url]);
  if (/Non-2xx or 3xx|Socket errors/.test(stdout)) throw new Error(`${url} failed requests:\n${stdout}`);
  return {
    requests: Number(/(\d+) requests in/.exec(stdout)?.[1]),
    rate: Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]),
  };
}

/** Compares round with round, so that a busy spell affects both sides of each ratio. */
export function medianRatio(over: readonly number[], under: readonly number[]): number {
  return median(over.map((value, round) => value / (under[round] ?? Number.NaN)));
}
