import { groupBy, intern } from "../cache.ts";
import type { Finding } from "../checks/check.ts";
import type { Service } from "../formats/format.ts";
import type { Registry, RegistryEntry } from "../formats/registry.ts";
import { isProject } from "../formats/yaml/project.ts";
import type { Namespace } from "../model/namespace.ts";
import { ownPath } from "../model/routing.ts";
import { healthOf, type TargetHealth } from "../monitor/health.ts";
import type { MonitorRun, MonitorState } from "../monitor/state.ts";
import { checkWithinBudget } from "../review/metered-checks.ts";
import { ownersOf } from "../review/ownership/owners.ts";
import type { Owner } from "../review/ownership/ownership.ts";
import { type Publications, publicationsOf } from "./catalog/publications.ts";
import { owningRegistry, registered } from "./core/directory.ts";
import type { GitHubHome } from "./github-links.ts";

export interface Sources {
  readonly service: Service;
  readonly registry?: Registry;
  readonly state?: MonitorState;
  readonly home?: GitHubHome;
}

/** All that the pages and the catalogue say. */
export interface Site extends Sources {
  readonly profiles: readonly Profile[];
  readonly findings: readonly Finding[];
  /** The ids of the checks that ran out of budget. */
  readonly unfinished: readonly string[];
  readonly targets: readonly TargetHealth[];
  /** Absent until the monitor has run. */
  readonly lastRun?: MonitorRun;
}

export interface Profile {
  readonly project: Namespace;
  readonly entry?: RegistryEntry;
  readonly owners: readonly Owner[];
  readonly publications: Publications;
  readonly findings: readonly Finding[];
  readonly targets: readonly TargetHealth[];
  /** What its ontologies import. */
  readonly imports: readonly Import[];
  /** The imports of its PURLs by the ontologies of other projects. */
  readonly importedBy: readonly Import[];
}

/** An import that the monitor read in the header of an ontology. */
export interface Import {
  readonly iri: string;
  /** The target whose file states it. */
  readonly importer: TargetHealth;
  /** The import as a target of its own. Absent where it is on another host. */
  readonly imported?: TargetHealth;
}

/** A hand-written file does not say which of its PURLs are releases or views. */
const NO_PUBLICATIONS: Publications = { distributions: [], versions: [], views: [] };

export function siteOf(sources: Sources): Site {
  const { service, registry, state } = sources;
  const { findings, unfinished } = checkWithinBudget(service);
  const targets = state ? healthOf(state) : [];
  const findingsByFile = groupBy(findings, (finding) => finding.file);
  const targetsByProject = groupBy(targets, (target) => target.project);
  const imports = importsOf(service, targets);
  const byImporter = groupBy(imports, ({ importer }) => importer.project);
  const byImported = groupBy(imports, ({ imported }) => imported?.project);
  const profiles = service.namespaces.map((project): Profile => {
    const entry = registered(project, registry);
    return {
      project,
      entry,
      owners: ownersOf(service, project.file, owningRegistry(service, registry)),
      publications: isProject(project) ? publicationsOf(service, project, entry) : NO_PUBLICATIONS,
      findings: findingsByFile.get(project.file) ?? [],
      targets: targetsByProject.get(project.id) ?? [],
      imports: byImporter.get(project.id) ?? [],
      importedBy: (byImported.get(project.id) ?? []).filter(({ importer }) => importer.project !== project.id),
    };
  });
  profiles.sort((a, b) => a.project.id.localeCompare(b.project.id, "en"));
  return { ...sources, profiles, findings, unfinished, targets, lastRun: state?.runs.at(-1) };
}

/** A project imports an IRI once, however many of its files do. */
function importsOf({ routing }: Service, targets: readonly TargetHealth[]): Import[] {
  const byPurl = new Map(targets.filter(({ importedBy }) => importedBy).map((target) => [target.purl, target]));
  const imports = new Map<string, Import>();
  for (const importer of targets) {
    for (const iri of importer.ontology?.imports.filter((each) => URL.canParse(each)) ?? []) {
      const imported = byPurl.get(ownPath(routing, new URL(iri).href) ?? "");
      intern(imports, `${importer.project} ${iri}`, () => ({ iri, importer, imported }));
    }
  }
  return [...imports.values()];
}
