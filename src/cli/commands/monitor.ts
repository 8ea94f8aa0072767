import { CLIENT_DEFAULTS } from "../../monitor/polite-client.ts";
import { FALL_AFTER, KEPT_RUNS } from "../../monitor/record-run.ts";
import { progressOn, runAsJson, runAsText } from "../../monitor/report.ts";
import { stateFile } from "../../monitor/state-file.ts";
import { watch } from "../../monitor/watch.ts";
import { folderService } from "../../sources/settings-file.ts";
import {
  allowPrivateOption,
  type Define,
  dirArgument,
  examples,
  formatOption,
  settingsOption,
  wholeNumber,
} from "../options.ts";

interface Options {
  readonly settings?: string;
  readonly state: string;
  readonly allowPrivate?: boolean;
  readonly format: "text" | "json";
  readonly timeout: number;
  readonly maxWait: number;
  readonly perHost: number;
  readonly fallAfter: number;
}

export const define: Define = (command) => {
  const { timeoutMs, maxWaitMs, perHost } = CLIENT_DEFAULTS;
  command
    .description(
      "Follow each product, exact entry, test and example term to its end, and keep a history of what was found. " +
        "A broken target is a result, so the exit status is still 0.",
    )
    .addArgument(dirArgument())
    .addOption(settingsOption())
    .requiredOption("--state <FILE>", "the history, which is made if it does not exist")
    .addOption(allowPrivateOption())
    .addOption(formatOption("text", "json"))
    .option("--timeout <SECONDS>", "the time that one request may take", wholeNumber(1, 600), timeoutMs / 1000)
    .option("--max-wait <SECONDS>", "the longest Retry-After to wait for", wholeNumber(1, 3600), maxWaitMs / 1000)
    .option("--per-host <N>", "the most requests in flight to one host", wholeNumber(1, 16), perHost)
    .option(
      "--fall-after <RUNS>",
      "the failed runs after which a target has fallen",
      wholeNumber(1, KEPT_RUNS),
      FALL_AFTER,
    )
    .addHelpText("after", examples("monitor --state monitor.json"))
    .action(async (dir: string, options: Options) => {
      const outcome = await watch(folderService(dir, options.settings), stateFile(options.state), {
        allowPrivate: options.allowPrivate,
        timeoutMs: options.timeout * 1000,
        maxWaitMs: options.maxWait * 1000,
        perHost: options.perHost,
        fallAfter: options.fallAfter,
        onProgress: progressOn(process.stderr),
        warn: console.error,
      });
      console.log(options.format === "json" ? runAsJson(outcome) : runAsText(outcome));
    });
};
