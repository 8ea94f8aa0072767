import { code, type Problem } from "../../config/problem.ts";
import type { Project } from "../../config/project.ts";
import { Budget, UNPROVEN } from "../../routing/automata/budget.ts";
import { clientsFor } from "../../routing/automata/clients.ts";
import { findPaths, type Search } from "../../routing/automata/find-path.ts";
import { overlap } from "../../routing/automata/lead-index.ts";
import { leadOf, type Route, type Routes, routesOf } from "../../routing/automata/routes.ts";
import { intern } from "../../routing/automata/state.ts";
import { foldCase } from "../../routing/bytes.ts";
import { compilePattern } from "../../routing/pattern/pattern.ts";
import type { Rule } from "../../routing/rule.ts";
import type { ChangeCheck } from "../check.ts";
import { isBelow, spacePattern } from "./claims.ts";
import { atSource, placeOf, purl, unique } from "./problems.ts";
import { routesIn } from "./routes-in.ts";

interface Sides {
  readonly base: Routes;
  readonly head: Routes;
  readonly budget: Budget;
}

export const PURL_CAPTURED: ChangeCheck = {
  id: "purl-captured",
  severity: "error",
  locked: true,
  title: "A project takes over a PURL that another file defines",
  explanation:
    "A project's rules are tried before those of the shared file, and a sub-path's before its parent's. So a new project or entry can take a PURL that the other file still defines, and its owners would never know. Choose another name. To hand the PURL over, delete it from the other file in the same change. Rules that would answer under any name, such as a parent's `prefix: /`, may be overridden.",
  *compare(before, after): Iterable<Problem> {
    const sides = {
      base: routesOf(before.service.routing),
      head: routesOf(after.service.routing),
      budget: new Budget(),
    };
    const known = new Set(before.projects.map(({ file }) => file));
    const routes = new Map<Project | undefined, Route[]>();
    for (const route of routesIn(after)) intern(routes, route.rule.project, () => []).push(route);
    for (const project of after.projects.filter(({ shared }) => !shared)) {
      // Products and term rules come after the shared entries, so only rules for its own space can take anything.
      const victims = rulesAbove(sides, project);
      const taken = (routes.get(project) ?? []).flatMap((route) => captureBy(route, sides, project, victims) ?? []);
      yield* taken.length > 0 || known.has(project.file) ? unique(taken) : occupied(sides, project, victims);
    }
  },
};

function captureBy(taker: Route, sides: Sides, project: Project, victims: readonly Route[]): Problem | undefined {
  for (const victim of victims.filter((each) => overlap(leadOf(each), leadOf(taker)))) {
    const path = takenPath(sides, project, victim, taker);
    if (path === undefined) continue;
    const advice = "Use another path, or delete that entry in the same change.";
    return atSource(taker.rule, `This ${takes(path, victim.rule, project)}. ${advice}`);
  }
  return undefined;
}

/** A new project's owners could take the shared entries in its namespace later, even if no rule of theirs does yet. */
function* occupied(sides: Sides, project: Project, victims: readonly Route[]): Iterable<Problem> {
  for (const victim of victims) {
    const path = victim.rule.project?.shared ? takenPath(sides, project, victim) : undefined;
    if (path === undefined) continue;
    const { value, line } = project.idspace;
    const message = `The IDSPACE ${code(value)} ${takes(path, victim.rule, project)}. Choose another, or move that entry here.`;
    yield { file: project.file, line, message };
    return;
  }
}

/** The base's routes from the shared file and the project's parents, which the head has too. */
function rulesAbove({ base, head }: Sides, project: Project): Route[] {
  const lead = foldCase(project.base);
  const isAbove = ({ rule }: Route): boolean => rule.project !== undefined && isBelow(project, rule.project);
  const keyOf = ({ rule }: Route): string => `${rule.file}\n${rule.pattern}`;
  const above = base.overlapping(lead).filter(isAbove);
  const kept = new Set(above.length > 0 ? head.overlapping(lead).map(keyOf) : []);
  return above.filter((route) => kept.has(keyOf(route)));
}

/** A path that `victim` answered, and that `taker` answers now, or with no taker that lies in the project's space. */
function takenPath(
  { base, head, budget }: Sides,
  project: Project,
  victim: Route,
  taker?: Route,
): string | typeof UNPROVEN | undefined {
  const old = { routes: base, route: victim };
  const search: Pick<Search, "goals" | "within"> = taker
    ? { goals: [old, { routes: head, route: taker }] }
    : { goals: [old], within: [base.language(spacePattern(project))] };
  return budget.attempt(() => {
    const clients = clientsFor(taker ? [victim.rule, taker.rule] : [victim.rule]);
    const paths = clients.flatMap((client) => findPaths({ ...search, client, budget }).paths);
    return paths.find((path) => !answersAnyName(victim.rule, project, path));
  }, project.file);
}

/** Whether the rule would match the path under another name of the same shape too, and so is a fallback in effect. */
function answersAnyName({ pattern }: Rule, { base }: Project, path: string): boolean {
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

function takes(path: string | typeof UNPROVEN, victim: Rule, { file }: Project): string {
  const place = placeOf(victim, file);
  return path === UNPROVEN
    ? `may take over PURLs that ${place} defines`
    : `would take over ${purl(path)}, which ${place} defines`;
}
