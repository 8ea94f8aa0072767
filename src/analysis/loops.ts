import { intern } from "../cache.ts";
import { REAL_CLIENTS } from "../model/clients.ts";
import { type Condition, holds, negate } from "../model/condition.ts";
import { follow, type Hop, MAX_HOPS } from "../model/follow.ts";
import { PrefixIndex } from "../model/prefix-index.ts";
import { encodeRequest } from "../model/request.ts";
import { MAX_NAME_LENGTH, requestPath } from "../model/request-path.ts";
import { type Folder, ownPath, type Routing } from "../model/routing.ts";
import { isOwnRule, type Rule } from "../model/rule.ts";
import { UNKNOWN_STATUS } from "../model/status.ts";
import { compilePattern } from "../pattern/pattern.ts";
import { decodeEscapes, encodePath, foldCase } from "../text/bytes.ts";
import { EVERYTHING, intersect, type Language, shortestIn } from "./automata/language.ts";
import { preimage } from "./automata/preimage.ts";
import { type TargetTemplate, type Transducer, templateOf, transducerOf } from "./automata/transducer.ts";
import { type Budget, Unprovable } from "./budget.ts";
import { answerAt } from "./find-request.ts";
import { naturalPaths } from "./natural-paths.ts";
import { prefixOf, REQUEST_PATHS, type Route, type Routes } from "./routes.ts";
import { type Witness, witnessesFor } from "./solve.ts";

/** A route that redirects to the service itself. */
export interface InwardRoute extends Route {
  /** The path of its target. It has no text where only running the directives can tell. */
  readonly template: TargetTemplate;
}

export interface RedirectChain {
  /** Each with its decoded path. An endless chain also has the path that its last redirect leads to. */
  readonly hops: readonly Pick<Hop, "path" | "rule">[];
  readonly witness: Witness;
  readonly endless: boolean;
}

/** For each hop of a chain, the routes that took its request instead. */
type Obstacles = readonly (readonly Route[])[];

/** A chain may pass one rule again and still end, as when each round strips a segment. It is followed this far. */
const MAX_ROUNDS = 3;

/** Finds requests whose redirects never leave the service. Each one that it reports has been followed on the model. */
export class Loops {
  readonly inward: readonly InwardRoute[];
  readonly #routes: Routes;
  readonly #budget: Budget;
  readonly #index: PrefixIndex<InwardRoute> | undefined;
  readonly #known = new Map<Rule, InwardRoute[]>();
  readonly #transducers = new Map<InwardRoute, Transducer>();
  readonly #ending = new Set<InwardRoute>();

  /** Given `folders`, `inward` holds only their routes, and no other folder is compiled unless a chain leads into it. */
  constructor(routes: Routes, budget: Budget, folders?: Iterable<Folder>) {
    this.#routes = routes;
    this.#budget = budget;
    const all = [...(folders ?? routes.routing.folders.values())].flatMap((folder) =>
      folder.rules.flatMap((rule) => this.#ifInward({ rule, folder })),
    );
    // A loop through the redirect that adds a folder's slash also passes a rule that somebody wrote.
    this.inward = all.filter(({ rule }) => !addsSlash(rule));
    this.#index = folders ? undefined : new PrefixIndex(all, prefixOf);
  }

  #ifInward(route: Route): InwardRoute[] {
    return intern(this.#known, route.rule, () => {
      const template = inwardTemplate(this.#routes.routing, route);
      return template ? [{ template, ...route }] : [];
    });
  }

  /** An endless chain that starts with this route. */
  from(start: InwardRoute): RedirectChain | undefined {
    const mayLoop = isExact(start) && this.#mayLoop(start, []);
    // A hand-written chain may pass rules that are not exact, and only following a request shows where those lead.
    const isHandWritten = start.folder.directives !== undefined;
    if (!mayLoop && !isHandWritten) return undefined;
    for (const witness of [...witnessesFor([start.rule.condition]), ...(isHandWritten ? REAL_CLIENTS : [])]) {
      for (const path of naturalPaths(start.rule)) {
        if (holds(start.rule.condition, { path, ...witness }) === false) continue;
        const trail = this.#follow(path, witness);
        if (trail.endless && trail.hops[0]?.rule === start.rule) return trail;
      }
    }
    return mayLoop ? this.#along([start], start) : undefined;
  }

