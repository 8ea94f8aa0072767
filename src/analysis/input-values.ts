// A value for one header, or for the query, that makes some atoms true and others false.
import { BROWSER_USER_AGENT, REAL_CLIENTS, UNLISTED_TYPE } from "../model/clients.ts";
import { type Atom, acceptsPattern, holdsOn, type Input, namedTypes } from "../model/condition.ts";
import { COMMON_MEDIA_TYPES, pairsOfTypes } from "../model/media-types.ts";
import { intersect, type Language, shortestIn } from "./automata/language.ts";
import { type Budget, Unprovable } from "./budget.ts";
import { weightedHeaders } from "./weighted-header.ts";

export interface Assumption {
  readonly atom: Atom;
  readonly value: boolean;
}

type LanguageOf = (pattern: string) => Language;

/** What can reach Apache: it trims a header, and a query ends at a space or `#`. */
const HEADER_VALUES = String.raw`^(?:[!-~\x80-\xff](?:[\t -~\x80-\xff]*[!-~\x80-\xff])?)?$`;
const QUERIES = String.raw`^[!"$-~\x80-\xff]*$`;

/** The second value is not a valid media type, so it still works if a file names the first. */
const UNLISTED_TYPES = [UNLISTED_TYPE, "unlisted"];

/** Values that real clients send come first. Empty means that nothing need be sent, and undefined proves that none fits. */
export function valueMeeting(
  input: Input,
  assumptions: readonly Assumption[],
  languageOf: LanguageOf,
  budget: Budget,
): string | undefined {
  const wanted = assumptions.filter(({ value }) => value).map(({ atom }) => atom);
  const ordered = assumptions.toSorted((a, b) => Number(b.value) - Number(a.value));
  const usual = usualValues(input, wanted);
  const fits = (text: string): boolean => ordered.every(({ atom, value }) => holdsOn(atom, text) === value);
  budget.spend(1 + (assumptions.length >> 3));
  const plain = usual.find(fits);
  if (plain !== undefined) return plain;

  if (assumptions.some(({ atom }) => atom.kind === "prefers")) {
    const headers = weightedHeaders(assumptions, budget);
    if (headers.length === 0) return undefined;
    const items = headers.find((header) => fits(header.join(", ")));
    if (items) return shortened(items, fits);
  }

  const sendable = languageOf(input === "query" ? QUERIES : HEADER_VALUES);
  const pieces = wanted.map((atom) => {
    if (atom.kind !== "matches") return atom.kind === "accepts" ? atom.type : "";
    const own = intersect([sendable, languageOf(atom.pattern)]);
    return usual.find((text) => holdsOn(atom, text)) ?? shortestIn(own, budget) ?? "";
  });
  const separator = input === "query" ? "&" : ", ";
  const joined = [pieces, pieces.toReversed()].map((order) => [...new Set(order)].join(separator));
  const paired = input === "header:accept" && wanted.length === 1 ? pairsOfTypes(COMMON_MEDIA_TYPES.slice(0, 4)) : [];
  // A type can be named without being accepted.
  const refused = assumptions.flatMap(({ atom, value }) =>
    atom.kind === "accepts" && !value ? `${atom.type};q=0` : [],
  );
  const refusing = refused.flatMap((type) => [type, `${usual[0] || UNLISTED_TYPE}, ${type}`]);
  const listed = [...paired, ...joined, ...refusing].find(fits);
  if (listed !== undefined) return listed;

  // A header that names a type is not empty, which is all that the automata are told of such an atom.
  const namesType = wanted.some(({ kind }) => kind !== "matches") ? [languageOf(".")] : [];
  const any = shortestIn(intersect([sendable, ...namesType, languageMeeting(assumptions, languageOf)]), budget);
  if (any === undefined || fits(any)) return any;
  // The pattern of an `accepts` atom has lookarounds, so its automaton is the last resort.
  const exact = shortestIn(intersect([sendable, languageMeeting(assumptions.map(asPattern), languageOf)]), budget);
  if (exact !== undefined && !fits(exact)) throw new Unprovable();
  return exact;
}

/** The header without the items that it can do without. */
function shortened(items: readonly string[], fits: (header: string) => boolean): string {
  const needed = items.reduceRight((kept, item) => {
    const others = kept.filter((each) => each !== item);
    return fits(others.join(", ")) ? others : kept;
  }, items);
  return needed.join(", ");
}

function asPattern({ atom, value }: Assumption): Assumption {
  if (atom.kind !== "accepts") return { atom, value };
  return { atom: { kind: "matches", input: "header:accept", pattern: `(?i)${acceptsPattern([atom.type])}` }, value };
}

/** The values that fit what is assumed of patterns. Atoms of other kinds are left out. */
export function languageMeeting(assumptions: readonly Assumption[], languageOf: LanguageOf): Language {
  const languages = (wanted: boolean): Language[] =>
    assumptions.flatMap(({ atom, value }) =>
      atom.kind === "matches" && value === wanted ? languageOf(atom.pattern) : [],
    );
  return intersect(languages(true), languages(false));
}

function usualValues(input: Input, wanted: readonly Atom[]): string[] {
  if (input === "header:user-agent")
    return ["", BROWSER_USER_AGENT, ...REAL_CLIENTS.flatMap((each) => each.userAgent ?? [])];
  if (input !== "header:accept") {
    const examples = wanted.flatMap((atom) => (atom.kind === "matches" ? (atom.example ?? []) : []));
    return [[...new Set(examples)].join("&")];
  }
  const named = [...new Set(wanted.flatMap((atom) => namedTypes(atom).slice(0, 1)))];
  const real = REAL_CLIENTS.flatMap((each) => each.accept ?? []);
  return [named.join(", "), ...UNLISTED_TYPES, ...COMMON_MEDIA_TYPES, ...real];
}
