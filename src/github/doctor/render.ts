import { escapeMessage, escapeText } from "../../report/escape.ts";
import { count, visible } from "../../text/quote.ts";
import type { Diagnosis } from "./diagnosis.ts";
import type { DoctorReport } from "./doctor.ts";

const ICONS: Readonly<Record<Diagnosis["status"], string>> = { ok: "✅", warning: "⚠️", problem: "❌", unchecked: "❔" };

export function countOf({ results }: DoctorReport, status: Diagnosis["status"]): number {
  return results.filter((result) => result.status === status).length;
}

function totalsOf(report: DoctorReport): string {
  const found = `${count(countOf(report, "problem"), "problem")}, ${count(countOf(report, "warning"), "warning")}`;
  return `${report.repository} at ${report.commit.slice(0, 7)}: ${found}, ${countOf(report, "unchecked")} could not be checked`;
}

export function doctorText(report: DoctorReport): string {
  const lines = report.results.flatMap(({ check, status, message, fix }, index) => [
    ...(report.results[index - 1]?.check === check ? [] : [check]),
    `  ${status.padEnd(11)}${message}`,
    ...(fix ? [`${" ".repeat(13)}Fix: ${fix}`] : []),
  ]);
  return [...lines, "", totalsOf(report)].map(visible).join("\n");
}

export function doctorMarkdown(report: DoctorReport): string {
  const items = report.results.map(
    ({ check, status, message, fix }) =>
      `- ${ICONS[status]} **${check}:** ${escapeMessage(message)}${fix ? ` **Fix:** ${escapeMessage(fix)}` : ""}`,
  );
  return `### ${escapeText(totalsOf(report))}\n\n${items.join("\n")}`;
}
