// Nearly every project file is block maps and lists of one-line values. Scanning those directly is many times faster
// than the `yaml` library, which reads whatever this declines. A property test holds the two to the same result.

import { LIMITS } from "../../limits.ts";
import type { Position } from "../../model/problem.ts";
import { NUMERIC_KEYS, type YamlNode } from "./yaml-node.ts";

interface ScannedLine {
  readonly number: number;
  /** The column of its dash, or 0. Cleared once the list has taken it. */
  dash: number;
  /** The column of its key, or else of its value. */
  readonly column: number;
  readonly key: string | undefined;
  readonly text: string;
  readonly textColumn: number;
}

const LINE = /^( *)(- +)?(?:([A-Za-z][\w.-]{0,200}) ?:(?: +|$))?([ -~]*)$/;
const PLAIN = /^[A-Za-z/^(]/;
const QUOTED = /^(?:"[^"\\]*"|'[^']*')$/;
const WORD_LIST = /^\[[A-Za-z][\w./+-]*(?:, [A-Za-z][\w./+-]*){0,99}\]$/;
const RESERVED = /^(?:true|false|null)$/i;
const MAX_KEYS = 100;

/** The document in `text`, or undefined if it is anything but the simplest YAML, valid or not. */
export function scanYaml(text: string): YamlNode | undefined {
  const lines = linesOf(text);
  if (lines?.[0]?.key === undefined || lines[0].dash) return undefined;
  // Reversed, so that the next line is taken from the end.
  const root = block(lines.reverse(), undefined, 0);
  return lines.length === 0 ? root : undefined;
}

function linesOf(text: string): ScannedLine[] | undefined {
  const lines: ScannedLine[] = [];
  let number = 0;
  for (const raw of text.split("\n")) {
    number++;
    if (raw === "" || raw[0] === "#") continue;
    const comment = raw.indexOf(" #");
    if (comment > 0 && /[^ -~]/.test(raw.slice(0, comment))) return undefined;
    const content = (comment < 0 ? raw : raw.slice(0, comment)).trimEnd();
    if (content === "") continue;
    const match = LINE.exec(content);
    if (!match) return undefined;
    const indent = match[1]?.length ?? 0;
    const value = match[4] ?? "";
    lines.push({
      number,
      dash: match[2] ? indent + 1 : 0,
      column: indent + (match[2]?.length ?? 0) + 1,
      key: match[3],
      text: value,
      textColumn: content.length - value.length + 1,
    });
  }
  return lines;
}

function block(lines: ScannedLine[], key: Position | undefined, depth: number): YamlNode | undefined {
  const first = lines[lines.length - 1];
  if (!first || depth > LIMITS.nesting / 2) return undefined;
  return first.dash ? list(lines, first, key, depth) : map(lines, first, key, depth);
}

function list(
  lines: ScannedLine[],
  first: ScannedLine,
  key: Position | undefined,
  depth: number,
): YamlNode | undefined {
  const column = first.dash;
  const items: YamlNode[] = [];
  const value: unknown[] = [];
  let endLine = first.number;
  for (let line: ScannedLine | undefined = first; line?.dash === column; line = lines[lines.length - 1]) {
    line.dash = 0;
    if (line.key === undefined) lines.pop();
    const item = line.key === undefined ? inline(line, undefined) : map(lines, line, undefined, depth + 1);
    if (!item || items.length >= LIMITS.entries) return undefined;
    items.push(item);
    value.push(item.value);
    endLine = item.endLine;
  }
  return { value, line: first.number, column, endLine, key, fields: undefined, items };
}

function map(lines: ScannedLine[], first: ScannedLine, key: Position | undefined, depth: number): YamlNode | undefined {
  const { column } = first;
  const fields = new Map<string, YamlNode>();
  const value: Record<string, unknown> = {};
  let endLine = first.number;
  for (
    let line: ScannedLine | undefined = first;
    line?.dash === 0 && line.column === column;
    line = lines[lines.length - 1]
  ) {
    const name = line.key;
    if (name === undefined || fields.has(name) || isReserved(name) || fields.size >= MAX_KEYS) return undefined;
    lines.pop();
    const field = fieldOf(lines, line, depth);
    if (!field) return undefined;
    fields.set(name, field);
    value[name] = field.value;
    endLine = field.endLine;
  }
  return { value, line: first.number, column, endLine, key, fields, items: undefined };
}

function fieldOf(lines: ScannedLine[], line: ScannedLine, depth: number): YamlNode | undefined {
  const key = { line: line.number, column: line.column };
  if (line.text !== "") return inline(line, key);
  const next = lines[lines.length - 1];
  const nested = next && (next.dash ? next.dash >= line.column : next.column > line.column);
  return nested ? block(lines, key, depth + 1) : leaf(null, line.number, line.column, key);
}

function inline(line: ScannedLine, key: Position | undefined): YamlNode | undefined {
  const { text, number, textColumn } = line;
  if (PLAIN.test(text)) {
    if (text === "true" || text === "false") return leaf(text === "true", number, textColumn, key);
    if (isReserved(text) || text.endsWith(":") || text.includes(": ")) return undefined;
    return leaf(text, number, textColumn, key);
  }
  if (QUOTED.test(text)) return leaf(text.slice(1, -1), number, textColumn, key);
  if (NUMERIC_KEYS.has(line.key ?? "") && /^[1-9]\d{0,11}$/.test(text))
    return leaf(Number(text), number, textColumn, key);
  if (!WORD_LIST.test(text)) return undefined;
  const words = [...text.matchAll(/[^[\], ]+/g)];
  if (words.some(([word]) => isReserved(word))) return undefined;
  const items = words.map((word) => leaf(word[0], number, textColumn + word.index, undefined));
  const values = items.map((item) => item.value);
  return { ...leaf(values, number, textColumn, key), items };
}

function isReserved(word: string): boolean {
  return word.length <= 5 && RESERVED.test(word);
}

function leaf(value: unknown, line: number, column: number, key: Position | undefined): YamlNode {
  return { value, line, column, endLine: line, key, fields: undefined, items: undefined };
}
