// Turns a folder's flat rules into an ordered list of regions, each with the answers that its paths get.
import { wholePathPattern } from "../../formats/htaccess/whole-path.ts";
import { LIMITS } from "../../limits.ts";
import { atomsOf } from "../../model/condition.ts";
import type { DecodedRequest } from "../../model/request.ts";
import type { Routing } from "../../model/routing.ts";
import type { Rule } from "../../model/rule.ts";
import { parse } from "../../pattern/parse.ts";
import { samplesOf } from "../../pattern/sample.ts";
import { type Syntax, sequence } from "../../pattern/syntax.ts";
import { atLine, Refusal } from "../refusal.ts";
import { HOST_NARROWED } from "../spelling.ts";
import { WEIGHTS } from "./audience.ts";
import { covers, intersection, sharedPath } from "./compare-regions.ts";
import { misserved, type Negotiation, negotiationFor, type Verdict } from "./negotiation.ts";
import { type Original, verdictsAt } from "./outcome.ts";
import {
  anyTextOf,
  isRequestable,
  matches,
  narrowed,
  PLACEHOLDER,
  pathIn,
  type Region,
  regionsOf,
  splitLookahead,
  textOf,
} from "./region.ts";
import { agreeAt, partsToTry } from "./shapes.ts";

export interface Planned {
  readonly region: Region;
  readonly negotiation: Negotiation;
  /** The first of the rules that it stands for. */
  readonly rule?: Rule;
}

export interface Planner extends Original {
  /** All that is in force in the folder, inherited rules and the final 404 included. */
  readonly rules: readonly Rule[];
  readonly planned: Planned[];
  /** Paths at which regions meet, which are worth asking. */
  readonly borders: Set<string>;
  /** Requests that are known to get another answer. */
  readonly losses: DecodedRequest[];
  /** Requests for the entries that have a query. */
  readonly queried: DecodedRequest[];
  tried: number;
  /** The `conditionRegions` of a rule in this folder. */
  testedBy(rule: Rule): readonly Region[];
  note(rule: Rule | undefined, message: string): void;
}

interface Task {
  /** Rules for the same paths, which one entry can hold. */
  readonly group: readonly [Rule, ...Rule[]];
  /** Every client gets its answer here, from the later rules if need be. */
  readonly isFinal: boolean;
  /** Regions that may be answered otherwise than the paths around them. */
  readonly exceptions: readonly Region[];
  readonly depth: number;
  /** The region is one of `partsToTry`, and is divided no further. */
  readonly isPart?: boolean;
}

const MAX_DEPTH = 3;
const MAX_TRIED = 2 * LIMITS.entries;
/** A whole host name, then a group that ends the site's part of the URL. */
const AFTER_HOST = new RegExp(String.raw`^[a-z]+://[\w.:-]*\w(${PLACEHOLDER.source})(?:[/?#]|$)`, "i");

/** Plans entries for these of the planner's rules. */
export function planRules(planner: Planner, rules: readonly Rule[]): void {
  const steps = rules.flatMap((rule) => planner.regionsFor(rule).map((region) => ({ rule, region })));
  for (let step = steps.shift(); step; step = steps.shift()) {
    const { rule, region } = step;
    atLine(rule.origin.line, () => {
      // Later rules for the same paths join this one, up to the first rule that might take some of them in between.
      const isSame = (other: { region: Region }): boolean => other.region.pattern === region.pattern;
      const between = steps.slice(0, steps.findLastIndex(isSame) + 1);
      const barrier = between.findIndex((other) => !isSame(other) && sharedPath(other.region, region).length > 0);
      const joined = between.slice(0, barrier < 0 ? undefined : barrier).filter(isSame);
      for (const other of joined) steps.splice(steps.indexOf(other), 1);
      const group = [rule, ...joined.map((other) => other.rule)] as const;
      const exceptions = group.flatMap(planner.testedBy);
      plan(planner, region, { group, isFinal: false, exceptions, depth: 0 });
    });
  }
}

/** The regions that a rule's conditions on the path, and its lookaheads, ask about. */
export function conditionRegions(routing: Routing, { pattern, condition, origin }: Rule, start: string): Region[] {
  const onPath = atomsOf(condition).flatMap((atom) =>
    atom.kind === "matches" && atom.input === "path" && !atom.pattern.includes("/\\.ht") ? atom.pattern : [],
  );
  // A condition on a group or on the file's name is opaque to the model. It mostly sees the path below the folder.
  const { rules = [], folder = "" } = routing.folders.get(start.slice(0, -1))?.directives?.rewriting ?? {};
  const written = rules.find(({ file, line }) => file === origin.file && line === origin.line)?.conditions ?? [];
  const onPart = written.flatMap(({ input, test }) =>
    test.kind === "regex" && /^\$\d$|_FILENAME/.test(input.value) ? (wholePathPattern(test.regex, folder) ?? []) : [],
  );
  const tests = [...splitLookahead(pattern).slice(1), ...[...onPath, ...onPart].flatMap(splitLookahead)];
  return [...new Set(tests)].flatMap((test) => regionsOf(test, start));
}

