import {
  type CST,
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  Parser,
  parseDocument,
} from "yaml";
import { LIMITS } from "../../limits.ts";
import { charge } from "../../meter.ts";
import type { Fault, Position } from "../../model/problem.ts";
import { quoteValue } from "../../text/quote.ts";
import { attempt, RuleError } from "./make-rule.ts";
import { explainSyntax } from "./syntax/explain.ts";
import { NUMERIC_KEYS, type YamlNode } from "./yaml-node.ts";

/** No node where the text is not YAML. */
export interface ParsedYaml {
  readonly node?: YamlNode;
  readonly faults: readonly Fault[];
}

const LIBRARY_BYTE_STEPS = 10;
const TOKEN_STEPS = 100;

/** Reads any YAML, within `LIMITS`. */
export function parseYaml(file: string, original: string): ParsedYaml {
  // A tab after a value, or on an empty line, cannot be seen and must not matter.
  const text = original
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n");
  charge(text.length * LIBRARY_BYTE_STEPS);
  const faults: Fault[] = [];
  const node = attempt(file, faults, () => {
    refuseOversized(text);
    const lineCounter = new LineCounter();
    const document = parseDocument(text, { lineCounter, logLevel: "error" });
    if (document.errors.length === 0) return convert(document, lineCounter);
    faults.push(...explainSyntax(file, original, document.errors));
    return undefined;
  });
  return { node, faults };
}

/** Composing a document recurses and compares all keys of a map, so its shape is bounded first, token by token. */
function refuseOversized(text: string): void {
  let line = 0;
  let items = 0;
  const parser = new Parser(() => line++);
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    // Each of these opens or follows a value, and parsing takes about 2 KB of memory for each.
    if ((lexeme === "," || lexeme === "-") && ++items > LIMITS.values) throw tooManyValues(line + 1);
    // Each key is compared with all before it.
    const open = lexeme === ":" ? parser.stack.findLast((token) => "items" in token) : undefined;
    charge(TOKEN_STEPS + (open && "items" in open ? open.items.length >> 2 : 0));
    if (parser.stack.length > LIMITS.nesting) {
      throw new RuleError(
        "limit",
        line + 1,
        `Values are nested more than ${LIMITS.nesting} deep here, so the file is not read.`,
      );
    }
    // The parser may hold one item that is still empty.
    if (parser.stack.some((token: CST.Token) => "items" in token && token.items.length > LIMITS.entries + 1)) {
      throw tooManyItems(line + 1);
    }
  }
}

function tooManyItems(line: number): RuleError {
  const advice = "One prefix entry can replace many exact ones.";
  return new RuleError(
    "limit",
    line,
    `This list has more than ${LIMITS.entries} items, so the file is not read. ${advice}`,
  );
}

function tooManyValues(line: number): RuleError {
  return new RuleError(
    "limit",
    line,
    `The file has more than ${LIMITS.values} values or ${LIMITS.aliases} aliases, or an alias that holds itself, so it is not read.`,
  );
}

function convert(document: Document, lineCounter: LineCounter): YamlNode {
  let aliases = 0;
  let nodes = 0;

  function positionOf(offset: number): Position {
    const { line, col } = lineCounter.linePos(offset);
    return { line, column: col };
  }

  function visit(source: unknown, name: string, key: Position | undefined, depth: number): YamlNode {
    const range = (source as Node | null)?.range;
    const empty = !range || (isScalar(source) && source.value === null);
    const place = (empty ? key : undefined) ?? positionOf(range?.[0] ?? 0);
    const own = { ...place, endLine: place.line, key };
    if (depth > LIMITS.nesting || ++nodes > LIMITS.values || (isAlias(source) && ++aliases > LIMITS.aliases)) {
      throw tooManyValues(place.line);
    }
    if (isAlias(source)) {
      const anchored = source.resolve(document);
      if (anchored) return { ...visit(anchored, name, key, depth + 1), ...own };
      throw new RuleError(
        "yaml-syntax",
        place.line,
        `YAML reads ${quoteValue(`*${source.source}`)} as a reference to another value. Put it in quotes.`,
      );
    }
    if (isSeq(source)) {
      if (source.items.length > LIMITS.entries) throw tooManyItems(place.line);
      const items = source.items.map((item) => visit(item, "", undefined, depth + 1));
      return { ...own, endLine: items.at(-1)?.endLine ?? place.line, value: items.map((item) => item.value), items };
    }
    if (isMap(source)) {
      const pairs = source.items.map((pair): [string, YamlNode] => {
        const field = isScalar(pair.key) ? (pair.key.source ?? "") : "?";
        return [field, visit(pair.value, field, positionOf((pair.key as Node | null)?.range?.[0] ?? 0), depth + 1)];
      });
      const value = Object.fromEntries(pairs.map(([field, node]) => [field, node.value]));
      return { ...own, endLine: pairs.at(-1)?.[1].endLine ?? place.line, value, fields: new Map(pairs) };
    }
    if (empty || !isScalar(source)) return { ...own, value: null };
    const typed = typeof source.value === "boolean" || (typeof source.value === "number" && NUMERIC_KEYS.has(name));
    return {
      ...own,
      endLine: positionOf(Math.max(range[0], range[1] - 1)).line,
      value: typed ? source.value : source.source,
    };
  }

  return visit(document.contents, "", undefined, 0);
}
