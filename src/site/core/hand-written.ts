// What can be told of hand-written files from their text alone. Compiling thousands of them would hold up a search.
import { intern } from "../../cache.ts";
import type { Service } from "../../formats/format.ts";
import { ancestorsOf, type Namespace } from "../../model/namespace.ts";
import type { Folder } from "../../model/routing.ts";
import { toBytes } from "../../text/bytes.ts";

export interface DirectiveLine {
  readonly line: number;
  readonly text: string;
}

/** The part of a URL in a directive that no group, variable or escape can change, from its `://` on. */
const URL_START = /:\/\/[\w./-]*/g;
/** A directive that may send a visitor to another PURL without naming the service's host. */
const LOCAL_TARGET = /^\s*(?:RewriteBase|(?:RewriteRule|Redirect\w*|ErrorDocument)\s+\S.*\s"?\/)/i;

const linesByNamespace = new WeakMap<Namespace, readonly DirectiveLine[]>();

export function directiveLinesOf(namespace: Namespace): readonly DirectiveLine[] {
  return intern(linesByNamespace, namespace, () =>
    namespace.text.split("\n").flatMap((text, index) => (/^\s*(?:#|$)/.test(text) ? [] : { line: index + 1, text })),
  );
}

/** The host that the file first sends visitors to. */
export function firstHostOf(namespace: Namespace): string | undefined {
  return /^[ \t]*(?:RewriteRule|Redirect)[^\n#]*?\s"?https?:\/\/([\w-]+(?:\.[\w-]+)+)/im.exec(namespace.text)?.[1];
}

/** The folders whose rules could lead to a URL, directly or through another PURL. */
export function foldersLeadingTo({ namespaces, routing, settings }: Service, url: string): Folder[] {
  const ownStart = `://${settings.domain}`;
  const ends = [url.slice(url.indexOf("://")), ownStart];
  const mayLead = ({ text }: DirectiveLine): boolean =>
    LOCAL_TARGET.test(text) ||
    (text.match(URL_START) ?? []).some(
      (start) => start.startsWith(ownStart) || ends.some((end) => `${end}/`.startsWith(start)),
    );
  const ids = new Set(namespaces.filter((each) => directiveLinesOf(each).some(mayLead)).map(({ id }) => toBytes(id)));
  // A folder may inherit the rules of those above it.
  return [...routing.folders.values()].filter(({ path }) =>
    [path.slice(1), ...ancestorsOf(path.slice(1))].some((id) => ids.has(id)),
  );
}
