import type { Rule } from "../../model/rule.ts";
import { quoteValue } from "../../text/quote.ts";
import type { ChangeCheck } from "../check.ts";
import { describeRequest } from "../messages.ts";
import { urlOf } from "../url.ts";
import { canonicalVersion, movingPartOf, releaseOf, versionsIn } from "../versions.ts";
import { type MovedPurl, movedPurls } from "./moves.ts";
import { placeOfChange } from "./place-in-head.ts";
import { losesRule } from "./purl-removed.ts";

export const RELEASE_CHANGED: ChangeCheck = {
  id: "release-changed",
  severity: "warning",
  title: "A release's PURL is pointed at another version",
  explanation:
    "A PURL with a date or version in it, as a folder or in a file's name, must give the same content for ever. Its new target names another version, tag or commit than the old one, or none. Add an entry for the new release, and leave this one. Moving a release to another host is fine, and so is correcting a target to the PURL's own date.",
  *compare(earlier, later) {
    const [base, head] = [earlier.service, later.service];
    const reported = new Set<string>();
    // A version in the namespace's own name is no release. A product lies outside the namespace.
    const releaseIn = (path: string, { origin }: Rule): string | undefined =>
      releaseOf(path.slice((origin.role === "product" ? base.settings.root : origin.namespace?.base)?.length));
    for (const move of movedPurls(earlier, later, (path, rule) => releaseIn(path, rule) !== undefined)) {
      const { request, before, after } = move;
      const release = releaseIn(request.path, before.rule);
      if (release === undefined || losesRule(move, base, head) || !changesVersion(move, release)) continue;
      // A hand-written release has a rule for each format. One that loses a format is not pointed elsewhere.
      if (base.settings.handWritten && (after.location === undefined || reported.has(request.path))) continue;
      reported.add(request.path);
      const message = `${describeRequest(request)} must stay release ${quoteValue(release)} for ever, but would go to ${quoteValue(after.location ?? "")} instead of ${quoteValue(before.location ?? "")}. Keep it, and add an entry for the other version.`;
      yield { ...placeOfChange(head, before.rule, after.rule), message };
    }
  },
};

function changesVersion({ before, after }: MovedPurl, release: string): boolean {
  const [old, now] = [versionsOf(before.location), versionsOf(after.location)];
  if (now.length === 0) return old.length > 0 || (isMoving(after.location) && !isMoving(before.location));
  if (now.includes(canonicalVersion(release)) && !old.includes(canonicalVersion(release))) return false;
  // A URL that gains or loses a version has only changed its layout. One whose version is replaced names another
  // release.
  const [lost, gained] = [old.some((name) => !now.includes(name)), now.some((name) => !old.includes(name))];
  return gained && (lost || old.length === 0);
}

/** The dates, version numbers and commits that a URL names. */
function versionsOf(location: string = ""): string[] {
  const { path, tail } = urlOf(location);
  const commits = path.match(/(?<=\/)(?=\d*[a-f])[0-9a-f]{7,40}(?=\/)|(?<=\/records?\/)\d+/g) ?? [];
  const { dates, numbers } = versionsIn(path + tail);
  return [...dates, ...numbers.map(canonicalVersion), ...commits];
}

function isMoving(location: string = ""): boolean {
  return movingPartOf(urlOf(location).path) !== undefined;
}
