import { statusName, UNKNOWN_STATUS } from "../model/status.ts";
import { count } from "../text/quote.ts";

/** Apache's own answers, which no project file can ask for. */
const OWN_ANSWERS: Readonly<Record<number, string>> = {
  200: "a file or a listing",
  400: "bad request",
  403: "forbidden",
  500: "server error",
};

/** `302 temporary`, in the words that project files use. */
export function statusText(status: number): string {
  if (status === UNKNOWN_STATUS) return "unknown";
  return `${status} ${statusName(status) ?? OWN_ANSWERS[status] ?? ""}`.trim();
}

/** Says that some checks ran out of budget. Undefined where none did. */
export function cutShortText(unfinished: readonly string[]): string | undefined {
  if (unfinished.length === 0) return undefined;
  return `The files are too costly to check in full, so there may be more findings. These checks were cut short: ${unfinished.join(", ")}.`;
}

export function numberText(value: number): string {
  return value.toLocaleString("en");
}

/** As `count`, with commas between the thousands. */
export function countText(number: number, one: string, many?: string): string {
  return count(number, one, many).replace(String(number), numberText(number));
}

/** Rounded down, so that only a perfect record reads 100%. */
export function percentText(share: number | undefined): string {
  return share === undefined ? "–" : `${Math.floor(share * 1000 + 1e-9) / 10}%`;
}

export function timeText(ms: number | undefined): string {
  if (ms === undefined) return "–";
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

export function dayText(at: string): string {
  return new Date(at).toLocaleDateString("en-GB", { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" });
}
