// Takes a request through Apache's phases in their order: reading the files, SetEnvIf, access, MultiViews,
// mod_rewrite, mod_alias, mod_dir, and last the file or the listing.
import { charge } from "../meter.ts";
import { escapePath, toBytes } from "../text/bytes.ts";
import { holds } from "./condition.ts";
import { covers, destinationsOf, topFolderOf } from "./destinations.ts";
import { type Cause, type Directives, hasOption, type Redirect, type RewriteRule, type Written } from "./directives.ts";
import {
  type Exchange,
  fill,
  type LoopSearch,
  NotModelled,
  type RequestReason,
  type RequestState,
  setVariable,
  type TraceStep,
  type VariableValues,
} from "./exchange.ts";
import { aliasRedirect, redirectTo } from "./location.ts";
import { isAcceptable, onlyVariant, variantsOf } from "./multiviews.ts";
import { type Answer, type Request, sameAnswer } from "./request.ts";
import { MAX_NAME_LENGTH, requestPath } from "./request-path.ts";
import { type Folder, foldersFor, type Routing } from "./routing.ts";
import { type Rewritten, runRewrite, search } from "./run-rewrite.ts";
import { setVariables } from "./run-set-env-if.ts";
import { isRedirect, UNKNOWN_STATUS } from "./status.ts";

/** Apache's `LimitInternalRecursion`. */
const MAX_INTERNAL_REWRITES = 10;
/** The bytes that one request may match and fill in. */
const MAX_STEPS = 4_000_000;
/** What a subrequest counts as. Index files can ask for each other, and so multiply. */
const SUBREQUEST_STEPS = 4000;
export const ENDLESS_LOOKUP = "Each file that Apache looks for leads it to look for another, so it gives up.";
/** Where the real path is not given, an answer that is the same for both of these is taken not to depend on it. */
const STAND_IN_ROOTS = ["/var/www/html", "/0_0-0"] as const;
const NO_VARIABLES: VariableValues = new Map();

export interface Run extends Answer {
  /** Why the status is `UNKNOWN_STATUS`, or the line that makes a file unreadable. */
  readonly cause?: Cause;
  /** The rules and redirects that took effect, in order. */
  readonly applied: readonly Written[];
}

/** Answers a request in a routing of hand-written files. Each step is added to `trace`. */
export function runDirectives(routing: Routing, request: Request, trace?: TraceStep[], loopSearch?: LoopSearch): Run {
  const run = (documentRoot: string, steps?: TraceStep[]): [Run, RequestState] => {
    const origin = request.origin ?? routing.origin;
    const target = request.path;
    const state = {
      routing,
      client: request,
      origin,
      target,
      documentRoot,
      trace: steps,
      loopSearch,
      applied: [],
      restarts: 0,
      steps: MAX_STEPS,
      subject: undefined,
    };
    try {
      return [{ applied: state.applied, ...serve(state, target, NO_VARIABLES, "client") }, state];
    } catch (error) {
      if (!(error instanceof NotModelled)) throw error;
      return [{ status: UNKNOWN_STATUS, cause: error.at, applied: state.applied }, state];
    }
  };
  const known = routing.folders.get("")?.directives?.server.documentRoot;
  const [result, { sawRoot }] = run(known ?? STAND_IN_ROOTS[0], trace);
  if (known !== undefined || !sawRoot || sameAnswer(result, run(STAND_IN_ROOTS[1])[0])) return result;
  const message = "The answer depends on where the server keeps this folder on its disk.";
  return {
    status: UNKNOWN_STATUS,
    cause: { file: sawRoot.file, line: sawRoot.line, message },
    applied: result.applied,
  };
}

type Served = Answer & { readonly cause?: Cause };

function serve(state: RequestState, target: string, variables: VariableValues, reason: RequestReason): Served {
  const parsed = requestPath(target, reason !== "client");
  if ("refused" in parsed) return { status: parsed.refused };
  const exchange = enter(state, parsed.path, parsed.query, variables, reason);
  if ("status" in exchange) return exchange;
  setVariables(exchange);
  let result = prepare(exchange) ?? deliver(exchange);
  if ("rewrittenTo" in result) {
    const next = result.rewrittenTo + (exchange.query === undefined ? "" : `?${exchange.query}`);
    const why = reason === "error document" ? reason : "internal rewrite";
    checkDestination(exchange, next);
    if (state.restarts++ < MAX_INTERNAL_REWRITES) return serve(state, next, renamed(exchange, 200), why);
    result = byServer(exchange, 500, `The path was rewritten ${MAX_INTERNAL_REWRITES} times, so Apache gives up.`);
  }
  return reason === "error document" ? result : withErrorDocument(result, exchange);
}

