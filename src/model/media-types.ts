// The media types that we know, and the files that hold them. What Apache itself knows is in formats/htaccess/servers.ts.

/** What a target can hold: a web page, or RDF in one of four syntaxes. */
export type Syntax = "html" | "rdfxml" | "turtle" | "ntriples" | "jsonld";

/** Files that a client takes for the same kind of content. */
export interface FileType {
  readonly name: string;
  /** A syntax in which an ontology is published, so a `.owl` or `.rdf` file may hold it. */
  readonly isOntology?: boolean;
  readonly isForPeople?: boolean;
}

export interface MediaType {
  readonly name: string;
  readonly file?: FileType;
  /** The extensions of the files that are served with this type. */
  readonly extensions?: readonly string[];
  /** Set on the one type by which a client asks for that syntax. */
  readonly syntax?: Syntax;
  /** Whoever asks for it asks for a better-known type too. */
  readonly isSecondName?: boolean;
  /** Some clients send it, but in a rule it is a misspelling. */
  readonly isMisspelt?: boolean;
}

export const OWL: FileType = { name: "OWL" };
export const PAGE: FileType = { name: "a web page", isForPeople: true };
const DOCUMENT: FileType = { name: "a document", isForPeople: true };
const TURTLE: FileType = { name: "Turtle", isOntology: true };
const JSON_FILE: FileType = { name: "JSON" };
const TABLE: FileType = { name: "a table" };
const YAML: FileType = { name: "YAML" };

/** What linked-data clients ask for, the commonest first. */
const COMMON: readonly MediaType[] = [
  { name: "text/html", file: PAGE, syntax: "html", extensions: ["html", "htm", "xhtml", "shtml"] },
  { name: "text/turtle", file: TURTLE, syntax: "turtle", extensions: ["ttl", "n3"] },
  { name: "application/rdf+xml", file: OWL, syntax: "rdfxml", extensions: ["rdf", "rdfs", "owl"] },
  { name: "application/ld+json", file: JSON_FILE, syntax: "jsonld", extensions: ["jsonld"] },
  { name: "application/n-triples", file: TURTLE, syntax: "ntriples", extensions: ["nt"] },
  { name: "application/json", file: JSON_FILE, extensions: ["json"] },
  { name: "text/n3", file: TURTLE },
  { name: "application/xhtml+xml", file: PAGE, isSecondName: true },
  { name: "application/x-turtle", file: TURTLE },
  { name: "application/turtle", isMisspelt: true },
  { name: "text/rdf+n3", file: TURTLE, isSecondName: true },
  { name: "application/n-quads" },
  { name: "application/trig" },
  { name: "application/owl+xml", file: OWL, extensions: ["owx"] },
  { name: "application/rdf+json" },
  { name: "application/schema+json" },
  { name: "application/xml", file: OWL, extensions: ["xml"] },
  { name: "text/xml", file: OWL },
  { name: "text/plain" },
  { name: "text/csv", file: TABLE, extensions: ["csv"] },
  { name: "text/markdown", file: DOCUMENT, extensions: ["md"] },
  { name: "application/pdf", file: DOCUMENT, extensions: ["pdf"] },
  { name: "application/yaml", file: YAML, extensions: ["yaml", "yml"] },
];

export const MEDIA_TYPES: readonly MediaType[] = [
  ...COMMON,
  { name: "text/obo", file: { name: "OBO format" }, extensions: ["obo"] },
  { name: "text/owl-functional", file: { name: "OWL functional syntax", isOntology: true }, extensions: ["ofn"] },
  { name: "text/owl-manchester", file: { name: "Manchester syntax", isOntology: true }, extensions: ["omn"] },
  { name: "text/tab-separated-values", file: TABLE, extensions: ["tsv", "tab"] },
  { name: "text/yaml", file: YAML },
  {
    name: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    file: DOCUMENT,
    extensions: ["docx"],
  },
  // These are known only so that they are not taken for misspellings, and so that their own misspellings are found.
  ...`application/trix application/rdf+thrift application/sparql-results+json application/sparql-results+xml
      application/sparql-query application/atom+xml application/rss+xml application/geo+json application/gml+xml
      application/hal+json application/jsonl application/json5 application/did+json application/tei+xml
      application/x-trig application/x-yaml application/zip application/gzip application/octet-stream
      application/x-bibtex text/shex text/shaclc text/css text/javascript text/x-nquads text/rtf text/sgml
      image/png image/jpeg image/gif image/svg+xml`
    .split(/\s+/)
    .map((name) => ({ name })),
];

/** The values of `Accept` that name one common type or range, the commonest first. */
export const COMMON_MEDIA_TYPES: readonly string[] = [...COMMON.map(({ name }) => name), "text/*", "*/*"];

export const SYNTAX_NAMES: Readonly<Record<Syntax, string>> = {
  rdfxml: "RDF/XML",
  turtle: "Turtle",
  ntriples: "N-Triples",
  jsonld: "JSON-LD",
  html: PAGE.name,
};

export function mediaTypeNamed(name: string): MediaType | undefined {
  return MEDIA_TYPES.find((type) => type.name === name);
}

let byExtension: ReadonlyMap<string, MediaType> | undefined;

/** Of the types that share an extension, the first. */
export function mediaTypeOfExtension(extension: string): MediaType | undefined {
  byExtension ??= new Map(
    MEDIA_TYPES.toReversed().flatMap((type) => type.extensions?.map((each) => [each, type]) ?? []),
  );
  return byExtension.get(extension);
}

/** `Accept` headers with two of these types in each order, which hand-written files test in place of weights. */
export function pairsOfTypes(types: readonly string[]): string[] {
  return types.flatMap((first) => types.filter((type) => type !== first).map((type) => `${first}, ${type};q=0.9`));
}
