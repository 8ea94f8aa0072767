import { nearest } from "../../config/nearest.ts";
import { code } from "../../config/problem.ts";
import type { CheckInfo, StateCheck } from "../check.ts";
import { type Waiver, waiversIn } from "../waivers.ts";

const FORM = "`# purl-steward: allow CHECK: the reason`";

/** Takes the other checks, since it judges the ids that comments name. */
export function waiverCheck(checks: readonly CheckInfo[]): StateCheck {
  return {
    id: "waiver",
    severity: "warning",
    title: "A comment tries to waive a check, and does not",
    explanation: `A waiver has the form ${FORM}. It needs the reason, and the id of a check that can be waived.`,
    *run({ projects, service }) {
      for (const { file, text } of projects) {
        for (const waiver of waiversIn(text)) {
          const cause = causeOf(waiver, checks, (id) => service.settings.checks[id]);
          if (cause) yield { file, line: waiver.line, message: `This comment waives nothing. ${cause}` };
        }
      }
    },
  };
}

function causeOf(
  { rules, reason }: Waiver,
  checks: readonly CheckInfo[],
  settingFor: (id: string) => string | undefined,
): string | undefined {
  if (rules.length === 0) return `Write it as ${FORM}.`;
  for (const rule of rules) {
    const check = checks.find(({ id }) => id === rule);
    if (!check) {
      const meant = nearest(
        rule,
        checks.map(({ id }) => id),
      );
      return `No check is called ${code(rule)}. ${meant ? `Did you mean ${code(meant)}?` : "Use the id that the finding shows."}`;
    }
    const isError = (settingFor(rule) ?? check.severity) === "error";
    if (check.locked || isError) return `${code(rule)} cannot be waived. Mend what it reports, and delete the comment.`;
  }
  return reason === "" ? `Say why after a colon: ${code(`allow ${rules.join(", ")}: the reason`)}.` : undefined;
}
