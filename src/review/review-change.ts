import { type Impact, impactOf } from "../analysis/impact/impact.ts";
import type { Finding } from "../checks/check.ts";
import type { KnownPurl } from "../checks/known-purls.ts";
import type { RunOptions } from "../checks/run.ts";
import { scopesOf } from "../checks/scope.ts";
import { TEST_FAILS } from "../checks/tests/test-fails.ts";
import type { Service } from "../formats/format.ts";
import { loadService } from "../formats/load-service.ts";
import { expectationsOf } from "../formats/tests.ts";
import { LIMITS } from "../limits.ts";
import { type Meter, UNFINISHED } from "../meter.ts";
import { changedPaths, type Tree } from "../model/tree.ts";
import { quoteValue } from "../text/quote.ts";
import { missedFailures, unreadableFiles, withOldErrors, withUnreadable } from "./blind-spots.ts";
import { configDiff } from "./config-diff.ts";
import { meterFor, type OnCheck, runMeteredChecks } from "./metered-checks.ts";
import type { Omitted } from "./omitted-rules.ts";
import { decideOwnership } from "./ownership/decide-ownership.ts";
import { newNamespaceFiles, unlistedFolders } from "./ownership/folders.ts";
import { withOwnerOffers } from "./ownership/offer-owner.ts";
import { ownersOf } from "./ownership/owners.ts";
import type { People, Questions } from "./ownership/people.ts";
import { readReached } from "./reach.ts";
import { type Review, verdictOf } from "./review.ts";

export interface ReviewInput<State> extends Pick<RunOptions, "all"> {
  /** The result of merging the change. */
  readonly head: State;
  /** The tip of the branch that it goes into. Without it, everything in `head` is introduced. */
  readonly base?: State;
  /** Without them, ownership is not judged. */
  readonly people?: People;
  /** The PURLs that the monitor has seen. With them, the review says who depends on what changes. */
  readonly known?: readonly KnownPurl[];
  /** Files to check whether or not they changed. Without a base, no others are checked. */
  readonly named?: readonly string[];
  readonly onCheck?: OnCheck;
}

/** The part of the budget that reading the head may use. */
const READING_SHARE = 0.9;

export function reviewChange({ head, base, ...rest }: ReviewInput<Tree>): Review {
  if (!base) return reviewTree(head, rest).review;
  const changedFiles = changedPaths(base, head);
  const refusal = refusalIfTooLarge(changedFiles, rest.people);
  if (refusal) return refusal;
  const reached = readReached({ base, head }, rest.all ? undefined : [...changedFiles, ...(rest.named ?? [])]);
  return reviewTree(reached.head, { ...rest, base: reached.base, omitted: reached.omitted, changedFiles }).review;
}

interface TreeInput extends Omit<ReviewInput<Service>, "head"> {
  /** The `changedPaths` from the base to the head, where the caller has them already. */
  readonly changedFiles?: readonly string[];
  /** The projects that `readReached` left out of both sides. */
  readonly omitted?: Omitted;
}

/** Reads the head and reviews it. No `head` comes back where the change is too large to read. */
export function reviewTree(tree: Tree, input: TreeInput): { review: Review; head?: Service } {
  const { base, people } = input;
  if (!base) {
    const head = loadService(tree);
    return { review: reviewServices({ ...input, head }), head };
  }
  const { changedFiles = changedPaths(base.tree, tree) } = input;
  const excess = refusalIfTooLarge(changedFiles, people);
  if (excess) return { review: excess };
  const meter = meterFor(base, input.all);
  const head = meter.run(READING_SHARE, () => loadService(tree, base));
  if (head === UNFINISHED) return { review: unread(base, tree, changedFiles, people) };
  return { review: review({ ...input, head }, changedFiles, meter), head };
}

export function reviewServices(input: ReviewInput<Service>, meter?: Meter): Review {
  const { head, base, people, all } = input;
  const changedFiles = (!base && input.named) || changedPaths(base?.tree ?? new Map(), head.tree);
  const excess = base && refusalIfTooLarge(changedFiles, people);
  return excess ?? review(input, changedFiles, meter ?? meterFor(head, all || !base));
}

