import { quoteValue } from "../../text/quote.ts";
import { fileNameOf, isData } from "../file-types.ts";
import { promisedFile, redirectCheck, sampleRest, type WrittenRedirect, wouldGo } from "../redirects.ts";
import { servesFilesOnly } from "./forges.ts";

export const EXACT_FOR_PREFIX = redirectCheck(
  {
    id: "exact-for-prefix",
    severity: "warning",
    title: "One PURL leads to a folder, or to half a URL",
    explanation:
      "An exact entry answers one path, so no file below it is redirected, and a raw host has no page for the folder itself. Use `prefix` for a folder, or in an `.htaccess` a pattern that ends in `(.*)`. Where the PURL names a file, add the file's name to the target.",
  },
  (redirect, service) => {
    const { kind, purl } = redirect;
    if ((kind !== "exact" && kind !== "product") || !isUnfinished(redirect)) return undefined;
    if (isData(promisedFile(redirect))) {
      return { message: `${wouldGo(redirect, service)}, which is not a file. Add the file's name to the target.` };
    }
    if (redirect.isDirective) {
      const advice = "Name a file in the target, or pass the rest of the path on with `(.*)` and `$1`.";
      return { message: `${wouldGo(redirect, service)}, which is only the start of a URL. ${advice}` };
    }
    const below = quoteValue(purl + sampleRest(redirect, service.settings));
    return {
      message: `${wouldGo(redirect, service)}, which is only the start of a URL, and ${below} would not match at all. Use \`prefix\` in place of \`exact\`.`,
    };
  },
);

function isUnfinished(redirect: WrittenRedirect): boolean {
  const { url, purl, destination } = redirect;
  if (servesFilesOnly(url)) {
    const last = url.segments.at(-1) ?? "";
    return fileNameOf(last).extension === "" && /^(?:v?[\d.-]*|master|main|releases?|imports?|download)$/.test(last);
  }
  // A page about a PURL takes that PURL, with its final slash, in its query.
  if (redirect.isDirective && destination.endsWith(purl)) return false;
  return purl.endsWith("/") && /(?:\/v|=|%(?:25)?2F|=https?:\/\/[^&]*\/)$/i.test(destination);
}
