// OBO's targets, with each real host replaced by a loopback server that takes 200 ms to answer with a generated ontology.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Service } from "../../src/formats/format.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { PRESETS } from "../../src/formats/presets.ts";
import { ownPath } from "../../src/model/routing.ts";
import { CLIENT_DEFAULTS } from "../../src/monitor/polite-client.ts";
import { KEPT_RUNS } from "../../src/monitor/record-run.ts";
import { parseState, serializeState, type TargetRecord } from "../../src/monitor/state.ts";
import { chainOf, exitOf, targetsOf } from "../../src/monitor/targets.ts";
import { folderTree } from "../../src/sources/folder.ts";
import { type OntologyFiles, ontologyFiles } from "../ontology-files.ts";
import type { Suite } from "../suite.ts";

const ANSWER_MS = 200;
const ORIGIN = /(?<=^|[\s"'])(?:https?|ftp):\/\/([^/\s"'?#]+)/gm;
const PRINT_PEAK = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

interface Host {
  readonly server: Server;
  readonly paths: string[];
  peak: number;
  files?: OntologyFiles;
}

export const run: Suite = async ({ corpus, dist, scratch }) => {
  const repo = join(scratch, "repo");
  const state = join(scratch, "state.json");
  cpSync(join(corpus, "repo"), repo, { recursive: true });
  const hosts = await mapOntoLoopback(repo);
  try {
    const service = loadService(folderTree(repo));
    const files = ontologyFiles(service);
    assertOnLoopback(service, files.linked);
    for (const host of hosts) host.files = files;
    const args = ["--import", PRINT_PEAK, join(dist, "cli.js"), "monitor", repo, "--state", state, "--allow-private"];
    const started = performance.now();
    // An empty environment names no proxy.
    const output = await promisify(execFile)(process.execPath, [...args, "--format=json"], { env: {}, maxBuffer: 1e8 });
    const seconds = (performance.now() - started) / 1000;
    const megabytes = Number(output.stderr.trim().split("\n").at(-1)) / 1024;
    const { targets } = JSON.parse(output.stdout) as { targets: TargetRecord[] };
    const unrouted = new Set(targets.flatMap(({ detail, url }) => (detail?.startsWith("it has no rule") ? url : [])));
    const outside = targets.filter(({ url }) => url.startsWith("http://127.0.0.1:") && !unrouted.has(url));
    const linked = targets.filter(({ importedBy, versionOf }) => importedBy ?? versionOf).length;
    const expected = new Set(files.linked).size;
    const ok = outside.filter((target) => target.state === "ok").length;
    const requests = hosts.reduce((sum, { paths }) => sum + paths.length, 0);
    const repeated = requests - hosts.reduce((sum, { paths }) => sum + new Set(paths).size, 0);
    const peak = Math.max(...hosts.map((host) => host.peak));
    const { perHost } = CLIENT_DEFAULTS;
    const busiest = Math.max(...hosts.map(({ paths }) => paths.length));
    const floor = (busiest * ANSWER_MS) / perHost / 1000;
    return [
      { name: "targets", value: `${targets.length}, in ${requests} requests; ${busiest} to the busiest host` },
      { name: "headers read", value: `${targets.filter(({ ontology }) => ontology).length}` },
      {
        name: "version IRIs and imports followed",
        value: `${linked} of ${expected}, ${unrouted.size} without a rule`,
        goal: "all",
        met: linked === expected,
      },
      { name: "found ok", value: `${ok} of the ${outside.length} outside`, goal: "all", met: ok === outside.length },
      { name: "time", value: `${seconds.toFixed(1)} s`, goal: "under 120 s", met: seconds < 120 },
      { name: "time over the least that the host limit allows", value: `${(seconds / floor).toFixed(2)}x` },
      { name: "peak memory", value: `${megabytes.toFixed(0)} MB`, goal: "under 300 MB", met: megabytes < 300 },
      { name: "most at once on one host", value: `${peak}`, goal: `at most ${perHost}`, met: peak <= perHost },
      { name: "URLs asked twice", value: `${repeated}`, goal: "0", met: repeated === 0 },
      {
        name: "state file",
        value: `${statSync(state).size >> 10} KB; ${fullSize(state) >> 10} KB with ${KEPT_RUNS} runs`,
      },
    ];
  } finally {
    for (const { server } of hosts) server.close().closeAllConnections();
  }
};

async function mapOntoLoopback(repo: string): Promise<Host[]> {
  const browsers = Object.entries(PRESETS.obo.terms?.browsers ?? {}).map(([name, url]) => `    ${name}: "${url}"\n`);
  writeFileSync(join(repo, "purl-steward.yml"), `terms:\n  browsers:\n${browsers.join("")}`);
  const files = ["purl-steward.yml", "www/.htaccess", ...readdirSync(join(repo, "config")).map((f) => `config/${f}`)];
  const hosts = new Map<string, Host>();
  for (const file of files) {
    const text = readFileSync(join(repo, file), "utf8");
    for (const [, name = ""] of text.matchAll(ORIGIN)) {
      if (name !== PRESETS.obo.domain && !hosts.has(name)) hosts.set(name, await startHost());
    }
    const mapped = text.replace(ORIGIN, (origin, name: string) => {
      const address = hosts.get(name)?.server.address() as AddressInfo | undefined;
      return address ? `http://127.0.0.1:${address.port}` : origin;
    });
    writeFileSync(join(repo, file), mapped);
  }
  return [...hosts.values()];
}

/** No real target may ever be asked. */
function assertOnLoopback(service: Service, linked: readonly string[]): void {
  const links = linked.map((purl) => ({ purl, url: exitOf(chainOf(service, { purl })) ?? purl }));
  const stray = [...targetsOf(service), ...links].find(
    ({ url }) => !/^http:\/\/127\.0\.0\.1:\d+(?:[/?#]|$)/.test(url) && ownPath(service.routing, url) === undefined,
  );
  if (stray) throw new Error(`${stray.purl} was not mapped onto loopback, so nothing is asked.`);
}

async function startHost(): Promise<Host> {
  let open = 0;
  const server = createServer((request, response) => {
    host.paths.push(request.url ?? "");
    host.peak = Math.max(host.peak, ++open);
    setTimeout(() => {
      open--;
      // It ignores ranges, as many servers do.
      response.end(host.files?.bodyAt(`http://${request.headers.host}${request.url}`));
    }, ANSWER_MS);
  });
  const host: Host = { server, paths: [], peak: 0 };
  await once(server.listen(0, "127.0.0.1"), "listening");
  return host;
}

/** The size that the file stops growing at, if every run were like this one. */
function fullSize(file: string): number {
  const state = parseState(readFileSync(file, "utf8"), file);
  const full = <T>(items: readonly T[]): T[] => Array.from({ length: KEPT_RUNS }, () => items).flat();
  const targets = state.targets.map((each) => ({
    ...each,
    marks: each.marks.repeat(KEPT_RUNS),
    times: full(each.times),
  }));
  return serializeState({ ...state, runs: full(state.runs), targets }).length;
}
