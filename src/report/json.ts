import type { Review } from "../review/review.ts";

/** The report that programs read: docs/library.md describes it. Fields are only ever added. */
export function renderJson({ verdict, findings, impact, diff, changedFiles, ownership, tests }: Review): string {
  const report = {
    version: 1,
    verdict,
    findings: findings.map(({ rule, severity, file, line, column, message, introduced, fix, waived, advisory }) => ({
      rule,
      severity,
      file,
      line,
      column,
      message,
      introduced,
      fix,
      waived,
      advisory,
    })),
    changes: impact?.changes ?? [],
    unproven: impact?.unproven ?? [],
    diff,
    changedFiles,
    ownership: ownership ? { judged: true, ...ownership } : { judged: false },
    tests,
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}
