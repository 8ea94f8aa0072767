// The ways in which people write a PURL, for the command line, the site and the bot's commands alike.
import { lastSegment } from "../text/path.ts";
import type { Namespace } from "./namespace.ts";
import { ownPath, type Routing } from "./routing.ts";
import type { Settings } from "./settings.ts";

export const SCHEME: RegExp = /^(?:https?|ftp):\/\//i;
const ORIGIN = new RegExp(`${SCHEME.source}([^/?#]*)`, "i");

interface Names {
  readonly settings: Settings;
  readonly namespaces: readonly Namespace[];
  readonly routing: Routing;
}

/**
 * What a client would request for a PURL given as a URL, a path, a name below the root such as `OBI_0000070`, or a
 * compact form such as `OBI:0000070` or `obo:OBI_0000070`. A URL on another host gives its path: see `otherHostOf`.
 */
export function pathOfPurl(service: Names, typed: string): string {
  const { settings, routing } = service;
  const text = withRootSpeltOut(settings, unwrapped(typed)).replace(/#.*/s, "");
  if (text.startsWith("/")) return text;
  if (SCHEME.test(text)) return text.replace(ORIGIN, "").replace(/^(?!\/)/, "/");
  // A name with no colon is a PURL as it stands, even where its case is wrong.
  const [term] = text.includes(":") ? termPaths(service, text) : [];
  const isRooted = `/${text}`.startsWith(`${settings.root}/`);
  return term ?? ownPath(routing, `http://${text}`) ?? `${isRooted ? "" : settings.root}/${text}`;
}

/** The host of a URL that is not the service's. */
export function otherHostOf({ routing }: Names, typed: string): string | undefined {
  const text = unwrapped(typed);
  return ownPath(routing, text) === undefined ? ORIGIN.exec(text)?.[1] : undefined;
}

/** People copy PURLs out of Turtle files, OWL files and spreadsheets, brackets and all. */
export function unwrapped(typed: string): string {
  return typed.trim().replace(/^[<"](.*)[>"]$/s, "$1");
}

/** Ontology files abbreviate the service's root to its last segment, as in `obo:GO_0008150`. */
export function withRootSpeltOut({ root }: Settings, text: string): string {
  const abbreviation = `${lastSegment(root)}:`.toLowerCase();
  const isAbbreviated = root !== "" && text.toLowerCase().startsWith(abbreviation);
  return isAbbreviated ? `${root}/${text.slice(abbreviation.length)}` : text;
}

/** `go:0008150` as the service may spell it, the likeliest first: `/obo/GO_0008150`. */
export function termPaths({ settings, namespaces }: Names, text: string): string[] {
  return namespaces.flatMap(({ idspace: { value: idspace } }) => {
    const [start, rest] = [text.slice(0, idspace.length), text.slice(idspace.length)];
    if (!/^[:_]./.test(rest) || start.toLowerCase() !== idspace.toLowerCase()) return [];
    const between = settings.terms?.pattern.charAt("{IDSPACE}".length) ?? ":";
    return [between, rest.charAt(0)].map((mark) => `${settings.root}/${idspace}${mark}${rest.slice(1)}`);
  });
}
