// Finds answers that have status 200 and are still wrong: a term browser's page for a term that it does not know, and an
// ontology of another version than its PURL names.

import { coversVersion, isDated, releaseOf, versionsIn } from "../checks/versions.ts";
import type { Service } from "../formats/format.ts";
import { pathOf, textOf } from "./content.ts";
import type { OntologyHeader } from "./header/header.ts";
import { chainOf, exitOf, type MonitoredTarget } from "./targets.ts";

const ERROR_PATH =
  /\/(?:errors?|404|(?:(?:page|term)[-_]?)?not[-_]?found|no[-_]?such[-_]?\w+)(?:[-_]?(?:page|\d+))?(?:\.\w+)?(?:\/|$)/i;
const HEADING = /<(?:title|h1)[^<>]*>([^<]{0,200})</gi;
/** A term's own name may hold "error", as "refractive error" does, so the word counts only as a heading of its own. */
const ERROR_WORDS =
  /\bnot found\b|\b(?:no such|unknown|invalid) (?:term|class|entity|page|id)\b|\bdoes not exist\b|^\s*(?:error|404)\s*(?:$|[:|-]\s|\d{3}|page)/i;
/** A page with no more text than this is one message. */
const MAX_MESSAGE_LENGTH = 200;
const MADE_UP_DIGITS = "98765432";

export function isErrorUrl({ pathname }: URL): boolean {
  return ERROR_PATH.test(pathname);
}

export function isErrorPage(head: Uint8Array, whole: boolean): boolean {
  const page = textOf(head);
  const text = page.replace(/<[^<>]*>/g, " ").replace(/\s+/g, " ");
  const headings = [...page.matchAll(HEADING)].map(([, heading = ""]) => heading);
  return [...headings, ...(whole && text.length <= MAX_MESSAGE_LENGTH ? [text] : [])].some((each) =>
    ERROR_WORDS.test(each),
  );
}

/** A term that is unlikely to exist, and that the same rule answers. It keeps the length, which a pattern may fix. */
export function madeUpTerm(service: Service, term: MonitoredTarget): MonitoredTarget | undefined {
  const rule = chainOf(service, term)[0]?.rule;
  const candidates = [
    term.purl.replace(/\d+(?=[^/\d]*$)/, (digits) => "".padEnd(digits.length, MADE_UP_DIGITS)),
    `${term.purl}zzq`,
  ];
  for (const purl of candidates.filter((each) => each !== term.purl)) {
    const chain = chainOf(service, { ...term, purl });
    const url = exitOf(chain);
    if (url !== undefined && chain[0]?.rule === rule) return { ...term, purl, url };
  }
  return undefined;
}

/** Says which version a file states, if its PURL names another. A date is never compared with a number. */
export function versionMismatch(purl: string, { versionIri, version = "" }: OntologyHeader): string | undefined {
  const path = pathOf(purl);
  const named = releaseOf(path);
  if (named === undefined) return undefined;
  const dated = isDated(named);
  const statedIn = (text: string): readonly string[] => versionsIn(text)[dated ? "dates" : "numbers"];
  const inIri = statedIn(pathOf(versionIri ?? ""));
  // A number inside a name, as in `iso-8601.2`, need not be the ontology's version, so only a version IRI can dispute it.
  const isRelease = dated || path.split("/").some((segment) => segment === named || segment === `v${named}`);
  const stated = inIri.length > 0 || !isRelease ? inIri : statedIn(version);
  if (stated.length === 0 || stated.some((given) => coversVersion(named, given))) return undefined;
  return `the file says that it is version ${stated[0]}, not ${named}`;
}
