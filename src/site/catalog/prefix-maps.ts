// The prefix of each namespace, with which tools expand a compact identifier such as `ABC:0000001` to its PURL.

import { rulesOf, type Service } from "../../formats/format.ts";
import { isProject } from "../../formats/yaml/project.ts";
import { localIdPattern, termShape } from "../../formats/yaml/terms.ts";
import type { Namespace } from "../../model/namespace.ts";
import { CONTEXT_FILE, PREFIX_MAP_FILE } from "../paths.ts";

/** A record of Bioregistry's extended prefix map, under its names. */
interface PrefixRecord {
  readonly prefix: string;
  readonly uri_prefix: string;
  readonly prefix_synonyms: readonly string[];
  readonly uri_prefix_synonyms: readonly string[];
  /** A regular expression for the part after the prefix. */
  readonly pattern?: string;
}

export function prefixMapFiles(service: Service): [path: string, text: string][] {
  const records = prefixRecordsOf(service);
  // JSON-LD 1.1 expands a prefix that ends in `_` only if it is marked as one.
  const terms = records.map(({ prefix, uri_prefix }) => [prefix, { "@id": uri_prefix, "@prefix": true }]);
  const context = { "@context": { "@version": 1.1, ...Object.fromEntries(terms) } };
  return [
    [CONTEXT_FILE, `${JSON.stringify(context, undefined, 1)}\n`],
    [PREFIX_MAP_FILE, `${JSON.stringify(records, undefined, 1)}\n`],
  ];
}

/** A map may hold no prefix twice, so of two namespaces that would share one, the first keeps it. */
function prefixRecordsOf(service: Service): PrefixRecord[] {
  const namespaces = service.namespaces.filter(({ shared }) => !shared).sort((a, b) => (a.id < b.id ? -1 : 1));
  const records = new Map<string, PrefixRecord>();
  for (const record of namespaces.flatMap((namespace) => recordOf(service, namespace))) {
    if (!records.has(record.prefix)) records.set(record.prefix, record);
  }
  return [...records.values()];
}

function recordOf(service: Service, namespace: Namespace): PrefixRecord[] {
  const { settings, routing } = service;
  const idspace = namespace.idspace.value;
  const prefix = idspace.replaceAll("/", ".");
  // A prefix that is the name of a scheme would turn the IRIs of a document into compact identifiers.
  if (!/^[a-z\d][\w.-]*$/i.test(prefix) || /^(?:https?|urn|mailto)$/.test(prefix)) return [];
  const project = isProject(namespace) ? namespace : undefined;
  const terms = project?.termBrowser && !project.declaresNoTerms ? settings.terms : undefined;
  const shape = terms && termShape(terms);
  if (terms && !shape) return [];
  const path = shape ? `${settings.root}/${idspace}${shape.separator}` : `${namespace.base}/`;
  // Only a pattern that made a rule is known to be sound.
  const hasRule = rulesOf(service, namespace).some(({ origin }) => origin.role === "term");
  const pattern = project?.termPattern && hasRule ? localIdPattern(project.termPattern) : shape?.localId;
  const lower = prefix.toLowerCase();
  return [
    {
      prefix,
      uri_prefix: routing.origin + path,
      prefix_synonyms: settings.naming.lowercase && lower !== prefix ? [lower] : [],
      uri_prefix_synonyms: [`${settings.scheme === "http" ? "https" : "http"}://${settings.domain}${path}`],
      pattern: pattern && (pattern.includes("|") ? `^(?:${pattern})$` : `^${pattern}$`),
    },
  ];
}
