import { intern } from "../../cache.ts";
import { Meter } from "../../meter.ts";
import { PANEL } from "../../model/clients.ts";
import { type Answer, type Client, encodeRequest, sameAnswer } from "../../model/request.ts";
import { firstRuleFor, type Resolution, resolve } from "../../model/resolve.ts";
import { foldersFor, type Routing } from "../../model/routing.ts";
import { isOwnRule } from "../../model/rule.ts";
import { literalOf } from "../../pattern/literal.ts";
import { portable, printLiteral } from "../../pattern/print.ts";
import { quoteValue } from "../../text/quote.ts";
import { intersect, shortestIn } from "../automata/language.ts";
import { Budget, runMetered, UNPROVEN } from "../budget.ts";
import { prefixOf, type Route, routesOf } from "../routes.ts";
import { changedRoutes } from "./changed-routes.ts";
import { type Difference, findDifference } from "./find-difference.ts";
import { type Comparison, type Handover, handovers } from "./handovers.ts";
import { naturalDifference } from "./incidental.ts";
import { uncomparedRequests } from "./other-requests.ts";
import { type Preview, previewsOf } from "./preview.ts";
import { givesSameAnswers } from "./same-answers.ts";

/** Enough to retarget every rule of a service with thousands of projects. */
const MAX_STEPS = 5_000_000;
const MAX_UNPROVEN = 20;

export interface Impact {
  readonly changes: readonly Change[];
  /** Why `changes` may be incomplete, one sentence a cause. Empty when it is proven complete. */
  readonly unproven: readonly string[];
  /** What the PURLs of each new namespace answer. Absent where the changes say it as well. */
  readonly previews?: readonly Preview[];
}

/** A set of PURLs whose answer changes. */
export interface Change {
  readonly kind: "added" | "removed" | "retargeted";
  /** A regex that covers these PURLs. */
  readonly pattern: string;
  /** One of them, as it would be requested. */
  readonly example: string;
  /** The headers with which the example differs, where it takes some. */
  readonly client?: Client;
  /** The names of the panel's clients that get these two answers for the example, where it matters who asks. */
  readonly clients?: readonly string[];
  readonly before: Answer;
  readonly after: Answer;
  /** The rule that answers now, or for a removal the one that did. */
  readonly file?: string;
  readonly line?: number;
  /** Set where it is proven to affect only paths that nobody would ask for. */
  readonly incidental?: true;
}

/** Compares two services as functions from a request to an answer. docs/internals.md describes the method. */
export function impactOf(base: Routing, head: Routing, meter: Meter = new Meter(Infinity)): Impact {
  const changes: Change[] = [];
  const unproven = new Set<string>();
  let previews: Preview[] = [];
  const complete = runMetered(meter, 1, () => {
    const sides = { base: routesOf(base), head: routesOf(head) };
    const changed = changedRoutes(sides.base, sides.head);
    const comparison = { ...sides, changed, budget: new Budget() };
    previews = previewsOf(base, head, changed.after);
    for (const reason of uncomparedRequests(base, head).slice(0, MAX_UNPROVEN / 2)) unproven.add(reason);
    for (const handover of handovers(comparison)) {
      if (comparison.budget.spent > MAX_STEPS || unproven.size >= MAX_UNPROVEN) return false;
      if (givesSameAnswers(comparison, handover)) continue;
      const difference = comparison.budget.attempt(() => findDifference(comparison, handover));
      if (difference === UNPROVEN) unproven.add(describeUnproven(handover));
      else if (difference) changes.push(changeOf(comparison, handover, difference));
    }
    return true;
  });
  if (complete !== true) unproven.add("The comparison was stopped early, so more PURLs may change than are listed.");
  changes.sort((a, b) => Number(a.incidental ?? false) - Number(b.incidental ?? false) || byPlace(a, b));
  return { changes, unproven: [...unproven], ...(previews.length > 0 && { previews }) };
}

function changeOf(comparison: Comparison, handover: Handover, found: Difference): Change {
  const natural = naturalDifference(comparison, handover, found);
  const difference = natural ?? found;
  const { request, before, after } = difference;
  const { path, ...client } = encodeRequest(request);
  const hasClient = Object.keys(client).length > 0;
  const clients = natural && clientsOf(comparison, difference);
  const kind = kindOf(before, after);
  const rule = kind === "removed" && !isOwnRule(after.rule) ? before.rule : after.rule;
  return {
    kind,
    pattern: coveringPattern(comparison, handover),
    example: path,
    ...(hasClient && { client }),
    ...(clients && (hasClient || clients.length < PANEL.length) && { clients }),
    before: answerOf(before),
    after: answerOf(after),
    file: rule?.origin.file,
    line: rule?.origin.line,
    ...(!natural && { incidental: true }),
  };
}

