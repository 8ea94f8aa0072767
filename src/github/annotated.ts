import type { Finding } from "../checks/check.ts";
import type { Review } from "../review/review.ts";
import { counted } from "../review/verdict.ts";

/** The findings to show beside the diff, the gravest first. Advice comes and goes with the network, so it is left out. */
export function annotated({ findings }: Review): Finding[] {
  const severities = ["error", "warning", "notice"] as const;
  return severities.flatMap((severity) => counted(findings, severity)).filter(({ file }) => file !== "");
}
