// The catalogue is built once as a graph, and both files are written from it, so they cannot differ.

import { escapeByte, toBytes } from "../../text/bytes.ts";
import { isWebUrl } from "../paths.ts";

export const PREFIXES = {
  dcat: "http://www.w3.org/ns/dcat#",
  dct: "http://purl.org/dc/terms/",
  foaf: "http://xmlns.com/foaf/0.1/",
  omv: "http://omv.ontoware.org/2005/05/ontology#",
  prov: "http://www.w3.org/ns/prov#",
  skos: "http://www.w3.org/2004/02/skos/core#",
  vcard: "http://www.w3.org/2006/vcard/ns#",
} as const;

export type Term = `${keyof typeof PREFIXES}:${string}`;

/** A string is a literal. */
export type RdfValue = string | Link;

export interface Link {
  readonly iri: string;
}

export interface Resource {
  readonly types: Set<Term>;
  readonly properties: Map<Term, RdfValue[]>;
}

export type Properties = Readonly<Partial<Record<Term, RdfValue | readonly (RdfValue | undefined)[]>>>;

export class Graph {
  readonly resources = new Map<string, Resource>();

  /** Adds properties to a resource, skipping those whose value is undefined. */
  describe({ iri }: Link, types: readonly Term[], properties: Properties): Link {
    const resource: Resource = this.resources.get(iri) ?? { types: new Set(), properties: new Map() };
    this.resources.set(iri, resource);
    for (const type of types) resource.types.add(type);
    for (const [term, given] of Object.entries(properties) as [Term, Properties[Term]][]) {
      const values = [...(resource.properties.get(term) ?? []), given].flat().filter((value) => value !== undefined);
      const distinct = new Map(values.map((value) => [JSON.stringify(value), value]));
      if (distinct.size > 0) resource.properties.set(term, [...distinct.values()]);
    }
    return { iri };
  }
}

/** Encodes whatever an IRI may not hold, so that no value can end one early. */
export function link(url: string): Link {
  const encoded = (text: string): string =>
    toBytes(text).replace(/[^\w.~:/?@!$&'()*+,;=%-]|%(?![\da-f]{2})/gi, (byte) => escapeByte(byte).toUpperCase());
  const [head = "", ...fragment] = url.split("#");
  return { iri: encoded(head) + (fragment.length > 0 ? `#${encoded(fragment.join("#"))}` : "") };
}

export function webLink(url: string | undefined): Link | undefined {
  return url !== undefined && isWebUrl(url) ? link(url) : undefined;
}
