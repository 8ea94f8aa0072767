// Conditions on the query become entries with a `query`. The folder is planned again for each query that its conditions
// ask for, and the entries that come out differently go before the others.
import { hasFixedHost } from "../../analysis/hosts.ts";
import { intern } from "../../cache.ts";
import { LIMITS } from "../../limits.ts";
import { atomsOf } from "../../model/condition.ts";
import type { DecodedRequest } from "../../model/request.ts";
import type { Rule } from "../../model/rule.ts";
import { parse } from "../../pattern/parse.ts";
import { samplesOf } from "../../pattern/sample.ts";
import { type DraftEntry, repliesOf, withTargets } from "../draft.ts";
import { sharedPath } from "./compare-regions.ts";
import { type Drafter, draftEntry } from "./draft-entry.ts";
import { type Planned, type Planner, planRules } from "./plan.ts";
import { matches } from "./region.ts";

export interface QueryEntries {
  readonly entries: readonly DraftEntry[];
  /** Requests that try them. */
  readonly requests: readonly DecodedRequest[];
}

const MAX_QUERIES = 40;
/** As in the schema. */
const MAX_LISTED = 10;
const MAX_LENGTH = 200;

/** What stands in a sample where a pattern takes any word or any number. Each use gets an index of its own. */
const [WORD, NUMBER] = ["qkq", "8047"];
const FILLER = new RegExp(`${WORD}|${NUMBER}`, "g");
const MARKER = /qk[a-z]q|80\d47/g;
const PARAMETER = /^[^=&{}#\s]+(?:=[^&{}#\s]*)?$/;
const ANY_VALUE = "A value that this rule takes from the query may now be any text, whatever its pattern allowed.";

/** `planner` has planned `rules` for requests with no query. */
export function queryEntries(planner: Planner, drafter: Drafter, rules: readonly Rule[]): QueryEntries {
  const entries: DraftEntry[] = [];
  const requests: DecodedRequest[] = [];
  const alike = new Map<string, string[]>();
  for (const sample of sampleQueries(planner.rules)) {
    const names = namesOf(sample);
    const named = (text: string): string => text.replace(MARKER, (marker) => names.get(marker) ?? marker);
    const queried: Planner = { ...planner, query: sample, planned: [], losses: [], tried: 0 };
    planRules(queried, rules);
    for (const planned of differing(queried.planned, planner.planned)) {
      const drafted = draftEntry(drafter, planned);
      if (!repliesOf(drafted).every(({ replacement = "" }) => canTakeValues(replacement))) continue;
      const entry = withTargets(drafted, named);
      if (repliesOf(entry).some(({ replacement }) => replacement?.includes("{"))) planner.note(planned.rule, ANY_VALUE);
      requests.push(...planned.region.samples.slice(0, 1).map((path) => ({ path, query: sample })));

      const key = JSON.stringify(entry);
      const room = Math.min(MAX_LISTED, Math.floor(LIMITS.entryRules / (2 * entry.branches.length + 3)));
      if ((alike.get(key)?.length ?? 0) >= room) alike.delete(key);
      const queries = intern(alike, key, () => []);
      if (queries.push(named(sample)) === 1) entries.push({ ...entry, queries });
    }
  }
  return { entries, requests };
}

/** Queries that meet the rules' conditions, in the rules' order, and that a `query` can spell. */
function sampleQueries(rules: readonly Rule[]): string[] {
  const queries = rules.flatMap(({ condition }) => {
    const patterns = new Set(
      atomsOf(condition).flatMap((atom) => (atom.kind === "matches" && atom.input === "query" ? atom.pattern : [])),
    );
    const samples = Array.from(patterns, samplesFor);
    const together = numbered(samples.flatMap((each) => each.slice(0, 1)).join("&"));
    const meetsAll = [...patterns].every((pattern) => matches(pattern, together));
    return [...(meetsAll ? [together] : []), ...samples.flat().map(numbered)];
  });
  const fits = (query: string): boolean => query !== "" && query.length + 10 * namesOf(query).size <= MAX_LENGTH;
  return [...new Set(queries)].filter(fits).slice(0, MAX_QUERIES);
}

function samplesFor(pattern: string): string[] {
  // Parsing with the flag would lose the author's capitals.
  const { syntax } = parse(pattern.replace(/^\(\?i\)/, ""));
  const samples = [WORD, ""].flatMap((filler) => samplesOf(syntax, [filler, filler, filler, WORD, NUMBER]));
  const spelled = [...new Set(samples.map((sample) => sample.replace(/^&+|&+$/g, "")))].filter(
    (sample) => matches(pattern, sample) && sample.split("&").every(canSpell),
  );
  // `id=` adds nothing worth an entry to `id={id}`.
  return spelled.filter((sample) => !(/=(?:&|$)/.test(sample) && spelled.some((other) => other.includes(WORD))));
}

/** A value's `{name}` can stand only at the end of its parameter. */
function canSpell(parameter: string): boolean {
  const filler = parameter.search(FILLER);
  const isLast = parameter.slice(0, filler).includes("=") && [WORD, NUMBER].includes(parameter.slice(filler));
  return PARAMETER.test(parameter) && (filler < 0 || isLast);
}

function numbered(sample: string): string {
  let count = 0;
  return sample.replace(FILLER, (filler) =>
    filler === WORD ? `qk${String.fromCharCode(0x61 + (count++ % 26))}q` : `80${count++ % 10}47`,
  );
}

/** The `{name}` for each marker, after its parameter. */
function namesOf(sample: string): Map<string, string> {
  const names = new Map<string, string>();
  for (const parameter of sample.split("&")) {
    const [marker] = parameter.match(MARKER) ?? [];
    const name = parameter.replace(/=.*|%..|\W/g, "").slice(0, 10) || "value";
    if (marker) names.set(marker, `{${[...names.values()].includes(`{${name}}`) ? name + names.size : name}}`);
  }
  return names;
}

/** What a query changes, with the earlier entries that must still come before those. */
function differing(queried: readonly Planned[], plain: readonly Planned[]): Planned[] {
  const onlyIn = (one: readonly Planned[], other: readonly Planned[]): Planned[] =>
    one.filter((planned) => !other.some((each) => sameRules(planned, each)));
  const [fresh, gone] = [onlyIn(queried, plain), onlyIn(plain, queried)];
  const kept: Planned[] = [];
  for (const planned of queried.toReversed()) {
    const overlaps = ({ region }: Planned): boolean => sharedPath(region, planned.region).length > 0;
    const takesOver = gone.some(
      (old) => overlaps(old) && !fresh.some(({ region }) => region.pattern === old.region.pattern),
    );
    if (fresh.includes(planned) || takesOver || kept.some(overlaps)) kept.unshift(planned);
  }
  return kept;
}

/** Targets are not compared, since most of them differ just by the query that Apache passes on. */
function sameRules(a: Planned, b: Planned): boolean {
  const partsOf = ({ region, negotiation: { choices, fallback, refuses } }: Planned): unknown[] => [
    ...[region.pattern, refuses, fallback?.rule],
    ...choices.flatMap(({ trait, outcome }) => [trait, outcome?.rule]),
  ];
  const [left, right] = [partsOf(a), partsOf(b)];
  return left.length === right.length && left.every((part, index) => part === right[index]);
}

/** A target's own braces would be read as a value, and no value may stand in its host. */
function canTakeValues(target: string): boolean {
  return !/\{\w+\}/.test(target) && hasFixedHost(target.replace(MARKER, "$$1"));
}
