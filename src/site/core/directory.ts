import type { Service } from "../../formats/format.ts";
import type { Registry, RegistryEntry } from "../../formats/registry.ts";
import { isProject } from "../../formats/yaml/project.ts";
import type { Namespace } from "../../model/namespace.ts";
import { countText } from "../words.ts";
import { firstHostOf } from "./hand-written.ts";

/** A project as lists show it. */
export interface ProjectSummary {
  readonly id: string;
  readonly name: string;
  readonly summary: string;
  readonly status?: string;
  readonly domain?: string;
}

export function registered(project: Namespace, registry: Registry | undefined): RegistryEntry | undefined {
  return project.shared ? undefined : registry?.get(project.id.toLowerCase());
}

/** The review takes a registry's contacts as owners only if the settings name a registry, and so does the site. */
export function owningRegistry({ settings }: Service, registry: Registry | undefined): Registry | undefined {
  return settings.registry === undefined ? undefined : registry;
}

/** A sub-path goes by its whole path, since its last segment alone says little. */
export function displayName(project: Namespace): string {
  if (project.id === "") return "/";
  return project.id.includes("/") ? project.id : project.idspace.value;
}

/** In alphabetical order, with the shared file last. */
export function directoryOf(service: Service, registry: Registry | undefined): ProjectSummary[] {
  return service.namespaces
    .toSorted((a, b) => Number(a.shared) - Number(b.shared) || a.id.localeCompare(b.id, "en"))
    .map((project) => {
      const { title, status, domain } = registered(project, registry) ?? {};
      return { id: project.id, name: displayName(project), summary: title ?? contentsOf(project), status, domain };
    });
}

/** The projects that contain every word of the query, the closest name or title first. */
export function matching(directory: readonly ProjectSummary[], query: string): ProjectSummary[] {
  const plain = (text: string): string => text.toLowerCase().replace(/\s+/g, " ").replace(/^the /, "");
  const wanted = plain(query);
  const words = wanted.split(" ");
  const rank = (project: ProjectSummary): number => {
    const [name, title] = [plain(project.name), plain(project.summary)];
    const ways = [name === wanted, title === wanted, name.startsWith(wanted), title.startsWith(wanted)];
    return [...ways, name.includes(wanted), title.includes(wanted), true].indexOf(true);
  };
  return directory
    .filter(({ name, summary, domain = "" }) => {
      const text = `${name} ${summary} ${domain}`.toLowerCase();
      return words.every((word) => text.includes(word));
    })
    .sort((a, b) => rank(a) - rank(b));
}

function contentsOf(project: Namespace): string {
  if (project.shared) return "The PURLs that no project owns";
  if (!isProject(project)) return firstHostOf(project) ?? "No target is written out";
  const { products, entries } = project;
  const rest = countText(entries.length, "entry", "entries");
  return products.length > 0 ? `${countText(products.length, "product")}, ${rest}` : rest;
}
