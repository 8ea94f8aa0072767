// A day with a digit too many is still read as a date, so that it can disagree with the right one.
const DATE = /(?<!\d)((?:19|20)\d\d)(?:[-_./](\d\d?)[-_./](\d{1,3})|([01]\d)([0-3]\d))(?!\d)/g;
const NUMBER = /(?<![\d.])\d+(?:\.\d+)+|(?<=(?:^|[/_-])v)\d+(?=\/|$)/gi;
const MOVING = /\/(?:master|main|develop|development|devel|dev|trunk|HEAD|latest|current)\//;

/** What a path says about the release that it belongs to. */
export interface Versions {
  /** As `2024-01-31`, however they were written. */
  readonly dates: readonly string[];
  /** As `1.2`, without a `v` or final zeros. */
  readonly numbers: readonly string[];
}

export function versionsIn(path: string): Versions {
  const text = path.replace(/%[0-9a-f]{2}/gi, " ");
  const dates = [...text.matchAll(DATE)].map(([, year, month, day, bareMonth = "", bareDay = ""]) =>
    [year, (month ?? bareMonth).padStart(2, "0"), (day ?? bareDay).padStart(2, "0")].join("-"),
  );
  const numbers = (text.replace(DATE, " ").match(NUMBER) ?? []).map((number) => number.replace(/(?:\.0)+$/, ""));
  return { dates, numbers };
}

/** The release that a PURL names in a folder or file of its own: a date, or a number with a dot. */
export function releaseOf(path: string): string | undefined {
  return versionsIn(path).dates[0] ?? /(?<=\/v?)\d+(?:\.\d+)+(?=\/)/i.exec(path)?.[0].replace(/(?:\.0)+$/, "");
}

export function namesIn({ dates, numbers }: Versions): string[] {
  return [...dates, ...numbers];
}

/** The branch or alias in a path whose content changes with every release. */
export function movingPartOf(path: string): string | undefined {
  return MOVING.exec(path)?.[0].slice(1, -1);
}
