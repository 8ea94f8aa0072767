// Makes targets of the version IRIs and imports that ontologies state, where those are PURLs of this service.

import { intern } from "../cache.ts";
import type { PurlUse } from "../checks/known-purls.ts";
import type { Service } from "../formats/format.ts";
import { clientNamed } from "../model/clients.ts";
import type { Namespace } from "../model/namespace.ts";
import { ownPath } from "../model/routing.ts";
import { isOwnRule } from "../model/rule.ts";
import type { TargetResult } from "./follow-target.ts";
import type { OntologyHeader } from "./header/header.ts";
import { keyOf, type TargetRecord, works } from "./state.ts";
import { chainOf, exitOf, type MonitoredTarget } from "./targets.ts";

export interface Link {
  readonly kind: "version" | "import";
  readonly iri: string;
  /** The PURL whose ontology states it. */
  readonly source: MonitoredTarget;
  readonly target: MonitoredTarget;
}

/** Files can name new PURLs without end, so a run follows this many from one project's ontologies. */
const MAX_LINKS_PER_PROJECT = 500;
const ONTOLOGY_TOOL = { accept: clientNamed("owlapi")?.headers.accept };

/** An IRI on another host does not depend on our rules, and is left out. */
export function linksOf(service: Service, source: MonitoredTarget, { versionIri, imports }: OntologyHeader): Link[] {
  const linkTo = (kind: Link["kind"], iri: string | undefined): Link[] => {
    const purl = iri !== undefined && URL.canParse(iri) ? ownPath(service.routing, new URL(iri).href) : undefined;
    return iri && purl ? [{ kind, iri, source, target: linkedTarget(service, purl, source) }] : [];
  };
  return [...linkTo("version", versionIri), ...imports.flatMap((iri) => linkTo("import", iri))];
}

function linkedTarget(service: Service, purl: string, source: MonitoredTarget): MonitoredTarget {
  const chain = chainOf(service, { purl, ...ONTOLOGY_TOOL });
  const url = exitOf(chain);
  // Where the client makes no difference, this is the same target that a file may name.
  const client = url === exitOf(chainOf(service, { purl })) ? {} : ONTOLOGY_TOOL;
  const target = { purl, ...client, url: url ?? service.routing.origin + purl, data: true, linked: true };
  const { rule, location } = chain.find((answer) => isOwnRule(answer.rule)) ?? {};
  if (rule?.origin.namespace && location !== undefined) {
    return { ...target, project: rule.origin.namespace.id, file: rule.origin.file, line: rule.origin.line };
  }
  // A PURL that was retired on purpose, or that lies in nobody's space, can be mended only in the file that names it.
  const owner = rule ? undefined : namespaceAround(service, purl);
  return owner && owner.id !== source.project
    ? { ...target, project: owner.id, file: owner.file, line: owner.idspace.line }
    : { ...target, project: source.project, file: source.file, line: source.line };
}

const namespacesByBase = new WeakMap<Service, Map<string, Namespace>>();

/** The deepest namespace in whose folder a PURL lies, or the one whose product it would be, as `/obo/abc-base.owl`. */
function namespaceAround(service: Service, purl: string): Namespace | undefined {
  const byBase = intern(namespacesByBase, service, () => {
    const owned = service.namespaces.filter(({ shared }) => !shared);
    return new Map(owned.map((namespace) => [namespace.base.toLowerCase(), namespace]));
  });
  const path = purl.toLowerCase();
  const ends = [...path.matchAll(service.settings.products ? /[/?._-]|$/g : /[/?]|$/g)].map(({ index }) => index);
  return ends.map((end) => byBase.get(path.slice(0, end))).findLast(Boolean);
}

interface Users {
  /** From each importing ontology to its first PURL. */
  readonly importers: Map<string, string>;
  versionOf?: string;
}

/** The links of one run of the monitor. It is given each round's results, and names the targets to ask next. */
export class LinkGraph {
  readonly #service: Service;
  readonly #remembered: ReadonlyMap<string, OntologyHeader | undefined>;
  /** The keys of the targets that have been asked for data. */
  readonly #asked = new Set<string>();
  readonly #followed = new Map<string, number>();
  readonly #uses = new Map<string, Users>();

  constructor(service: Service, earlier: readonly TargetRecord[]) {
    this.#service = service;
    this.#remembered = new Map(earlier.map((record) => [keyOf(record), record.ontology]));
  }

  /** The projects whose ontologies name more PURLs than are followed. */
  get overLimit(): string[] {
    return [...this.#followed].flatMap(([project, count]) => (count > MAX_LINKS_PER_PROJECT ? [project] : []));
  }

  next(results: readonly TargetResult[]): MonitoredTarget[] {
    for (const { target } of results) if (target.data) this.#asked.add(keyOf(target));
    const found: MonitoredTarget[] = [];
    for (const result of results) {
      const header = this.#headerOf(result);
      for (const link of header ? linksOf(this.#service, result.target, header) : []) {
        this.#record(link, header?.iri);
        if (this.#admits(link)) found.push(link.target);
      }
    }
    return found;
  }

  /** A result with what uses its PURL, and with the header to remember. */
  complete(result: TargetResult): TargetResult {
    const { importers, versionOf } = this.#uses.get(keyOf(result.target)) ?? {};
    const use: PurlUse = { importedBy: importers?.size ? [...importers.values()].sort() : undefined, versionOf };
    return { ...result, target: { ...result.target, ...use }, ontology: this.#headerOf(result) };
  }

  /** While a file cannot be read, its last header stands. Otherwise one failed run would close the issues of its imports. */
  #headerOf({ target, state, ontology }: TargetResult): OntologyHeader | undefined {
    return works(state) ? ontology : this.#remembered.get(keyOf(target));
  }

  #record({ kind, source, target }: Link, ontologyIri: string | undefined): void {
    const use = intern(this.#uses, keyOf(target), (): Users => ({ importers: new Map() }));
    if (kind === "version") use.versionOf ??= source.purl;
    // The formats and releases of one ontology count as one importer.
    else intern(use.importers, `${source.project} ${ontologyIri ?? source.purl}`, () => source.purl);
  }

  #admits({ source, target }: Link): boolean {
    if (this.#asked.has(keyOf(target))) return false;
    const count = (this.#followed.get(source.project) ?? 0) + 1;
    this.#followed.set(source.project, count);
    if (count > MAX_LINKS_PER_PROJECT) return false;
    this.#asked.add(keyOf(target));
    return true;
  }
}
