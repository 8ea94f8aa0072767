import { decodeEscapes, toBytes } from "../text/bytes.ts";

export type RequestPath =
  /** `path` is the byte string that rules are matched on. */
  | { readonly path: string; readonly query?: string }
  /** Apache answers with this status before it tries any rule. */
  | { readonly refused: number };

/** The longest name of a file, in bytes. Apache refuses a longer segment if it has to look for it in a folder. */
export const MAX_NAME_LENGTH = 255;
/** The longest decoded path. Apache refuses one that passes 4,095 bytes with the document root before it. */
export const MAX_PATH_LENGTH = 4031;
/** The longest request line that Apache reads by default, less the method and the protocol. */
const MAX_TARGET_LENGTH = 8191 - "GET  HTTP/1.1".length;

/** Has nothing to decode, normalise or refuse. */
const PLAIN_PATH = /^\/(?:[\w~-][\w.~-]*(?:\/|$))*$/;

/** What Apache makes of the target of a request line, or of a byte string that it asks of itself. */
export function requestPath(target: string, isInternal: boolean = false): RequestPath {
  if (target.length <= MAX_PATH_LENGTH && PLAIN_PATH.test(target)) return { path: target, query: undefined };
  const bytes = isInternal ? target.replace(/#.*/s, "") : toBytes(target);
  if (!isInternal && bytes.length > MAX_TARGET_LENGTH) return { refused: 414 };
  if (!bytes.startsWith("/") || (!isInternal && /[\0- \x7f#]/.test(bytes))) return { refused: 400 };
  const mark = bytes.indexOf("?");
  const raw = mark < 0 ? bytes : bytes.slice(0, mark);
  const query = mark < 0 ? undefined : bytes.slice(mark + 1);
  if (/%(?![0-9a-f]{2})/i.test(raw)) return { refused: 400 };
  const normal = normalise(raw.replace(/%2e/gi, "."));
  if (normal === undefined) return { refused: 400 };
  if (/%(?:2f|00)/i.test(normal)) return { refused: 404 };
  const path = decodeEscapes(normal);
  return path.length > MAX_PATH_LENGTH ? { refused: 403 } : { path, query };
}

/** Undefined for a path that climbs above the root. */
function normalise(path: string): string | undefined {
  if (!/\/[/.]/.test(path)) return path;
  const kept: string[] = [];
  const segments = path.split("/").slice(1);
  for (const segment of segments) {
    if (segment === "..") {
      if (kept.pop() === undefined) return undefined;
    } else if (segment !== "" && segment !== ".") kept.push(segment);
  }
  const folder = kept.length > 0 && ["", ".", ".."].includes(segments.at(-1) ?? "");
  return `/${kept.join("/")}${folder ? "/" : ""}`;
}