function review(
  { head, base, people, all, known, named, onCheck, omitted }: ReviewInput<Service> & Pick<TreeInput, "omitted">,
  changedFiles: readonly string[],
  meter: Meter,
): Review {
  const scopes = scopesOf(head, base, changedFiles, all, named);
  const checked = runMeteredChecks(meter, { ...scopes, head: { ...scopes.head, known } }, onCheck);
  const gaps = checked.unfinished.length > 0 ? [uncheckedReason(checked.unfinished)] : [];
  // Without a base there is no impact section in which to report this.
  const findings = [
    ...withOwnerOffers(checked.findings, head, people),
    ...(base ? [] : gaps.map((gap) => limitFinding("warning", changedFiles, gap))),
  ];
  const tests = meter.run(1 / 3, () => expectationsOf(head, scopes.head.namespaces).length);
  const impact =
    base && withOldErrors(withReasons(impactOf(base.routing, head.routing, meter), gaps), findings, changedFiles, head);
  if (base && impact) findings.push(...missedFailures(base, head, impact, findings));
  const ownership =
    people && decideOwnership({ base: base ?? loadService(new Map()), head, changedFiles, findings, impact, people });
  // An unreadable file blocks the change, and is no reason to ask for an admin as well.
  const unreadable = unreadableFiles(head, findings);
  return {
    verdict: verdictOf({ findings, impact, ownership }),
    findings,
    impact: base && impact && withUnreadable(impact, unreadable, base, head),
    diff:
      base && unreadable.size === 0 && !base.settings.handWritten && !head.settings.handWritten
        ? configDiff(base.routing, head.routing, omitted)
        : [],
    changedFiles,
    ownership,
    tests: tests === UNFINISHED || checked.unfinished.includes(TEST_FAILS.id) ? 0 : tests,
  };
}

/** Adds what was learnt by asking targets. It never changes the verdict. */
export function withAdvice(review: Review, advice: readonly Finding[]): Review {
  return { ...review, findings: [...review.findings, ...advice.map((finding) => ({ ...finding, advisory: true }))] };
}

export function questionsFor(base: Service, changed: readonly string[]): Questions {
  const { settings } = base;
  const owners = changed.flatMap((path) => ownersOf(base, path).map((owner) => owner.principal));
  const teams = [...settings.admins, ...owners].flatMap((principal) =>
    principal.kind === "team" ? principal.slug.toLowerCase() : [],
  );
  return {
    teams: [...new Set(teams)],
    needsWriteAccess: settings.admins.length === 0,
    newFiles: newNamespaceFiles(base, changed),
    unlistedFolders: unlistedFolders(base, changed),
  };
}

function uncheckedReason(checks: readonly string[]): string {
  return `These checks ran out of the review's budget, so there may be more findings: ${checks.map(quoteValue).join(", ")}. A deploy still runs every test and safety check, and stops if one fails.`;
}

function withReasons(impact: Impact, reasons: readonly string[]): Impact {
  return { ...impact, unproven: [...impact.unproven, ...reasons] };
}

/** Only the head's paths are known, so every changed file needs an admin. */
function unread(base: Service, tree: Tree, changedFiles: readonly string[], people?: People): Review {
  const reason =
    "The changed files are too large to read in one review, so nothing in them was checked. Split the change.";
  const impact = { changes: [], unproven: [reason] };
  const ownership =
    people && decideOwnership({ base, head: { ...base, tree }, changedFiles, findings: [], impact, people });
  const verdict = verdictOf({ findings: [], impact, ownership });
  return { verdict, findings: [], impact, diff: [], changedFiles, ownership, tests: 0 };
}

function limitFinding(severity: Finding["severity"], [file = ""]: readonly string[], message: string): Finding {
  return { rule: "limit", severity, file, line: 1, message, introduced: true };
}

/** The review that refuses a change of too many files. It needs neither tree to be read. */
export function refusalIfTooLarge(changedFiles: readonly string[], people?: People): Review | undefined {
  if (changedFiles.length <= LIMITS.changedFiles) return undefined;
  const message = `This change touches ${changedFiles.length} files, and at most ${LIMITS.changedFiles} are reviewed at once. Split it.`;
  const finding = limitFinding("error", changedFiles, message);
  const impact = { changes: [], unproven: ["The change is too large to compare."] };
  const nobody = loadService(new Map());
  const ownership =
    people &&
    decideOwnership({ base: nobody, head: nobody, changedFiles: [], findings: [], people: { author: people.author } });
  return { verdict: "blocked", findings: [finding], impact, diff: [], changedFiles, ownership, tests: 0 };
}
