import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { type AskOptions, POLITE_RATE } from "../../apache/ask.ts";
import { withPrivateApache } from "../../apache/hand-written.ts";
import { handWrittenExpectations } from "../../apache/hand-written-requests.ts";
import type { BuildTarget } from "../../apache/host-config.ts";
import { runTests, TEST_REPORTS, type TestFormat, type TestResult } from "../../apache/run-tests.ts";
import { assertServable, servedFolder } from "../../apache/served-files.ts";
import { startSite } from "../../apache/start-site.ts";
import { IGNORES_CASE } from "../../apache/write-site.ts";
import type { Service } from "../../formats/format.ts";
import { expectationsOf, testWarningsOf } from "../../formats/tests.ts";
import {
  type Define,
  dirArgument,
  examples,
  formatOption,
  settingsOption,
  targetOption,
  wholeNumber,
} from "../options.ts";
import { withCount } from "../terminal.ts";

interface Options {
  readonly settings?: string;
  readonly url?: string;
  readonly rate?: number;
  readonly target: BuildTarget;
  readonly format: TestFormat;
  readonly tsv?: string;
  readonly junit?: string;
}

export const define: Define = (command) => {
  command
    .description("Run every test of the repository against a private Apache, or against a running server.")
    .addArgument(dirArgument())
    .addOption(settingsOption())
    .option("--url <URL>", "the server to test, in place of a private Apache")
    .option("--rate <N>", `requests a second (default: ${POLITE_RATE}, and no limit on loopback)`, wholeNumber(1))
    .addOption(targetOption().conflicts("url"))
    .addOption(formatOption("text", "tsv", "junit"))
    .option("--tsv <FILE>", "also write the TSV report to this file")
    .option("--junit <FILE>", "also write the JUnit report to this file")
    .addHelpText("after", examples("test", "test --url https://purl.example.org --junit results.xml"))
    .action(test);
};

async function test(dir: string, options: Options): Promise<void> {
  const served = await servedFolder(dir, options.settings);
  const { service } = served;
  assertServable(served, options.target, console.error);
  for (const warning of testWarningsOf(service)) console.error(warning);
  const results = await resultsOf(service, options);
  process.stdout.write(TEST_REPORTS[options.format](results));
  for (const format of ["tsv", "junit"] as const) {
    const file = options[format];
    if (file === undefined) continue;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, TEST_REPORTS[format](results));
  }
  if (results.some(({ passed }) => !passed)) process.exitCode = 1;
}

async function resultsOf(service: Service, { url, rate, target }: Options): Promise<TestResult[]> {
  const { handWritten } = service.settings;
  const expectations = handWritten ? handWrittenExpectations(service, url) : expectationsOf(service);
  const runAt = (server: string, options?: AskOptions): Promise<TestResult[]> =>
    withCount(expectations.length, "tests", (onReply) => runTests(server, expectations, { ...options, rate, onReply }));
  if (url !== undefined) {
    console.error(`Running ${expectations.length} tests against ${url}.`);
    return runAt(url);
  }
  if (handWritten) {
    return withPrivateApache(service, runAt);
  }
  const httpd = await startSite(service, target, { readOnce: true });
  try {
    if (httpd.ignoresCase) console.error(IGNORES_CASE);
    return await runAt(httpd.url);
  } finally {
    await httpd.stop();
  }
}
