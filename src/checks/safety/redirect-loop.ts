import { Budget, UNPROVEN } from "../../analysis/budget.ts";
import { Loops, type RedirectChain } from "../../analysis/loops.ts";
import { routesOf } from "../../analysis/routes.ts";
import { isHandWritten } from "../../formats/htaccess/htaccess-format.ts";
import { folderIdOf } from "../../formats/htaccess/layout.ts";
import { HTACCESS } from "../../formats/htaccess/read-routing.ts";
import type { Problem } from "../../model/problem.ts";
import { type Folder, foldersFor } from "../../model/routing.ts";
import type { Rule } from "../../model/rule.ts";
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

/**
 * A change to one file can close a loop among the rules of others, or make their chains too many to follow. So every
 * route is followed, in the same order whatever the scope, and a review finds all that a build would refuse.
 */
function* endlessRedirects(scope: Scope): Iterable<Problem> {
  const { service, files } = scope;
  const budget = new Budget();
  const loops = new Loops(routesOf(service.routing), budget, startingFolders(scope));
  const reported = new Set<Rule | undefined>();
  const elsewhere: [Rule, RedirectChain][] = [];
  for (const route of loops.inward) {
    const { rule } = route;
    const chain = budget.attempt(() => loops.from(route), rule.origin.file);
    // Hand-written chains often pass rules that only a real request can follow, so a failed proof is no sign of a loop.
    if (!chain || (chain === UNPROVEN && route.folder.directives)) continue;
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

/** Hand-written folders are too many to compile them all. A loop that a change closes passes a folder that it touches. */
function startingFolders({ service, files, changed }: Scope): Folder[] | undefined {
  const { routing, settings } = service;
  if (!isHandWritten(routing)) return undefined;
  const edited = new Set([...files, ...changed].filter((file) => `/${file}`.endsWith(`/${HTACCESS}`)));
  const reached = new Map<string, Folder>();
  // A folder comes after its parent.
  for (const folder of routing.folders.values()) {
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
