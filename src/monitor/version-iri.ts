// Only the start of the file is at hand, which no parser takes. The header is regular enough to be read by patterns,
// and each of them is bounded or linear, since the text is a stranger's.

/** Prefixes and entities come before the header, and can be many. */
export const HEADER_BYTES = 64 * 1024;

const IRI = String.raw`<([^<>\s]{1,2000})>`;
const NAME = String.raw`(?:<[^<>\s]{0,2000}>|[\w.-]{0,100}:[^\s()<>;,]{1,2000})`;
const PREFIX = String.raw`(?:[\w.-]{1,100}:)?`;

const RDF_XML = new RegExp(String.raw`<${PREFIX}versionIRI\s[^<>]{0,500}?resource\s*=\s*["']([^"'<>]{1,2000})["']`);
const OWL_XML = new RegExp(String.raw`<${PREFIX}Ontology\s[^<>]{0,5000}?\bversionIRI\s*=\s*["']([^"'<>]{1,2000})["']`);
const FUNCTIONAL = new RegExp(String.raw`^Ontology\s{0,100}\(\s{0,100}${NAME}\s{1,100}(${NAME})`, "m");
const MANCHESTER = new RegExp(String.raw`^Ontology:\s{0,100}${NAME}\s{1,100}(${NAME})`, "m");
const TURTLE = new RegExp(String.raw`(?::versionIRI|/owl#versionIRI>)\s{1,100}(${NAME})`);

const XML_START = /^\s*<(?:[?!]|(?:[\w.-]+:)?(?:RDF|Ontology)\s)/;
const XML_ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** The version IRI that an ontology states, in RDF/XML, OWL/XML, Turtle, functional or Manchester syntax. */
export function versionIriOf(head: string): string | undefined {
  return XML_START.test(head) ? inXml(head) : inText(head);
}

function inXml(head: string): string | undefined {
  const xml = head.replace(/<!--.*?(?:-->|$)/gs, "");
  const written = (RDF_XML.exec(xml) ?? OWL_XML.exec(xml))?.[1];
  if (written === undefined) return undefined;
  const declared = pairsIn(xml, /<!ENTITY\s{1,100}([\w.-]{1,100})\s{1,100}["']([^"'<>]{0,2000})["']/g);
  const entities = new Map([...declared, ...Object.entries(XML_ENTITIES)]);
  const iri = written.replace(/&([\w.-]+);/g, (whole, name: string) => entities.get(name) ?? whole);
  return absolute(iri, /\bxml:base\s*=\s*["']([^"'<>]{1,2000})["']/.exec(xml)?.[1]);
}

function inText(head: string): string | undefined {
  const lines = head.split(/\r\n?|\n/).map((line) => line.trim());
  const text = lines.filter((line) => !line.startsWith("#")).join("\n");
  const name = (FUNCTIONAL.exec(text) ?? MANCHESTER.exec(text) ?? TURTLE.exec(text))?.[1];
  if (name === undefined) return undefined;
  const base = new RegExp(String.raw`^@?base\s{1,100}${IRI}`, "im").exec(text)?.[1];
  if (name.startsWith("<")) return absolute(name.slice(1, -1), base);
  const prefixes = pairsIn(
    text,
    new RegExp(String.raw`^@?prefix[\s(:]{1,20}?([\w.-]{0,100}):[\s=]{0,100}${IRI}`, "gim"),
  );
  const colon = name.indexOf(":");
  const namespace = new Map(prefixes).get(name.slice(0, colon));
  // In Turtle a final dot ends the statement, and a backslash lets a slash into a name.
  const local = name
    .slice(colon + 1)
    .replace(/\.$/, "")
    .replaceAll("\\", "");
  return namespace === undefined ? undefined : absolute(namespace + local, base);
}

function pairsIn(text: string, pattern: RegExp): [string, string][] {
  return [...text.matchAll(pattern)].map(([, name = "", value = ""]) => [name, value]);
}

function absolute(iri: string, base: string | undefined): string | undefined {
  if (URL.canParse(iri)) return iri;
  return URL.canParse(iri, base) ? new URL(iri, base).href : undefined;
}
