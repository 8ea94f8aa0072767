import { isNearMiss } from "../../../text/nearest.ts";
import { quoteValue } from "../../../text/quote.ts";

/** Why a value has the wrong form, and what was meant where that is certain. */
export interface ValueTypo {
  readonly message: string;
  readonly meant?: string;
}

/** `base` is the file's `base_url`, where it has one. */
export function pathTypo(name: string, written: string, base: string | undefined): ValueTypo {
  const [, path] = /^(?:\w+:\/\/[^/]+|[\w-]+(?:\.[\w-]+)*\.(?:org|com|net|io))(\/.*)?$/s.exec(written) ?? [];
  if (path === undefined && !written.includes("://")) {
    const isPlain = /^\w[\w./+-]*$/.test(written) && `/${written}` !== `${base}/`;
    const advice = written.startsWith("^") ? "Only a `regex` starts with `^`." : "Start it with `/`.";
    return {
      message: `${name} is ${quoteValue(written)}, which would never match. ${advice}`,
      meant: isPlain ? `/${written}` : undefined,
    };
  }
  const below = base !== undefined && path?.startsWith(`${base}/`) ? path.slice(base.length) : undefined;
  const advice =
    below === undefined
      ? "Give only the path, which starts with `/`, and for an entry or test leave out `base_url`."
      : `Give only the part after \`base_url\`: ${quoteValue(below)}.`;
  return { message: `${name} is a full URL, which would never match. ${advice}`, meant: below };
}

export function urlTypo(written: string): ValueTypo {
  const opening = `${quoteValue(written)} is not an address that a browser can follow.`;
  const [, typed = "", rest] = /^([a-z]{2,7})(?:[:;]+\/* ?|\/\/+)([\w-]+\.[\w.-]+(?:[/:?#]\S*)?)$/i.exec(written) ?? [];
  const scheme = schemeMeantBy(typed.toLowerCase());
  if (scheme !== undefined) {
    return {
      message: `${opening} Start it with ${quoteValue(`${scheme}://`)}, and then the host.`,
      meant: `${scheme}://${rest}`,
    };
  }
  return { message: `${opening} It must start with \`https://\`, \`http://\` or \`ftp://\`, and then a host name.` };
}

function schemeMeantBy(typed: string): string | undefined {
  if (["https", "http", "ftp"].includes(typed)) return typed;
  // `sftp` and `ftps` are real protocols, so they are not corrected as typos.
  if (typed.includes("f")) return undefined;
  const scheme = typed.includes("s") ? "https" : "http";
  return isNearMiss(typed, scheme) ? scheme : undefined;
}
