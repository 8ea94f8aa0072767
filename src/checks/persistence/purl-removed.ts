import { FILLER } from "../../analysis/natural-paths.ts";
import { rulesOf, type Service } from "../../formats/format.ts";
import { rememberInReview } from "../../meter.ts";
import { BROWSER, REAL_CLIENTS } from "../../model/clients.ts";
import { overlap } from "../../model/prefix-index.ts";
import type { Answer } from "../../model/request.ts";
import { type Resolution, resolve } from "../../model/resolve.ts";
import { isOwnRule, type Rule } from "../../model/rule.ts";
import { firstFew, quoteValue } from "../../text/quote.ts";
import type { ChangeCheck } from "../check.ts";
import { describeAnswer, describeRequest } from "../messages.ts";
import { releaseOf } from "../versions.ts";
import { type MovedPurl, movedPurls, rulesLike } from "./moves.ts";
import { type FileLine, placeInHead } from "./place-in-head.ts";
import { answerPastSlash } from "./written-purls.ts";

export const PURL_REMOVED: ChangeCheck = {
  id: "purl-removed",
  severity: "warning",
  title: "A published PURL loses its rule",
  explanation:
    "A product, exact entry, dated release or tested PURL is deleted, renamed or retired, and now gets another answer, often from a catch-all that looks as if it worked. Someone may have cited it. Add a new release beside the old one instead of over it, and keep an old name as an entry of its own. The same goes for a choice that a query selects. Deleting an entry that a prefix answers identically is fine. In an `.htaccess`, the PURLs are the paths that its rules are written for, and one is lost only if no usual client is still served.",
  *compare(earlier, later) {
    const [base, head] = [earlier.service, later.service];
    const groups = new Map<string, { place: FileLine; first: MovedPurl; paths: Set<string> }>();
    const moves = movedPurls(earlier, later, (path) => mayBeLost(answerPastSlash(head.routing, { path, ...BROWSER })));
    for (const move of moves.filter((each) => losesRule(each, base, head))) {
      const place = placeInHead(head, move.before.rule);
      // One hand-written PURL has a rule for each format, and they are edited together.
      const key = base.settings.handWritten ? place.file : `${place.file}:${place.line}`;
      const group = groups.get(key) ?? { place, first: move, paths: new Set() };
      group.paths.add(move.request.path);
      groups.set(key, group);
    }
    for (const { place, first, paths } of groups.values()) {
      yield { ...place, message: messageFor(first, [...paths].slice(1)) };
    }
  },
};

export function losesRule(move: MovedPurl, base: Service, head: Service): boolean {
  if (losesQueryChoice(move, base, head)) return true;
  if (base.settings.handWritten) return losesHandWrittenRule(move, base, head);
  const { kind, request, before, after } = move;
  const { rule } = after;
  if (!isOwnRule(rule) || after.location === undefined) return true;
  // A rule that names this very PURL gives it a new target on purpose.
  if (rule.pattern === before.rule.pattern || rule.origin.role !== "entry" || rule.origin.paths.kind === "exact")
    return false;
  if (
    kind === "term" ||
    kind === "base" ||
    (rule.literalPrefix === before.rule.literalPrefix && rule.origin.paths.kind === "prefix")
  ) {
    return false;
  }
  // Nobody asks for a prefix that stops inside a date.
  if (kind === "prefix" && /[\d-]$/.test(request.path) && releaseOf(request.path) === undefined) return false;
  const wasNamed = before.rule.origin.role !== "base" && before.rule.origin.paths.kind === "exact";
  const wasRelease = kind === "prefix" && releaseOf(request.path) !== undefined;
  // One pattern is often rewritten as another. It is a loss only if the PURL drops to a rule that was there before.
  return wasNamed || wasRelease || rulesLike(rule, base).length > 0;
}

/** A query is part of the URL that people cite, so a PURL is lost when its query no longer chooses anything. */
function losesQueryChoice({ request, before, after }: MovedPurl, base: Service, head: Service): boolean {
  const bare = { ...request, path: request.path.replace(/\?.*/s, "") };
  if (bare.path === request.path || resolve(base.routing, bare).rule === before.rule) return false;
  // A rule that drops its condition and keeps its target has lost nothing.
  return resolve(head.routing, bare).rule === after.rule && after.rule?.action.target !== before.rule.action.target;
}

/** A PURL that only drops a format is not lost. Nor is one that a new pattern takes over, as when versions are joined. */
function losesHandWrittenRule({ kind, request, before, after }: MovedPurl, base: Service, head: Service): boolean {
  const wasNamed = kind !== "prefix" || releaseOf(request.path) !== undefined;
  const { namespace } = before.rule.origin;
  // Nobody was promised an invented example, so a wildcard that is narrowed or rewritten loses nothing that we know of.
  if (!wasNamed && request.path.includes(FILLER) && isRewritten(before.rule, base, head)) return false;
  // Such a rule repeated its folder's name by mistake, and never answered the PURLs that it was meant for.
  if (namespace?.base && `${request.path}/`.startsWith(`${namespace.base.repeat(2)}/`)) return false;

  const isOldCatchAll = ({ origin, pattern, action }: Rule): boolean =>
    origin.paths.kind === "prefix" &&
    pattern !== before.rule.pattern &&
    rulesOf(base, origin).some((old) => old.pattern === pattern && old.action.target === action.target);
  // A file that the repository now holds answers for itself, which the listing of a folder does not.
  const isServed = ({ status }: Answer): boolean => status === 200 && !request.path.endsWith("/");
  const isLost = (answer: Resolution): boolean => {
    const { rule, location } = answer;
    if (!mayBeLost(answer)) return false;
    if (location === undefined) return !isServed(answer);
    return rule?.origin.role === "fallback" || (wasNamed && isOwnRule(rule) && isOldCatchAll(rule));
  };
  return (
    isLost(after) &&
    REAL_CLIENTS.every((client) => isLost(answerPastSlash(head.routing, { path: request.path, ...client })))
  );
}

/** False where a hand-written rule that is no catch-all redirects the request. */
function mayBeLost({ rule, location }: Resolution): boolean {
  return location === undefined || rule?.origin.role === "fallback" || rule?.origin.paths.kind === "prefix";
}

/** Whether the rule's file has gained a pattern that could take its paths. */
function isRewritten({ origin, literalPrefix }: Rule, base: Service, head: Service): boolean {
  const gained = rememberInReview(isRewritten, origin.file, () => {
    const oldPatterns = new Set(rulesOf(base, origin).map(({ pattern }) => pattern));
    return rulesOf(head, origin).filter(({ pattern }) => !oldPatterns.has(pattern));
  });
  return gained.some((rule) => overlap(rule.literalPrefix, literalPrefix));
}

function messageFor({ request, before, after }: MovedPurl, others: readonly string[]): string {
  const also = others.length > 0 ? ` The same goes for ${firstFew(others.map(quoteValue), 1)}.` : "";
  return `${describeRequest(request)} loses its rule, and would ${describeAnswer(after)} instead of ${quoteValue(before.location ?? "")}.${also} People may have cited it, so keep it beside anything new.`;
}
