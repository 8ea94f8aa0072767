import { spawn } from "node:child_process";
import { join } from "node:path";
import { projectRoot } from "./system.ts";

/** Node's arguments for an entry point: its bundle under `npm test`, which sets PURL_DIST, else its source. */
export function entryPoint(name) {
  if (process.env.PURL_DIST) return [join(process.env.PURL_DIST, `${name}.js`)];
  return ["--import", join(projectRoot, "node_modules/tsx/dist/loader.mjs"), join(projectRoot, `src/${name}/main.ts`)];
}

/** Starts "cli" or "action". `done` gives its status and output; `output` grows while it runs. */
export function start(name, args = [], { cwd, env, input } = {}) {
  const child = spawn(process.execPath, [...entryPoint(name), ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  child.stdin.on("error", () => {}).end(input);
  const done = new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })));
  return { child, output, done };
}

export function cli(args, options) {
  return start("cli", args, options).done;
}
