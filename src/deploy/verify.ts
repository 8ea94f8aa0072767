import { setTimeout as sleep } from "node:timers/promises";
import { visible } from "../config/problem.ts";
import type { Change } from "../review/review.ts";
import { expectationsOf } from "../routing/expectations.ts";
import { type Answer, type Request, type Resolution, sameAnswer } from "../routing/request.ts";
import { resolve } from "../routing/resolve.ts";
import type { Service } from "../routing/service.ts";
import { describeAnswer } from "./describe.ts";
import type { Host } from "./host/host.ts";

const SAMPLE = 100;
const PAUSE_MS = 100;
const SHOWN = 5;

/** The PURL of each change, and an even sample of the tests. */
export function requestsFor(service: Service, changes: readonly Change[] = []): Request[] {
  const tests = expectationsOf(service);
  const stride = Math.ceil(tests.length / SAMPLE);
  return [
    ...changes.map(({ example, client }) => ({ path: example, ...client })),
    ...tests.filter((_, index) => index % stride === 0).map(({ request }) => request),
    { path: `${service.settings.root}/` },
  ];
}

/** One sentence for each request that the live server does not answer as the model does. */
export async function mismatches(host: Host, service: Service, requests: readonly Request[]): Promise<string[]> {
  const answers = await host.ask(requests, service.settings.domain);
  return answers.flatMap((actual, index) => {
    const request = requests[index] as Request;
    const expected = resolve(service.routing, request);
    if (agrees(actual, expected)) return [];
    return [`${visible(request.path)} answers ${describeAnswer(actual)}, not ${describeAnswer(expected)}`];
  });
}

/** Throws unless one round is right within `patienceMs`, which is for the old workers that outlast a reload. */
export async function verify(
  host: Host,
  service: Service,
  requests: readonly Request[],
  patienceMs: number,
): Promise<void> {
  for (const deadline = performance.now() + patienceMs; ; await sleep(PAUSE_MS)) {
    const wrong = await mismatches(host, service, requests);
    if (wrong.length === 0) return;
    if (performance.now() < deadline) continue;
    const heading = `The live server is wrong on ${wrong.length} of ${requests.length} requests:`;
    throw new Error([heading, ...wrong.slice(0, SHOWN)].join("\n"));
  }
}

/** A target within the service takes its scheme and port from the way in, and ours is not the public one. */
function agrees(actual: Answer, expected: Resolution): boolean {
  if (sameAnswer(actual, expected)) return true;
  const within = ({ status, location }: Answer): Answer => ({
    status,
    location: location?.replace(/^https?:\/\/([^/:]+)(?::\d+)?/, "$1"),
  });
  return !/^[a-z][a-z\d+.-]*:/i.test(expected.rule?.target ?? "") && sameAnswer(within(actual), within(expected));
}
