// What the original answers in a region. It is read from one path, and written with placeholders for all of them.
import { intern, memoise } from "../../cache.ts";
import { answerOf } from "../../model/action.ts";
import { type Atom, holds, holdsOn } from "../../model/condition.ts";
import type { TraceStep } from "../../model/exchange.ts";
import { withoutOrigin } from "../../model/location.ts";
import { type Answer, type DecodedRequest, encodeRequest } from "../../model/request.ts";
import type { Routing } from "../../model/routing.ts";
import type { Rule } from "../../model/rule.ts";
import { runDirectives } from "../../model/run-directives.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import type { Groups } from "../../pattern/subject.ts";
import { targetFor } from "../spelling.ts";
import type { Audience } from "./audience.ts";
import type { Outcome, Verdict } from "./negotiation.ts";
import { matches, placeholder, type Region, textOf } from "./region.ts";

/** Stands for the server's own path to the document root. */
export const DOCUMENT_ROOT = "/DOCROOT";

const NO_BASE =
  "With no `RewriteBase`, Apache sends the server's own path for this target. It now stays in the folder.";
const NO_URL = "The target is no http, https or ftp URL. It now answers 404.";
/** A shorter text may stand in a target by chance. */
const MIN_RECOGNISED = 3;
const OTHER_BYTES = "7qQ210bB";

export interface Original {
  readonly routing: Routing;
  readonly audience: Audience;
  /** What every member sends, where the folder is planned for one query. */
  readonly query?: string;
  /** The regions of a rule in the folder that is being converted. */
  regionsFor(rule: Rule): readonly Region[];
}

/** What each member gets at `path` from the first of these rules that applies to it. */
export function verdictsAt(original: Original, region: Region, path: string, rules: readonly Rule[]): Verdict[] {
  const { routing, audience, query } = original;
  const candidates = rules.filter(({ pattern }) => matches(pattern, path));
  const values = compilePattern(region.pattern).exec(path) ?? [];
  const outcomes = new Map<Rule | string, Outcome>();
  return audience.members.map((member) => {
    const request = { ...member.client, path, query };
    const run = (): ReturnType<typeof runDirectives> => runDirectives(routing, encodeRequest(request));
    const meets = ({ condition }: Rule): boolean | undefined => holds(condition, request, holdsOnRemembered);
    const rule = candidates.find((each) => meets(each) ?? run().applied[0]?.line === each.origin.line);
    if (!rule) return { member };
    // A line gives a rule for each case of its variables, and running it does not tell which case it was.
    const isAmbiguous = (other: Rule): boolean =>
      other !== rule && other.origin.line === rule.origin.line && meets(other) === undefined;
    if (rule.action.dependsOn === undefined && !candidates.some(isAmbiguous)) {
      const answer = (): Answer =>
        answerOf(rule.action, groupsFor(original, region, values, rule), routing.origin, query);
      return { member, outcome: intern(outcomes, rule, () => outcomeOf(answer(), rule, routing.origin)) };
    }
    const { status: given, location } = run();
    const status = given === 403 && isServersOwn(routing, request) ? 404 : given;
    const locationAt = (other: string): string | undefined =>
      runDirectives(routing, encodeRequest({ ...request, path: other })).location;
    const outcome = (): Outcome => {
      const written = location && withPlaceholders(withShortGroups(location, region, values, locationAt), values);
      return outcomeOf({ status, location: written }, rule, routing.origin);
    };
    return { member, outcome: intern(outcomes, `${rule.origin.line} ${status} ${location}`, outcome) };
  });
}

/** Whether no rule gave the answer, as when a folder may not be listed. */
function isServersOwn(routing: Routing, request: DecodedRequest): boolean {
  const trace: TraceStep[] = [];
  runDirectives(routing, encodeRequest(request), trace);
  const last = trace.at(-1);
  return last?.kind === "server" && last.message.startsWith("No rule answers");
}

const knownOnHeaders = memoise(5000, (_pattern: string) => new Map<string, boolean>());

/** The same few patterns meet the same few headers in every folder. */
function holdsOnRemembered(atom: Atom, value: string): boolean {
  if (atom.kind !== "matches" || !atom.input.startsWith("header:")) return holdsOn(atom, value);
  return intern(knownOnHeaders(atom.pattern), value, () => holdsOn(atom, value));
}

/** The groups of a rule's pattern, in terms of a region whose own groups hold `values`. */
function groupsFor(original: Original, region: Region, values: Groups, rule: Rule): Groups {
  const own = original.regionsFor(rule).find(({ pattern }) => pattern === region.pattern);
  if (own) return own.captures;
  const pieces = piecesOf(region, values);
  // The pieces are searched from the end, since a group seldom takes the folder's name.
  return (compilePattern(rule.pattern).exec(values[0] ?? "") ?? []).map((group = "") => {
    for (let end = pieces.length; end > 0 && group !== ""; end--) {
      let [value, text] = ["", ""];
      for (const piece of pieces.slice(0, end).reverse()) {
        if (value === group && piece.value !== "") break;
        [value, text] = [piece.value + value, piece.text + text];
      }
      if (value === group) return text;
    }
    return withPlaceholders(group, values);
  });
}

/** A path of the region in fixed bytes and groups: what each holds there, and how it is written for all paths. */
function piecesOf({ start, parts }: Region, values: Groups): { value: string; text: string }[] {
  return [
    ...Array.from(start, (byte) => ({ value: byte, text: byte })),
    ...parts.map((part) => {
      const text = textOf([part]);
      return { value: part.kind === "group" ? (values[part.index ?? 0] ?? "") : text, text };
    }),
  ];
}

/** A short value cannot be recognised in a location. It stands wherever the location changes when the value does. */
function withShortGroups(
  location: string,
  region: Region,
  values: Groups,
  locationAt: (path: string) => string | undefined,
): string {
  const pieces = piecesOf(region, values);
  const path = pieces.map(({ value }) => value);
  const written = [...location];
  for (const [at, { value, text }] of pieces.entries()) {
    if (value === text || value === "" || value.length >= MIN_RECOGNISED) continue;
    const changed = Array.from(OTHER_BYTES, (byte) => path.with(at, byte + value.slice(1)).join("")).find(
      (other) => other !== values[0] && matches(region.pattern, other),
    );
    const other = changed && locationAt(changed);
    if (other?.length !== location.length) continue;
    const places = [...written.keys()].filter((place) => other[place] !== location[place]);
    if (!places.every((place) => location.startsWith(value, place))) continue;
    for (const place of places) written.fill("", place, place + value.length)[place] = text;
  }
  return written.join("");
}

function withPlaceholders(text: string, values: Groups): string {
  return values.reduce<string>(
    (result, value = "", group) =>
      group > 0 && value.length >= MIN_RECOGNISED ? result.replaceAll(value, placeholder(group)) : result,
    text,
  );
}

/** One rule that leads nowhere need not cost a namespace its other rules. */
function outcomeOf({ status, location }: Answer, rule: Rule, origin: string): Outcome {
  if (location === undefined) return { status, rule };
  const url = location.replace(/^[a-z]+:/i, (scheme) => scheme.toLowerCase());
  if (!/^(?:https?|ftp):\/\/[^/?#]/.test(url)) return { status: 404, rule, caveat: NO_URL };
  const local = withoutOrigin(url, origin);
  if (!local.startsWith(`${DOCUMENT_ROOT}/`)) return { status, rule, ...targetFor(local) };
  return { status, rule, ...targetFor(local.slice(DOCUMENT_ROOT.length)), caveat: NO_BASE };
}
