// The checks on what the real clients of the panel get.

import { intern } from "../../cache.ts";
import type { Service } from "../../formats/format.ts";
import type { PanelClient } from "../../model/clients.ts";
import { OWL, SYNTAX_NAMES } from "../../model/media-types.ts";
import type { Namespace } from "../../model/namespace.ts";
import type { Problem } from "../../model/problem.ts";
import { isOwnRule, type Rule } from "../../model/rule.ts";
import { listOf, quoteValue } from "../../text/quote.ts";
import type { Check, CheckInfo, StateCheck } from "../check.ts";
import { fileNameOf } from "../file-types.ts";
import { quoteLocation } from "../messages.ts";
import { promisedFile, redirectCheck, wouldGo } from "../redirects.ts";
import { choosesByVariable, reorderFix } from "./reorder.ts";
import { getsPage, getsRdf, type Mismatch, type Survey, surveysOf } from "./survey.ts";

/** The clients that one rule gives something they cannot read. */
interface Misdelivery {
  readonly service: Service;
  readonly namespace: Namespace;
  readonly survey: Survey;
  readonly rule: Rule;
  readonly mismatches: readonly [Mismatch, ...Mismatch[]];
}

interface Description {
  /** What would happen, in a sentence. */
  readonly outcome: string;
  /** What to do, where no fix is offered. */
  readonly advice: string;
  readonly mayReorder?: boolean;
}

/** Each fix is tried on a fresh reading of the file, so only the first few problems of a file get one. */
const MAX_FIXES = 10;

const CLIENT_GETS_PAGE = clientCheck(
  {
    id: "client-gets-page",
    severity: "warning",
    title: "A program would get a web page where there is RDF",
    explanation:
      "Each negotiated PURL is asked with the headers of [real clients](linked-data.md#real-clients). One of them cannot read HTML and would get it, although the PURL has RDF that it reads. Either the page comes first and the program names HTML among much else, as rdflib and Raptor do, or the page is the default and no choice has a type that the program names: Protégé asks for `application/rdf+xml`, and not for `text/turtle`. Put RDF before the page. Offer RDF/XML, or make RDF the default and give the page a choice of its own.",
  },
  isPageWorthWarning,
  describePage,
);

const BROWSER_GETS_RDF = clientCheck(
  {
    id: "browser-gets-rdf",
    severity: "warning",
    title: "A browser would get RDF where there is a web page",
    explanation:
      "A browser asks for `text/html`, but also for `application/xml` and `*/*`. A choice for one of those that stands before the page takes every browser, and people get a download. Take those types out of the choice, or put the page first. With weights on, `*/*` reaches every choice, so the page needs a choice of its own and cannot be just the default.",
  },
  getsRdf,
  (found) => {
    const { survey, mismatches } = found;
    const [{ location, better, syntax = "rdfxml" }] = mismatches;
    const advice =
      found.service.settings.negotiation === "weighted"
        ? "Browsers accept `*/*`, so with weights they never reach the default. Give the page a choice with `accept: text/html`."
        : "Browsers also ask for `application/xml` and `*/*`, so leave those out here, or put the page first.";
    const outcome = `A browser would get ${SYNTAX_NAMES[syntax]} from ${quoteValue(survey.path)}, ${quoteLocation(location)}, although it has a web page at ${quoteLocation(better[0]?.location)}.`;
    return { outcome, advice, mayReorder: true };
  },
);

const FORMAT_NOT_OFFERED = clientCheck(
  {
    id: "format-not-offered",
    severity: "notice",
    title: "A client would get nothing that it can read",
    explanation:
      "A PURL that has RDF offers no syntax for one of the [real clients](linked-data.md#real-clients), refuses it, or sends it to a default that looks like a page. In an `.htaccess`, this also covers a page that only Raptor gets, and a page beside which there is only JSON-LD. That is fine if nobody uses that client. Otherwise publish the syntax, and add a choice for it.",
  },
  (mismatch, survey, service) =>
    !isPageWorthWarning(mismatch, survey, service) &&
    !getsRdf(mismatch) &&
    survey.offers.some(({ syntax }) => syntax && syntax !== "html"),
  (found) => {
    const { survey, mismatches } = found;
    const [first] = mismatches;
    if (getsPage(first)) return describePage(found);
    const { syntax, isGuess, status } = first;
    const outcome = syntax
      ? `${isGuess ? "probably " : ""}get ${SYNTAX_NAMES[syntax]} from`
      : `be refused with ${status} by`;
    const types = new Set(mismatches.map(({ client }) => firstTypeOf(client)));
    return {
      outcome: `${namesOf(mismatches)} would ${outcome} ${quoteValue(survey.path)}.`,
      advice: `If that matters, offer something for ${listOf([...types])}.`,
    };
  },
);