type PanelAnswers = readonly { readonly name: string; readonly old: Answer; readonly now: Answer }[];

/** By path. One path is often the example of a change for each of its formats. */
const panelAnswers = new WeakMap<Comparison, Map<string, PanelAnswers>>();

/** Undefined where no rule that answers the example asks who the client is. */
function clientsOf(comparison: Comparison, { request, before, after }: Difference): string[] | undefined {
  const { base, head } = comparison;
  const isNegotiated = [before, after].some(({ rule }) => rule?.condition || rule?.origin.paths.negotiated);
  if (!isNegotiated && !head.routing.folders.get("")?.directives) return undefined;
  if ([base, head].every(({ routing }) => ignoresClient(routing, request.path))) return PANEL.map(({ name }) => name);
  const { path } = encodeRequest(request);
  const known = intern(panelAnswers, comparison, (): Map<string, PanelAnswers> => new Map());
  const answers = intern(known, path, () =>
    PANEL.map(({ name, headers }) => ({
      name,
      old: resolve(base.routing, { path, ...headers }),
      now: resolve(head.routing, { path, ...headers }),
    })),
  );
  return answers.filter(({ old, now }) => sameAnswer(old, before) && sameAnswer(now, after)).map(({ name }) => name);
}

/** True where a hand-written folder's first rule for the path says all of the answer, and has no condition. */
function ignoresClient(routing: Routing, path: string): boolean {
  const [folder] = foldersFor(routing, path);
  const rule = folder?.directives && firstRuleFor(folder, path);
  return rule !== undefined && !rule.condition && rule.action.dependsOn === undefined;
}

function kindOf(before: Resolution, after: Resolution): Change["kind"] {
  if (isOwnRule(before.rule) !== isOwnRule(after.rule)) return isOwnRule(after.rule) ? "added" : "removed";
  // A default home page gives an answer to PURLs that had only a fallback's.
  const [wasHome, isHome] = [before, after].map(({ rule }) => rule?.origin.role === "home");
  if (wasHome !== isHome) return isHome ? "added" : "removed";
  if (!before.rule || !after.rule) return after.rule ? "added" : "removed";
  if (isError(before) !== isError(after)) return isError(after) ? "removed" : "added";
  // Apache's own 404 counts as having no rule.
  if (!isOwnRule(after.rule) && (before.status === 404) !== (after.status === 404))
    return after.status === 404 ? "removed" : "added";
  return "retargeted";
}

function isError({ status }: Answer): boolean {
  return status >= 400;
}

function answerOf({ status, location }: Resolution): Answer {
  return location === undefined ? { status } : { status, location };
}

function describeUnproven({ from, to }: Handover): string {
  const [old, next] = [from, to].map((route) =>
    route ? quoteValue(`${route.rule.origin.file}:${route.rule.origin.line}`) : "no rule",
  );
  return `It could not be shown whether a PURL that was answered by ${old}, and now by ${next}, keeps its answer.`;
}

function byPlace({ file: a = "", line: first = 0 }: Change, { file: b = "", line: second = 0 }: Change): number {
  return a === b ? first - second : a < b ? -1 : 1;
}

/** Each rule's pattern covers the whole handover. This is the narrower of the two, in a form that JavaScript reads. */
function coveringPattern(comparison: Comparison, { from, to }: Handover): string {
  const route = from && to ? narrower(comparison, from, to) : (from ?? to);
  const pattern = portable(route?.rule.pattern ?? "");
  // JavaScript has no atomic groups, possessive repeats or scoped flags, so only the start of such a pattern is given.
  return route && !isJavaScript(pattern) ? portable(`(?i)^${printLiteral(prefixOf(route))}.*`) : pattern;
}

function isJavaScript(pattern: string): boolean {
  try {
    return !new RegExp(pattern.replace(/^\(\?i\)/, "")).source.includes("(?i:");
  } catch {
    return false;
  }
}

function narrower({ base, head, budget }: Comparison, from: Route, to: Route): Route {
  if (from.rule.pattern === to.rule.pattern) return to;
  const exact = [to, from].find(({ rule }) => literalOf(rule.pattern)?.prefix === false);
  if (exact) return exact;
  const longer = prefixOf(from).length - prefixOf(to).length;
  if (longer !== 0) return longer > 0 ? from : to;
  const onlyOld = budget.attempt(() => shortestIn(intersect([base.pathsOf(from)], [head.pathsOf(to)]), budget));
  return onlyOld === undefined ? from : to;
}