function plan(planner: Planner, region: Region, task: Task): void {
  const { group, isFinal, depth } = task;
  const [rule] = group;
  const taken = planner.planned.filter(({ negotiation }) => negotiation.fallback ?? negotiation.refuses);
  if (taken.some((earlier) => covers(earlier.region, region))) return;
  if (++planner.tried > MAX_TRIED) throw new Refusal("Its conditions divide the paths in too many ways.");
  const exceptions = [...new Map(task.exceptions.map((other) => [other.pattern, other])).values()].filter((other) => {
    const shared = sharedPath(region, other);
    for (const path of shared) planner.borders.add(path);
    return shared.length > 0 && !covers(other, region);
  });
  const path = typicalPath(region, exceptions, taken);
  const later = planner.rules.slice(planner.rules.indexOf(rule));
  const verdicts = verdictsAt(planner, region, path, isFinal ? later : group);
  let negotiation = negotiationFor(planner.audience, verdicts);

  // A branch cannot pass a client on, so a rule for "everyone but" needs to know where the others end up.
  const choices = negotiation.choices.filter(({ outcome }) => outcome);
  if (!isFinal && (choices.length < negotiation.choices.length || (negotiation.refuses && !negotiation.fallback))) {
    const final = finalTask(planner, region, task);
    // Rules that cut across the region can be followed only roughly, which unusual clients alone are not worth.
    const isCut = final.exceptions.some((other) => !covers(other, region) && !covers(region, other));
    negotiation = { ...negotiation, choices };
    const mattersLittle = misserved(negotiation, verdicts).every(({ member }) => member.weight < WEIGHTS.everyday);
    if (!isCut || !mattersLittle) {
      plan(planner, region, final);
      return;
    }
  }
  const parts = harmlessParts(region, verdicts);
  if (parts.length > 0) {
    planner.note(rule, HOST_NARROWED);
    for (const part of parts) plan(planner, part, task);
    return;
  }
  // This entry would hide the exceptions, so they go before it, and must pass no client on to it.
  const answers = verdicts.some(({ outcome }) => outcome);
  for (const [at, other] of depth < MAX_DEPTH ? exceptions.entries() : []) {
    const inner = { ...task, exceptions: exceptions.slice(at + 1), depth: depth + 1 };
    for (const part of intersection(region, other)) {
      // A part that reaches beyond the region may meet rules that the region does not.
      const meetsMore = isFinal ? !covers(region, part) : answers;
      plan(planner, part, meetsMore ? finalTask(planner, part, inner) : inner);
    }
  }

  for (const part of task.isPart ? [] : partsToTry(planner, region, verdicts, isFinal)) {
    const own = typicalPath(part, exceptions, taken);
    const found = verdictsAt(planner, part, own, isFinal ? later : group);
    if (!agreeAt(own, [region, verdicts], [part, found])) plan(planner, part, { ...task, isPart: true });
  }

  for (const { outcome } of verdicts) if (outcome?.caveat) planner.note(outcome.rule, outcome.caveat);
  const [loss] = misserved(negotiation, verdicts);
  if (loss) {
    planner.note(rule, "Branches cannot say all that these conditions do.");
    planner.losses.push({ ...loss.member.client, path: region.samples[0] ?? path });
  }
  if (negotiation.fallback ?? negotiation.choices[0]) planner.planned.push({ region, negotiation, rule });
}

/** The later rules become exceptions, up to the first that answers every request in the region. */
function finalTask(planner: Planner, region: Region, task: Task): Task {
  const exceptions = [...task.exceptions];
  for (const rule of planner.rules.slice(planner.rules.indexOf(task.group[0]))) {
    const own = planner.regionsFor(rule).filter((other) => sharedPath(region, other).length > 0);
    const tested = own.length > 0 ? planner.testedBy(rule) : [];
    exceptions.push(...own, ...tested);
    if (!rule.condition && tested.length === 0 && own.some((other) => covers(other, region))) break;
  }
  return { ...task, isFinal: true, exceptions };
}

/** A path that no exception or earlier entry takes. Where it can, each group holds a text that is seen nowhere else. */
function typicalPath(region: Region, exceptions: readonly Region[], taken: readonly Planned[]): string {
  const { start, parts, pattern, samples } = region;
  const mark = (part: Syntax, at: number): string => {
    if (part.kind === "byte") return textOf([part]);
    const word = `qj${String.fromCharCode(0x61 + (at % 26))}q`;
    return samplesOf(part, [word, "", word, word.toUpperCase(), `7${at}39`]).find(Boolean) ?? "";
  };
  const candidates = [start + parts.map(mark).join(""), ...samples].filter(
    (path) => isRequestable(path) && matches(pattern, path),
  );
  const excepted = exceptions.map((other) => other.pattern);
  const avoiding = (others: readonly string[]): string | undefined =>
    candidates.find((path) => !others.some((other) => matches(other, path)));
  const free = avoiding([...excepted, ...taken.map((earlier) => earlier.region.pattern)]) ?? avoiding(excepted);
  return free ?? pathIn([pattern], excepted)?.[0] ?? samples[0] ?? start;
}

/**
 * `^foo(.*)$ https://example.org$1` lets `/foo.example.net` choose the host, yet works for `/foo` and `/foo/bar`.
 * Gives those parts of the region; or none where the targets have no such fault, or a worse one.
 */
function harmlessParts(region: Region, verdicts: readonly Verdict[]): Region[] {
  const [loose] = verdicts.flatMap(({ outcome }) => AFTER_HOST.exec(outcome?.target ?? "")?.[1] ?? []);
  const at = region.parts.findIndex((part) => textOf([part]) === loose);
  const run = anyTextOf(region.parts[at]);
  return run ? narrowed(region, at, [...(run.min === 0 ? [sequence()] : []), parse("/(.*)").syntax]) : [];
}
