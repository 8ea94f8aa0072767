// Conditions are not translated but tried, on a set of clients that stands for all whom branches can tell apart.
// These clients send no other header. queries.ts has them all ask again with each query that matters.
import { groupBy } from "../../cache.ts";
import { BROWSER, REAL_CLIENTS } from "../../model/clients.ts";
import { COMMON_MEDIA_TYPES, pairsOfTypes } from "../../model/media-types.ts";
import type { Client } from "../../model/request.ts";
import { parse } from "../../pattern/parse.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { samplesOf } from "../../pattern/sample.ts";
import { matches } from "./region.ts";

/** The media types that a folder's conditions treat alike; or none, for "is a browser". One branch can name it. */
export interface Trait {
  readonly types: readonly string[];
}

export interface Member {
  readonly client: Client;
  readonly traits: ReadonlySet<Trait>;
  /** How much it matters that this client gets the original's answer, where not all can. */
  readonly weight: number;
}

export interface Audience {
  readonly traits: readonly Trait[];
  /** The first sends no Accept header. Where conditions can tell, the second names only a type that none of them does. */
  readonly members: readonly Member[];
  /** Types that real clients name, and that alone count as any other type. Those that the fewest name come first. */
  readonly spareTraits: readonly Trait[];
}

export const IS_BROWSER: Trait = { types: [] };
export const TAKES_ANYTHING: Trait = { types: ["*/*"] };

/** Of a family of its own, since the common regex `application/*` matches every type of that family. */
const OTHER_TYPE = "model/x-unlisted";
export const EVERYDAY_CLIENTS: readonly Client[] = [...REAL_CLIENTS, { accept: OTHER_TYPE }];

/** What our requests name where they stand for no particular program. */
const PROGRAM = "purl-steward";
const SILENT: Member = { client: { userAgent: PROGRAM }, traits: new Set(), weight: 1000 };
export const UNIFORM: Audience = { traits: [], members: [SILENT], spareTraits: [] };

const MEDIA_TYPE = /(?<![\w/:.+-])[a-z0-9][\w.+-]*\/(?:\*|[a-z0-9][\w.+-]*)/gi;
const MAX_PAIRED = 8;
export const WEIGHTS = { browser: 10_000, single: SILENT.weight, everyday: 200, disguised: 20, pair: 1 };

/** `patterns` are tried on the Accept header. With `readsGroups`, what they capture may reach a target. */
export function audienceOf(patterns: readonly string[], readsGroups: boolean): Audience {
  const named = traitsOf(patterns, readsGroups);
  const spareTraits = spareTypes(patterns, named).map((type) => ({ types: [type] }));
  const member = (weight: number, client: Client): Member => {
    const asked = typesNamedBy(client);
    const traits = [...named, ...spareTraits].filter(({ types }) => types.some((type) => asked.includes(type)));
    if (client.userAgent === BROWSER.userAgent) traits.push(IS_BROWSER);
    return { client: { userAgent: PROGRAM, ...client }, weight, traits: new Set(traits) };
  };
  const types = named.flatMap((trait) => trait.types.slice(0, 1));
  const pairs = pairsOfTypes(types.slice(0, MAX_PAIRED));
  const members = [
    SILENT,
    ...[OTHER_TYPE, ...types].map((accept) => member(WEIGHTS.single, { accept })),
    ...EVERYDAY_CLIENTS.map((client) => member(client === BROWSER ? WEIGHTS.browser : WEIGHTS.everyday, client)),
    ...[OTHER_TYPE, ...types].map((accept) => member(WEIGHTS.disguised, { ...BROWSER, accept })),
    ...[...pairs, `${OTHER_TYPE}, */*;q=0.9`].map((accept) => member(WEIGHTS.pair, { accept })),
  ];
  return { traits: [IS_BROWSER, ...named], members, spareTraits };
}

function typesNamedBy({ accept = "" }: Client): string[] {
  return accept.split(",").map((range) => range.replace(/;.*/, "").trim());
}

function spareTypes(patterns: readonly string[], named: readonly Trait[]): string[] {
  const isSpare = (type: string): boolean =>
    !named.some(({ types }) => types.includes(type)) &&
    patterns.every((pattern) => matches(pattern, type) === matches(pattern, OTHER_TYPE));
  const uses = groupBy(REAL_CLIENTS.flatMap(typesNamedBy), (type) => type);
  return [...uses].sort(([, a], [, b]) => a.length - b.length).flatMap(([type]) => (isSpare(type) ? type : []));
}

function traitsOf(patterns: readonly string[], readsGroups: boolean): Trait[] {
  const written = patterns
    .flatMap((pattern) => samplesOf(parse(pattern).syntax, [",", ",", ",", "a", "1"]))
    .flatMap((value) => value.toLowerCase().match(MEDIA_TYPE) ?? [])
    // A `.` that was meant as a `+` names no type of its own.
    .map((type) => COMMON_MEDIA_TYPES.find((known) => known === type.replace(".", "+")) ?? type);
  const found = (type: string): unknown[] => patterns.map((pattern) => compilePattern(pattern).exec(type));
  const other = found(OTHER_TYPE).map(Boolean).join();
  const alike = new Map<string, string[]>();
  for (const type of new Set([...written, ...COMMON_MEDIA_TYPES.filter((known) => !known.endsWith("*"))])) {
    const groups = found(type);
    const signature = groups.map(Boolean).join();
    // In `!rdf\+xml.*html` a type counts only beside another.
    const countsInLists = signature === other && written.includes(type) && COMMON_MEDIA_TYPES.includes(type);
    const key = countsInLists ? type : readsGroups ? JSON.stringify(groups) : signature;
    if (signature !== other || (countsInLists && type !== "*/*")) alike.set(key, [...(alike.get(key) ?? []), type]);
  }
  return [...Array.from(alike.values(), (types) => ({ types })), TAKES_ANYTHING];
}