function checkDestination({ directives, folder, state }: Exchange, target: string, by = state.applied.at(-1)): void {
  const parsed = requestPath(target, true);
  if ("refused" in parsed || destinationsOf(directives, folder).some((each) => covers(each, parsed.path))) return;
  if (state.loopSearch && topFolderOf(parsed.path) === topFolderOf(folder)) return;
  const at = by ?? { file: directives.own?.file ?? "", line: 1 };
  throw new NotModelled(at, "This request is rewritten into a folder that the rule does not name.");
}

/** Walks the folders of a path. */
function enter(
  state: RequestState,
  path: string,
  query: string | undefined,
  variables: VariableValues,
  reason: RequestReason,
): Exchange | Served {
  state.trace?.push({ kind: "request", path, reason });
  const { path: folder, directives } = foldersFor(state.routing, path)[0] as Folder & { directives: Directives };
  const { broken, unmodelled, files } = directives;
  charge(path.length);
  if (broken) return { status: 500, cause: broken };
  if (unmodelled && !(unmodelled.isPassive && state.loopSearch)) throw new NotModelled(unmodelled, unmodelled.message);
  const name = path.slice(folder.length + 1).split("/", 1)[0] ?? "";
  if (name.length > MAX_NAME_LENGTH) return { status: 403 };
  const end = folder.length + 1 + name.length;
  const found = name === "" ? "folder" : files.has(name) ? "file" : "nothing";
  const isSubrequest = reason === "index file" || reason === "MultiViews";
  const file = state.documentRoot + path.slice(0, end);
  return { state, folder, directives, isSubrequest, variables, path, query, file, pathInfo: path.slice(end), found };
}

/** Every phase before the content. A subrequest goes through these alone. */
function prepare(exchange: Exchange): Rewritten {
  const { directives } = exchange;
  const name = nameOf(exchange);
  // The name may be a folder's, where no slash follows it.
  if (/\/\.ht[^/]*$/.test(exchange.file))
    return byServer(exchange, 403, "Names that start with `.ht` are never served.");
  if (directives.access?.granted === false) {
    exchange.state.trace?.push({ kind: "applied", at: directives.access.at });
    return { status: 403 };
  }
  const refused = exchange.found === "nothing" ? negotiate(exchange, name) : undefined;
  if (refused) return refused;
  const rewritten = runRewrite(exchange);
  if (rewritten && "status" in rewritten) return rewritten;
  for (const { name, value } of directives.setEnvs) setVariable(exchange, name, toBytes(value));
  // An internal rewrite waits until the other modules have seen the old path, and any of them may answer first.
  return runRedirects(exchange) ?? addSlash(exchange) ?? rewritten ?? findIndex(exchange);
}

function nameOf({ path, folder, pathInfo }: Exchange): string {
  return path.slice(folder.length + 1, path.length - pathInfo.length);
}

function negotiate(exchange: Exchange, name: string): Answer | undefined {
  const { directives, state, folder, pathInfo } = exchange;
  if (variantsOf(directives, name).length === 0) return undefined;
  const variant = onlyVariant(directives, name);
  const at = { file: directives.own?.file ?? `${folder.slice(1)}/`, line: 1 };
  const unknown = new NotModelled(at, "How MultiViews chooses among the files of this folder is not modelled.");
  if (!variant || exchange.isSubrequest) throw unknown;
  const [inner, result] = subrequest(exchange, `${folder}/${variant.file}${pathInfo}`, "MultiViews");
  if (result && "status" in result) return byServer(exchange, 404, "MultiViews finds a file, but cannot serve it.");
  if (result) throw unknown;
  if (!holds(isAcceptable(variant.type), { ...state.client, path: exchange.path })) {
    return byServer(exchange, 406, `MultiViews finds only a file of type ${variant.type}, which was not asked for.`);
  }
  Object.assign(exchange, { path: inner.path, file: `${state.documentRoot}${folder}/${variant.file}`, found: "file" });
  for (const [key, value] of inner.variables) setVariable(exchange, key, value);
  return undefined;
}

function subrequest(outer: Exchange, path: string, reason: RequestReason): [Exchange, Rewritten] {
  if (outer.state.restarts >= MAX_INTERNAL_REWRITES) return [outer, { status: 500 }];
  const depth = (outer.depth ?? 0) + 1;
  if (depth > MAX_INTERNAL_REWRITES) return [outer, byServer(outer, 500, ENDLESS_LOOKUP)];
  // MultiViews starts from a copy of the variables too, but SetEnvIf does not run again.
  const inner = enter(outer.state, path, outer.query, outer.variables, reason);
  if ("status" in inner) return [outer, inner];
  inner.depth = depth;
  return [inner, prepare(inner)];
}

/** The redirects in the order in which they are tried. Of those with no path, only the nearest counts. */
export function orderedRedirects({ redirects }: Directives): readonly Redirect[] {
  const nearest = redirects.find(({ kind }) => kind === "all");
  const all = redirects.findLast(({ kind, file }) => kind === "all" && file === nearest?.file);
  return all ? [all] : redirects;
}

