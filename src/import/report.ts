import { clientSending } from "../model/clients.ts";
import { type Answer, answerText } from "../model/request.ts";
import { count, visible } from "../text/quote.ts";
import type { Probe } from "./draft.ts";
import type { Remark } from "./refusal.ts";

/** Kept in the new repository, as `--format json` prints it. */
export const REPORT_FILE = "import-report.json";

export interface ImportReport {
  readonly version: 1;
  readonly totals: Readonly<Record<NamespaceReport["outcome"], number>>;
  readonly namespaces: readonly NamespaceReport[];
}

export type NamespaceReport = { readonly namespace: string; readonly source: string } & (
  | { readonly outcome: "not-convertible"; readonly line: number; readonly reason: string }
  | {
      readonly outcome: "identical" | "differs";
      readonly file: string;
      readonly requests: number;
      readonly differing: number;
      /** It differs, but not for any request that a browser or an RDF client would send. */
      readonly unusualOnly: boolean;
      /** The first few. */
      readonly differences: readonly Difference[];
      readonly notes: readonly Remark[];
    }
);

export interface Difference {
  readonly request: Probe;
  readonly before: Answer;
  readonly after: Answer;
}

const SHOWN_DIFFERENCES = 3;

export function reportOf(namespaces: readonly NamespaceReport[]): ImportReport {
  const totals = { identical: 0, differs: 0, "not-convertible": 0 };
  for (const { outcome } of namespaces) totals[outcome]++;
  return { version: 1, totals, namespaces };
}

export function reportText({ totals, namespaces }: ImportReport): string {
  const all = count(namespaces.length, "namespace");
  const rare = namespaces.filter((each) => each.outcome === "differs" && each.unusualOnly).length;
  const different = `${totals.differs} different${rare > 0 ? ` (${rare} only on unusual requests)` : ""}`;
  const summary = `${all}: ${totals.identical} identical, ${different}, ${totals["not-convertible"]} not convertible.`;
  const sorted = namespaces.toSorted((a, b) => urgencyOf(b) - urgencyOf(a));
  return [summary, "", ...sorted.flatMap(namespaceLines)].map(visible).join("\n");
}

function urgencyOf(report: NamespaceReport): number {
  if (report.outcome === "not-convertible") return 3;
  return report.outcome === "identical" ? 0 : report.unusualOnly ? 1 : 2;
}

function namespaceLines(report: NamespaceReport): string[] {
  const { namespace, source } = report;
  if (report.outcome === "not-convertible") {
    return [`${namespace}: not convertible, and left out`, `  ${source}:${report.line} ${report.reason}`];
  }
  const { outcome, differing, requests, unusualOnly, differences, notes } = report;
  const share = `${outcome === "differs" ? `${differing} of ` : ""}${count(requests, "request")}`;
  return [
    `${namespace}: ${outcome} on ${share}${unusualOnly ? ", only unusual ones" : ""}`,
    ...differences
      .slice(0, SHOWN_DIFFERENCES)
      .flatMap(differenceLines)
      .map((line) => `  ${line}`),
    ...notes.map(({ line, message }) => `  ${source}:${line} ${message}`),
  ];
}

export function differenceLines({ request, before, after }: Difference): string[] {
  const { path, accept, userAgent, headers } = request;
  const client = clientSending(request)?.name;
  const usual = client ? { client } : { Accept: accept, "User-Agent": userAgent };
  const sent = Object.entries({ ...usual, ...headers }).filter(([, value]) => value !== undefined);
  return [
    [`GET ${path}`, ...sent.map(([name, value]) => `[${name}: ${value}]`)].join(" "),
    `  before: ${answerText(before)}`,
    `  after:  ${answerText(after)}`,
  ];
}
