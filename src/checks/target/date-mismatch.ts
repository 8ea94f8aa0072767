import { code } from "../../config/problem.ts";
import type { Project } from "../../config/project.ts";
import { type Redirect, redirectCheck, wouldGo } from "../redirects.ts";
import { movingPartOf, releaseOf, versionsIn } from "../versions.ts";

export const DATE_MISMATCH = redirectCheck(
  {
    id: "date-mismatch",
    severity: "warning",
    title: "A release's PURL leads to another release",
    explanation:
      "The date or version in the PURL is not the one in the target, or two releases share one target, or the target is a branch that moves on. Usually the previous entry was copied and only one of its lines was edited. People cite these PURLs for exactly that content, so point each at its own tag or folder.",
  },
  (redirect, { settings }) => {
    const cause = redirect.kind === "exact" || redirect.kind === "prefix" ? causeOf(redirect) : undefined;
    return cause === undefined ? undefined : { message: `${wouldGo(redirect, settings)}, ${cause}` };
  },
);

function causeOf({ entry, url, project, target, kind }: Redirect): string | undefined {
  const source = entry?.source.value ?? "";
  const release = releaseOf(source);
  if (release === undefined) return kind === "prefix" ? yearCause(source, target.value) : undefined;
  const { dates, numbers } = versionsIn(url.path + url.tail);
  const isDate = release.includes("-");
  const given = isDate ? dates : numbers;
  // `/1.2/` may stand for the last of its patches.
  if (given.some((version) => version === release || version.startsWith(`${release}.`))) return undefined;
  if (given.length > 0) {
    return `which is release ${code(given.at(-1) ?? "")} and not ${code(release)}. Correct the one that is wrong.`;
  }
  // A version number is often that of a vocabulary's namespace, which stays while the content grows.
  if (!isDate) return undefined;
  const twin = releasesByTarget(project)
    .get(target.value)
    ?.find((other) => other !== release);
  if (twin !== undefined) return `as release ${code(twin)} does. Give each release its own target.`;
  const moving = /\d/.test(url.segments.slice(2, -1).join("")) ? undefined : movingPartOf(url.path);
  if (moving === undefined || numbers.length > 0 || /\d{4}/.test(url.segments.at(-1) ?? "")) return undefined;
  return `and ${code(moving)} changes with every release. Point it at the tag or folder of ${code(release)}.`;
}

/** A prefix may stop inside a date, as in `/releases/2020`, and then the target must stop at the same place. */
function yearCause(source: string, target: string): string | undefined {
  const [named, given] = [source, target].map((text) => /(?<=[/v])(?:19|20)[\d-]*$/.exec(text.slice(-12))?.[0]);
  if (named === undefined || named === given) return undefined;
  if (given === undefined)
    return /\/v?$/.test(target)
      ? `without the ${code(named)} of its date. End the prefix and its replacement alike.`
      : undefined;
  return `with ${code(given)} in place of ${code(named)}. End the prefix and its replacement alike.`;
}

const indexes = new WeakMap<Project, Map<string, string[]>>();

/** For each target of the project, up to two of the dates that lead to it. */
function releasesByTarget(project: Project): ReadonlyMap<string, readonly string[]> {
  const known = indexes.get(project);
  if (known) return known;
  const index = new Map<string, string[]>();
  for (const { kind, source, replacement } of project.entries) {
    const [date] = kind === "regex" ? [] : versionsIn(source.value).dates;
    if (date === undefined || !replacement) continue;
    index.set(replacement.value, [...new Set([...(index.get(replacement.value) ?? []), date])].slice(0, 2));
  }
  indexes.set(project, index);
  return index;
}
