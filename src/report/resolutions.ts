import { visible } from "../config/problem.ts";
import type { Resolution } from "../routing/request.ts";
import { answerText } from "./sentences.ts";

export interface Resolved extends Resolution {
  readonly path: string;
}

export function renderResolutions(resolved: readonly Resolved[], format: "text" | "tsv" | "json"): string {
  if (format === "tsv")
    return resolved.map(({ path, status, location }) => `${path}\t${status}\t${location ?? ""}\n`).join("");
  if (format === "text") return resolved.map(explain).join("");
  const results = resolved.map(({ path, status, location, rule }) => ({
    path,
    status,
    location: location ?? null,
    file: rule?.file ?? null,
    line: rule?.line ?? null,
  }));
  return `${JSON.stringify({ version: 1, results }, null, 2)}\n`;
}

function explain(resolved: Resolved): string {
  const { path, rule } = resolved;
  const cause = rule ? `decided by ${rule.file}:${rule.line} (${rule.entry?.kind ?? rule.role})` : "no rule answers it";
  return `${visible(path)}\n  ${visible(answerText(resolved))}\n  ${cause}\n`;
}
