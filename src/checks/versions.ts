// Finds the dates and version numbers in paths, for the checks, the catalogue and the editor.
import { memoise } from "../cache.ts";

// A day with a digit too many is still read as a date, so that it can disagree with the right one.
const DATE = /(?<!\d)((?:19|20)\d\d)(?:[-_./](\d\d?)[-_./](\d{1,3})|([01]\d)([0-3]\d))(?!\d)/g;
/** `1.2` stands for itself. `1_2`, `1-2` and `1` are versions only after a `v`. */
const NUMBER = /(?<![\d.])\d+(?:\.\d+)+|(?<=(?<![a-z\d]|api\/)v)\d+(?:(?:_\d+)+|(?:-\d+)+|(?![a-z\d]))/gi;
const MOVING = /\/(?:master|main|develop|development|devel|dev|trunk|HEAD|latest|current)\//;
const RELEASE_FOLDER = /^(\/(?:releases?\/)?([^/]+)\/)(.*)$/s;

/** What a path says about the release that it belongs to. */
export interface Versions {
  /** As `2024-01-31`, however they were written. */
  readonly dates: readonly string[];
  /** As `1.2.0`, with dots and without a `v`. */
  readonly numbers: readonly string[];
}

/** Several checks ask about each path, on both sides of a change. */
export const versionsIn: (path: string) => Versions = memoise(2000, (path: string): Versions => {
  const text = path.replace(/%[0-9a-f]{2}/gi, " ");
  const dates = [...text.matchAll(DATE)].map(([, year, month, day, bareMonth = "", bareDay = ""]) =>
    [year, (month ?? bareMonth).padStart(2, "0"), (day ?? bareDay).padStart(2, "0")].join("-"),
  );
  const numbers = (text.replace(DATE, " ").match(NUMBER) ?? []).map((number) => number.replace(/[_-]/g, "."));
  // Beside a full number, a lone `v1` is more likely the version of the site.
  const dotted = numbers.filter((number) => number.includes("."));
  return { dates, numbers: dotted.length > 0 ? dotted : numbers };
});

/** The first date in a path, or else its first version number, in a folder's name or a file's. */
export function versionOf(path: string): string | undefined {
  const { dates, numbers } = versionsIn(path);
  return dates[0] ?? numbers[0];
}

/** The one release that a PURL names. A lone `v2` is a series of releases, and does not count. */
export function releaseOf(path: string): string | undefined {
  const version = versionOf(path);
  return version !== undefined && /[.-]/.test(version) ? version : undefined;
}

/** Spells a version so that `1.2`, `1.02` and `1.2.0` are equal. */
export function canonicalVersion(version: string): string {
  return version.replace(/(?<=^|\.)0+(?=\d)/g, "").replace(/(?:\.0)+$/, "");
}

/** Whether a PURL that names one version may lead to the other. `1.0` may stand for `1.0.3`, but not for `1.1`. */
export function coversVersion(named: string, given: string): boolean {
  const start = given.split(".", named.split(".").length).join(".");
  return canonicalVersion(start) === canonicalVersion(named);
}

/** The branch or alias in a path whose content changes with every release. */
export function movingPartOf(path: string): string | undefined {
  return MOVING.exec(path)?.[0].slice(1, -1);
}

/** Whether the text is a date or a number and nothing else, as the name of a release's folder is. */
export function isVersion(text: string): boolean {
  return /^v?(?:\d{4}-\d\d-\d\d|\d+(?:\.\d+)*)$/.test(text);
}

export function isDated(version: string): boolean {
  return versionsIn(version).dates.length > 0;
}

/** Oldest first. A number cannot be compared with a date, so numbers simply come before dates. */
export function compareVersions(a: string, b: string): number {
  const key = (version: string): string => versionsIn(version).dates[0] ?? version.replace(/^v/, "");
  return Number(isDated(a)) - Number(isDated(b)) || key(a).localeCompare(key(b), "en", { numeric: true });
}

/** A path below a project's base that is in the folder of one release: `/[releases/]<version>/<rest>`. */
export interface ReleasePath {
  /** With both slashes: `/releases/2024-01-31/`. */
  readonly folder: string;
  /** As it is written. */
  readonly version: string;
  readonly rest: string;
}

export function releasePathOf(path: string): ReleasePath | undefined {
  const [, folder = "", version = "", rest = ""] = RELEASE_FOLDER.exec(path) ?? [];
  return isVersion(version) ? { folder, version, rest } : undefined;
}
