import { describeUse, isUsed } from "../checks/known-purls.ts";
import { cell, codeSpan, escapeText } from "../report/escape.ts";
import { count } from "../text/quote.ts";
import type { FallenTarget, Incident } from "./incidents.ts";

/** What an issue's body remembers. It decides only whether people are told again, so it holds no authority. */
export interface IssueMemory {
  readonly key: string;
  /** The most recent failure that the issue lists. Absent once every target has recovered. */
  readonly latestFall?: string;
  readonly mentioned: readonly string[];
}

const MARKER = /^<!-- purl-steward:monitor (\S+)(?: (\d\S+))? -->/;
const ATTENTION = "For the attention of ";
/** GitHub notifies nobody if a text has more mentions than this. */
const MAX_MENTIONS = 50;
/** Leaves room for the rest under GitHub's 65,536. */
const TABLE_CHARACTERS = 50_000;
const MAX_ROWS = 100;
const MAX_CELL_LENGTH = 500;

export function issueKeyOf({ kind, name }: Incident): string {
  return `${kind}:${encodeURIComponent(name)}`;
}

export function latestFallOf({ targets }: Incident): string {
  return new Date(targets.reduce((latest, { fallen }) => Math.max(latest, Date.parse(fallen.at)), 0)).toISOString();
}

export function memoryOf(body: string): IssueMemory | undefined {
  const [, key, latestFall] = MARKER.exec(body) ?? [];
  const attention = body.split(/\r?\n/).find((line) => line.startsWith(ATTENTION));
  return key === undefined ? undefined : { key, latestFall, mentioned: attention?.match(/(?<=@)[\w./-]+/g) ?? [] };
}

export function issueTitle({ kind, name }: Incident): string {
  const shown = name.replace(/[^\w./:[\]-]/g, "?").slice(0, 200);
  return kind === "host" ? `PURL targets on ${shown} are down` : `PURLs of ${shown} no longer work`;
}

/** Mentions are never removed, because GitHub would notify a person again if their name came back. */
export function issueBody(incident: Incident, mentioned: readonly string[] = []): string {
  const { kind, name, targets, owners } = incident;
  const names = [...mentioned, ...owners].filter((each) => /^[\w-]+(?:\/[\w.-]+)?$/.test(each));
  const mentions = [...new Map(names.map((each) => [each.toLowerCase(), `@${each}`])).values()];
  const purls = count(targets.length, "PURL");
  return [
    `<!-- purl-steward:monitor ${issueKeyOf(incident)} ${latestFallOf(incident)} -->`,
    kind === "host"
      ? `The host ${codeSpan(name)} has been down for several runs of the monitor, and with it ${purls}.`
      : `For several runs of the monitor, ${purls} of ${codeSpan(name)} led to something that does not work.`,
    ...(mentions.length > 0 ? [ATTENTION + mentions.slice(0, MAX_MENTIONS).join(" ")] : []),
    tableOf(targets),
    "Bring each target back, or change the line to the place where it is now. Where a version IRI or an import has no " +
      "rule, add one, or correct the ontology that names it. This issue closes by itself once all of them work. If you close it sooner, it stays closed until another target falls.",
  ].join("\n\n");
}

export function recoveredBody(body: string): string {
  return body.replace(MARKER, "<!-- purl-steward:monitor $1 -->");
}

export const RECOVERED_COMMENT =
  "Nothing is left to report here: the targets listed above answer again, or were replaced or removed.";

/** It mentions nobody: those in the body are subscribed already. */
export function newsComment({ targets }: Incident, since: string | undefined): string {
  const news = targets.filter(({ fallen }) => since === undefined || Date.parse(fallen.at) > Date.parse(since));
  return `${count(news.length, "PURL")} stopped working since the last report.\n\n${tableOf(news)}`;
}

export function tableOf(targets: readonly FallenTarget[]): string {
  const rows = ["| PURL | Leads to | What happens | Fallen since | Line |", "|---|---|---|---|---|"];
  let shown = 0;
  let size = 0;
  for (const row of targets.slice(0, MAX_ROWS).map(rowOf)) {
    size += row.length;
    if (size > TABLE_CHARACTERS) break;
    rows.push(row);
    shown++;
  }
  if (shown < targets.length) rows.push("", `And ${targets.length - shown} more.`);
  return rows.join("\n");
}

function rowOf(target: FallenTarget): string {
  const { purl, url, detail = "", fallen, file, line } = target;
  const short = (text: string): string => (text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH)}…` : text);
  const since = new Date(fallen.at).toISOString().slice(0, 10);
  const cells = [
    codeSpan(short(purl)),
    codeSpan(short(url)),
    escapeText(short(detail)) +
      (isUsed(target) ? `. It is ${describeUse(target, (name) => codeSpan(short(name)))}` : ""),
    since,
    codeSpan(`${file}:${line}`),
  ];
  return `| ${cells.map(cell).join(" | ")} |`;
}
