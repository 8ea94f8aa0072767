import { closest as closestOf, distance } from "fastest-levenshtein";
import { charge } from "../meter.ts";
import { sortedLetters } from "../text/nearest.ts";
import { FILE_TYPES } from "./file-types.ts";

const KNOWN: readonly string[] = [
  ...FILE_TYPES.flatMap((type) => type.mediaTypes),
  ...`application/n-quads application/trig application/trix application/rdf+json application/rdf+thrift
      application/sparql-results+json application/sparql-results+xml application/sparql-query application/schema+json
      application/atom+xml application/rss+xml application/geo+json application/gml+xml application/hal+json
      application/jsonl application/json5 application/did+json application/tei+xml application/x-trig application/x-yaml
      application/zip application/gzip application/octet-stream application/x-bibtex
      text/plain text/shex text/shaclc text/css text/javascript text/x-nquads text/rtf text/sgml
      image/png image/jpeg image/gif image/svg+xml`.split(/\s+/),
];

const KNOWN_WORDS = KNOWN.map(wordsOf);
const COMPARISON_STEPS = 20;

/** The well-known media type that a name in lower case is a misspelling of, if it is one. */
export function meantMediaType(written: string): string | undefined {
  const [top, subtype = ""] = written.split("/");
  if (KNOWN.includes(written) || subtype === "*" || written.length > 60) return undefined;
  charge(KNOWN.length * COMPARISON_STEPS);
  const reordered = KNOWN[KNOWN_WORDS.indexOf(wordsOf(written))];
  const closest = closestOf(written, KNOWN);
  const isClose =
    distance(written, closest) <= (subtype.length > 4 ? 2 : 1) || sortedLetters(closest) === sortedLetters(written);
  // `text/ttl` and `application/rdf`: a file's extension, taken for its type.
  const byExtension = FILE_TYPES.find(({ extensions }) => extensions.includes(subtype))?.mediaTypes;
  const isText = top === "text" || top === "application";
  return reordered ?? (isClose ? closest : undefined) ?? (isText ? byExtension?.[0] : undefined);
}

/** The same for `application/json-ld` as for `application/ld+json`, and for `application/turtle` as for `text/turtle`. */
function wordsOf(type: string): string {
  return sortedLetters(type.slice(type.indexOf("/")).replace(/[^a-z0-9]/g, ""));
}
