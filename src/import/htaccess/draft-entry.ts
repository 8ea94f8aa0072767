import type { Rule } from "../../model/rule.ts";
import { isRedirect, statusName } from "../../model/status.ts";
import { not } from "../../pattern/byte-set.ts";
import { type Repeat, sequence } from "../../pattern/syntax.ts";
import type { DraftBranch, DraftEntry, DraftReply } from "../draft.ts";
import { Refusal } from "../refusal.ts";
import { spell, verbatimOf } from "../spelling.ts";
import { IS_BROWSER, TAKES_ANYTHING } from "./audience.ts";
import { type Outcome, sameOutcome } from "./negotiation.ts";
import type { Planned, Planner } from "./plan.ts";
import {
  anyTextOf,
  isCostly,
  isFixed,
  isPrefix,
  matches,
  PLACEHOLDER,
  patternOf,
  type Region,
  textOf,
} from "./region.ts";

export interface Drafter extends Pick<Planner, "note" | "losses"> {
  /** The rule's line, if it is in the namespace's own file. */
  lineOf(rule?: Rule): number | undefined;
  /** Paths with a `#` that the folder's rules are written for. */
  readonly hashPaths: readonly string[];
}

type Match = Pick<DraftEntry, "kind" | "source" | "caseSensitive">;
type Spelling = (target: string) => string;

const MAX_TYPES = 20;

/** The entry is exact or prefix where its region and its targets are no more than that. */
export function draftEntry(drafter: Drafter, { region, negotiation, rule }: Planned): DraftEntry {
  const { choices, fallback, refuses } = negotiation;
  const redirects = [fallback, ...choices.map(({ outcome }) => outcome)].flatMap((outcome) =>
    outcome?.target === undefined ? [] : outcome,
  );
  const takesHash = [...drafter.hashPaths, ...hashPathsOf(region)].some((path) => matches(region.pattern, path));
  const keepsEscapes = redirects.some((outcome) => outcome.verbatim ?? (takesHash && escapesGroup(outcome)));
  const written = (outcome: Outcome): string => (keepsEscapes ? verbatimOf(outcome) : spell(outcome.target ?? ""));
  const targets = redirects.map(written);
  const [exact, spelling] = literalMatch(region, targets) ?? regexMatch(region, targets);
  const match = exact.kind === "regex" ? withPlainDots(drafter, exact, region, rule) : exact;
  const reply = (outcome: Outcome): DraftReply => ({
    status: nearestStatus(drafter, outcome),
    replacement: outcome.target === undefined ? undefined : spelling(written(outcome)),
    line: drafter.lineOf(outcome.rule),
  });
  // An entry that refuses needs a branch, so the default is spelled out as one.
  const listed = refuses && choices.length === 0 ? [{ trait: TAKES_ANYTHING, outcome: fallback }] : choices;
  const branches: DraftBranch[] = [];
  for (const [at, { trait, outcome = { status: 404 } }] of listed.entries()) {
    const before = listed[at - 1]?.outcome;
    const open = sameOutcome(before, outcome) && before?.rule === outcome.rule ? branches.pop() : undefined;
    const accept = [...(open?.accept ?? []), ...trait.types];
    const browsers = trait === IS_BROWSER || (open?.browsers ?? false);
    do branches.push({ ...reply(outcome), accept: accept.splice(0, MAX_TYPES), browsers });
    while (accept.length > 0);
  }
  const otherwise = refuses ? "not acceptable" : fallback ? "default" : "continue";
  const line = drafter.lineOf(rule);
  return { ...match, keepsEscapes, branches, fallback: fallback && reply(fallback), otherwise, line };
}

/** The paths with a `#` that a region is written for. The samples of `[#?]` show only the `?`. */
export function hashPathsOf({ pattern, samples }: Region): string[] {
  const candidates = samples.flatMap((path) => [path, path.replace("?", "#")]);
  return candidates.filter((path) => path.includes("#") && matches(pattern, path));
}

