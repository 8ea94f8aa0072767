// The impact of w3id.org's last merges of 2024, held against Apache on both sides of each. No redirect is followed.
import { cpuUsage } from "node:process";
import { impactOf } from "../../src/analysis/impact/impact.ts";
import { askAll } from "../../src/apache/ask.ts";
import { startHandWritten } from "../../src/apache/hand-written.ts";
import { requestOf } from "../../src/deploy/requests.ts";
import { reachOf } from "../../src/formats/htaccess/reach.ts";
import { type HandWrittenRouting, readRouting } from "../../src/formats/htaccess/read-routing.ts";
import { W3ID_SERVER } from "../../src/formats/htaccess/servers.ts";
import { Meter } from "../../src/meter.ts";
import { REAL_CLIENTS } from "../../src/model/clients.ts";
import { topFolderOf } from "../../src/model/destinations.ts";
import { COMMON_MEDIA_TYPES } from "../../src/model/media-types.ts";
import { type Answer, type Client, type Request, sameAnswer } from "../../src/model/request.ts";
import { isOwnRule } from "../../src/model/rule.ts";
import type { Tree } from "../../src/model/tree.ts";
import { parse } from "../../src/pattern/parse.ts";
import { samplesOf } from "../../src/pattern/sample.ts";
import { encodePath, percentDecode, toBytes } from "../../src/text/bytes.ts";
import { isConfirmed, isReported } from "../impact-claims.ts";
import type { Suite } from "../suite.ts";
import { lastMerges, walkChanges } from "../w3id-history.ts";

const HOST = "w3id.org";
/** The requests go over plain HTTP on loopback. */
const OPTIONS = { documentRoot: "", origin: `https://${HOST}`, server: { ...W3ID_SERVER, https: false } };
/** About what a review has left for the comparison once its checks have run. */
const STEPS = 100_000_000;
const MAX_PATHS = 40;
const MAX_FOLDERS = 20;
const USUAL_PATHS = ["", "/", "/Term", "/1.0/", "/1.0/a%20b.ttl?x=1", "/a/b/c", "/README", "/index.html"];
const CLIENTS: readonly Client[] = [...REAL_CLIENTS, ...COMMON_MEDIA_TYPES.slice(1, 6).map((accept) => ({ accept }))];

interface State {
  readonly tree: Tree;
  readonly routing: HandWrittenRouting;
}

export const run: Suite = async () => {
  const clone = process.env.W3ID_GIT;
  if (!clone) return [{ name: "The impact of w3id.org's merges", value: "skipped: W3ID_GIT is not set" }];
  const merges = await lastMerges(clone, process.env.MERGES ? Number(process.env.MERGES) : undefined);
  const load = (tree: Tree, last?: State): State => ({ tree, routing: readRouting(tree, OPTIONS, last?.routing) });
  const total = { unproven: 0, examples: 0, incidental: 0, wrong: 0, probes: 0, differing: 0, unreported: 0 };
  const times: number[] = [];
  for await (const { change: merge, base, head } of walkChanges(clone, merges, load)) {
    const start = cpuUsage();
    const { changes, unproven } = impactOf(base.routing, head.routing, new Meter(STEPS));
    times.push(cpuUsage(start).user / 1000);
    const complain = (fault: string, detail: unknown): void =>
      console.error(`${merge.head.slice(0, 7)} ${fault}: ${JSON.stringify(detail)}`);
    if (unproven.length > 0) {
      total.unproven++;
      complain("unproven", unproven[0]);
    }

    const probes = probesOf(base, head);
    const requests = [...changes.map(requestOf), ...probes];
    const [before, after] = await Promise.all([ask(base, requests), ask(head, requests)]);
    const answersTo = (index: number): [Answer, Answer] => [before[index] as Answer, after[index] as Answer];
    const wrong = changes.filter((change, index) => !isConfirmed(change, ...answersTo(index)));
    const differing = probes.filter((_, index) => !sameAnswer(...answersTo(changes.length + index)));
    const missed = differing.filter((probe) => !isReported(changes, base.routing, head.routing, probe));
    if (wrong.length > 0) complain("not confirmed", wrong[0]);
    if (missed.length > 0) complain(unproven.length > 0 ? "left to an admin" : "unreported", missed[0]);
    total.examples += changes.length;
    total.incidental += changes.filter(({ incidental }) => incidental).length;
    total.wrong += wrong.length;
    total.probes += probes.length;
    total.differing += differing.length;
    if (unproven.length === 0) total.unreported += missed.length;
  }
  times.sort((a, b) => a - b);
  const timeAt = (share: number): string => `${times[Math.floor(times.length * share)]?.toFixed(0)} ms`;
  return [
    {
      name: "Merges whose impact is unproven",
      value: `${total.unproven} of ${merges.length} (${((100 * total.unproven) / merges.length).toFixed(1)}%)`,
      goal: "at most 5%",
      met: total.unproven <= merges.length * 0.05,
    },
    {
      name: "Examples that Apache does not confirm",
      value: `${total.wrong} of ${total.examples} (${total.incidental} of all are incidental)`,
      goal: "0",
      met: total.wrong === 0,
    },
    {
      name: "Differing requests that a proven impact does not report",
      value: `${total.unreported} of ${total.differing}, among ${total.probes} probes`,
      goal: "0",
      met: total.unreported === 0,
    },
    { name: "Processor time of a comparison", value: `median ${timeAt(0.5)}, 95th percentile ${timeAt(0.95)}` },
  ];
};

/** Usual paths in each changed folder, and samples of the patterns of both sides, from every client. */
function probesOf(base: State, head: State): Request[] {
  const changed = [...new Set([...base.routing.folders.keys(), ...head.routing.folders.keys()])].filter(
    (path) => base.routing.folders.get(path) !== head.routing.folders.get(path),
  );
  const paths = changed.slice(0, MAX_FOLDERS).flatMap((path) => {
    const rules = [base, head].flatMap(({ routing }) => routing.folders.get(path)?.rules.filter(isOwnRule) ?? []);
    const patterns = [...new Set(rules.map(({ pattern }) => pattern))];
    const samples = [...new Set(patterns.flatMap((pattern) => samplesOf(parse(pattern).syntax)))];
    const step = Math.ceil(samples.length / MAX_PATHS);
    const chosen = samples.filter((_, index) => index % step === 0).map(encodePath);
    return [...USUAL_PATHS.map((rest) => encodePath(path) + rest), ...chosen];
  });
  const sendable = [...new Set(paths)].filter((path) => path.startsWith("/"));
  return sendable.flatMap((path) => CLIENTS.map((client) => ({ path, ...client })));
}

/** Serves only the top folders that the requests can reach, since writing out every namespace 600 times is slow. */
async function ask({ tree, routing }: State, requests: readonly Request[]): Promise<Answer[]> {
  if (requests.length === 0) return [];
  const asked = new Set(requests.map(({ path }) => topFolderOf(percentDecode(path.replace(/\?.*/s, "")))));
  const folders = [...routing.folders.keys()].filter((path) => path === "" || asked.has(topFolderOf(path)));
  const tops = new Set(folders.flatMap((path) => reachOf(routing, path).map((folder) => topFolderOf(folder.path))));
  const files = [...tree].filter(([file]) => !file.includes("/") || tops.has(topFolderOf(toBytes(`/${file}`))));
  const httpd = await startHandWritten(new Map(files), OPTIONS);
  return askAll(httpd.url, requests, { host: HOST }).finally(() => httpd.stop());
}
