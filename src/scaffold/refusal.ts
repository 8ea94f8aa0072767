import { ancestorsOf, fileOf, idOf } from "../config/layout.ts";
import { code } from "../config/problem.ts";
import type { Repository } from "../config/repository.ts";
import { SETTINGS_FILE } from "../config/settings.ts";
import { nameFault } from "../routing/naming.ts";

/** Why this IDSPACE cannot be minted, if it cannot. `wasDeleted`: the history once held its file, in any case. */
export function refusal(repository: Repository, idspace: string, wasDeleted = false): string | undefined {
  const { settings, projects, tree } = repository;
  const same = (name: string): boolean => name.toLowerCase() === idspace.toLowerCase();
  if (same(settings.sharedFile)) return `${code(idspace)} is the name of the admins' file. Choose another name.`;
  const fault = nameFault(settings, idspace);
  if (fault) return fault;

  // A file that cannot be read, or that ends in .yaml, still claims its name.
  const stem = `${settings.configFolder}/${idspace}`.toLowerCase();
  const holder =
    projects.find((project) => same(project.idspace.value))?.file ??
    [...tree.keys()].find((path) => path.toLowerCase().replace(/\.ya?ml$/, "") === stem);
  if (holder) return `${code(idspace)} is taken by ${code(holder)}. Names must differ in more than case.`;

  const reuse = "A name is never used again, since its old PURLs may still be cited.";
  if (settings.retired.some(same)) return `${code(idspace)} is listed as retired in ${code(SETTINGS_FILE)}. ${reuse}`;
  if (wasDeleted) return `${code(idspace)} is retired: a file of that name was deleted. ${reuse}`;

  const [parent] = ancestorsOf(idOf(settings, idspace));
  if (parent === undefined || tree.has(fileOf(settings, parent))) return undefined;
  return `A sub-path is granted by its parent, and there is no ${code(fileOf(settings, parent))}. Add that first.`;
}
