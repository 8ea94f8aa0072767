// One negotiated PURL with and without weights, asked by each client of the panel in turn.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { BuildTarget } from "../../src/apache/host-config.ts";
import type { Httpd } from "../../src/apache/httpd.ts";
import { startSite } from "../../src/apache/start-site.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { PANEL } from "../../src/model/clients.ts";
import type { Settings } from "../../src/model/settings.ts";
import { treeOf } from "../../src/model/tree.ts";
import type { Figure, Suite } from "../suite.ts";
import { median } from "../timing.ts";
import { load, medianRatio } from "../wrk.ts";

interface Subject {
  readonly httpd: Httpd;
  readonly rates: number[];
  /** Microseconds of Apache's processor time for a request, which other work on the machine changes little. */
  readonly costs: number[];
}

const ROUNDS = 7;
const SECONDS = 1;
const GOAL = 0.6;
/** Linux counts processor time in hundredths of a second. */
const TICK_MICROSECONDS = 10_000;

const PROJECT = `idspace: abc
entries:
- exact: /vocabulary
  status: see other
  negotiate:
  - accept: text/turtle
    replacement: https://example.org/abc.ttl
  - accept: application/rdf+xml
    replacement: https://example.org/abc.rdf
  - accept: application/ld+json
    replacement: https://example.org/abc.jsonld
  - accept: text/html
    replacement: https://example.org/abc.html
  replacement: https://example.org/abc.ttl
`;

export const run: Suite = async ({ scratch }) => {
  const script = join(scratch, "clients.lua");
  const headers = PANEL.map(({ headers: { accept = "*/*" } }) => JSON.stringify(accept));
  writeFileSync(
    script,
    `local headers, requests, index = { ${headers.join(",")} }, {}, 0
    function init()
      for i, accept in ipairs(headers) do requests[i] = wrk.format("GET", "/abc/vocabulary", { Accept = accept }) end
    end
    function request() index = index % #requests + 1; return requests[index] end`,
  );
  return [...(await compare("htaccess", script)), ...(await compare("vhost", script))];
};

async function compare(target: BuildTarget, script: string): Promise<Figure[]> {
  const [ordered, weighted] = [await start("ordered", target), await start("weighted", target)];
  try {
    for (let round = 0; round < ROUNDS; round++) {
      for (const { httpd, rates, costs } of [ordered, weighted]) {
        const before = ticksOf(httpd.pid);
        const { requests, rate } = await load(httpd.url, script, SECONDS);
        rates.push(rate);
        costs.push(((ticksOf(httpd.pid) - before) * TICK_MICROSECONDS) / requests);
      }
    }
  } finally {
    await Promise.all([ordered.httpd.stop(), weighted.httpd.stop()]);
  }
  const describe = ({ rates, costs }: Subject): string =>
    `${Math.round(median(rates))} requests/s, ${Math.round(median(costs))} µs of processor time each`;
  const ratio = (name: string, value: number): Figure => ({
    name: `${target}, weighted / ordered, ${name}`,
    value: value.toFixed(2),
    goal: `at least ${GOAL}`,
    met: value >= GOAL,
  });
  return [
    { name: `${target}, ordered`, value: describe(ordered) },
    { name: `${target}, weighted`, value: describe(weighted) },
    ratio("requests a second", medianRatio(weighted.rates, ordered.rates)),
    ratio("requests a second of processor time", medianRatio(ordered.costs, weighted.costs)),
  ];
}

async function start(negotiation: Settings["negotiation"], target: BuildTarget): Promise<Subject> {
  const files = { "purl-steward.yml": `preset: plain\nnegotiation: ${negotiation}\n`, "config/abc.yml": PROJECT };
  return { httpd: await startSite(loadService(treeOf(files)), target), rates: [], costs: [] };
}

/** The user and system time of a process, of its children that have ended, and of those that still run. */
function ticksOf(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1]?.split(" ") ?? [];
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
  const ticks = [...fields.slice(11, 15).map(Number), ...children.map((child) => ticksOf(Number(child)))];
  return ticks.reduce((sum, each) => sum + each, 0);
}
