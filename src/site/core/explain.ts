import { witnessesFor } from "../../analysis/solve.ts";
import { surveyOf } from "../../checks/clients/survey.ts";
import type { Service } from "../../formats/format.ts";
import { readText } from "../../formats/yaml/read-file.ts";
import type { Cause } from "../../model/directives.ts";
import type { TraceStep } from "../../model/exchange.ts";
import { follow, type Hop } from "../../model/follow.ts";
import { type Answer, type Client, sameAnswer } from "../../model/request.ts";
import { requestPath } from "../../model/request-path.ts";
import { type Resolution, resolve } from "../../model/resolve.ts";
import { candidatesIn, foldersFor, ownPath, type Routing } from "../../model/routing.ts";
import type { Origin, Rule } from "../../model/rule.ts";
import { SCHEME, termPaths, withRootSpeltOut } from "../../model/typed-purl.ts";
import { type TraceLine, traceLines } from "../../report/trace.ts";
import { encodePath, fromBytes, toBytes } from "../../text/bytes.ts";

/** A request's own answer, and then those of any other PURLs that it leads through. */
export interface Route {
  readonly hops: readonly ExplainedHop[];
  readonly endless: boolean;
}

/** Where a PURL goes for a client that states no preference, and why. It is plain data, so a worker can send it. */
export interface Explanation extends Route {
  readonly purl: string;
  /** The clients that get another answer on the way. */
  readonly variants: readonly { readonly client: Client; readonly hop: ExplainedHop }[];
  /** Where each client of the panel ends. Empty where all end where a client with no preference does. */
  readonly clients: readonly ClientAnswer[];
}

export interface ClientAnswer extends ExplainedHop {
  readonly label: string;
  /** The target is in a syntax that the client does not read. */
  readonly isUnreadable: boolean;
}

export interface ExplainedHop extends Answer {
  readonly place?: SourceExcerpt;
  /** Why the answer is unknown, or the line that makes Apache refuse a whole file. */
  readonly cause?: Cause;
}

/** The line of a rule, and the lines around it. */
export interface SourceExcerpt {
  readonly file: string;
  readonly line: number;
  readonly role: Origin["role"];
  readonly project?: string;
  readonly lines: readonly string[];
  /** The number of the first of `lines`. */
  readonly first: number;
}

export interface TraceRequest {
  /** A URL of the service, a path, or the part of one that follows the folder's name. */
  readonly purl: string;
  readonly client: Client;
}

/** What Apache does with one request, step by step. */
export interface Trace extends Route {
  readonly lines: readonly TraceLine[];
  /** The answer of the published files. */
  readonly before: ExplainedHop;
}

const MAX_LINES = 10;

/** Reads what was typed as a PURL, a path, a term id, or a path that lacks its start, which may be `base`. */
export function explanationFor(service: Service, typed: string, base?: string): Explanation | undefined {
  const { routing, settings } = service;
  const text = withRootSpeltOut(settings, typed);
  const whole = ownPath(routing, SCHEME.test(text) ? text : `http://${text}`);
  if (whole !== undefined && !text.startsWith("/")) return explain(service, whole);
  if (SCHEME.test(text) || text === "") return undefined;
  const rooted = text.startsWith("/") ? text : `/${text}`;
  const below = base === undefined ? [] : [base + rooted];
  const absolute = settings.root === "" ? base === undefined : rooted.startsWith(`${settings.root}/`);
  const own = base !== undefined && `${rooted}/`.startsWith(`${base}/`);
  const guesses = absolute || own ? [] : [...termPaths(service, text), settings.root + rooted, ...below];
  const routes = [...guesses, rooted].map((path) => explain(service, path));
  const answered = routes.find(
    ({ hops, variants }) => hops.some(({ place, cause }) => place?.project || cause) || variants.length > 0,
  );
  // A word that no project answers was probably not meant as a path.
  return answered ?? (text.startsWith("/") || base !== undefined ? routes.at(-1) : undefined);
}

/** Undefined for a URL on another host. `folder` is the path of the file's folder. */
export function traceRequest(base: Service, head: Service, folder: string, request: TraceRequest): Trace | undefined {
  const typed = request.purl.trim();
  const isUrl = /^\w+:\/\//.test(typed);
  const whole = typed.startsWith("/") ? typed : ownPath(head.routing, isUrl ? typed : `http://${typed}`);
  if (isUrl && whole === undefined) return undefined;
  const asked = { ...request.client, path: sentPath(whole ?? `${folder}/${typed}`) };
  const steps: TraceStep[] = [];
  resolve(head.routing, asked, steps);
  const before = hopOf(base, resolve(base.routing, asked));
  return { ...routeOf(head, follow(head.routing, asked)), lines: traceLines(steps), before };
}

function explain(service: Service, typed: string): Explanation {
  const path = sentPath(typed);
  const hops = follow(service.routing, { path });
  return {
    ...routeOf(service, hops),
    purl: service.routing.origin + path,
    variants: hops.flatMap((hop) => variantsOf(service, hop)),
    clients: clientAnswers(service, path, hops.at(-1)),
  };
}

function routeOf(service: Service, hops: readonly Hop[]): Route {
  const endless = ownPath(service.routing, hops.at(-1)?.location ?? "") !== undefined;
  return { hops: hops.map((hop) => hopOf(service, hop)), endless };
}

/** A path as a browser would send it: without the fragment, and with what cannot be sent encoded. */
function sentPath(typed: string): string {
  return toBytes(typed.replace(/#.*/s, "")).replace(/[^!-~]/g, encodePath);
}

function clientAnswers(service: Service, path: string, usual: Answer | undefined): ClientAnswer[] {
  const { visits } = surveyOf(service.routing, path);
  if (visits.every((visit) => usual && sameAnswer(visit, usual))) return [];
  return visits.map(({ client, syntax, isGuess, ...answer }) => ({
    ...hopOf(service, answer),
    label: client.label,
    isUnreadable: syntax !== undefined && !isGuess && !client.reads.includes(syntax),
  }));
}

export function excerptOf(
  { tree }: Service,
  { origin: { file, line, role, namespace: project, paths } }: Rule,
): SourceExcerpt {
  if (role === "server") return { file, line, role, lines: [], first: line };
  const source = tree.get(file);
  const text = project?.text ?? (source && readText(file, source).text);
  const first = Math.max(paths.span?.[0] ?? line, line - MAX_LINES + 1);
  const last = Math.min(paths.span?.[1] ?? line, first + MAX_LINES - 1);
  return { file, line, role, project: project?.id, lines: text?.split("\n").slice(first - 1, last) ?? [], first };
}

export function hopOf(service: Service, { status, location, rule, cause }: Resolution): ExplainedHop {
  return {
    status,
    location: location && (fromBytes(location) ?? location),
    place: rule && excerptOf(service, rule),
    cause,
  };
}

function variantsOf(service: Service, usual: Hop): Explanation["variants"] {
  const { path } = usual;
  return clientsNamedFor(service.routing, path).flatMap((client) => {
    const answer = resolve(service.routing, { path, ...client });
    return sameAnswer(answer, usual) ? [] : [{ client, hop: hopOf(service, answer) }];
  });
}

function clientsNamedFor(routing: Routing, target: string): Client[] {
  const parsed = requestPath(target);
  if ("refused" in parsed) return [];
  const rules = foldersFor(routing, parsed.path).flatMap((folder) => candidatesIn(folder, parsed.path));
  const clients = rules
    .flatMap(({ condition }) => (condition ? witnessesFor([condition]) : []))
    .filter(({ query }) => !query);
  return [...new Map(clients.map((client) => [JSON.stringify(client), client])).values()];
}