  /** A quick test on literal prefixes, which rules out a loop for nearly every route without building an automaton. */
  #mayLoop(route: InwardRoute, behind: readonly InwardRoute[]): boolean {
    if (this.#ending.has(route)) return false;
    if (behind.includes(route) || behind.length >= MAX_HOPS) return true;
    if (this.#after(route).some((next) => this.#mayLoop(next, [...behind, route]))) return true;
    this.#ending.add(route);
    return false;
  }

  #after({ template, rule }: InwardRoute): InwardRoute[] {
    const [start = ""] = template.texts;
    const prefix = start === "" && template.groups[0] === 0 ? rule.literalPrefix : foldCase(start);
    const isWhole = template.groups.length === 0 && start !== "";
    const inward =
      this.#index?.overlapping(prefix) ??
      this.#routes.overlapping(prefix, isWhole).flatMap((route) => this.#ifInward(route));
    const next = inward.filter(isExact);
    this.#budget.spend(1 + next.length);
    // With no group the next path is known. That clears the commonest case, a redirect that adds a final slash.
    return template.groups.length > 0 ? next : next.filter(({ rule }) => compilePattern(rule.pattern).exec(start));
  }

  /** Tries a request that takes this chain, and then each way in which the chain can go on. */
  #along(chain: readonly InwardRoute[], last: InwardRoute): RedirectChain | undefined {
    let taken = false;
    const conditions = chain.map(({ rule }) => rule.condition);
    const witnesses = witnessesFor(conditions);
    // The clients mostly meet the same obstacles, and so are sent along the same paths.
    const paths = new Map<string, [string | undefined]>();
    const pathPast = (obstacles: Obstacles): string | undefined => {
      const key = JSON.stringify(
        obstacles.map((routes) => routes.map(({ rule, folder }) => [rule.pattern, folder.path])),
      );
      return intern(paths, key, (): [string | undefined] => [
        shortestIn(this.#pathsTaking(chain, obstacles), this.#budget),
      ])[0];
    };
    for (const witness of witnesses) {
      const avoided: Condition[] = [];
      const trail = this.#taking(chain, witness, avoided, pathPast);
      // Another client may get past the rules that stopped this one.
      const others = avoided.length > 0 ? witnessesFor([...conditions, ...avoided.map(negate)], 1) : [];
      witnesses.push(
        ...others.filter((other) => !witnesses.some((each) => JSON.stringify(each) === JSON.stringify(other))),
      );
      if (trail?.endless) return trail;
      taken ||= trail !== undefined;
    }
    if (!taken || chain.filter((route) => route === last).length >= MAX_ROUNDS) return undefined;
    for (const next of this.#after(last)) {
      const trail = this.#mayLoop(next, []) ? this.#along([...chain, next], next) : undefined;
      if (trail) return trail;
    }
    return undefined;
  }

