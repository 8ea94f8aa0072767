import type { TraceStep } from "../model/exchange.ts";
import { answerText } from "../model/request.ts";
import type { Resolution } from "../model/resolve.ts";
import { writtenOrigin } from "../model/rule.ts";
import { UNKNOWN_STATUS } from "../model/status.ts";
import { versionedJson } from "../text/json.ts";
import { visible } from "../text/quote.ts";
import { type Paint, PLAIN } from "./terminal.ts";
import { type TraceLine, traceLines } from "./trace.ts";

export interface ResolvedPurl extends Resolution {
  readonly path: string;
  readonly trace?: readonly TraceStep[];
}

export function renderResolutions(
  resolved: readonly ResolvedPurl[],
  format: "text" | "tsv" | "json",
  paint: Paint = PLAIN,
): string {
  if (format === "tsv") return resolved.map(asTsv).join("");
  if (format === "text") return resolved.map((each) => asText(each, paint)).join("");
  const results = resolved.map(({ path, status, location, rule, cause, trace }) => ({
    path,
    status: status === UNKNOWN_STATUS ? null : status,
    location: location ?? null,
    file: (cause ?? writtenOrigin(rule))?.file ?? null,
    line: (cause ?? writtenOrigin(rule))?.line ?? null,
    cause: cause?.message,
    trace: trace && traceLines(trace),
  }));
  return `${versionedJson({ results })}\n`;
}

function asTsv({ path, status, location }: ResolvedPurl): string {
  return `${path}\t${status === UNKNOWN_STATUS ? "unknown" : status}\t${location ?? ""}\n`;
}

function asText(resolved: ResolvedPurl, paint: Paint): string {
  const { path, status, trace = [] } = resolved;
  const steps = traceLines(trace).flatMap(stepText);
  const answer = status === UNKNOWN_STATUS ? "unknown" : answerText(resolved);
  const colour = status === UNKNOWN_STATUS ? "yellow" : status < 400 ? "green" : "red";
  const details = [paint(colour, visible(answer)), paint("dim", visible(decision(resolved))), ...steps.map(visible)];
  return `${[paint("bold", visible(path)), ...details.map((line) => `  ${line}`)].join("\n")}\n`;
}

function decision({ rule, cause, status }: ResolvedPurl): string {
  if (cause) return `${cause.file}:${cause.line}: ${cause.message}`;
  if (!rule) return "no rule answers it";
  const { file, line, role, paths, isUnwritten } = rule.origin;
  if (role === "server" && status === 200) return "no rule answers it, so Apache serves a file or a listing";
  if (isUnwritten && status === 301) return "Apache adds a slash to the name of a folder";
  if (role === "server" && status === 404) return "no rule answers it";
  if (isUnwritten && status === 403) return "no rule answers it, and Apache forbids it";
  if (isUnwritten) return "Apache decides it by the folder's files and options";
  return `decided by ${file}:${line} (${role === "entry" ? paths.kind : role})`;
}

/** A directive is shown once, above what was found for it. */
function stepText({ file, line, directive, text }: TraceLine, index: number, all: readonly TraceLine[]): string[] {
  if (directive === undefined) return [text];
  const isRepeat = all[index - 1]?.file === file && all[index - 1]?.line === line;
  return [...(isRepeat ? [] : [`  ${file}:${line}  ${directive}`]), `      ${text}`];
}
