import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { extract } from "tar";
import { siteDirectives } from "../../src/apache/host-config.ts";
import { type Httpd, startHttpd } from "../../src/apache/httpd.ts";
import { startSite } from "../../src/apache/start-site.ts";
import type { Service } from "../../src/formats/format.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { expectationsOf } from "../../src/formats/tests.ts";
import { folderTree } from "../../src/sources/folder.ts";
import { writeLargeRepository } from "../large-repository.ts";
import type { Figure, Suite } from "../suite.ts";
import { median } from "../timing.ts";
import { load, medianRatio } from "../wrk.ts";

interface Subject {
  readonly name: string;
  readonly httpd: Httpd;
  /** wrk's script, which asks for each tested PURL in turn. */
  readonly script: string;
  readonly rates: number[];
}

const ROUNDS = 7;
const SECONDS = 3;
/** In the server's own configuration, where Apache answers soonest. */
const SINGLE_RULE = 'RedirectMatch temp "^/obo/(.*)$" "https://example.org/$1"';

export const run: Suite = async ({ corpus, scratch }) => {
  writeLargeRepository(corpus, join(scratch, "large"), 10);
  extract({ file: join(corpus, "reference-www.tar.gz"), cwd: scratch, sync: true });
  const obo = loadService(folderTree(join(corpus, "repo")));
  const tenfold = loadService(folderTree(join(scratch, "large")));

  const subjects: Subject[] = [];
  async function add(name: string, starting: Promise<Httpd>, service: Service): Promise<Subject> {
    const script = join(scratch, `${subjects.length}.lua`);
    const subject = { name, httpd: await starting, script, rates: [] };
    subjects.push(subject);
    writeFileSync(script, scriptFor(service));
    return subject;
  }

  try {
    const reference = await add("reference", startHttpd({ directives: siteDirectives(join(scratch, "www")) }), obo);
    const single = await add("single rule", startHttpd({ directives: SINGLE_RULE }), obo);
    const vhost = await add("vhost", startSite(obo, "vhost"), obo);
    const large = await add("vhost, ten times the projects", startSite(tenfold, "vhost"), tenfold);
    // In turns, so that a busy spell slows them all alike.
    for (let round = 0; round < ROUNDS; round++) {
      for (const subject of subjects) subject.rates.push((await load(subject.httpd.url, subject.script, SECONDS)).rate);
    }
    return [
      ...subjects.map(({ name, rates }) => ({ name, value: `${Math.round(median(rates))} requests/s` })),
      ratio("vhost / reference", vhost, reference, 10),
      ratio("vhost / single rule", vhost, single, 0.6),
      ratio("ten times the projects / vhost", large, vhost, 0.7),
    ];
  } finally {
    await Promise.all(subjects.map(({ httpd }) => httpd.stop()));
  }
};

function scriptFor(service: Service): string {
  const paths = expectationsOf(service).map(({ request }) => JSON.stringify(request.path));
  // A large stride, so that neighbours in the file are not neighbours in the processor's cache.
  return `
    local paths, requests, index = { ${paths.join(",")} }, {}, 0
    function init() for i, path in ipairs(paths) do requests[i] = wrk.format("GET", path) end end
    function request() index = (index + 7919) % #requests; return requests[index + 1] end`;
}

function ratio(name: string, over: Subject, under: Subject, goal: number): Figure {
  const value = medianRatio(over.rates, under.rates);
  return { name, value: value.toFixed(2), goal: `at least ${goal}`, met: value >= goal };
}
