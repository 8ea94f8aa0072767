import { Budget, UNPROVEN } from "../../analysis/budget.ts";
import { findRequests, type Search } from "../../analysis/find-request.ts";
import { PatternOverlaps } from "../../analysis/pattern-overlaps.ts";
import { prefixOf, type Route, type Routes, routesOf, spacePattern } from "../../analysis/routes.ts";
import { groupBy } from "../../cache.ts";
import { isHandWritten } from "../../formats/htaccess/htaccess-format.ts";
import { isBelow, type Namespace } from "../../model/namespace.ts";
import { overlap } from "../../model/prefix-index.ts";
import type { Problem } from "../../model/problem.ts";
import type { Folder } from "../../model/routing.ts";
import type { Rule } from "../../model/rule.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { printLiteral } from "../../pattern/print.ts";
import { foldCase } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import type { ChangeCheck } from "../check.ts";
import { atSource, placeOf, purl, unique } from "../messages.ts";
import { routesIn } from "../scope.ts";

interface Sides {
  readonly base: Routes;
  readonly head: Routes;
  readonly budget: Budget;
  readonly overlaps: PatternOverlaps;
}

export const PURL_CAPTURED: ChangeCheck = {
  id: "purl-captured",
  severity: "error",
  locked: true,
  title: "A project takes over a PURL that another file defines",
  explanation:
    "A project's rules are tried before those of the admins' [shared file](project-files.md#shared-files), and a sub-path's before its parent's. So a new project or entry can take a PURL that the other file still defines, and its owners would never know. Choose another name. To hand the PURL over, delete it from the other file in the same change. Rules that would answer under any name, such as a parent's `prefix: /`, may be overridden.",
  *compare(before, after): Iterable<Problem> {
    const base = routesOf(before.service.routing);
    const head = routesOf(after.service.routing);
    const budget = new Budget();
    const sides = { base, head, budget, overlaps: new PatternOverlaps(head, budget) };
    const known = new Set(before.namespaces.map(({ file }) => file));
    const routes = groupBy(routesIn(after), (route) => route.rule.origin.namespace);
    for (const namespace of after.namespaces.filter(({ shared }) => !shared)) {
      // Products and term rules come after the shared entries, so only rules for its own space can take anything.
      const victims = rulesAbove(sides, namespace);
      const taken = (routes.get(namespace) ?? []).flatMap((route) => captureBy(route, sides, namespace, victims) ?? []);
      yield* taken.length > 0 || known.has(namespace.file) ? unique(taken) : occupied(sides, namespace, victims);
    }
  },
};

function captureBy(taker: Route, sides: Sides, namespace: Namespace, victims: readonly Route[]): Problem | undefined {
  for (const victim of victims.filter((each) => overlap(prefixOf(each), prefixOf(taker)))) {
    if (sides.overlaps.areDisjoint(victim.rule.pattern, taker.rule.pattern, namespace.file)) continue;
    const path = takenPath(sides, namespace, victim, taker);
    if (path === undefined) continue;
    const advice = `Use another path, or delete that ${taker.folder.directives ? "rule" : "entry"} in the same change.`;
    return atSource(taker.rule, `This ${takes(path, victim.rule, namespace)}. ${advice}`);
  }
  return undefined;
}

/** A new project's owners could take the shared entries in its namespace later, even if no rule of theirs does yet. */
function* occupied(sides: Sides, namespace: Namespace, victims: readonly Route[]): Iterable<Problem> {
  for (const victim of victims) {
    const path = victim.rule.origin.namespace?.shared ? takenPath(sides, namespace, victim) : undefined;
    if (path === undefined) continue;
    const { value, line } = namespace.idspace;
    const [name, what] = victim.folder.directives ? ["folder", "rule"] : ["IDSPACE", "entry"];
    const message = `The ${name} ${quoteValue(value)} ${takes(path, victim.rule, namespace)}. Choose another, or move that ${what} here.`;
    yield { file: namespace.file, line, message };
    return;
  }
}

/** The base's routes from the shared file and the project's parents, which the head has too. */
function rulesAbove({ base, head }: Sides, namespace: Namespace): Route[] {
  const prefix = foldCase(namespace.base);
  const isAbove = ({ rule }: Route): boolean =>
    rule.origin.namespace !== undefined && isBelow(namespace, rule.origin.namespace);
  const keyOf = ({ rule }: Route): string => `${rule.origin.file}\n${rule.pattern}`;
  const endsName = isHandWritten(base.routing);
  // A hand-written folder that the change leaves alone answers as before, and there may be hundreds below this one.
  const isTouched = (folder: Folder): boolean =>
    !endsName ||
    !folder.path.startsWith(`${namespace.base}/`) ||
    base.routing.folders.get(folder.path) !== head.routing.folders.get(folder.path);
  const above = base.overlapping(prefix, endsName, isTouched).filter(isAbove);
  const kept = new Set(above.length > 0 ? head.overlapping(prefix, endsName, isTouched).map(keyOf) : []);
  return above.filter((route) => kept.has(keyOf(route)));
}

/** A path that `victim` answered, and that `taker` answers now, or with no taker that lies in the namespace. */
function takenPath(
  { base, head, budget }: Sides,
  namespace: Namespace,
  victim: Route,
  taker?: Route,
): string | typeof UNPROVEN | undefined {
  const old = { routes: base, route: victim };
  // A hand-written folder answers only to its name as it is spelt.
  const space = victim.folder.directives ? `^${printLiteral(namespace.base)}(?:/|$)` : spacePattern(namespace);
  const search: Search = taker
    ? { goals: [old, { routes: head, route: taker }], budget }
    : { goals: [old], within: [base.language(space)], budget };
  const isDefined = (path: string): boolean => !answersAnyName(victim.rule, namespace, path);
  return budget.attempt(() => findRequests(search).paths.find(isDefined), namespace.file);
}

/** Whether the rule would match the path under another name of the same shape too, and so is a fallback in effect. */
function answersAnyName({ pattern }: Rule, { base }: Namespace, path: string): boolean {
  const start = base.lastIndexOf("/") + 1;
  const name = path.slice(start, base.length);
  const other = name
    .replace(/[a-z]/g, (c) => (c === "q" ? "z" : "q"))
    .replace(/[A-Z]/g, (c) => (c === "Q" ? "Z" : "Q"))
    .replace(/\d/g, (c) => (c === "7" ? "8" : "7"));
  return (
    other !== name && compilePattern(pattern).exec(path.slice(0, start) + other + path.slice(base.length)) !== undefined
  );
}

function takes(path: string | typeof UNPROVEN, victim: Rule, { file }: Namespace): string {
  const place = placeOf(victim, file);
  return path === UNPROVEN
    ? `may take over PURLs that ${place} defines`
    : `would take over ${purl(path)}, which ${place} defines`;
}
