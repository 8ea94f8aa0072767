import { join } from "node:path";
import { meets } from "../../analysis/expectations.ts";
import { askAll } from "../../apache/ask.ts";
import { withPrivateApache } from "../../apache/hand-written.ts";
import { missedAnswer } from "../../apache/hand-written-requests.ts";
import { siteDirectives } from "../../apache/host-config.ts";
import { startHttpd } from "../../apache/httpd.ts";
import { runTests, TEST_REPORTS } from "../../apache/run-tests.ts";
import { modulesFor } from "../../apache/site-files.ts";
import { writeSite } from "../../apache/write-site.ts";
import { InputError } from "../../errors.ts";
import type { Service } from "../../formats/format.ts";
import { expectationsOf } from "../../formats/tests.ts";
import { resolve } from "../../model/resolve.ts";
import { originOf } from "../../model/settings.ts";
import { UNKNOWN_STATUS } from "../../model/status.ts";
import { visible } from "../../text/quote.ts";
import { describeAnswer } from "../describe.ts";
import type { Log } from "../host/fleet.ts";
import { firstRuleRequests } from "../requests.ts";
import { folderAsked } from "../verify.ts";
import type { BuiltRelease } from "./release.ts";

/** Runs every test against a private Apache that serves the release's own files, and gives their number. */
export async function tryRelease({ service, site }: BuiltRelease): Promise<number> {
  const httpd = await startHttpd({
    serverName: originOf(service.settings),
    modules: modulesFor(site),
    directives(folder): string {
      writeSite(site, join(folder, "www"));
      return siteDirectives(join(folder, "www"));
    },
  });
  try {
    const results = await runTests(httpd.url, expectationsOf(service), { host: service.settings.domain });
    if (results.every(({ passed }) => passed)) return results.length;
    throw new InputError(`Nothing was deployed, since tests fail in Apache:\n${TEST_REPORTS.text(results).trimEnd()}`);
  } finally {
    await httpd.stop();
  }
}

/** Asks a private Apache through every file, and gives the folders in which it does not answer as the model does. */
export async function tryHandWritten(service: Service, log: Log): Promise<string[]> {
  const tests = expectationsOf(service);
  const requests = [...tests.map(({ request }) => request), ...firstRuleRequests(service, service.namespaces)];
  const replies = await withPrivateApache(service, (url, options) =>
    askAll(url, requests, { ...options, allowMalformed: true }),
  );
  const unpredicted = new Set<string>();
  for (const [index, request] of requests.entries()) {
    const reply = replies[index];
    const folder = folderAsked(service, request);
    if (!reply || unpredicted.has(folder)) continue;
    // A review runs the tests on the model, so only Apache can fail one whose answer the model does not know.
    const test = tests[index];
    const failsUnseen =
      test && !meets(reply, test.expected) && resolve(service.routing, request).status === UNKNOWN_STATUS;
    const isMalformed = reply.status === UNKNOWN_STATUS;
    if (!isMalformed && !failsUnseen && !missedAnswer(service, request, reply)) continue;
    unpredicted.add(folder);
    const answer = isMalformed ? "with invalid HTTP" : describeAnswer(reply);
    log(`warning: ${visible(request.path)} answers ${answer} in Apache, which the model did not foresee.`);
  }
  log(`${requests.length} requests tried in Apache`);
  return [...unpredicted].sort();
}