/** Whether a `#` in a group is sent as `%23`. In a plain entry it would start a fragment. */
function escapesGroup({ target = "", rule }: Outcome): boolean {
  return ["path and query", "groups"].includes(rule?.action.escape ?? "") && target.search(PLACEHOLDER) >= 0;
}

function literalMatch(region: Region, targets: readonly string[]): [Match, Spelling] | undefined {
  const { start, parts, caseless } = region;
  if (!start.endsWith("/")) return undefined;
  const source = `/${textOf(parts)}`;
  if (parts.every(isFixed))
    return [{ kind: "exact", source: spell(source), caseSensitive: !caseless }, (target) => target];
  const rest = textOf(parts.slice(-1));
  const appends = (target: string): boolean =>
    target.endsWith(rest) && target.match(PLACEHOLDER)?.length === 1 && !target.endsWith(`://${rest}`);
  if (!isPrefix(region) || !targets.every(appends)) return undefined;
  const cut: Spelling = (text) => text.slice(0, -rest.length);
  return [{ kind: "prefix", source: spell(cut(source)), caseSensitive: !caseless }, cut];
}

function regexMatch(region: Region, targets: readonly string[]): [Match, Spelling] {
  const groups = targets.flatMap((target) => Array.from(target.matchAll(PLACEHOLDER), ([, group]) => Number(group)));
  const used = [...new Set(groups)].sort((a, b) => a - b);
  if (used.length > 9) throw new Refusal("Its targets need more than nine groups.");
  const source = spell(patternOf(withoutBacktracking(region), (group) => used.includes(group)));
  const spelling: Spelling = (target) =>
    target.replace(PLACEHOLDER, (_, group) => `$${used.indexOf(Number(group)) + 1}`);
  return [{ kind: "regex", source, caseSensitive: true }, spelling];
}

/**
 * In `(.*)/(.*)/(.*)\.ttl` the first group takes all that it can, so the others never hold a slash. Saying so changes
 * no match, and keeps the regex from holding up a server.
 */
export function withoutBacktracking(region: Region): Region {
  const greedyAt = (at: number): Repeat | undefined => {
    const run = anyTextOf(region.parts[at]);
    return run && !run.lazy && run.min <= 1 ? run : undefined;
  };
  const parts = region.parts.map((part, at) => {
    const [own, separator] = [greedyAt(at), region.parts[at - 1]];
    if (!own || !greedyAt(at - 2) || part.kind !== "group" || separator?.kind !== "byte") return part;
    const rest: Repeat = { ...own, body: { kind: "byte", set: not(separator.set) } };
    // `.+` may still end in the separator, since an empty group could not follow it.
    const mayEndInIt = own.min > 0 && (region.parts[at + 1]?.kind !== "byte" || !greedyAt(at + 2));
    return { ...part, body: mayEndInIt ? sequence(rest, { ...own, body: separator, min: 0, max: 1 }) : rest };
  });
  if (parts.every((part, at) => part === region.parts[at])) return region;
  return isCostly(region.pattern) ? { ...region, parts } : region;
}

/** `\d+.\d+.\d+` could hold up a server, and its author meant dots. */
function withPlainDots(drafter: Drafter, match: Match, { pattern, samples }: Region, rule?: Rule): Match {
  const source = match.source.replace(/(?<!\\)\.(?=\\d[+*])/g, "\\.");
  if (source === match.source || !isCostly(pattern)) return match;
  drafter.note(rule, "A `.` between numbers matched any character, which could keep a server busy. It is now a dot.");
  drafter.losses.push(...samples.map((path) => ({ path: path.replace(/(?<=\d)\.(?=\d)/g, "-") })));
  return { ...match, source };
}

function nearestStatus(drafter: Drafter, { status, rule }: Outcome): number {
  if (statusName(status)) return status;
  const nearest = isRedirect(status) ? 302 : status === 415 ? 406 : 404;
  const what = status === 200 ? "serves a file" : `answers ${status}`;
  drafter.note(rule, `The original ${what}, which an entry cannot. It now answers ${nearest}.`);
  return nearest;
}
