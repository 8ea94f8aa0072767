import { memoise } from "../cache.ts";

/** A target as written. The `URL` class would correct the very mistakes that the checks look for. */
export interface Url {
  /** In lower case, without a port or `www.`. Empty for a path on the service itself. */
  readonly host: string;
  readonly path: string;
  /** The path between its slashes. The last is empty where it ends in one. */
  readonly segments: readonly string[];
  /** The query and fragment, from the `?` or `#` on. */
  readonly tail: string;
}

export const urlOf: (text: string) => Url = memoise(1000, (text: string): Url => {
  const [, authority = "", path = "", tail = ""] = /^(?:\w+:\/\/([^/?#]*))?([^?#]*)(.*)$/s.exec(text) ?? [];
  const host = authority.toLowerCase().replace(/^www\.|:\d+$/g, "");
  return { host, path, segments: path.split("/").slice(1), tail };
});