  /** As `findRequests` does, it rules out the routes that turn out to be in the way, here at any hop. */
  #taking(
    chain: readonly InwardRoute[],
    witness: Witness,
    avoided: Condition[],
    pathPast: (obstacles: Obstacles) => string | undefined,
  ): RedirectChain | undefined {
    const obstacles = chain.map((): Route[] => []);
    for (;;) {
      const path = pathPast(obstacles);
      if (path === undefined) return undefined;
      const trail = this.#follow(path, witness);
      const astray = chain.findIndex(({ rule }, n) => trail.hops[n]?.rule !== rule);
      if (astray < 0 || (astray > 0 && trail.endless)) return trail;
      const hop = trail.hops[astray];
      const winner = hop?.rule && this.#routes.routeAt(hop.path, hop.rule);
      if (!winner && astray === 0) throw new Unprovable();
      if (!winner || obstacles[astray]?.some(({ rule }) => rule === winner.rule)) return undefined;
      obstacles[astray]?.push(winner);
      if (winner.rule.condition) avoided.push(winner.rule.condition);
    }
  }

  #pathsTaking(chain: readonly InwardRoute[], obstacles: Obstacles): Language {
    const routes = this.#routes;
    // A captured `?` or `#` would end the next path early.
    const whole = [REQUEST_PATHS, routes.language("^[^?#]*$")];
    return chain.reduceRight((onward, route, n) => {
      const leading = n === chain.length - 1 ? [] : [preimage(this.#transducerOf(route), onward)];
      const excluded = (obstacles[n] ?? []).map((obstacle) => routes.pathsOf(obstacle));
      return intersect([...whole, routes.pathsOf(route), ...leading], excluded);
    }, EVERYTHING);
  }

  #transducerOf(route: InwardRoute): Transducer {
    return intern(this.#transducers, route, () => transducerOf(route.rule.pattern, route.template));
  }

  #follow(path: string, witness: Witness): RedirectChain {
    const { routing } = this.#routes;
    const asked = follow(routing, encodeRequest({ path, ...witness }), (_, request) => {
      const parsed = requestPath(request.path);
      return "refused" in parsed
        ? { status: parsed.refused }
        : answerAt(this.#routes, { ...witness, ...parsed }, this.#budget);
    });
    const next = ownPath(routing, asked.at(-1)?.location ?? "");
    const all = next === undefined ? asked : [...asked, { path: next, rule: undefined }];
    const hops = all.map((hop) => ({ path: decoded(hop.path) ?? hop.path, rule: hop.rule }));
    return { hops, witness, endless: next !== undefined || outgrows(hops) };
  }
}

/** A growing loop can stop before its last hop, but only because Apache refuses so long a path. */
function outgrows(hops: RedirectChain["hops"]): boolean {
  const [last, refused] = [hops.at(-2), hops.at(-1)];
  if (!last || !refused || refused.path.length <= MAX_NAME_LENGTH) return false;
  return hops.some((hop) => hop.rule === last.rule && hop.path.length < last.path.length);
}

function isExact({ rule, folder }: InwardRoute): boolean {
  return rule.action.dependsOn === undefined || !folder.directives;
}

/** Whether this is Apache's own redirect from a hand-written folder's path to the same with a slash. */
export function addsSlash(rule: Rule | undefined): boolean {
  return rule?.origin.role === "server" && rule.action.target === "$0/";
}

function inwardTemplate(routing: Routing, { rule, folder }: Route): TargetTemplate | undefined {
  const { action, origin } = rule;
  if (origin.isIncidental) return undefined;
  if (addsSlash(rule)) return { texts: [`${folder.path}/`], groups: [] };
  if (action.status === UNKNOWN_STATUS) return isOwnRule(rule) ? { texts: [], groups: [] } : undefined;
  // `%{REQUEST_URI}` is compiled to `$0`, which starts with a slash.
  const target = folder.directives && action.target?.startsWith("$0") ? routing.origin + action.target : action.target;
  const path = target && ownPath(routing, target)?.replace(/\?.*/s, "");
  if (!path) return undefined;
  // Apache encodes the target, and then normalises and decodes the request for it.
  const { texts: written, groups } = templateOf(path);
  const texts = action.values ? written.map(decodeEscapes) : written;
  const [first = "", ...rest] = texts.map((text) => text.replace(/\/(?:\.?\/)+/g, "/"));
  const whole = groups.length === 0 ? /.*/s : /.*\//s;
  const literalPrefix = first.replace(whole, (segments) => decoded(encodePath(segments)) ?? segments);
  return { texts: [literalPrefix, ...rest], groups };
}

function decoded(target: string | undefined): string | undefined {
  const parsed = requestPath(target ?? "");
  return "path" in parsed ? parsed.path : undefined;
}
