// Lists what a project publishes, going by its PURLs. Every path here is written in a file and answered by `resolve`.

import { groupBy } from "../../cache.ts";
import { compareVersions, releasePathOf } from "../../checks/versions.ts";
import type { Service } from "../../formats/format.ts";
import type { RegistryEntry } from "../../formats/registry.ts";
import { expectationsOf } from "../../formats/tests.ts";
import { mainProductOf } from "../../formats/yaml/layout.ts";
import type { Project } from "../../formats/yaml/project.ts";
import { namedTypes } from "../../model/condition.ts";
import { follow } from "../../model/follow.ts";
import type { Request } from "../../model/request.ts";
import { fromBytes } from "../../text/bytes.ts";
import { lastSegment } from "../../text/path.ts";

export interface Publications {
  /** The main product, in each of its formats. */
  readonly distributions: readonly Distribution[];
  /** Oldest first. */
  readonly versions: readonly DistributionGroup[];
  /** The release that the main product leads to, where it leads to one. */
  readonly current?: DistributionGroup;
  readonly views: readonly DistributionGroup[];
}

/** A release or a view. */
export interface DistributionGroup {
  readonly name: string;
  readonly distributions: readonly Distribution[];
}

export interface Distribution {
  readonly path: string;
  /** Where the PURL ends, outside the service. */
  readonly target: string;
  readonly title?: string;
  /** Known only where the project negotiates content, since a file's extension does not prove its type. */
  readonly mediaType?: string;
  /** A prefix names a folder, and says nothing of the files in it. */
  readonly folder: boolean;
}

const EXTENSION = /\.[a-z]\w*(?:\.gz)?$/i;
const DATA_FILE = /\.(?:owl|owx|ofn|obo|json|jsonld|ttl|rdf|nt)(?:\.gz)?$/i;

export function publicationsOf(service: Service, project: Project, entry?: RegistryEntry): Publications {
  const { root } = service.settings;
  const all = namedDistributions(service, project, entry);
  const products = new Set([
    ...project.products.map(({ name }) => `${root}/${name.value}`),
    ...(entry?.products ?? []).map(({ id }) => `${root}/${id}`),
  ]);
  const below = (path: string): string => (path.startsWith(`${project.base}/`) ? path.slice(project.base.length) : "");
  // `/obo/abc-base.owl` and `/obo/abc/abc-base.obo` are one thing in two formats.
  const stemOf = (path: string): string => (below(path).slice(1) || lastSegment(path)).replace(EXTENSION, "");
  const isMain = ({ path, mediaType }: Distribution): boolean =>
    below(path) === "/" ? mediaType !== undefined : products.has(path) && stemOf(path) === project.id;

  const viewOf = (distribution: Distribution): string | undefined => {
    const { path, folder } = distribution;
    if (folder || isMain(distribution) || releasePathOf(below(path))) return undefined;
    const starts = [`/${project.id}-`, `/${project.id}_`, "/subsets/", "/views/"];
    const secondary = starts.some((start) => below(path).startsWith(start)) && DATA_FILE.test(path);
    return products.has(path) || secondary ? stemOf(path) : undefined;
  };

  const distributions = all.filter(isMain);
  const versions = grouped(all.filter(isData), ({ path }) => releasePathOf(below(path))?.version);
  versions.sort((a, b) => compareVersions(a.name, b.name));
  const mainPath = `${root}/${mainProductOf(service.settings, project.id)}`;
  const main = distributions.find(({ path }) => path === mainPath) ?? distributions[0];
  const current = main && versions.findLast((version) => leadsToSameFile(service, version, main));
  return { distributions, versions, current, views: grouped(all, viewOf) };
}

function namedDistributions(service: Service, project: Project, entry?: RegistryEntry): Distribution[] {
  const titles = new Map(entry?.products.map(({ id, title }) => [`${service.settings.root}/${id}`, title]));
  const requests: Request[] = [
    ...expectationsOf(service, [project]).flatMap(({ kind, request }) => (kind === "term" ? [] : request)),
    ...[...titles.keys()].map((path) => ({ path })),
  ];
  const found = new Map<string, Distribution>();
  for (const request of requests) {
    const answers = follow(service.routing, request);
    const [rule, location] = [answers[0]?.rule, answers.at(-1)?.location];
    if (rule?.origin.namespace !== project || location === undefined || request.path.includes("?")) continue;
    const type = request.accept?.toLowerCase();
    const named = type !== undefined && namedTypes(rule.condition).includes(type);
    const mediaType = named && !type?.includes("*") ? type : undefined;
    if (rule.origin.paths.negotiated && mediaType === undefined) continue;
    const { path } = request;
    const folder = path.endsWith("/") && mediaType === undefined;
    const target = fromBytes(location) ?? location;
    found.set(`${path} ${mediaType}`, { path, target, title: titles.get(path), mediaType, folder });
  }
  return [...found.values()];
}

/** Whether a release's PURL leads to the very file that the main product does. */
function leadsToSameFile({ routing }: Service, version: DistributionGroup, main: Distribution): boolean {
  return version.distributions.some(({ path, target, folder }) => {
    if (!folder) return target === main.target;
    return follow(routing, { path: path + lastSegment(main.path) }).at(-1)?.location === main.target;
  });
}

/** Release notes describe a release, so they do not count as one of its distributions. */
function isData({ path, folder, mediaType }: Distribution): boolean {
  return folder || mediaType !== undefined || /\.(?!html?$|md$)\w+$/i.test(path);
}

function grouped(
  all: readonly Distribution[],
  groupOf: (distribution: Distribution) => string | undefined,
): DistributionGroup[] {
  return [...groupBy(all, groupOf)].flatMap(([name, distributions]) =>
    name === undefined ? [] : { name, distributions },
  );
}
