import { intern } from "../../cache.ts";
import type { Folder } from "../../model/routing.ts";
import { literalOf } from "../../pattern/literal.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { lastSegment } from "../../text/path.ts";
import { quoteValue } from "../../text/quote.ts";
import {
  describeRule,
  fixedPathOf,
  fixedTargetOf,
  groupsCopiedBy,
  type RedirectRoute,
  ruleCheck,
  samplesOf,
  VARIABLE,
} from "../rule-check.ts";
import { type Url, urlOf } from "../url.ts";
import { coversVersion, isDated, movingPartOf, versionOf, versionsIn } from "../versions.ts";

export const DATE_MISMATCH = ruleCheck(
  {
    id: "date-mismatch",
    severity: "warning",
    title: "A release's PURL leads to another release",
    explanation:
      "The date or version in the PURL, in a folder's name or a file's, is not the one in the target, or two releases share one target, or the target is a branch that moves on. Usually the previous one was copied and only one of its lines was edited. People cite these PURLs for exactly that content, so point each at its own tag or folder. `1.0` may lead to `1.0.3`, but not to `1.1`.",
  },
  (route, service) => {
    const cause = causeOf(route, service.format.name === "htaccess");
    return cause === undefined ? undefined : `${describeRule(route.rule, service)}, ${cause}`;
  },
);

function causeOf(route: RedirectRoute, isHandWritten: boolean): string | undefined {
  // A release may have a folder of its own, below the namespace's.
  const below = isHandWritten ? route.folder.path.replace(/^\/[^/]*/, "") : "";
  const [path, target] = [below + fixedPathOf(route), fixedTargetOf(route)];
  const release = versionOf(path);
  if (release === undefined) return yearCause(path, target, isHandWritten);
  if (copiesVersion(route, release)) return undefined;
  const url = urlOf(target);
  // The right folder may hold the files of several releases, so the names of the files must agree too.
  const mismatch = mismatchOf(path, url.path + url.tail) ?? mismatchOf(lastSegment(path), lastSegment(url.path));
  if (mismatch !== undefined)
    return isHandWritten && !isComparable(release, `${path} ${target}`) ? undefined : mismatch;
  // A version number is often that of a vocabulary's namespace, which stays while the content grows.
  if (!isDated(release) || versionsIn(url.path + url.tail).dates.length > 0) return undefined;
  return sharedTargetCause(route, release) ?? movingCause(url, release);
}

/** Hand-written paths hold many numbers that are no release's, such as a DOI or the `v1` of a context. */
function isComparable(release: string, text: string): boolean {
  if (isDated(release)) return true;
  const parts = release.split(".").length;
  const others = versionsIn(text).numbers.filter((number) => number !== release);
  return !/\b10\W\d{4}/.test(text) && others.some((number) => number.split(".").length === parts);
}

/** Whether a group carries the PURL's own version into the target. */
function copiesVersion({ rule }: RedirectRoute, release: string): boolean {
  if (literalOf(rule.pattern)) return false;
  return samplesOf(rule).some((sample) => {
    const groups = compilePattern(rule.pattern).exec(sample) ?? [];
    return groupsCopiedBy(rule).some((group) => versionOf(groups[group] ?? "") === release);
  });
}

function mismatchOf(path: string, target: string): string | undefined {
  const release = versionOf(path);
  if (release === undefined) return undefined;
  const kind = isDated(release) ? "dates" : "numbers";
  const [named, given] = [versionsIn(path)[kind], versionsIn(target)[kind]];
  const last = given.at(-1);
  if (last === undefined || named.some((one) => given.some((other) => coversVersion(one, other)))) return undefined;
  return `which is release ${quoteValue(last)} and not ${quoteValue(release)}. Correct the one that is wrong.`;
}

function sharedTargetCause({ rule, folder }: RedirectRoute, release: string): string | undefined {
  const twin = datesByTarget(folder)
    .get(`${rule.origin.file} ${rule.action.target}`)
    ?.find((other) => other !== release);
  return twin === undefined ? undefined : `as release ${quoteValue(twin)} does. Give each release its own target.`;
}

function movingCause({ path, segments, tail }: Url, release: string): string | undefined {
  const isPinned =
    /\d/.test(segments.slice(2, -1).join("")) ||
    /\d{4}/.test(lastSegment(path)) ||
    versionsIn(path + tail).numbers.length > 0;
  const moving = isPinned ? undefined : movingPartOf(path);
  if (moving === undefined) return undefined;
  return `and ${quoteValue(moving)} changes with every release. Point it at the tag or folder of ${quoteValue(release)}.`;
}

/** A prefix may stop inside a date, as in `/releases/2020`, and then the target must stop at the same place. */
function yearCause(path: string, target: string, isHandWritten: boolean): string | undefined {
  const stems = [path, target].filter((text) => text.endsWith(VARIABLE)).map((text) => text.slice(-13, -1));
  const [named, given] = stems.map((stem) => /(?<=[/v])(?:19|20)[\d-]*$/.exec(stem)?.[0]);
  if (stems.length < 2 || named === undefined || named === given) return undefined;
  const advice = isHandWritten
    ? "Write the same in the pattern and the target."
    : "End the prefix and its replacement alike.";
  if (given !== undefined) return `with ${quoteValue(given)} in place of ${quoteValue(named)}. ${advice}`;
  return /\/v?$/.test(stems[1] ?? "") ? `without the ${quoteValue(named)} of its date. ${advice}` : undefined;
}

const indexes = new WeakMap<Folder, Map<string, string[]>>();

/** For each file and target in the folder, up to two of the dates that lead to it. */
function datesByTarget(folder: Folder): ReadonlyMap<string, readonly string[]> {
  return intern(indexes, folder, () => {
    const index = new Map<string, string[]>();
    for (const rule of folder.rules) {
      const [date] = versionsIn(fixedPathOf({ rule, folder })).dates;
      const key = `${rule.origin.file} ${rule.action.target}`;
      if (date !== undefined) index.set(key, [...new Set([...(index.get(key) ?? []), date])].slice(0, 2));
    }
    return index;
  });
}
