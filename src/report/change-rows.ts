// The impact has a change for each pair of rules. A person needs one row for each thing that happens.
import type { Change } from "../analysis/impact/impact.ts";
import type { Preview } from "../analysis/impact/preview.ts";
import { groupBy } from "../cache.ts";
import { clientSending, PANEL } from "../model/clients.ts";
import type { Client } from "../model/request.ts";
import { statusName, UNKNOWN_STATUS } from "../model/status.ts";
import { literalOf } from "../pattern/literal.ts";
import { compilePattern, PatternError } from "../pattern/pattern.ts";
import { speltAs } from "../pattern/sample.ts";
import { encodePath } from "../text/bytes.ts";
import { listOf, quoteValue } from "../text/quote.ts";

/** A table of up to this many rows is read as it is. In a longer one, rows that have the same effect are joined. */
const MAX_PLAIN_ROWS = 5;
const MAX_NAMED = 20;

export const INCIDENTAL_TITLE = "Changes to paths that nobody is likely to ask for";

/** Its texts quote values with `quoteValue`, as a finding's message does. */
export interface ChangeRow {
  readonly change: Change;
  /** Who gets the change's two answers, as in "a browser and curl". Empty where anyone does. */
  readonly audience: string;
  /** The other examples that change in the same way. Empty where there are none. */
  readonly likewise: string;
}

export function changeRows(changes: readonly Change[]): ChangeRow[] {
  const alike = groupAlike(changes, ({ kind, example, before, after }) => [kind, example, before, after]);
  const rows = alike.map((same) => ({ change: same[0], audience: audienceOf(same), likewise: "" }));
  if (rows.length <= MAX_PLAIN_ROWS) return rows;
  return groupAlike(rows, ({ change }) => effectOf(change)).map(([first, ...others]) => {
    const examples = [...new Set(others.map(({ change }) => change.example))];
    const named = examples
      .slice(0, MAX_NAMED)
      .map((example) => (example === first.change.example ? "other clients" : quoteValue(example)));
    const rest = examples.length > MAX_NAMED ? [`${examples.length - MAX_NAMED} more`] : [];
    return { ...first, likewise: listOf([...named, ...rest]) };
  });
}

function groupAlike<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): [Item, ...Item[]][] {
  const groups = groupBy(items, (item) => JSON.stringify(keyOf(item)));
  return [...groups.values()] as [Item, ...Item[]][];
}

/**
 * Equal for changes that end in the same error, that one written rule adds, or that make the same replacement in their
 * targets. Changes that lead to different hosts are never joined.
 */
function effectOf({ kind, before, after, file, line }: Change): unknown {
  if (!after.location) return [kind, after.status];
  const answer = [kind, after.status, after.location.split("/", 3)];
  if (kind !== "retargeted" || !before.location) return [answer, file, line];
  const [old = [], now = []] = [before.location, after.location].map((url) => url.split(/\b/));
  const shorter = Math.min(old.length, now.length);
  let [start, end] = [0, 0];
  while (start < shorter && old[start] === now[start]) start++;
  while (start + end < shorter && old.at(-1 - end) === now.at(-1 - end)) end++;
  const replaced = [old, now].map((words) => words.slice(start, words.length - end).join(""));
  return [answer, before.status, replaced];
}

function audienceOf(changes: readonly Change[]): string {
  const names = changes.flatMap(({ clients = [] }) => clients);
  const isAnyone = changes.some(({ client, clients }) => !client && !clients);
  if (isAnyone || PANEL.every(({ name }) => names.includes(name))) return "";
  const labels = labelsOf(names);
  if (changes.some(({ client }) => !client))
    return labels.length > 0 ? listOf([...labels, "other clients"]) : "a client that names no format";
  // The headers of the panel's clients are long, and their names say more.
  const sent = changes.flatMap(({ client = {} }) => (names.includes(clientSending(client)?.name ?? "") ? [] : client));
  const headers = [...new Set(sent.map(headersOf))].join(" or ");
  return labels.length > 0 ? listOf(labels) + (headers && ` (${headers})`) : headers;
}

function headersOf({ accept, userAgent, headers }: Client): string {
  const sent = Object.entries({ Accept: accept, "User-Agent": userAgent, ...headers });
  return sent.flatMap(([name, value]) => (value === undefined ? [] : quoteValue(`${name}: ${value}`))).join(" with ");
}

/** Who gets one answer of a preview. */
export function clientsText(names: readonly string[]): string {
  return names.length === PANEL.length ? "any client" : listOf(labelsOf(names));
}

export function previewTitle({ base }: Preview): string {
  return `What ${quoteValue(base)} will answer`;
}

function labelsOf(names: readonly string[]): string[] {
  return PANEL.filter(({ name }) => names.includes(name)).map(({ label }) => label);
}

/** The changes that are shown, and those that are folded away. Of the second, one for each example is enough. */
export function splitIncidental(changes: readonly Change[]): [shown: Change[], incidental: Change[]] {
  const byExample = new Map(changes.filter(({ incidental }) => incidental).map((change) => [change.example, change]));
  return [changes.filter(({ incidental }) => !incidental), [...byExample.values()]];
}

/** An answer of a preview that is no redirect, in words. */
export function statusText(status: number, path: string): string {
  if (status === UNKNOWN_STATUS) return "unknown, since it is not modelled";
  if (status === 200)
    return `200, ${path.endsWith("/") ? "the folder's listing or index page" : "a file in the folder"}`;
  return [status, statusName(status)].filter(Boolean).join(", ");
}

/** The start that a change's PURLs share, as in `/obo/abc/imports/…`. Undefined if its example is the only one. */
export function coverageOf({ pattern, example }: Pick<Change, "pattern" | "example">): string | undefined {
  const literal = literalOf(pattern);
  if (literal ? !literal.prefix : !/[*+?[{|]/.test(pattern.replace(/^\(\?i\)|\\\W/g, ""))) return undefined;
  return `${speltAs(encodePath(literal?.text ?? prefixOf(pattern)), example)}…`;
}

/** A pattern that was rewritten for JavaScript may have grown past what can be compiled. */
function prefixOf(pattern: string): string {
  try {
    return compilePattern(pattern).literalPrefix;
  } catch (error) {
    if (error instanceof PatternError) return "/";
    throw error;
  }
}
