// The state of one request while Apache's modules work on it, and the record of what they did.
import type { Subject } from "../pattern/subject.ts";
import { foldCase, toBytes } from "../text/bytes.ts";
import type { Cause, Directives, Template, TemplatePart, Written } from "./directives.ts";
import { type Client, headerOf } from "./request.ts";
import type { Routing } from "./routing.ts";
import { isSetByServer, type RequestPart, type VariableSource } from "./variables.ts";

/** One thing that Apache did. Inputs and results are byte strings. */
export type TraceStep =
  /** It starts on a path: the client's, or one that it asks of itself. */
  | { readonly kind: "request"; readonly path: string; readonly reason: RequestReason }
  /** It tried a pattern. A rule's conditions are tried after its pattern has matched. */
  | {
      readonly kind: "rule" | "condition" | "redirect" | "variable";
      readonly at: Written;
      readonly input: string;
      readonly matched: boolean;
    }
  /** A directive took effect, with the target that it gave, if any. */
  | { readonly kind: "applied"; readonly at: Written; readonly result?: string }
  /** It answered with no rule, for the reason in this sentence. */
  | { readonly kind: "server"; readonly message: string };

export type RequestReason = "client" | "internal rewrite" | "index file" | "MultiViews" | "error document";

/**
 * Makes a run go past the unmodelled lines that cannot keep a loop from happening. Such a run shows that some client gets
 * a 500, and no other answer of it is to be trusted.
 */
export interface LoopSearch {
  /** What is assumed of every condition on the time or on the client's address. */
  readonly conditionsHold: boolean;
}

/** What stays the same through internal rewrites and subrequests. */
export interface RequestState {
  readonly routing: Routing;
  readonly client: Client;
  readonly origin: string;
  /** As on the request line. */
  readonly target: string;
  readonly documentRoot: string;
  readonly trace?: TraceStep[];
  readonly loopSearch?: LoopSearch;
  /** The rules and redirects that have taken effect, in order. */
  readonly applied: Written[];
  /** The first directive that saw or sent the document root's path on disk. */
  sawRoot?: Written;
  /** The input that was searched last. */
  subject?: Subject;
  /** A rule with `END` has applied. */
  ended?: boolean;
  /** How often Apache has started again, after an internal rewrite or for an error document. */
  restarts: number;
  /** How many more bytes may be matched and filled in. */
  steps: number;
}

/** Requests share these, so only `setVariable` may change one. */
export type VariableValues = ReadonlyMap<string, string>;

/** All texts are byte strings. */
export interface Exchange {
  readonly state: RequestState;
  /** The path of the deepest folder on the way. */
  readonly folder: string;
  readonly directives: Directives;
  readonly isSubrequest: boolean;
  /** How many requests this one is a subrequest of. */
  depth?: number;
  /** By names in lower case. */
  variables: VariableValues;
  /** The same as `variables`, once this request has a copy of its own. */
  ownVariables?: Map<string, string>;
  path: string;
  query?: string;
  /** The path on disk, up to the first segment that is not a folder. mod_rewrite puts its result here. */
  file: string;
  /** The rest of the path. */
  pathInfo: string;
  found: "folder" | "file" | "nothing";
}

/** Ends a run that meets something the model does not cover. */
export class NotModelled extends Error {
  readonly at: Cause;

  constructor({ file, line }: Pick<Cause, "file" | "line">, message: string) {
    super(message);
    this.at = { file, line, message };
  }
}

/** Without a value, the variable is removed. */
export function setVariable(exchange: Exchange, name: string, value?: string): void {
  const own = exchange.ownVariables ?? new Map(exchange.variables);
  exchange.variables = own;
  exchange.ownVariables = own;
  if (value === undefined) own.delete(foldCase(name));
  else own.set(foldCase(name), value);
}

/** Fills in a template, as a byte string. */
export function fill(template: Template, partValue: (part: Exclude<TemplatePart, { kind: "text" }>) => string): string {
  let bytes = "";
  for (const part of template) bytes += part.kind === "text" ? toBytes(part.text) : partValue(part);
  return bytes;
}

export function readSource(source: VariableSource, exchange: Exchange, at: Written): string {
  switch (source.kind) {
    case "constant":
      return source.value;
    case "undefined":
      return "";
    case "request":
      return readPart(source.part, exchange);
    case "input":
      if (source.input === "path") return exchange.path;
      if (source.input === "query") return exchange.query ?? "";
      return headerOf(exchange.state.client, source.input.slice("header:".length));
    case "environment": {
      const value = exchange.variables.get(source.name);
      if (value !== undefined || !isSetByServer(source.name)) return value ?? "";
    }
  }
  throw new NotModelled(at, "This line reads a variable whose value only the server knows.");
}

function readPart(part: RequestPart, { state, file, pathInfo, isSubrequest }: Exchange): string {
  switch (part) {
    case "line":
      return `GET ${toBytes(state.target)} HTTP/1.1`;
    case "file":
      return file;
    case "path info":
      return pathInfo;
    case "root":
      return state.documentRoot;
    case "subrequest":
      return String(isSubrequest);
    default:
      return originPart(part, state.origin) ?? "";
  }
}

/** Undefined for a part that the scheme and host do not settle. */
export function originPart(part: RequestPart, origin: string): string | undefined {
  const [, scheme, host, name, port] = /^(\w+):\/\/((.*?)(?::(\d+))?)$/.exec(origin) ?? [];
  const parts: Partial<Record<RequestPart, string>> = {
    scheme,
    host,
    name,
    port: port ?? (scheme === "https" ? "443" : "80"),
  };
  return parts[part];
}
