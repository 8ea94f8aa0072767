import { groupBy, intern } from "../../cache.ts";
import type { Service } from "../../formats/format.ts";
import { isProject, type Project, projectsOf } from "../../formats/yaml/project.ts";
import type { Namespace } from "../../model/namespace.ts";
import { quoteValue } from "../../text/quote.ts";
import { fileNameOf, isData } from "../file-types.ts";
import { redirectCheck, type WrittenRedirect, wouldGo } from "../redirects.ts";
import { repositoryOf } from "../target/forges.ts";
import { urlOf } from "../url.ts";

/** Where a URL names an ontology: for a term browser to show, as the start of its terms, or as the folder of its files. */
const NAMING_PLACES = [
  /(?:[?&](?:o|ontName)=|\/ontology\/|\/ontologies\/)(\w+)(?=[/?&]|$)/,
  /[/=](\w+)[_:]$/,
  /\/(\w{3,})\/$/,
];
/** The entries that nearly every file has, and that are copied with it. */
const BOILERPLATE = /^\/(?:(?:releases?|tracker|issues|about|browse|imports|wiki|home)\/?)?$/;

export const COPIED_TARGET = redirectCheck(
  {
    id: "copied-target",
    severity: "warning",
    format: "yaml",
    title: "A target is left from another project's file",
    explanation:
      "New files start as copies. This line still leads to another project's file, repository or pages in a term browser, or has that project's name in its PURL. Replace it with this project's own, or delete it. Projects that share a repository are not reported, nor is an entry that names what it borrows.",
  },
  (redirect, service) => {
    // Without products nothing says which repository is whose, and namespaces may well share one.
    if (redirect.namespace.shared || !service.settings.products) return undefined;
    const index = indexOf(service);
    const other = byFileName(redirect, index) ?? byRepository(redirect, index) ?? byName(redirect, index);
    if (!other) return undefined;
    return {
      message: `${wouldGo(redirect, service)}, which mixes this project up with ${quoteValue(other.idspace.value)}. If the line is left from a copy of that file, correct or delete it.`,
    };
  },
);

interface Index {
  readonly byId: ReadonlyMap<string, Project>;
  /** By the repository that holds the project's first product. */
  readonly byHome: ReadonlyMap<string | undefined, readonly Project[]>;
}

/** The PURL's file is named for one project and the target's for the other. */
function byFileName({ namespace: project, purl, url, kind }: WrittenRedirect, { byId }: Index): Project | undefined {
  if (kind !== "product" && kind !== "exact") return undefined;
  const [named, given] = [purl, url.path].map((path) => {
    const name = fileNameOf(path);
    return isData(name)
      ? byId.get(name.stem.toLowerCase().replace(/-(?:base|full|simple|basic|edit)$/, ""))
      : undefined;
  });
  if (named === project) return given === project ? undefined : given;
  // A product named after another project is reported by the isolation checks.
  return given === project && kind === "exact" ? named : undefined;
}

function byRepository(redirect: WrittenRedirect, { byHome }: Index): Project | undefined {
  const { namespace: project, url, kind, source, target } = redirect;
  const repository = repositoryOf(url);
  const other = repository === undefined ? undefined : byHome.get(repository)?.find((owner) => owner !== project);
  if (!other) return undefined;
  if (repository === homeOf(project)) {
    return kind === "product" && usesOtherRepositories(project) && !usesOtherRepositories(other) ? other : undefined;
  }
  const isCopy = (): boolean =>
    other.entries.some((entry) => entry.source.value === source && entry.replacement?.value === target.value);
  return kind === "product" || kind === "regex" || isBoilerplate(redirect) || isCopy() ? other : undefined;
}

/** Whether its usual entries all lead to other repositories than its first product does. */
function usesOtherRepositories(project: Namespace): boolean {
  if (!isProject(project)) return false;
  const repositories = project.entries.flatMap(({ source, replacement }) =>
    replacement && BOILERPLATE.test(source.value) ? (repositoryOf(urlOf(replacement.value)) ?? []) : [],
  );
  return repositories.length > 0 && !repositories.includes(homeOf(project) ?? "");
}

function byName(redirect: WrittenRedirect, { byId }: Index): Project | undefined {
  const { namespace: project, url } = redirect;
  if (!isBoilerplate(redirect) || repositoryOf(url)) return undefined;
  const names = NAMING_PLACES.map((place) => place.exec(url.path + url.tail)?.[1]?.toLowerCase() ?? "");
  return names.map((name) => byId.get(name)).find((other) => other !== undefined && other !== project);
}

function isBoilerplate({ kind, source }: WrittenRedirect): boolean {
  return kind === "base" || BOILERPLATE.test(source ?? "-");
}

function homeOf(project: Namespace): string | undefined {
  const first = isProject(project) ? project.products[0] : undefined;
  return first && repositoryOf(urlOf(first.target.value));
}

const indexes = new WeakMap<Service, Index>();

function indexOf(service: Service): Index {
  return intern(indexes, service, () => {
    const projects = projectsOf(service).filter(({ shared }) => !shared);
    const byId = new Map(projects.map((project) => [project.id.toLowerCase(), project]));
    return { byId, byHome: groupBy(projects, homeOf) };
  });
}
