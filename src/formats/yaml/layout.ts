// Where a namespace's file is, and where its PURLs are.

import { LIMITS } from "../../limits.ts";
import type { Settings } from "../../model/settings.ts";
import { compileBasicPattern } from "../../pattern/pattern.ts";
import { quoteValue } from "../../text/quote.ts";

/** The hand-written redirects for whatever no project answers. */
export const FALLBACK_FILE = "www/.htaccess";

/** The one file of the `vhost` target. It lies in the document root, beside the folders of namespaces. */
export const VHOST_FILE = "vhost.conf";

/** Safe as a folder name and inside a directive, whatever the settings' own naming pattern allows. */
const SEGMENT = /^[A-Za-z0-9_][A-Za-z0-9._-]{0,99}$/;

export function isSafeName(settings: Settings, name: string): boolean {
  if (name.length > LIMITS.nameLength) return false;
  return settings.naming.subPaths ? name.split("/").every((segment) => SEGMENT.test(segment)) : SEGMENT.test(name);
}

/** The id that names the file and folder of an IDSPACE. */
export function idOf(settings: Settings, idspace: string): string {
  return settings.naming.lowercase ? idspace.toLowerCase() : idspace;
}

/** Whether an IDSPACE is safe to use, and is the one that the file with this id must have. */
export function isIdspaceOf(settings: Settings, idspace: string, id: string): boolean {
  return isSafeName(settings, idspace) && idOf(settings, idspace) === id;
}

export function fileOf(settings: Settings, id: string): string {
  return `${settings.configFolder}/${id}.yml`;
}

/** Undefined for a path that is not read as a project file. */
export function idOfFile(settings: Settings, path: string): string | undefined {
  if (!path.endsWith(".yml") || !path.startsWith(`${settings.configFolder}/`)) return undefined;
  const id = path.slice(settings.configFolder.length + 1, -".yml".length);
  return isSafeName(settings, id) && id === idOf(settings, id) ? id : undefined;
}

export function baseOf(settings: Settings, id: string): string {
  return id === settings.sharedFile ? settings.root : `${settings.root}/${id}`;
}

/** The file name from which tools load a project, where the settings have such a rule. */
export function mainProductOf(settings: Settings, id: string): string | undefined {
  return settings.products?.main?.replace("{id}", id);
}

/** Why the settings do not allow this IDSPACE, if they do not. Throws `PatternError` if their pattern is no regex. */
export function nameFault(settings: Settings, idspace: string): string | undefined {
  const rule = compileBasicPattern(`^(?:${settings.naming.pattern})$`);
  const allows = (name: string): boolean =>
    isSafeName(settings, name) && name.split("/").every((segment) => rule.exec(segment));
  return allows(idspace)
    ? undefined
    : `${quoteValue(idspace)} cannot be an IDSPACE here. ${nameAdvice(idspace, allows)}`;
}

/** Says in words what is wrong, by trying names against the rule, since few contributors can read a regex. */
function nameAdvice(name: string, allows: (name: string) => boolean): string {
  const tidy = name
    .trim()
    .replace(/[^A-Za-z0-9]+/g, "_")
    .replace(/^[^A-Za-z]+|_$/g, "");
  const spellings = [tidy, tidy.replaceAll("_", "-"), tidy.replaceAll("_", "")];
  const meant = spellings.flatMap((each) => [each, each.toLowerCase(), each.toUpperCase()]).find(allows);
  if (meant === undefined) return "It breaks this service's rule for names, which is `naming` in its settings.";
  const stray = [...name].find((character) => !allows(meant.charAt(0) + character + meant.slice(1)));
  if (stray !== undefined) {
    return `A name cannot hold ${stray === " " ? "a space" : quoteValue(stray)}. Try ${quoteValue(meant)}.`;
  }
  const start = name.charAt(0);
  return `${allows(start + meant) ? "" : `A name cannot start with ${quoteValue(start)}. `}Try ${quoteValue(meant)}.`;
}
