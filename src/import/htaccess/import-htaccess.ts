import { askInBatches, type Batch } from "../../apache/ask.ts";
import { startHandWritten } from "../../apache/hand-written.ts";
import { forgetMemoised, intern } from "../../cache.ts";
import { messageOf } from "../../errors.ts";
import { MODULES } from "../../formats/htaccess/allow-list.ts";
import { HTACCESS } from "../../formats/htaccess/list-folders.ts";
import { readLogins } from "../../formats/htaccess/read-logins.ts";
import {
  type HandWrittenFolder,
  type HandWrittenRouting,
  type RoutingOptions,
  readRouting,
} from "../../formats/htaccess/read-routing.ts";
import { PLAIN_SERVER } from "../../formats/htaccess/servers.ts";
import { PRESETS } from "../../formats/presets.ts";
import type { Answer } from "../../model/request.ts";
import type { Community } from "../../scaffold/repository-files.ts";
import { toBytes } from "../../text/bytes.ts";
import type { Candidate, Draft, Probe } from "../draft.ts";
import { type Import, IN_BULK, moveIn, type Progress } from "../move-in.ts";
import { Refusal, remarkOf } from "../refusal.ts";
import { BATCH_SIZE } from "../settle.ts";
import { convert } from "./convert.ts";
import { notesOn } from "./notes.ts";
import { DOCUMENT_ROOT } from "./outcome.ts";
import { probesFor } from "./probes.ts";
import { readSource, type Source, type SourceFolder } from "./read-source.ts";

interface Unasked extends Omit<Candidate, "observations"> {
  readonly probes: readonly Probe[];
}

export async function importHtaccess(dir: string, community: Community, progress: Progress): Promise<Import> {
  const source = readSource(dir);
  const server = { ...PLAIN_SERVER, documentRoot: DOCUMENT_ROOT };
  const options = { documentRoot: "", origin: `${PRESETS.plain.scheme}://${community.domain}`, server };
  progress(`Converting ${source.namespaces.size} namespaces, and asking the original.`);
  const candidates = await observe(source, options, convertAll(source, options));
  const lowercase = [...source.namespaces.values()].some(({ alias }) => alias);
  return moveIn(candidates, community, { ...PRESETS.plain.naming, lowercase }, progress);
}

/** Each namespace is converted when it is asked for. */
function* convertAll(source: Source, options: RoutingOptions): Iterable<Unasked> {
  let routing = readRouting(source.tree, options);
  for (const [at, namespace] of [...source.namespaces.values()].entries()) {
    if (at % BATCH_SIZE === BATCH_SIZE - 1) {
      // The rules and patterns of folders that are done would otherwise fill the memory.
      routing = readRouting(source.tree, options);
      forgetMemoised();
    }
    const { name, copyOf, reason } = namespace;
    const named = { name, file: name === "" ? HTACCESS : `${copyOf ?? name}/${HTACCESS}`, notes: [], probes: [] };
    try {
      yield reason ? { ...named, reason } : { ...named, ...converted(source, routing, namespace) };
    } catch (error) {
      // No one file, however odd, may cost the others their import.
      const failure = error instanceof Refusal ? error : new Refusal(`The conversion failed: ${messageOf(error)}`);
      yield { ...named, reason: remarkOf(failure) };
    }
  }
}

function converted(
  source: Source,
  routing: HandWrittenRouting,
  namespace: SourceFolder,
): Omit<Unasked, "name" | "file"> {
  const { name, alias } = namespace;
  const folder = routing.folders.get(name && toBytes(`/${name}`)) as HandWrittenFolder;
  const { routes, planner, notes } = convert(routing, folder);
  const own = probesFor(planner, folder, (path) => source.namespaces.has(path.slice(1)));
  const linked = alias ? own.map((probe) => ({ ...probe, path: `/${alias}${probe.path.slice(name.length + 1)}` })) : [];
  return {
    draft: { idspace: alias ?? name, ...prose(namespace, folder), ...routes },
    notes: [...(namespace.notes ?? []), ...notesOn(source, folder, planner), ...notes],
    probes: [...own, ...linked],
  };
}

/** Comments above the first rule go to the top of the file, but for those that stand directly on it. */
function prose(
  { comments = [], readme = "", cors = false }: SourceFolder,
  { directives: { own } }: HandWrittenFolder,
): Pick<Draft, "header" | "comments" | "owners" | "cors"> {
  const rules = [...(own?.rewriting?.rules.map((rule) => rule.conditions[0] ?? rule) ?? []), ...(own?.redirects ?? [])];
  let start = rules.reduce((first, { line }) => Math.min(first, line), Infinity);
  for (const { line } of comments.toReversed()) if (line === start - 1 && line > 1) start = line;
  return {
    header: comments.filter(({ line }) => line < start).map(({ message }) => message),
    comments: comments.filter(({ line }) => line >= start),
    owners: readLogins([readme, ...comments.map(({ message }) => message)].join("\n")),
    cors,
  };
}

async function observe({ tree }: Source, options: RoutingOptions, unasked: Iterable<Unasked>): Promise<Candidate[]> {
  // Without listings, a folder in which no rule answers is not found, as it will be after the import.
  const httpd = await startHandWritten(tree, options, { modules: MODULES.filter((name) => name !== "autoindex") });
  try {
    const { host } = new URL(options.origin);
    return await askInBatches(httpd.url, batchesFor(unasked, httpd.documentRoot), { ...IN_BULK, host });
  } finally {
    await httpd.stop();
  }
}

function* batchesFor(unasked: Iterable<Unasked>, documentRoot: string): Iterable<Batch<Candidate>> {
  for (const { probes, ...candidate } of unasked) {
    const conclude = (answers: readonly Answer[]): Candidate => {
      // Most answers occur many times, and all are kept to the end, so equal ones share an object.
      const distinct = new Map<string, Answer>();
      const observations = answers.map(({ status, location }, at) => ({
        request: probes[at] as Probe,
        answer: intern(distinct, `${status} ${location}`, () => ({
          status,
          location: location?.replaceAll(documentRoot, DOCUMENT_ROOT),
        })),
      }));
      return { ...candidate, observations };
    };
    yield { requests: probes, conclude };
  }
}
