import { type FileName, fileNameOf } from "../file-types.ts";
import type { Redirect } from "../redirects.ts";

/** The file that a redirect's PURL names. That of a regex is the literal text in which it ends. */
export function promisedFile({ kind, purl }: Redirect): FileName {
  if (kind === "base") return fileNameOf("");
  return fileNameOf(kind === "regex" ? (/[\w\\.-]*\$$/.exec(purl.slice(-100))?.[0] ?? "").replace(/[\\$]/g, "") : purl);
}
