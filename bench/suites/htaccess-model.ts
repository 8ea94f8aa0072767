// The model of hand-written files against Apache, on every folder of w3id.org. No redirect is followed.
import { askAll } from "../../src/apache/ask.ts";
import { startHandWritten } from "../../src/apache/hand-written.ts";
import { type HandWrittenFolder, readRouting } from "../../src/formats/htaccess/read-routing.ts";
import { W3ID_SERVER } from "../../src/formats/htaccess/servers.ts";
import { BROWSER } from "../../src/model/clients.ts";
import { type Client, type Request, sameAnswer } from "../../src/model/request.ts";
import { UNKNOWN_STATUS } from "../../src/model/status.ts";
import { naturalSample } from "../../src/pattern/sample.ts";
import { gitTree } from "../../src/sources/git-tree.ts";
import { encodePath } from "../../src/text/bytes.ts";
import { compareWithFlatRule } from "../flat-rules.ts";
import type { Suite } from "../suite.ts";

/** The end of 2024. */
const REVISION = "bd05238";
const HOST = "w3id.org";
const MAX_SAMPLES = 12;

const CLIENTS: readonly Client[] = [
  BROWSER,
  ...["*/*", "text/turtle", "application/rdf+xml", "application/ld+json"].map((accept) => ({
    accept,
    userAgent: "curl/8",
  })),
];

export const run: Suite = async () => {
  const clone = process.env.W3ID_GIT;
  if (!clone) return [{ name: "The model against Apache on w3id.org", value: "skipped: W3ID_GIT is not set" }];
  const tree = await gitTree(clone, REVISION);
  // The requests go over plain HTTP on loopback.
  const options = { documentRoot: "", origin: `https://${HOST}`, server: { ...W3ID_SERVER, https: false } };
  const routing = readRouting(tree, options);
  const folders = [...routing.folders.values()];
  const start = performance.now();
  const rules = folders.flatMap((folder) => folder.rules).filter(({ origin }) => origin.role === "entry");
  const seconds = (performance.now() - start) / 1000;

  const requests = folders.flatMap(pathsIn).flatMap((path) => CLIENTS.map((client): Request => ({ path, ...client })));
  const httpd = await startHandWritten(tree, options);
  const replies = await askAll(httpd.url, requests, { host: HOST }).finally(() => httpd.stop());
  const [all, differing, unknown] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let [unknownRequests, wrongFlat] = [0, 0];
  for (const [index, request] of requests.entries()) {
    const name = request.path.split(/[/?]/)[1] ?? "";
    const { answer, differing: flat } = compareWithFlatRule(routing, request);
    const reply = replies[index];
    all.add(name);
    if (flat) wrongFlat++;
    if (flat) console.error(`flat rule: ${request.path} ${request.accept}`, flat, answer.status, answer.location);
    if (answer.status === UNKNOWN_STATUS) {
      unknown.add(name);
      unknownRequests++;
    } else if (reply && !sameAnswer(answer, reply)) {
      if (!differing.has(name))
        console.error(
          `differs: ${request.path} ${request.accept}`,
          answer.status,
          answer.location,
          reply.status,
          reply.location,
        );
      differing.add(name);
    }
  }
  const inexact = rules.filter(({ action }) => action.dependsOn !== undefined).length;
  const share = (part: number, whole: number): string => `${part} of ${whole} (${((100 * part) / whole).toFixed(2)}%)`;
  return [
    {
      name: "Namespaces that differ from Apache",
      value: share(differing.size, all.size),
      goal: "at most 5",
      met: differing.size <= 5,
    },
    {
      name: "Requests not modelled",
      value: share(unknownRequests, requests.length),
      goal: "at most 1%",
      met: unknownRequests <= requests.length / 100,
    },
    { name: "Namespaces with such a request", value: share(unknown.size, all.size) },
    {
      name: "Flat rules that answer otherwise than the directives",
      value: `${wrongFlat}`,
      goal: "0",
      met: wrongFlat === 0,
    },
    { name: "Flat rules that are only a first step", value: share(inexact, rules.length) },
    { name: "Reading and compiling every folder", value: `${seconds.toFixed(1)} s` },
  ];
};

/** Some paths that any folder is asked for, and one for each of its first patterns. */
function pathsIn({ path, rules }: HandWrittenFolder): string[] {
  const patterns = new Set(rules.filter(({ origin }) => origin.role === "entry").map(({ pattern }) => pattern));
  const samples = [...patterns].slice(0, MAX_SAMPLES).map(naturalSample);
  const usual = ["", "/", "/term", "/1.0/a%20b.ttl?x=1", "/README"].map((rest) => encodePath(path) + rest);
  return [...new Set([...usual, ...samples.map(encodePath)])].filter((each) => each.startsWith("/"));
}
