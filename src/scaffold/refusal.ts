import type { Service } from "../formats/format.ts";
import { fileOf, idOf, nameFault } from "../formats/yaml/layout.ts";
import { ancestorsOf } from "../model/namespace.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import { quoteValue } from "../text/quote.ts";

/** Why this IDSPACE cannot be minted, if it cannot. `wasDeleted`: the history once held its file, in any case. */
export function refusal(service: Service, idspace: string, wasDeleted = false): string | undefined {
  const { settings, namespaces, tree } = service;
  const same = (name: string): boolean => name.toLowerCase() === idspace.toLowerCase();
  if (same(settings.sharedFile)) return `${quoteValue(idspace)} is the name of the admins' file. Choose another name.`;
  const fault = nameFault(settings, idspace);
  if (fault) return fault;

  // A file that cannot be read, or that ends in .yaml, still claims its name.
  const stem = `${settings.configFolder}/${idspace}`.toLowerCase();
  const holder =
    namespaces.find((namespace) => same(namespace.idspace.value))?.file ??
    [...tree.keys()].find((path) => path.toLowerCase().replace(/\.ya?ml$/, "") === stem);
  if (holder) return `${quoteValue(idspace)} is taken by ${quoteValue(holder)}. Names must differ in more than case.`;

  const reuse = "A name is never used again, since its old PURLs may still be cited.";
  if (settings.retired.some(same))
    return `${quoteValue(idspace)} is listed as retired in ${quoteValue(SETTINGS_FILE)}. ${reuse}`;
  if (wasDeleted) return `${quoteValue(idspace)} is retired: a file of that name was deleted. ${reuse}`;

  const [parent] = ancestorsOf(idOf(settings, idspace));
  if (parent === undefined || tree.has(fileOf(settings, parent))) return undefined;
  return `A sub-path is granted by its parent, and there is no ${quoteValue(fileOf(settings, parent))}. Add that first.`;
}
