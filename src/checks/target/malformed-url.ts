import { quoteValue } from "../../text/quote.ts";
import { isComplete, redirectCheck, type WrittenRedirect, wouldGo } from "../redirects.ts";
import { servesFilesOnly } from "./forges.ts";

const PLACEHOLDER =
  /(?<=[/.])(?:(?:your|my)[_-]?(?:user(?:name)?|domain|site|website|repo(?:sitory)?|org(?:ani[sz]ation)?)(?:[_-]?name)?|user_?name|path\/to|x{3,}|change_?me|placeholder)(?=[/.]|$)/i;

export const MALFORMED_URL = redirectCheck(
  {
    id: "malformed-url",
    severity: "warning",
    title: "The target is garbled",
    explanation:
      "It starts like a URL, but has its scheme twice, a host that is no public name, a space, a placeholder from a template, punctuation from the sentence that it was copied out of, or an access token that will expire. Open it in a browser, and copy the address from there.",
  },
  (redirect, service) => {
    const cause =
      hostCause(redirect) ?? restCause(redirect) ?? (redirect.isDirective ? directiveCause(redirect) : undefined);
    return cause === undefined ? undefined : { message: `${wouldGo(redirect, service)}, ${cause}` };
  },
);

function hostCause({ url: { host } }: WrittenRedirect): string | undefined {
  if (/^(?:https?|ftp):?$/.test(host)) return "which starts with a scheme twice. Delete one.";
  if (host.includes("@")) return "which has a user name before its host. Take it out.";
  // A group in the host is reported by `open-redirect`.
  if (host === "" || host.includes("$") || host.startsWith("[")) return undefined;
  // Unicode classes take milliseconds to compile, so that regex runs only where the plain one fails.
  const isName = /^[\w-]+(?:\.[\w-]+)+\.?$/.test(host) || /^[\p{L}\p{N}_-]+(?:\.[\p{L}\p{N}_-]+)+\.?$/u.test(host);
  if (isName && !/\.(com|org)\.\1$/.test(host)) return undefined;
  return `but ${quoteValue(host)} is not the name of a public host. Correct it.`;
}

/** What people leave in a target when they write it beside a pattern, or copy a file from a guide. */
function directiveCause({ destination, url: { host, path, tail } }: WrittenRedirect): string | undefined {
  if (/^(?:127|10|0|192\.168|172\.(?:1[6-9]|2\d|3[01]))\.[\d.]+$/.test(host)) {
    return `but ${quoteValue(host)} is not a public address. Correct it.`;
  }
  if (/^(?:javascript|vbscript|data|file):/i.test(destination)) {
    return "which is no address on the web, and browsers refuse to follow it. Use an `https://` URL.";
  }
  const placeholder = PLACEHOLDER.exec(destination)?.[0];
  if (placeholder) return `with the placeholder ${quoteValue(placeholder)} still in it. Fill it in.`;
  const syntax = /\(\.[*+]\)|(?<=\/)\.?\*$|\/\?\$$|\$$|^\^/.exec(destination)?.[0];
  if (syntax)
    return `with ${quoteValue(syntax)} from a pattern in it. A target is plain text, with \`$1\` for a group.`;
  if (destination.endsWith('"')) return 'which ends in a stray `"`. Delete it.';
  if (tail === "" && /&\w+=/.test(path) && !/=.*&/.test(path))
    return "which has a parameter and no query. Start the query with `?`.";
  // A URL that is passed in a query may have a query of its own.
  return /^\?[^#:]*\?\w+=/.test(tail) ? "which has a second `?`. Join parameters with `&`." : undefined;
}

function restCause(redirect: WrittenRedirect): string | undefined {
  const { path, tail } = redirect.url;
  // In a rule that a query chooses, each `{name}` is one of its values.
  const rest = redirect.rule.action.values ? (path + tail).replace(/\{(\w+)\}/g, "$1") : path + tail;
  const placeholder = /<[\w -]+>|\{\{?[\w -]+\}\}?|\b(?:MY|YOUR)[_-][A-Z_-]+/.exec(rest)?.[0];
  if (placeholder) return `with the placeholder ${quoteValue(placeholder)} still in it. Fill it in.`;
  // A file's name may have a space, and Apache encodes it. A query's is sent as it is.
  // In an `.htaccess`, a space takes quotes or a backslash, and so is meant.
  if (!redirect.isDirective && (/ /.test(tail) || / [/#(-]|\/ |\.\w{2,6} \w/.test(path))) {
    return "which has a space in it. Delete the space, or what follows it.";
  }
  if (servesFilesOnly(redirect.url)) {
    if (/https?:\//.test(path)) return "which is two URLs run together. Keep one.";
    if (/[?&]token=/.test(tail)) {
      return "with a token that soon expires. Make the repository public, and take the token out.";
    }
    // In an `.htaccess`, `target-slash` reports this on every host.
    if (path.includes("//") && !redirect.isDirective)
      return "which has two slashes in a row. Delete one, or fill in what belongs between them.";
  }
  const stray = (isComplete(redirect) ? /(?:[,;'>\]]|(?<=\.[a-z]{2,6})[.:)])$/ : /[,'>]$/).exec(rest)?.[0];
  const isPaired =
    (stray === "]" && rest.includes("[")) ||
    (stray === ")" && rest.includes("(")) ||
    (stray === ">" && redirect.isDirective && rest.includes("<"));
  return stray === undefined || isPaired ? undefined : `which ends in a stray ${quoteValue(stray)}. Delete it.`;
}
