import { escapePath, toBytes } from "../text/bytes.ts";
import type { Answer } from "./request.ts";

const URL_PARTS = /^(?:([A-Za-z][A-Za-z0-9+.-]*:)?\/\/(?!\/)([^/?#]*))?([^?#]*)(.*)$/s;
const DEFAULT_PORTS: Readonly<Record<string, number>> = { "http:": 80, "https:": 443, "ftp:": 21 };
/** What C's `strtol` reads to its end. */
const PORT = /^(?:[\t-\r ]*[+-]?\d+)?$/;

/** Apache gives up on a target that its groups make this long. */
const MAX_TARGET_LENGTH = 65_535;

/** Apache will not send a control character in a header. */
export function redirectTo(status: number, location: string): Answer {
  if (/[^\t -~\x80-\xff]/.test(location)) return { status: 500 };
  // To HTTP, the white space after a header's value is no part of it.
  return { status, location: location.replace(/(?<![ \t])[ \t]+$/, "") };
}

/** mod_alias's answer for a filled-in target. `RedirectMatch` escapes it, and `Redirect` sends it as it is. */
export function aliasRedirect(status: number, url: string, escapes: boolean, origin: string, query?: string): Answer {
  if (url.length > MAX_TARGET_LENGTH || (escapes && !isParsedTarget(url))) return { status: 500 };
  const written = escapes ? locationOf(url, query) : withQuery(url, query);
  const location = written.startsWith("/") ? origin + written : written;
  return isUrl(location) ? redirectTo(status, location) : { status: 500 };
}

/** `RedirectMatch` takes its target apart, and for that a scheme must start with a letter. */
export function isParsedTarget(url: string): boolean {
  return /^[A-Za-z/]/.test(url);
}

/** Apache's own test, which asks only for a scheme. */
export function isUrl(text: string): boolean {
  return /^[A-Za-z0-9+.-]+:/.test(text);
}

/** A rule's target with its groups filled in, as a byte string. */
export function substitute(target: string, groups: readonly (string | undefined)[]): string {
  return toBytes(target).replace(/\$(\d)/g, (_, digit: string) => groups[Number(digit)] ?? "");
}

/**
 * The Location that mod_alias sends for a filled-in target, as a byte string. It takes the URL apart and puts it
 * together again, and encodes all but the query and fragment.
 */
export function locationOf(url: string, query?: string): string {
  const [, scheme = "", authority, path = "", tail = ""] = URL_PARTS.exec(url) ?? [];
  const { site, sound } = authority === undefined ? { site: "", sound: true } : siteOf(scheme, authority);
  const location = sound ? escapePath(site + path) + tail : escapePath(site);
  return withQuery(location, query);
}

function withQuery(location: string, query: string | undefined): string {
  return query === undefined || location.includes("?") ? location : `${location}?${query}`;
}

/** Apache hides a password and drops a default port. At a fault it stops reading, and sends what it has so far. */
function siteOf(scheme: string, authority: string): { site: string; sound: boolean } {
  if (!/[@:[]/.test(authority)) return { site: `${scheme}//${authority}`, sound: true };
  const at = authority.lastIndexOf("@") + 1;
  const user = authority.slice(0, at).replace(/:.*/s, ":XXXXXXXX@");
  const address = addressOf(authority.slice(at));
  if (!address) return { site: scheme + user, sound: false };
  const { host, port } = address;
  const shown = [0, DEFAULT_PORTS[scheme.toLowerCase()]].includes(portNumber(port)) ? "" : `:${port}`;
  return { site: `${scheme}//${user}${host.includes(":") ? `[${host}]` : host}${shown}`, sound: PORT.test(port) };
}

/** Undefined where a bracket is not closed. */
function addressOf(text: string): { host: string; port: string } | undefined {
  if (!text.startsWith("[")) {
    const [host = "", ...port] = text.split(":");
    return { host, port: port.join(":") };
  }
  const close = text.indexOf("]");
  if (close < 0) return undefined;
  if (text[close + 1] !== ":") return { host: text.slice(1, -1), port: "" };
  return { host: text.slice(1, close), port: text.slice(close + 2) };
}

/** The leading number, clamped to a C `long` and then cut to sixteen bits. */
function portNumber(port: string): number {
  const value = BigInt(/^[\t-\r ]*([+-]?\d+)/.exec(port)?.[1] ?? 0);
  if (BigInt.asIntN(64, value) !== value) return value > 0n ? 0xffff : 0;
  return Number(BigInt.asUintN(16, value));
}

/** Only the path of a location on this origin. Any other is left as it is. */
export function withoutOrigin(location: string, origin: string): string {
  return location.startsWith(`${origin}/`) ? location.slice(origin.length) : location;
}
