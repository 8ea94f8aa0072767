#!/usr/bin/env node
import { loadScript } from "./cached-script.ts";

/** The bundler sets this to the path of a script that holds run.ts with all of `check`. The source has no such script. */
declare const CHECK_SCRIPT: string | undefined;

/** A review that takes more microseconds of CPU than this has probably compiled code that the cache lacks. */
const SLOW_RUN = 300_000;

void main(process.argv.slice(2));

async function main(args: readonly string[]): Promise<void> {
  if (args[0] !== "check" || typeof CHECK_SCRIPT !== "string") {
    await (await import("./run.ts")).run(args);
    return;
  }
  const workload = workloadOf(args);
  if (workload.endsWith("change")) tuneForShortRun(workload.startsWith("htaccess"));
  const script = loadScript<typeof import("./run.ts")>(new URL(CHECK_SCRIPT, import.meta.url), workload);
  const finished = await script.exports.run(args);
  if (finished && (!script.wasCached || process.cpuUsage().user > SLOW_RUN)) script.saveCache();
  // Left to end by itself, Node would first finish collecting garbage and take its heap apart.
  process.stderr.write("", () => process.stdout.write("", () => process.exit()));
}

/** The formats run different code, and so do a change and a whole repository. A wrong guess only costs a little time. */
function workloadOf(args: readonly string[]): string {
  const { existsSync } = process.getBuiltinModule("node:fs");
  const hasProjects = [".", ...args].some((folder) => existsSync(`${folder}/config/`));
  return `${hasProjects ? "yaml" : "htaccess"}-${args.some((arg) => arg.startsWith("--base")) ? "change" : "whole"}`;
}

/**
 * Node 20 optimises code that the review of a change is nearly done with, on the core that git needs. This makes it wait about
 * fifteen times as long. Later versions have other flags.
 */
function tuneForShortRun(isHandWritten: boolean): void {
  if (!process.versions.node.startsWith("20.")) return;
  // Node's own modules load faster before a flag has changed.
  for (const name of ["child_process", "os", "vm"]) process.getBuiltinModule(name);
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  // The old heap stays within three times what is in use. At the default of four, the worst changes come near 500 MB.
  setFlagsFromString("--interrupt-budget=1000000 --heap-growing-percent=200");
  // These reviews make more garbage, which Node would collect a dozen times while its young heap grows step by step.
  if (isHandWritten) setFlagsFromString("--semi-space-growth-factor=16");
}
