import { POLITE_RATE } from "../../apache/ask.ts";
import { handWrittenExpectations } from "../../apache/hand-written-requests.ts";
import { expectationsOf } from "../../formats/tests.ts";
import { CLIENTS, compareServers, comparisonText } from "../../import/compare.ts";
import type { Request } from "../../model/request.ts";
import { pathOfPurl } from "../../model/typed-purl.ts";
import { folderService } from "../../sources/settings-file.ts";
import { readPurlList } from "../input.ts";
import { type Define, examples, formatOption, repoOption, settingsOption, wholeNumber } from "../options.ts";
import { withCount } from "../terminal.ts";

interface Options {
  readonly settings?: string;
  readonly repo: string;
  readonly purls?: string;
  readonly accept?: string;
  readonly host?: string;
  readonly rate?: number;
  readonly format: "text" | "json";
}

export const define: Define = (command) => {
  command
    .description("Ask an old and a new server the same PURLs, and list those whose status or Location differs.")
    .argument("<OLD>", "the URL of the server that is live")
    .argument("<NEW>", "the URL of the server that is to replace it")
    .addOption(repoOption())
    .addOption(settingsOption())
    .option("--purls <FILE>", "paths or URLs, one a line, in place of the repository's tests; - for standard input")
    .option("--accept <TYPES>", "the Accept header to send, in place of the headers of real clients")
    .option("--host <HOST>", "the Host header to send to both, where it is not their own")
    .option(
      "--rate <N>",
      `requests a second to each (default: ${POLITE_RATE}, and no limit on loopback)`,
      wholeNumber(1),
    )
    .addOption(formatOption("text", "json"))
    .addHelpText("after", examples("compare https://purl.example.org https://new.example.org --repo purls"))
    .action(compare);
};

async function compare(old: string, next: string, options: Options): Promise<void> {
  const { host, rate, format } = options;
  const requests = await requestsFor(options);
  console.error(`Sending ${requests.length} requests to each server.`);
  const comparison = await withCount(2 * requests.length, "requests", (onReply) =>
    compareServers([old, next], requests, { host, rate, onReply }),
  );
  console.log(format === "json" ? JSON.stringify(comparison, undefined, 2) : comparisonText(comparison));
  if (comparison.differences.length > 0) process.exitCode = 1;
}

/** Every path goes out for each kind of client, since the old server may negotiate where the new one does not. */
async function requestsFor({ repo, purls, accept, settings }: Options): Promise<Request[]> {
  const service = folderService(repo, settings);
  const testsOf = service.settings.handWritten ? handWrittenExpectations : expectationsOf;
  const tested = purls === undefined ? testsOf(service).map(({ request }) => request) : [];
  const paths =
    purls === undefined
      ? tested.map(({ path }) => path)
      : (await readPurlList(purls)).map((purl) => pathOfPurl(service, purl));
  if (paths.length === 0)
    throw new Error("There is no PURL to ask. Name a repository with --repo, or a list with --purls.");
  const clients = accept === undefined ? CLIENTS : [{ accept }];
  const requests = [
    ...paths.flatMap((path) => clients.map((client): Request => ({ path, ...client }))),
    ...tested.filter((request) => accept === undefined && (request.accept ?? request.userAgent)),
  ];
  return [...new Map(requests.map((each) => [`${each.path} ${each.accept} ${each.userAgent}`, each])).values()];
}
