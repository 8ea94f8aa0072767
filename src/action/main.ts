import { debug, getInput, error as logError } from "@actions/core";
import { InputError, messageOf } from "../errors.ts";
import { optimiseHttpParserLater } from "../http/parser-tuning.ts";

// Only the mode that was asked for is loaded, so a review never holds the code that deploys.
const MODES = new Map<string, () => Promise<() => Promise<void>>>([
  ["review", async () => (await import("./review.ts")).runReview],
  ["deploy", async () => (await import("./deploy.ts")).runDeploy],
  ["monitor", async () => (await import("./monitor.ts")).runMonitor],
  ["site", async () => (await import("./site.ts")).runSite],
  ["doctor", async () => (await import("./doctor.ts")).runDoctor],
]);

try {
  const mode = getInput("mode") || "review";
  const load = MODES.get(mode);
  if (!load) throw new Error(`The input mode must be one of ${[...MODES.keys()].join(", ")}, not "${mode}".`);
  const run = await load();
  optimiseHttpParserLater();
  await run();
} catch (error) {
  if (error instanceof Error && error.stack) debug(error.stack);
  logError(messageOf(error));
  process.exitCode = error instanceof InputError ? 1 : 2;
}
