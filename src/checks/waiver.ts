import type { Waiver } from "../model/namespace.ts";
import type { Settings } from "../model/settings.ts";
import { nearest } from "../text/nearest.ts";
import { quoteValue } from "../text/quote.ts";
import type { CheckInfo, StateCheck } from "./check.ts";

const FORM = "`# purl-steward: allow CHECK: the reason`";

/** It is given the other checks, so that it can tell whether a waiver names a real one. */
export function waiverCheck(checks: readonly CheckInfo[]): StateCheck {
  return {
    id: "waiver",
    severity: "warning",
    title: "A comment tries to waive a check, and does not",
    explanation: `A waiver has the form ${FORM}. It needs the reason, and the id of a check that can be waived.`,
    *run({ namespaces, service }) {
      for (const { file, waivers } of namespaces) {
        for (const waiver of waivers) {
          const cause = causeOf(waiver, checks, service.settings);
          if (cause) yield { file, line: waiver.line, message: `This comment waives nothing. ${cause}` };
        }
      }
    },
  };
}

function causeOf(
  { checks: ids, reason }: Waiver,
  checks: readonly CheckInfo[],
  settings: Settings,
): string | undefined {
  if (ids.length === 0) return `Write it as ${FORM}.`;
  for (const id of ids) {
    const check = checks.find((each) => each.id === id);
    if (!check) {
      const known = checks.map((each) => each.id);
      const meant = nearest(id, known);
      return `No check is called ${quoteValue(id)}. ${meant ? `Did you mean ${quoteValue(meant)}?` : "Use the id that the finding shows."}`;
    }
    const isError = (settings.checks[id] ?? check.severity) === "error";
    if (check.locked || isError)
      return `${quoteValue(id)} cannot be waived. Mend what it reports, and delete the comment.`;
  }
  return reason === "" ? `Say why after a colon: ${quoteValue(`allow ${ids.join(", ")}: the reason`)}.` : undefined;
}