function runRedirects(exchange: Exchange): Answer | undefined {
  const { state, path } = exchange;
  for (const at of orderedRedirects(exchange.directives)) {
    const groups = search(at.regex, path, exchange, at);
    state.trace?.push({ kind: "redirect", at, input: path, matched: groups !== undefined });
    if (!groups) continue;
    const values = at.kind === "prefix" ? groups.map((group) => group && escapePath(group)) : groups;
    const url = at.template && fill(at.template, (part) => ("index" in part ? (values[part.index] ?? "") : ""));
    state.applied.push(at);
    state.trace?.push({ kind: "applied", at, result: url });
    if (url === undefined) return { status: at.status };
    return aliasRedirect(at.status, url, at.kind !== "prefix", state.origin, exchange.query);
  }
  return undefined;
}

function addSlash(exchange: Exchange): Answer | undefined {
  const { found, path, query, directives, state } = exchange;
  if (found !== "folder" || path.endsWith("/") || !directives.directorySlash) return undefined;
  state.trace?.push({ kind: "server", message: "The path is a folder, so Apache adds a slash." });
  return redirectTo(301, `${state.origin}${escapePath(path)}/${query === undefined ? "" : `?${query}`}`);
}

/** mod_dir looks for a folder's index file, and for the `FallbackResource` of a path that has no file. */
function findIndex(exchange: Exchange): Rewritten {
  const { found, path, directives, isSubrequest, state } = exchange;
  const isFolder = found === "folder" && path.endsWith("/") && (!isSubrequest || state.loopSearch);
  const names = (isFolder ? directives.indexFiles : found === "nothing" && directives.fallback) || [];
  let failure: Answer | undefined;
  for (const [index, name] of names.entries()) {
    const [inner, result] = subrequest(exchange, lookupPath(exchange, toBytes(name)), "index file");
    if (result && "status" in result) {
      const isLast = index === names.length - 1;
      if (isRedirect(result.status) || (isLast && [401, 406].includes(result.status))) return result;
      if (result.status !== 404) failure = result;
    } else if (inner.found === "file") {
      Object.assign(exchange, { found: "file", query: inner.query });
      return result;
    }
  }
  return failure;
}

function lookupPath({ path, directives: { unmodelled }, state }: Exchange, name: string): string {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  if (!unmodelled) return folder + name;
  const parsed = requestPath(name.startsWith("/") ? name : escapePath(folder) + name, true);
  charge(SUBREQUEST_STEPS >> 4);
  state.steps -= SUBREQUEST_STEPS;
  if ("refused" in parsed || state.steps < 0) throw new NotModelled(unmodelled, unmodelled.message);
  return parsed.path;
}

function deliver(exchange: Exchange): Answer {
  const { found, pathInfo, directives } = exchange;
  if (found === "file" && pathInfo === "") return byServer(exchange, 200, "No rule answers, so Apache sends the file.");
  if (found !== "folder") return byServer(exchange, 404, "No rule answers, and there is no such file.");
  if (hasOption(directives, "Indexes")) return byServer(exchange, 200, "No rule answers, so Apache lists the folder.");
  return byServer(exchange, 403, "No rule answers, and the folder may not be listed.");
}

function byServer({ state }: Exchange, status: number, message: string): Answer {
  state.trace?.push({ kind: "server", message });
  return { status };
}

function withErrorDocument(answer: Answer, exchange: Exchange): Served {
  const at = exchange.directives.errorDocuments.findLast(({ status }) => status === answer.status);
  if (!at || at.kind === "text") return answer;
  // A header that cannot be sent fails later than other errors do.
  if (answer.status === 500) throw new NotModelled(at, "An error document for status 500 is not modelled.");
  const target = toBytes(at.target.value);
  exchange.state.trace?.push({ kind: "applied", at, result: target });
  if (at.kind === "url") return redirectTo(302, target);
  checkDestination(exchange, target, at);
  const before = exchange.state.applied.length;
  if (exchange.state.restarts++ >= MAX_INTERNAL_REWRITES)
    throw new NotModelled(at, "An error document after so many rewrites is not modelled.");
  const page = serve(exchange.state, target, renamed(exchange, answer.status), "error document");
  // The error stands whatever other modules answer. mod_rewrite forgets it, and only its plain redirects are certain.
  const rules = exchange.state.applied.slice(before).filter((each): each is RewriteRule => "flags" in each);
  const last = rules.at(-1);
  if (!last) return answer;
  if (last.flags.redirect && isRedirect(page.status) && !rules.some(({ flags }) => flags.unknownStatus)) return page;
  throw new NotModelled(at, "What the rules make of this error document is not modelled.");
}

/** When Apache starts again, it puts `REDIRECT_` before the name of each variable. */
function renamed({ variables }: Exchange, status: number): VariableValues {
  const entries = [...variables, ["status", String(status)] as const];
  return new Map(entries.map(([name, value]) => [`redirect_${name}`, value]));
}
