import { fileNameOf } from "../file-types.ts";
import { redirectCheck, targetFix, type WrittenRedirect, wouldGo } from "../redirects.ts";
import { releaseOf } from "../versions.ts";
import { isProjectPage, servesFilesOnly } from "./forges.ts";

/** A target may rightly stop inside a name: after a separator, an encoded one, or the `v` of a tag. */
const OPEN_END = /(?:[/=#?&:_.+@~-]|%(?:25)?(?:2F|3A|23|3D)|[/_=@-](?:v|r|rel))$/i;

export const PREFIX_SLASH = redirectCheck(
  {
    id: "prefix-slash",
    severity: "warning",
    format: "yaml",
    title: "A prefix and its replacement disagree about the final slash",
    explanation:
      "The rest of the request is added to the replacement as it is. If only the prefix ends in `/`, a file's name is glued to its folder's; if only the replacement does, the slash is doubled. End both alike. A replacement that ends in `/v`, `=`, `_` or the like is meant to be continued, and is not reported; nor is one whose test shows the result.",
  },
  (redirect, service) => {
    const opening = (): string => wouldGo(redirect, service);
    if (isDoubled(redirect)) return { message: `${opening()}, with a slash too many. End the prefix with \`/\`.` };
    if (lacksTag(redirect)) return { message: `${opening()}. End the replacement with the whole tag and a \`/\`.` };
    const { url } = redirect;
    // `page-prefix` and `prefix-for-exact` have better advice for these.
    const isOneThing = isProjectPage(url) || (url.tail === "" && fileNameOf(url.path).type !== undefined);
    if (isOneThing || !joinsWithoutSlash(redirect)) return undefined;
    if (redirect.kind === "regex") return { message: `${opening()}. Put a \`/\` before the last group.` };
    if (url.tail !== "") {
      return { message: `${opening()}. If one page is meant, use \`exact\` in place of \`prefix\`.` };
    }
    return {
      message: `${opening()}. End the replacement with \`/\`.`,
      fix: targetFix(redirect, `${redirect.target.value}/`, "End the replacement with a slash"),
    };
  },
);

export function isOpenEnded(stem: string): boolean {
  return OPEN_END.test(stem.slice(-8));
}

/** Whether what follows a slash in the request would follow a letter in the target. */
export function joinsWithoutSlash(redirect: WrittenRedirect): boolean {
  const stem = stemOf(redirect);
  // If the target has no path, the request would extend its host, which `open-redirect` reports.
  return stem !== undefined && redirect.url.path !== "" && !isOpenEnded(stem) && !isShown(redirect, stem);
}

/** The target up to where the rest of a folder's path is added. */
function stemOf({ kind, purl, target }: WrittenRedirect): string | undefined {
  if (kind === "prefix") return purl.endsWith("/") ? target.value : undefined;
  const takesRest = kind === "regex" && /\/\((?:\.|\\S)[*+]\)\$?$/.test(purl) && /(?<!\$\d)\$\d$/.test(target.value);
  return takesRest ? target.value.slice(0, -2) : undefined;
}

/** Whether a test spells out the joined URL, so that its author has seen it. */
function isShown({ tests }: WrittenRedirect, stem: string): boolean {
  return tests.some(({ to }) => to?.value.startsWith(stem) && /^[^/]/.test(to.value.slice(stem.length)));
}

/** A target that ends in `/v` expects a version next, but this prefix has already consumed the version. */
function lacksTag({ kind, purl, source, target }: WrittenRedirect): boolean {
  return (
    kind === "prefix" && purl.endsWith("/") && target.value.endsWith("/v") && releaseOf(source ?? "") !== undefined
  );
}

function isDoubled({ kind, purl, url, source, tests }: WrittenRedirect): boolean {
  if (kind !== "prefix" || !/(?:[a-z]{2}|\d\d-\d\d-\d\d)$/i.test(purl) || !/\/v?$/.test(url.path + url.tail)) {
    return false;
  }
  if (tests.some(({ from }) => /^[^/]/.test(from.value.slice(source?.length)))) return false;
  return url.tail !== "" || servesFilesOnly(url) || url.path.endsWith(`${purl.slice(purl.lastIndexOf("/"))}/`);
}
