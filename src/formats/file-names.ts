// Which files of a repository may matter to some format, judged before its settings are known.
import { LIMITS } from "../limits.ts";

/** A file of any other name is read up to this size, in case it holds a project. */
const MAX_STRAY_BYTES = 64 * 1024;
const NEVER_A_PROJECT =
  /^\.github\/|(?:^|\/)(?:readme|license)\b[^/]*$|\.(?:png|jpe?g|gif|ico|svg|pdf|gz|zip|html?|css|js|owl|obo|ttl|rdf)$/i;

/** Whether a source must load this file's content. Sources do not know the settings, so they assume `config/`. */
export function mustLoad(path: string, size: number): boolean {
  if (size > LIMITS.fileBytes) return false;
  // A namespace's README names its maintainers.
  if (isReadme(path) && path.includes("/") && !path.startsWith(".")) return true;
  return isReadable(path) || path.startsWith("config/") || (size <= MAX_STRAY_BYTES && !NEVER_A_PROJECT.test(path));
}

/** Whether the name is that of settings, owners, rules or a project file, or a near miss of one. */
export function isReadable(path: string): boolean {
  if (path.startsWith(".github/")) return path === ".github/CODEOWNERS";
  return /(?:\.ya?ml|\.txt|(?:^|\/)\.htaccess|(?:^|\/)[^./]+)$/i.test(path);
}

export function isReadme(path: string): boolean {
  return /(?:^|\/)readme(?:\.(?:md|markdown|txt|adoc|rst))?$/i.test(path);
}
