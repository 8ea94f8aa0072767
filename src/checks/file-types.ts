// What the name of a file, or of a media type, says about the content.

import { closest as closestOf, distance } from "fastest-levenshtein";
import { charge } from "../meter.ts";
import { type FileType, MEDIA_TYPES, mediaTypeOfExtension } from "../model/media-types.ts";
import { lettersOf, sortedLetters } from "../text/nearest.ts";
import { lastSegment } from "../text/path.ts";

const ARCHIVE = /\.(?:gz|bz2|xz|zip)$/i;
const KNOWN_TYPES = MEDIA_TYPES.filter(({ isMisspelt }) => !isMisspelt).map(({ name }) => name);
/** Made on first use, since most reviews meet no unknown type. */
let knownSubtypes: readonly string[] | undefined;
const COMPARISON_STEPS = 20;

export interface FileName {
  readonly stem: string;
  /** In lower case, before any `.gz`. Empty where there is none. */
  readonly extension: string;
  readonly type?: FileType;
  readonly compressed: boolean;
}

/** The last segment of a path. */
export function fileNameOf(path: string): FileName {
  const whole = lastSegment(path);
  const name = whole.replace(ARCHIVE, "");
  const extension = /(?<=\.)[a-z][a-z0-9]*$/i.exec(name)?.[0].toLowerCase() ?? "";
  const stem = extension === "" ? name : name.slice(0, -extension.length - 1);
  return { stem, extension, type: mediaTypeOfExtension(extension)?.file, compressed: name !== whole };
}

/** Whether a tool, not a person, is meant to read it. */
export function isData({ type, compressed }: FileName): boolean {
  return compressed || (type !== undefined && !type.isForPeople);
}

/** The well-known media type that a name in lower case is a misspelling of, if it is one. */
export function meantMediaType(written: string): string | undefined {
  const [top, subtype = ""] = written.split("/");
  if (KNOWN_TYPES.includes(written) || subtype === "*" || written.length > 60) return undefined;
  charge(KNOWN_TYPES.length * COMPARISON_STEPS);
  knownSubtypes ??= KNOWN_TYPES.map(subtypeLetters);
  const reordered = KNOWN_TYPES[knownSubtypes.indexOf(subtypeLetters(written))];
  const closest = closestOf(written, KNOWN_TYPES);
  const isClose =
    distance(written, closest) <= (subtype.length > 4 ? 2 : 1) || sortedLetters(closest) === sortedLetters(written);
  // `text/ttl` and `application/rdf`: a file's extension, taken for its type.
  const byExtension = top === "text" || top === "application" ? mediaTypeOfExtension(subtype)?.name : undefined;
  return reordered ?? (isClose ? closest : byExtension);
}

/** The well-known media type that has these letters and digits in this order, in all or after its slash. */
export function mediaTypeWithLetters(text: string): string | undefined {
  // `*/turtle` is a range.
  if (text.includes("\\*")) return undefined;
  const letters = lettersOf(text);
  charge(KNOWN_TYPES.length * COMPARISON_STEPS);
  return KNOWN_TYPES.find((type) => lettersOf(type) === letters || lettersOf(lastSegment(type)) === letters);
}

/** The same for `application/json-ld` as for `application/ld+json`, and for `application/turtle` as for `text/turtle`. */
function subtypeLetters(type: string): string {
  return sortedLetters(lettersOf(type.slice(type.indexOf("/"))));
}
