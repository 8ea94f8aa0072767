// What each client of the panel gets from a PURL, and what else the PURL has to offer.

import { naturalPaths } from "../../analysis/natural-paths.ts";
import { intern } from "../../cache.ts";
import { rulesOf, type Service } from "../../formats/format.ts";
import { BROWSER_USER_AGENT, PANEL, type PanelClient, UNLISTED_TYPE } from "../../model/clients.ts";
import { follow } from "../../model/follow.ts";
import { MEDIA_TYPES, mediaTypeOfExtension, SYNTAX_NAMES, type Syntax } from "../../model/media-types.ts";
import type { Namespace } from "../../model/namespace.ts";
import type { Client } from "../../model/request.ts";
import type { Routing } from "../../model/routing.ts";
import { isOwnRule, type Rule } from "../../model/rule.ts";
import { encodePath } from "../../text/bytes.ts";
import { fileNameOf } from "../file-types.ts";
import { samplesOf } from "../rule-check.ts";
import { urlOf } from "../url.ts";

/** Where one request ends. */
export interface Delivery {
  readonly status: number;
  readonly location?: string;
  /** The rule that answers the PURL itself. */
  readonly rule?: Rule;
  /** Absent where there is no target, or nothing tells what it holds. */
  readonly syntax?: Syntax;
  /** The target has no extension and was chosen for no type, so its own server may negotiate. */
  readonly isGuess?: boolean;
}

export interface Visit extends Delivery {
  readonly client: PanelClient;
}

export interface Survey {
  /** Percent-encoded. */
  readonly path: string;
  /** In the order of the panel. */
  readonly visits: readonly Visit[];
  /** What is given to requests that name a single type or none. */
  readonly offers: readonly Delivery[];
  /** Also the visits that get 406, or match no rule. Any other refusal is what the author wrote. */
  readonly mismatches: readonly Mismatch[];
}

/** In the order in which a message names what a PURL offers. */
const SYNTAX_TYPES = Object.keys(SYNTAX_NAMES).flatMap((key) =>
  MEDIA_TYPES.flatMap(({ name, syntax }) => (syntax === key ? [[syntax, name] as const] : [])),
);

/** Requests that reach the default, and a choice for browsers that names no type. */
const PLAIN_CLIENTS: readonly Client[] = [{ accept: UNLISTED_TYPE }, { userAgent: BROWSER_USER_AGENT }];

/** How many paths are tried for one pattern. */
const MAX_PATHS = 4;

const surveys = new WeakMap<Routing, Map<string, Survey>>();

/** A survey of one PURL for each pattern of the namespace whose answer depends on the client. */
export function* surveysOf(service: Service, namespace: Namespace): Iterable<Survey> {
  const choices = rulesOf(service, namespace).filter(({ origin }) => origin.isChoice);
  const paths = new Set<string>();
  for (const rule of new Map(choices.map((choice) => [choice.pattern, choice])).values()) {
    // Another pattern's rules may answer the first path that comes to mind.
    for (const path of pathsToTry(rule)) {
      const survey = surveyOf(service.routing, encodePath(path));
      const isReached = [...survey.visits, ...survey.offers].some((each) => each.rule?.pattern === rule.pattern);
      if (!isReached) continue;
      if (!paths.has(path)) yield survey;
      paths.add(path);
      break;
    }
  }
}

/** The first path nearly always serves, so the samples are made only when they are needed. */
function* pathsToTry(rule: Rule): Iterable<string> {
  let count = 0;
  for (const path of naturalPaths(rule)) {
    yield path;
    if (++count === MAX_PATHS) return;
  }
  yield* samplesOf(rule).slice(0, MAX_PATHS - count);
}

export function surveyOf(routing: Routing, path: string): Survey {
  const known = intern(surveys, routing, () => new Map());
  return intern(known, path, (): Survey => {
    const ask = (client: Client): Delivery => {
      const hops = follow(routing, { path, ...client });
      const { status = 0, location } = hops.at(-1) ?? {};
      return { status, location, rule: hops[0]?.rule };
    };
    const asked = new Map(SYNTAX_TYPES.map(([syntax, accept]) => [syntax, ask({ accept })]));
    const plain = PLAIN_CLIENTS.map(ask);
    const contents = new Map<string | undefined, Pick<Delivery, "syntax" | "isGuess">>();
    const classify = (delivery: Delivery): Delivery => {
      const { status, location, rule } = delivery;
      const { syntax, isGuess } = intern(contents, location, () => contentOf(delivery, asked));
      return { status, location, rule, syntax, isGuess };
    };
    const visits = PANEL.map((client) => ({ client, ...classify(ask(client.headers)) }));
    const offers = [...asked.values(), ...plain].map(classify);
    return { path, visits, offers, mismatches: mismatchesIn(visits, offers) };
  });
}

/** The extension tells what a target holds. Without a known one, the types for which it is chosen do. */
function contentOf({ location }: Delivery, asked: ReadonlyMap<Syntax, Delivery>): Pick<Delivery, "syntax" | "isGuess"> {
  if (location === undefined) return {};
  const { path, tail } = urlOf(location);
  const { extension, type } = fileNameOf(path);
  const named = mediaTypeOfExtension(extension)?.syntax;
  if (named) return { syntax: named };
  const givenFor = [...asked].filter(([, delivery]) => delivery.location === location);
  const chosenFor = givenFor.filter(([, { rule }]) => rule?.origin.isChoice).map(([syntax]) => syntax);
  // A target that is chosen for both a page and RDF negotiates for itself.
  if (chosenFor.includes("html"))
    return chosenFor.length === 1 && (!type || type.isForPeople) ? { syntax: "html" } : {};
  if (chosenFor.length > 0) return { syntax: chosenFor[0] };
  // A default with no file type and no query is a page, unless the PURL has another target for pages.
  const isDefaultPage = givenFor.some(([syntax]) => syntax === "html") && !type && !tail.startsWith("?");
  return isDefaultPage ? { syntax: "html", isGuess: !path.endsWith("/") && path !== "" && tail === "" } : {};
}

/** A client that gets something it cannot read. `better` is what the PURL has that it could read. */
export interface Mismatch extends Visit {
  readonly better: readonly Delivery[];
}

function mismatchesIn(visits: readonly Visit[], offers: readonly Delivery[]): Mismatch[] {
  return visits.flatMap((visit) => {
    const { client, syntax, status, rule } = visit;
    const isRefused = status === 406 || ((status === 403 || status === 404) && !isOwnRule(rule));
    if (syntax ? client.reads.includes(syntax) : !isRefused) return [];
    return { better: offers.filter((offer) => offer.syntax && client.reads.includes(offer.syntax)), ...visit };
  });
}

/** A program gets a page although there is RDF that it reads. */
export function getsPage({ syntax, isGuess, better }: Mismatch): boolean {
  return syntax === "html" && !isGuess && better.length > 0;
}

/** A browser gets RDF although there is a page. */
export function getsRdf({ client, syntax, better }: Mismatch): boolean {
  return client.name === "browser" && syntax !== undefined && better.length > 0;
}
