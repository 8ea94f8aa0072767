import type { Namespace } from "../../model/namespace.ts";
import type { Settings } from "../../model/settings.ts";
import { quoteValue } from "../../text/quote.ts";
import { pathCheck } from "./path-check.ts";

export const BASE_REPEATED = pathCheck(
  {
    id: "base-repeated",
    severity: "warning",
    format: "yaml",
    title: "A path repeats the project's base",
    explanation:
      "The path of an `exact` or `prefix` entry is added to the project's base, so `/abc/file.owl` in `abc.yml` makes the PURL `…/abc/abc/file.owl`. Leave the base out. Only a `regex` is written for the whole path.",
  },
  ({ source: { value } }, project, settings) => {
    const repeated = repeatedBase(value, project, settings);
    if (repeated === undefined) return undefined;
    const rest = value.slice(repeated.length);
    const advice = rest.startsWith(".")
      ? "A file beside the base belongs under `products`."
      : `Write ${quoteValue(rest || "/")}.`;
    return `This makes the PURL ${quoteValue(project.base + value)}, because the path is added to ${quoteValue(project.base)}. ${advice}`;
  },
);

/** The start of a path that says again what the project's base says. */
export function repeatedBase(path: string, { base, id, shared }: Namespace, settings: Settings): string | undefined {
  const lower = path.toLowerCase();
  const startsWith = (start: string, next: readonly string[]): boolean =>
    start !== "" && lower.startsWith(start.toLowerCase()) && next.includes(path.charAt(start.length));
  const whole = [`/${settings.domain}${base}`, ...(settings.root === "" ? [] : [base])];
  // `/abc.owl` and `/abc` are ordinary names inside `abc`.
  const short = shared ? [] : [`/${id}`];
  return whole.find((start) => startsWith(start, ["/", ".", ""])) ?? short.find((start) => startsWith(start, ["/"]));
}
