import type { Service } from "../formats/format.ts";
import { folderOf } from "../formats/htaccess/layout.ts";
import { idOf, nameFault } from "../formats/yaml/layout.ts";
import { ancestorsOf } from "../model/namespace.ts";
import { SETTINGS_FILE, type Settings } from "../model/settings.ts";
import { quoteValue } from "../text/quote.ts";
import { folderRefusal } from "./folder-template.ts";

/** Why this IDSPACE cannot be minted, if it cannot. `wasDeleted`: the history once held its file, in any case. */
export function refusal(service: Service, idspace: string, wasDeleted = false): string | undefined {
  const { settings, namespaces, tree, format } = service;
  const same = (name: string): boolean => name.toLowerCase() === idspace.toLowerCase();
  if (same(settings.sharedFile)) return `${quoteValue(idspace)} is the name of the admins' file. Choose another name.`;
  const fault = settings.handWritten ? folderRefusal(service, idspace) : nameFault(settings, idspace);
  if (fault) return fault;

  const holder =
    namespaces.find((namespace) => same(namespace.idspace.value))?.file ??
    [...tree.keys()].find((path) => claims(settings, path.toLowerCase(), idspace));
  if (holder) return `${quoteValue(idspace)} is taken by ${quoteValue(holder)}. Names must differ in more than case.`;

  const reuse = "A name is never used again, since its old PURLs may still be cited.";
  if (settings.retired.some(same))
    return `${quoteValue(idspace)} is listed as retired in ${quoteValue(SETTINGS_FILE)}. ${reuse}`;
  if (wasDeleted) return `${quoteValue(idspace)} is retired: a file of that name was deleted. ${reuse}`;

  const [parent] = ancestorsOf(idOf(settings, idspace));
  if (parent === undefined) return undefined;
  const parentFile = format.fileOf(settings, parent);
  if (tree.has(parentFile) || (settings.handWritten && service.routing.folders.has(`/${parent}`))) return undefined;
  return `A sub-path is granted by its parent, and there is no ${quoteValue(parentFile)}. Add that first.`;
}

/** A name is also held by a project file that cannot be read or ends in .yaml, and by a folder that has no rules. */
function claims(settings: Settings, lowerCasePath: string, idspace: string): boolean {
  if (settings.handWritten) return `${lowerCasePath}/`.startsWith(folderOf(settings, idspace).toLowerCase());
  return lowerCasePath.replace(/\.ya?ml$/, "") === `${settings.configFolder}/${idspace}`.toLowerCase();
}
