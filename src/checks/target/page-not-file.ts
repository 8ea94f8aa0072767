import type { Service } from "../../formats/format.ts";
import { mediaTypeNamed } from "../../model/media-types.ts";
import type { Settings } from "../../model/settings.ts";
import { quoteValue } from "../../text/quote.ts";
import { fileNameOf, isData } from "../file-types.ts";
import {
  isComplete,
  promisedFile,
  redirectCheck,
  redirectsOf,
  targetFix,
  type WrittenRedirect,
  wouldGo,
} from "../redirects.ts";
import { viewerOf } from "./forges.ts";

/** Folders from which tools load an ontology's files. */
const FILE_FOLDER = /\/(?:imports?|releases?|subsets|components|dev|v?\d[\d.-]*)\/$/i;

export const PAGE_NOT_FILE = redirectCheck(
  {
    id: "page-not-file",
    severity: "warning",
    title: "A file's PURL leads to a web page about the file",
    explanation:
      "A `/blob/` or `/tree/` URL on GitHub or GitLab, or a share link, looks right in a browser, but tools get HTML and cannot load it. Use the URL of the raw file. PURLs of documentation may lead to such pages, and are not reported.",
  },
  (redirect, service) => {
    const viewer = viewerOf(redirect.url);
    if (!viewer) return undefined;
    const isForTools = redirect.isDirective
      ? isDirectiveForTools(redirect, service)
      : isMeantForTools(redirect, service.settings, viewer.raw !== undefined);
    if (!isForTools) return undefined;
    const opening = `${wouldGo(redirect, service)}, a web page that tools cannot load as the file.`;
    const { value } = redirect.target;
    const namesFile = isData(fileNameOf(redirect.url.path));
    const isWhole =
      isComplete(redirect) || (redirect.isDirective && namesFile) ? namesFile : /(?:\/|\$\d)$/.test(value);
    if (!viewer.raw || !isWhole || !viewer.raw[0].test(value) || redirect.url.tail !== "")
      return { message: `${opening} ${viewer.advice}` };
    const raw = value.replace(...viewer.raw);
    return { message: `${opening} Use ${quoteValue(raw)}.`, fix: targetFix(redirect, raw, "Link to the raw file") };
  },
);

/** Judged from the rule alone, so it is more cautious than `promisesData` in the monitor. */
function isMeantForTools(redirect: WrittenRedirect, settings: Settings, showsFiles: boolean): boolean {
  const { kind, purl, rule, tests, audience, namespace } = redirect;
  if (audience) return !audience.browsers && audience.mediaTypes.length > 0 && audience.mediaTypes.every(isDataType);
  // The default of a negotiated entry is often meant for people.
  if (rule.origin.paths.negotiated) return false;
  if (isData(promisedFile(redirect))) return true;
  if (!showsFiles || (kind !== "prefix" && kind !== "regex")) return false;
  if (tests.some(({ from }) => isData(fileNameOf(from.value)))) return true;
  if (!settings.products) return false;
  return kind === "regex"
    ? isData(fileNameOf(redirect.url.path))
    : purl === `${namespace.base}/` || FILE_FOLDER.test(purl);
}

/** The PURLs of an `.htaccess` seldom have an extension, so the name of the target's file counts too. */
function isDirectiveForTools(redirect: WrittenRedirect, service: Service): boolean {
  const { audience, namespace, rule, url } = redirect;
  const isForPeople = (each: WrittenRedirect["audience"]): boolean =>
    each !== undefined && (each.browsers || each.mediaTypes.includes("text/html"));
  if (audience) return !isForPeople(audience) && audience.mediaTypes.some(isDataType);
  if (!isData(promisedFile(redirect)) && !isData(fileNameOf(url.path))) return false;
  // The default among several choices is for browsers, unless they have their own.
  const choices = redirectsOf(service, namespace).filter(
    (other) => other.audience && other.rule.pattern === rule.pattern,
  );
  return choices.length === 0 || choices.some((other) => isForPeople(other.audience));
}

function isDataType(mediaType: string): boolean {
  const type = mediaTypeNamed(mediaType.toLowerCase())?.file;
  return type !== undefined && !type.isForPeople;
}
