// What the monitor has learnt of PURLs that are in use. A review gets it as plain data.

import { BROWSER_USER_AGENT } from "../model/clients.ts";
import type { Request } from "../model/request.ts";
import { count, firstFew, quoteValue } from "../text/quote.ts";

/** The ontologies that name a PURL in their headers. Each is given by a PURL of its own. */
export interface PurlUse {
  readonly importedBy?: readonly string[];
  readonly versionOf?: string;
}

/** A PURL that the monitor asks, as one kind of client asks for it. */
export interface KnownPurl extends PurlUse {
  /** A path, as it is requested. */
  readonly purl: string;
  readonly accept?: string;
  readonly browser?: boolean;
  /** The id of the project that can mend it. */
  readonly project: string;
}

const MAX_NAMED = 3;

export function requestOf({ purl, accept, browser }: Omit<KnownPurl, "project">): Request {
  return { path: purl, accept, userAgent: browser ? BROWSER_USER_AGENT : undefined };
}

export function isUsed({ importedBy = [], versionOf }: PurlUse): boolean {
  return importedBy.length > 0 || versionOf !== undefined;
}

/** Follows "is", as in "is imported by 14 ontologies (…)". Empty where nothing uses the PURL. */
export function describeUse(
  { importedBy = [], versionOf }: PurlUse,
  quote: (purl: string) => string = quoteValue,
): string {
  const { length } = importedBy;
  const names = firstFew(importedBy.map(quote), MAX_NAMED);
  return [
    ...(versionOf === undefined ? [] : [`the version IRI of ${quote(versionOf)}`]),
    ...(length === 0 ? [] : [`imported by ${count(length, "ontology", "ontologies")} (${names})`]),
  ].join(" and ");
}
