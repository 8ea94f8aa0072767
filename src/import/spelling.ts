// Apache encodes the path of a target and not its query or fragment, and a project file is decoded once before that.
import { locationOf } from "../model/location.ts";
import { escapeByte, escapePath } from "../text/bytes.ts";

export interface Target {
  /** As `RedirectMatch` must hold it: a byte string. */
  readonly target: string;
  /** The Location itself, where only an entry with `keep_escapes` can send it. */
  readonly verbatim?: string;
  /** What the admin should know of it. */
  readonly caveat?: string;
}

export const HOST_NARROWED = "A request could add to the target's host name. Only paths that cannot are kept.";
const ESCAPED_HASH =
  "The target's `#` is sent as `%23`, for want of the flag `NE`, and still is. Write `#` if a fragment was meant.";

/** The target that gives this Location, or else the nearest one. */
export function targetFor(location: string): Target {
  const [, head = "", tail = ""] = /^([^?#]*)(.*)$/s.exec(location) ?? [];
  const decoded = head.replace(/%([2-9a-f][0-9a-f])/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  const target = decoded + tail;
  if (locationOf(target) === location) return { target };
  if (!canBeKept(location)) return { target, caveat: "The target is spelt in a way that an entry cannot keep." };
  return { target, verbatim: location, caveat: head.includes("%23") ? ESCAPED_HASH : undefined };
}

/** The Location that a target gives, which is how an entry with `keep_escapes` spells it. */
export function verbatimOf({ target = "", verbatim }: Partial<Target>): string {
  return verbatim ?? target.replace(/^[^?#]*/, escapePath).replace(/[^!-~]|[{}"\\]/g, escapeByte);
}

function canBeKept(location: string): boolean {
  return !/[^!-~]|[{}"\\]|^\w+:\/\/[^/?#]*%/.test(location);
}

/** A byte string as a project file must spell it, so that decoding gives it back. */
export function spell(bytes: string): string {
  return bytes.replace(/[^!-~]|%/g, (byte) => escapeByte(byte).toUpperCase());
}
