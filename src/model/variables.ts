// The variables of mod_rewrite and mod_setenvif. Running directives and compiling them both go by these tables.
import { memoise } from "../cache.ts";
import { foldCase } from "../text/bytes.ts";
import type { Input } from "./condition.ts";
import type { Server, SetEnvIf } from "./directives.ts";

/** Where the value of a variable comes from. */
export type VariableSource =
  | { readonly kind: "constant"; readonly value: string }
  | { readonly kind: "input"; readonly input: Input }
  /** Set by `SetEnvIf` or `E=`. The name is in lower case, since Apache ignores its case. */
  | { readonly kind: "environment"; readonly name: string }
  | { readonly kind: "request"; readonly part: RequestPart }
  /** Apache knows it and the model does not, such as the time or the client's address. */
  | { readonly kind: "unmodelled" }
  /** Apache has no such variable, and takes it to be empty. */
  | { readonly kind: "undefined" };

export type RequestPart = "host" | "name" | "port" | "scheme" | "line" | "file" | "path info" | "root" | "subrequest";

const constant = (value: string): VariableSource => ({ kind: "constant", value });
const request = (part: RequestPart): VariableSource => ({ kind: "request", part });
const header = (name: string): VariableSource =>
  name === "host" ? request("host") : { kind: "input", input: `header:${name}` };
const UNMODELLED: VariableSource = { kind: "unmodelled" };

const VARIABLES: ReadonlyMap<string, VariableSource> = new Map([
  ...["accept", "user-agent", "referer", "cookie", "forwarded", "host", "proxy-connection"].map(
    (name): [string, VariableSource] => [`HTTP_${name.toUpperCase().replace("-", "_")}`, header(name)],
  ),
  ["REQUEST_URI", { kind: "input", input: "path" }],
  ["QUERY_STRING", { kind: "input", input: "query" }],
  ["REQUEST_METHOD", constant("GET")],
  ["SERVER_PROTOCOL", constant("HTTP/1.1")],
  ["SERVER_NAME", request("name")],
  ["SERVER_PORT", request("port")],
  ["REQUEST_SCHEME", request("scheme")],
  ["THE_REQUEST", request("line")],
  ["REQUEST_FILENAME", request("file")],
  ["SCRIPT_FILENAME", request("file")],
  ["PATH_INFO", request("path info")],
  ["DOCUMENT_ROOT", request("root")],
  ["CONTEXT_DOCUMENT_ROOT", request("root")],
  ["IS_SUBREQ", request("subrequest")],
  ...["AUTH_TYPE", "REMOTE_USER", "REMOTE_IDENT", "CONTEXT_PREFIX"].map((name): [string, VariableSource] => [
    name,
    constant(""),
  ]),
  ...[
    "TIME TIME_YEAR TIME_MON TIME_DAY TIME_HOUR TIME_MIN TIME_SEC TIME_WDAY IPV6 API_VERSION SCRIPT_USER SCRIPT_GROUP",
    "REMOTE_ADDR REMOTE_HOST REMOTE_PORT CONN_REMOTE_ADDR SERVER_ADDR SERVER_ADMIN SERVER_SOFTWARE",
  ].flatMap((line) => line.split(" ").map((name): [string, VariableSource] => [name, UNMODELLED])),
]);

/** Every name that may stand alone between `%{` and `}`. */
export const VARIABLE_NAMES: readonly string[] = ["HTTPS", ...VARIABLES.keys()];

/** The source of `%{name}`. The model answers GET requests over HTTP/1.1. `server` matters only for `%{HTTPS}`. */
export function sourceOf(name: string, server?: Server): VariableSource {
  const source = VARIABLES.get(name) ?? sourceInAnyCase(name);
  return source === HTTPS_OFF && server?.https ? constant("on") : source;
}

const HTTPS_OFF = constant("off");

const sourceInAnyCase = memoise(1000, (name: string): VariableSource => {
  const [, family, rest = ""] = /^(env|http|ssl|la-[uf]):(.+)$/is.exec(name) ?? [];
  switch (family?.toLowerCase()) {
    case undefined:
      if (name.toUpperCase() === "HTTPS") return HTTPS_OFF;
      return VARIABLES.get(name.toUpperCase()) ?? { kind: "undefined" };
    case "env":
      return { kind: "environment", name: rest.toLowerCase() };
    case "http":
      return header(rest.toLowerCase());
    default:
      return UNMODELLED;
  }
});

/** Whether a variable or attribute tells the method, protocol, scheme or host, for which the model takes one value. */
export function hasAssumedValue(name: string): boolean {
  return /^(?:HTTPS|REQUEST_(?:METHOD|SCHEME|PROTOCOL)|SERVER_(?:NAME|PORT|PROTOCOL)|(?:HTTP[_:])?HOST)$/i.test(name);
}

/** The source of the first word of a `SetEnvIf`. Where a header is absent, Apache tries a variable of that name. */
export function attributeSource(attribute: string): VariableSource {
  const name = attribute.toUpperCase();
  if (/^(?:REQUEST_(?:URI|METHOD)|REMOTE_(?:ADDR|HOST)|SERVER_ADDR)$/.test(name))
    return VARIABLES.get(name) ?? UNMODELLED;
  if (name === "REQUEST_PROTOCOL") return constant("HTTP/1.1");
  return /^[\w-]*$/.test(name) ? header(name.toLowerCase()) : UNMODELLED;
}

/** Apache reads an attribute once for a run of lines that test it, within one file. */
export function readsAttributeAgain(line: SetEnvIf, previous: SetEnvIf | undefined): boolean {
  return line.file !== previous?.file || foldCase(line.attribute.value) !== foldCase(previous.attribute.value);
}

/** Whether a pattern is one of the usual ways to match anything. */
export function matchesAll(regex: string): boolean {
  return /^(?:\(\?i\))?(?:\^?(?:\.\*|\(\.\*\))\$?|\^|\$|)$/.test(regex);
}

/** Whether a variable that no file sets may still have a value, from another module or from Apache's own process. */
export function isSetByServer(name: string): boolean {
  return /^(?:redirect_)*(?:path|home|lang|pwd|user|https|unique_id|script_ur[il]|(?:apache|ssl)_.*)$/.test(name);
}
