import { encodePath, foldCase } from "../bytes.ts";
import { compilePattern } from "../pattern/pattern.ts";
import type { Client } from "../request.ts";
import { LONGEST_NAME, requestPath } from "../request-path.ts";
import type { Rule } from "../rule.ts";
import { type Budget, Unprovable } from "./budget.ts";
import { clientsFor } from "./clients.ts";
import { answerAt } from "./find-path.ts";
import { EVERYTHING, intersect, type Language, shortestIn } from "./language.ts";
import { LeadIndex } from "./lead-index.ts";
import { naturalPaths } from "./natural-paths.ts";
import { pathOnService } from "./own-domain.ts";
import { preimage } from "./preimage.ts";
import { rewriterOf, type Template, templateOf } from "./rewriter.ts";
import { leadOf, REQUEST_PATHS, type Route, type Routes } from "./routes.ts";

/** A route that redirects to the service itself. */
export interface Inward extends Route {
  /** The path of its target. */
  readonly template: Template;
}

export interface Hop {
  /** Decoded. */
  readonly path: string;
  readonly rule: Rule | undefined;
}

export interface Trail {
  readonly hops: readonly Hop[];
  readonly client: Client;
  readonly endless: boolean;
}

/** Browsers give up after 20. */
const MOST_HOPS = 30;
/** A chain may pass one rule again and still end, as when each round strips a segment. It is followed this far. */
const MOST_ROUNDS = 3;

/** Finds requests whose redirects never leave the service. Each one that it reports has been followed on the model. */
export class Loops {
  readonly inward: readonly Inward[];
  readonly #routes: Routes;
  readonly #budget: Budget;
  readonly #index: LeadIndex<Inward>;
  readonly #ending = new Set<Inward>();

  constructor(routes: Routes, budget: Budget) {
    this.#routes = routes;
    this.#budget = budget;
    this.inward = [...inwardRoutes(routes)];
    this.#index = new LeadIndex(this.inward, leadOf);
  }

  /** An endless trail that starts with this route. */
  from(start: Inward): Trail | undefined {
    if (!this.#mayLoop(start, [])) return undefined;
    for (const client of clientsFor([start.rule])) {
      for (const path of naturalPaths(start.rule)) {
        const trail = this.#follow(path, client);
        if (trail.endless && trail.hops[0]?.rule === start.rule) return trail;
      }
    }
    return this.#along([start], start);
  }

  /** Judges by leads alone, which clears nearly every route without an automaton. */
  #mayLoop(route: Inward, behind: readonly Inward[]): boolean {
    if (this.#ending.has(route)) return false;
    if (behind.includes(route) || behind.length >= MOST_HOPS) return true;
    if (this.#after(route).some((next) => this.#mayLoop(next, [...behind, route]))) return true;
    this.#ending.add(route);
    return false;
  }

  #after({ template }: Inward): Inward[] {
    const [start = ""] = template.texts;
    const next = this.#index.overlapping(foldCase(start));
    this.#budget.spend(1 + next.length);
    // With no group the next path is known. That clears the commonest case, a redirect that adds a final slash.
    return template.groups.length > 0 ? next : next.filter(({ rule }) => compilePattern(rule.pattern).exec(start));
  }

  /** Tries a request that takes this chain, and then each way in which the chain can go on. */
  #along(chain: readonly Inward[], last: Inward): Trail | undefined {
    let taken = false;
    for (const client of clientsFor(chain.map(({ rule }) => rule))) {
      const trail = this.#taking(chain, client);
      if (trail?.endless) return trail;
      taken ||= trail !== undefined;
    }
    if (!taken || chain.filter((route) => route === last).length >= MOST_ROUNDS) return undefined;
    for (const next of this.#after(last)) {
      const trail = this.#mayLoop(next, []) ? this.#along([...chain, next], next) : undefined;
      if (trail) return trail;
    }
    return undefined;
  }

  /** As `findPaths` does, it rules out the routes that turn out to be in the way, here at any hop. */
  #taking(chain: readonly Inward[], client: Client): Trail | undefined {
    const obstacles = chain.map((): Route[] => []);
    for (;;) {
      const path = shortestIn(this.#pathsTaking(chain, obstacles), this.#budget);
      if (path === undefined) return undefined;
      const trail = this.#follow(path, client);
      const astray = chain.findIndex(({ rule }, n) => trail.hops[n]?.rule !== rule);
      if (astray < 0 || (astray > 0 && trail.endless)) return trail;
      const hop = trail.hops[astray];
      const winner = hop?.rule && this.#routes.routeAt(hop.path, hop.rule);
      if (!winner && astray === 0) throw new Unprovable();
      if (!winner || obstacles[astray]?.some(({ rule }) => rule === winner.rule)) return undefined;
      obstacles[astray]?.push(winner);
    }
  }

  #pathsTaking(chain: readonly Inward[], obstacles: readonly (readonly Route[])[]): Language {
    const routes = this.#routes;
    // A captured `?` or `#` would end the next path early.
    const whole = [REQUEST_PATHS, routes.language("^[^?#]*$")];
    return chain.reduceRight((onward, route, n) => {
      const leading = n === chain.length - 1 ? [] : [preimage(rewriterOf(route.rule.pattern, route.template), onward)];
      const excluded = (obstacles[n] ?? []).map((obstacle) => routes.pathsOf(obstacle));
      return intersect([...whole, routes.pathsOf(route), ...leading], excluded);
    }, EVERYTHING);
  }

  #follow(first: string, client: Client): Trail {
    const hops: Hop[] = [];
    for (let path: string | undefined = first; path !== undefined; ) {
      const { rule, location } = answerAt(this.#routes, path, client, this.#budget);
      hops.push({ path, rule });
      const next = location && pathOnService(this.#routes.routing, location);
      path = decoded(next);
      if (next && (hops.some((hop) => hop.path === path) || hops.length >= MOST_HOPS || outgrows(hops, next))) {
        return { hops: [...hops, { path: path ?? next, rule: undefined }], client, endless: true };
      }
    }
    return { hops, client, endless: false };
  }
}

/** A growing loop can stop before its last hop, but only because Apache refuses so long a path. */
function outgrows(hops: readonly Hop[], next: string): boolean {
  const last = hops.at(-1);
  const earlier = hops.find((hop) => hop !== last && hop.rule === last?.rule);
  return next.length > LONGEST_NAME && earlier !== undefined && earlier.path.length < (last?.path.length ?? 0);
}

function* inwardRoutes({ routing }: Routes): Iterable<Inward> {
  for (const folder of routing.folders.values()) {
    for (const rule of folder.rules) {
      const path = rule.target && pathOnService(routing, rule.target);
      if (!path) continue;
      // Apache encodes the target, and then normalises and decodes the request for it.
      const { texts, groups } = templateOf(path);
      const [first = "", ...rest] = texts.map((text) => text.replace(/\/(?:\.?\/)+/g, "/"));
      const whole = groups.length === 0 ? /.*/s : /.*\//s;
      const lead = first.replace(whole, (segments) => decoded(encodePath(segments)) ?? segments);
      yield { rule, folder, template: { texts: [lead, ...rest], groups } };
    }
  }
}

function decoded(target: string | undefined): string | undefined {
  const parsed = requestPath(target ?? "");
  return "path" in parsed ? parsed.path : undefined;
}
