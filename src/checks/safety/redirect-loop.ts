import { Budget, UNPROVEN } from "../../analysis/budget.ts";
import { Loops, type RedirectChain } from "../../analysis/loops.ts";
import { type Route, routesOf } from "../../analysis/routes.ts";
import { isHandWritten } from "../../formats/htaccess/htaccess-format.ts";
import { folderIdOf } from "../../formats/htaccess/layout.ts";
import { HTACCESS } from "../../formats/htaccess/list-folders.ts";
import { topFolderOf } from "../../model/destinations.ts";
import type { Problem } from "../../model/problem.ts";
import { type Folder, foldersFor, foldersUnder } from "../../model/routing.ts";
import type { Rule } from "../../model/rule.ts";
import { toBytes } from "../../text/bytes.ts";
import { parentPath } from "../../text/path.ts";
import { quoteValue } from "../../text/quote.ts";
import type { Scope, StateCheck } from "../check.ts";
import { atTarget, placeOf, purl, unique } from "../messages.ts";

const ADVICE = "Send it to the file itself, not back to this service.";
const ADVICE_FOR_OTHERS =
  "They lead to too many rules that redirect back to this service. Send those to the files themselves.";

export const REDIRECT_LOOP: StateCheck = {
  id: "redirect-loop",
  severity: "error",
  locked: true,
  title: "Redirects never end",
  explanation:
    "A target may be another PURL of this service, as long as the chain ends. Here it comes back to where it was, or to a longer path each time, so a browser gives up with an error. Point one of the rules at the file itself.",
  run: (scope) => unique(endlessRedirects(scope)),
};

export const UNPROVEN_LOOP: StateCheck = {
  id: "unproven-loop",
  severity: "warning",
  format: "htaccess",
  title: "Redirects within the service may never end",
  explanation:
    "The rule leads back to this service, and the proof that every such chain ends was too long to finish. No request that was tried loops, so this is no error. Simplify the patterns on the way, or point the rule at the file itself.",
  run: (scope) => unique(unprovenChains(scope)),
};

/**
 * A change to one file can close a loop among the rules of others, or make their chains too many to follow. So every
 * route is followed, in the same order whatever the scope, and a review finds all that a build would refuse.
 */
function* endlessRedirects(scope: Scope): Iterable<Problem> {
  const { files } = scope;
  const reported = new Set<Rule | undefined>();
  const elsewhere: [Rule, RedirectChain][] = [];
  for (const [{ rule, folder }, chain] of doubtfulChains(scope)) {
    // Hand-written chains often pass rules that only a real request can follow, so a failed proof is only a warning.
    if (chain === UNPROVEN && folder.directives) continue;
    if (chain === UNPROVEN || files.has(rule.origin.file)) {
      if (files.has(rule.origin.file)) reported.add(rule);
      yield problemOf(rule, chain, files.has(rule.origin.file));
    } else {
      elsewhere.push([rule, chain]);
    }
  }
  // A loop that passes through a file in scope is blamed on that file alone.
  for (const [rule, chain] of elsewhere) {
    if (!chain.hops.some((hop) => reported.has(hop.rule))) yield problemOf(rule, chain, false);
  }
}

function* unprovenChains(scope: Scope): Iterable<Problem> {
  for (const [{ rule }, chain] of doubtfulChains(scope)) {
    if (chain === UNPROVEN) yield problemOf(rule, chain, scope.files.has(rule.origin.file));
  }
}

type DoubtfulChain = readonly [Route, RedirectChain | typeof UNPROVEN];

// A finished search is cached, because two checks use it.
const known = new WeakMap<Scope, readonly DoubtfulChain[]>();

function* doubtfulChains(scope: Scope): Iterable<DoubtfulChain> {
  const found: DoubtfulChain[] = [];
  for (const chain of known.get(scope) ?? searchChains(scope)) {
    found.push(chain);
    yield chain;
  }
  known.set(scope, found);
}

/** The routes that start an endless chain, and those of which that could not be ruled out. */
function* searchChains(scope: Scope): Iterable<DoubtfulChain> {
  const budget = new Budget();
  const loops = new Loops(routesOf(scope.service.routing), budget, startingFolders(scope));
  for (const route of loops.inward) {
    const chain = budget.attempt(() => loops.from(route), route.rule.origin.file);
    if (chain) yield [route, chain];
  }
}

/** Hand-written folders are too many to compile them all. A loop that a change closes passes a folder that it touches. */
function startingFolders({ service, files, changed }: Scope): Folder[] | undefined {
  const { routing, settings } = service;
  if (!isHandWritten(routing)) return undefined;
  const edited = new Set([...files, ...changed].filter((file) => `/${file}`.endsWith(`/${HTACCESS}`)));
  const reached = new Map<string, Folder>();
  const tops = new Set([...edited].map((file) => toBytes(topFolderOf(`/${folderIdOf(settings, file) ?? ""}`))));
  const near = [...routing.subtrees.keys()].filter((top) => tops.has(top) || tops.has("/"));
  // A folder comes after its parent.
  for (const folder of foldersUnder(routing.subtrees, near)) {
    const { path, file } = folder;
    if (edited.has(file) || reached.has(parentPath(path))) reached.set(path, folder);
  }
  const emptied = [...edited].flatMap((file) => {
    const id = service.tree.has(file) ? undefined : folderIdOf(settings, file);
    return id === undefined ? [] : foldersFor(routing, `/${id}`).slice(0, 1);
  });
  return [...new Set([...reached.values(), ...emptied])];
}

function problemOf(rule: Rule, chain: RedirectChain | typeof UNPROVEN, isInScope: boolean): Problem {
  // A directive compiles to one rule for each case of its variables. An old loop in one case must not excuse a new one.
  const subject = `${rule.pattern} ${rule.action.target}`;
  if (chain !== UNPROVEN) return atTarget(rule, `${describe(rule, chain)} ${ADVICE}`, subject);
  const message = `It could not be shown that redirects through ${quoteValue(rule.action.target ?? "")} end.`;
  return atTarget(rule, `${message} ${isInScope ? ADVICE : ADVICE_FOR_OTHERS}`, `unproven ${subject}`);
}

function describe(rule: Rule, { hops, witness: client }: RedirectChain): string {
  const [first = "", second = "", third = ""] = hops.map(({ path }) => purl(path));
  const asked = client.accept ? ` for ${quoteValue(client.accept)}` : client.userAgent ? " in a browser" : "";
  if (first === second) return `${first}${asked} would redirect to itself, for ever.`;
  const next = hops[1]?.rule;
  const by = next && next !== rule ? `which ${placeOf(next, rule.origin.file)} sends` : "then";
  return `${first}${asked} would go to ${second}, ${by} to ${third}, and so on for ever.`;
}