const NEWER_STATUS = redirectCheck(
  {
    id: "newer-status",
    severity: "notice",
    title: "An ontology is behind a 307 or 308",
    explanation:
      "OWL API 5.1.20 follows both statuses, but older tools may stop at them. They differ from 302 and 301 only for requests that send data, so a file gains nothing by them.",
  },
  (redirect, service) => {
    const { status } = redirect.rule.action;
    if (status !== 307 && status !== 308) return undefined;
    const files = [promisedFile(redirect), fileNameOf(redirect.url.path)];
    if (!files.some(({ type }) => type === OWL || type?.isOntology)) return undefined;
    return {
      message: `${wouldGo(redirect, service)} with status ${status}. Today's Protégé follows that, but older tools may not. Status ${status === 307 ? 302 : 301} does the same for a file.`,
    };
  },
);

export const CLIENT_CHECKS: readonly Check[] = [CLIENT_GETS_PAGE, BROWSER_GETS_RDF, FORMAT_NOT_OFFERED, NEWER_STATUS];

/** Makes one problem for each written rule that misserves the clients which `concerns` picks. */
function clientCheck(
  info: CheckInfo,
  concerns: (mismatch: Mismatch, survey: Survey, service: Service) => boolean,
  describe: (found: Misdelivery) => Description,
): StateCheck {
  return {
    ...info,
    *run({ service, namespaces }) {
      for (const namespace of namespaces) {
        const reported = new Set<number>();
        const subjects = new Set<string>();
        let trials = 0;
        for (const survey of surveysOf(service, namespace)) {
          const byRule = new Map<Rule | undefined, Mismatch[]>();
          for (const mismatch of survey.mismatches) {
            // A client that matches no rule is reported on a choice that others get.
            const rule = isOwnRule(mismatch.rule)
              ? mismatch.rule
              : survey.offers.map((offer) => offer.rule).find(isOwnRule);
            if (concerns(mismatch, survey, service)) intern(byRule, rule, () => []).push(mismatch);
          }
          for (const [rule, [first, ...others]] of byRule) {
            if (!rule || !first || rule.origin.file !== namespace.file || reported.has(rule.origin.line)) continue;
            const { file, line } = rule.origin;
            // The panel lists the most used clients first, so a change that harms one of those counts as new.
            // The order of `SetEnvIf` lines is one fault, however many rules it misleads.
            const isByVariable = rule.origin.isChoice && choosesByVariable(namespace);
            const subject = `${isByVariable ? "SetEnvIf" : rule.pattern} ${first.client.name}`;
            if (isByVariable && subjects.has(subject)) continue;
            subjects.add(subject);
            reported.add(line);
            const mismatches = [first, ...others] as const;
            const { outcome, advice, mayReorder } = describe({ service, namespace, survey, rule, mismatches });
            const message = `${outcome} ${advice}`;
            const findFix = (): Pick<Problem, "message" | "fix"> => {
              const fix = trials++ < MAX_FIXES ? reorderFix(service, namespace, survey, rule, mismatches) : undefined;
              return { message: fix ? `${outcome} ${fix.description}.` : message, fix };
            };
            yield { message, file, line, subject, ...(mayReorder && { findFix }) };
          }
        }
      }
    },
  };
}

/**
 * The usual hand-written test for `text/html` also takes Raptor, which asks for pages in order to read RDFa from them.
 * And a page with only JSON-LD beside it is a context or a profile, which nobody opens in an ontology tool.
 */
function isPageWorthWarning(mismatch: Mismatch, survey: Survey, { settings }: Service): boolean {
  if (!getsPage(mismatch)) return false;
  const isMisled = (each: Mismatch): boolean =>
    getsPage(each) &&
    each.client.name !== "raptor" &&
    each.better.some(({ syntax }) => syntax !== "jsonld" || each.client.name === "jsonld");
  return !settings.handWritten || survey.mismatches.some(isMisled);
}

function describePage(found: Misdelivery): Description {
  const { survey, mismatches } = found;
  const [{ location, better }] = mismatches;
  const misled = mismatches.filter(({ syntax }) => syntax === "html");
  const outcome = `${namesOf(misled)} would get a web page from ${quoteValue(survey.path)}, ${quoteLocation(location)}, although it has RDF at ${quoteLocation(better[0]?.location)}.`;
  return { outcome, advice: adviceOnPage(found), mayReorder: true };
}

function adviceOnPage({ namespace, rule, mismatches: [{ client }] }: Misdelivery): string {
  const type = firstTypeOf(client);
  if (!rule.origin.isChoice) {
    return `Add a choice for ${type}, or make RDF the default and give the page a choice for \`text/html\`.`;
  }
  return choosesByVariable(namespace)
    ? "The last `SetEnvIf` that matches wins, so put the lines for HTML before those for RDF."
    : `Put the choices for RDF before this one, and let one of them take ${type}.`;
}

/** The media type that a client names first, quoted. */
function firstTypeOf({ headers }: PanelClient): string {
  return quoteValue(headers.accept?.split(",")[0] ?? "");
}

/** Opens a sentence. The names of programs keep their own case. */
function namesOf(mismatches: readonly Mismatch[]): string {
  return listOf(mismatches.map(({ client }) => client.label)).replace(/^a /, "A ");
}
