/** A path below a project's base that belongs to one release: `/[releases/]<version>/<rest>`. */
export interface ReleasePath {
  /** With both slashes: `/releases/2024-01-31/`. */
  readonly folder: string;
  readonly version: string;
  readonly rest: string;
}

const DATE = /^v?(\d{4})-?(\d\d)-?(\d\d)$/;
const RELEASE = /^(\/(?:releases?\/)?(v?\d{4}-\d\d-\d\d|v?\d+(?:\.\d+)*)\/)(.*)$/s;

export function releasePathOf(path: string): ReleasePath | undefined {
  const [, folder, version, rest = ""] = RELEASE.exec(path) ?? [];
  return folder === undefined || version === undefined ? undefined : { folder, version, rest };
}

export function isVersion(text: string): boolean {
  return releasePathOf(`/${text}/`)?.version === text;
}

export function isDated(version: string): boolean {
  return DATE.test(version);
}

/** Oldest first. A number cannot be compared with a date, so numbers simply come before dates. */
export function compareVersions(a: string, b: string): number {
  const key = (version: string): string => version.replace(DATE, "$1.$2.$3").replace(/^v/, "");
  return Number(isDated(a)) - Number(isDated(b)) || key(a).localeCompare(key(b), "en", { numeric: true });
}
