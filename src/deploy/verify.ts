import { setTimeout as sleep } from "node:timers/promises";
import { type ApacheReply, canBeSent } from "../apache/ask.ts";
import { missedAnswer } from "../apache/hand-written-requests.ts";
import type { Service } from "../formats/format.ts";
import { type Answer, type Request, sameAnswer } from "../model/request.ts";
import { requestPath } from "../model/request-path.ts";
import { type Resolution, resolve } from "../model/resolve.ts";
import { type Folder, foldersFor, type Routing } from "../model/routing.ts";
import { UNKNOWN_STATUS } from "../model/status.ts";
import { visible } from "../text/quote.ts";
import { describeAnswer } from "./describe.ts";
import type { Host } from "./host/host.ts";
import type { Release } from "./release/release.ts";
import { negotiates } from "./requests.ts";

const PAUSE_MS = 100;
const MAX_SHOWN = 5;

export interface Verification {
  /** How many of the requests were sent and judged. */
  readonly asked: number;
  /** One sentence for each that the live server does not answer as the model does. */
  readonly problems: readonly string[];
  /** Why the answers show nothing even if they are as predicted, as a clause. */
  readonly doubt?: string;
}

/** Leaves out the requests that cannot be sent, and those into folders whose answers the release could not predict. */
export async function askAndJudge(host: Host, release: Release, requests: readonly Request[]): Promise<Verification> {
  const { service, manifest } = release;
  const isPredicted = (request: Request): boolean =>
    !manifest.handWritten?.unpredicted.includes(folderAsked(service, request));
  const sent = requests.filter(canBeSent).filter(isPredicted);
  if (sent.length === 0) return { asked: 0, problems: [], doubt: "no request has an answer that could be predicted" };
  const replies = await host.ask(sent, service.settings.domain);
  const mismatch = service.settings.handWritten ? handWrittenMismatch : generatedMismatch;
  const problems = sent.flatMap((request, index) => {
    const problem = mismatch(release, request, replies[index] as ApacheReply);
    return problem ? `${visible(request.path)} ${problem}` : [];
  });
  // The model predicts this of a root file that Apache cannot read.
  const isDown = replies.every(({ status }) => status === 500);
  return { asked: sent.length, problems, doubt: isDown ? "every request answers 500" : undefined };
}

/** Retries for up to `waitMs`, since Apache's old workers answer for a while after a reload, and then throws. */
export async function verify(
  host: Host,
  release: Release,
  requests: readonly Request[],
  waitMs: number,
): Promise<Verification> {
  for (const deadline = performance.now() + waitMs; ; await sleep(PAUSE_MS)) {
    const verification = await askAndJudge(host, release, requests);
    const { asked, problems } = verification;
    if (problems.length === 0) return verification;
    if (performance.now() < deadline) continue;
    const heading = `The live server is wrong on ${problems.length} of ${asked} requests:`;
    throw new Error([heading, ...problems.slice(0, MAX_SHOWN)].join("\n"));
  }
}

function handWrittenMismatch({ service }: Release, request: Request, actual: Answer): string | undefined {
  const expected = missedAnswer(service, request, actual);
  if (!expected) return undefined;
  const instead = expected.status === UNKNOWN_STATUS ? "" : `, not ${describeAnswer(expected)}`;
  const advice = [403, 404, 500].includes(actual.status)
    ? ". Does the host have `AllowOverride All`, the settings' `Options`, and every module that the files need?"
    : "";
  return `answers ${describeAnswer(actual)}${instead}${advice}`;
}

function generatedMismatch(
  { service: { routing } }: Release,
  request: Request,
  actual: ApacheReply,
): string | undefined {
  const expected = resolve(routing, request);
  const folders = foldersAsked(routing, request);
  const hasCors = folders.some(({ cors }) => cors);
  if (!agrees(actual, expected)) {
    const mayLackModule = actual.status === 500 && (hasCors || folders.some(negotiates));
    const advice = mayLackModule ? ". Its rules need mod_headers: is that loaded?" : "";
    return `answers ${describeAnswer(actual)}, not ${describeAnswer(expected)}${advice}`;
  }
  // Apache refuses an overlong path with 403 before it reads the rules that would set the header.
  if (!hasCors || expected.status === 403 || actual.headers["access-control-allow-origin"]) return undefined;
  return "lacks Access-Control-Allow-Origin. Is mod_headers loaded, and was Apache reloaded?";
}

/** A redirect within the service takes its scheme and port from the request, and we do not ask at the public ones. */
function agrees(actual: Answer, expected: Resolution): boolean {
  if (sameAnswer(actual, expected)) return true;
  const within = ({ status, location }: Answer): Answer => ({
    status,
    location: location?.replace(/^https?:\/\/([^/:]+)(?::\d+)?/, "$1"),
  });
  return (
    !/^[a-z][a-z\d+.-]*:/i.test(expected.rule?.action.target ?? "") && sameAnswer(within(actual), within(expected))
  );
}

/** The URL path of the deepest folder with a hand-written file that a request passes through. */
export function folderAsked({ routing }: Service, request: Request): string {
  return foldersAsked(routing, request).find(({ directives }) => directives?.own)?.path ?? "";
}

function foldersAsked(routing: Routing, request: Request): Folder[] {
  const parsed = requestPath(request.path);
  return "refused" in parsed ? [] : foldersFor(routing, parsed.path);
}
