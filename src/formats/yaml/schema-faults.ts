// Turns ajv's errors into words for someone who has never seen a schema.

import type { ErrorObject } from "ajv";
import projectSchema from "../../../schema/project.schema.json";
import settingsSchema from "../../../schema/settings.schema.json";
import { charge } from "../../meter.ts";
import { type Fault, type Fix, type Position, valueFix } from "../../model/problem.ts";
import { nearest } from "../../text/nearest.ts";
import { quoteValue } from "../../text/quote.ts";
import { ENTRY_KINDS } from "./project.ts";
import { shapeTypo, slidKeys } from "./syntax/shape.ts";
import { pathTypo, urlTypo, type ValueTypo } from "./syntax/values.ts";
import { validateProject, validateSettings } from "./validators.ts";
import { NUMERIC_KEYS, stepsOf, textOf, type YamlNode } from "./yaml-node.ts";

interface Schema {
  readonly $ref?: string;
  readonly description?: string;
  readonly examples?: readonly unknown[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema;
}

export interface Validation {
  readonly faults: readonly Fault[];
  /** The nodes whose values cannot be used. */
  readonly invalid: ReadonlySet<YamlNode>;
  /** Set if wrong indentation has changed what whole sections mean, so that none of the file can be used. */
  readonly garbled?: boolean;
}

interface ErrorContext {
  readonly lines: readonly string[];
  readonly root: YamlNode;
  readonly node: YamlNode;
  readonly steps: readonly string[];
  readonly schema: Schema;
  /** How a message names the node. */
  readonly name: string;
}

type Wording = Pick<Fault, "rule" | "message" | "fix"> & { readonly at?: YamlNode["key"] };

const DEFINITIONS: Readonly<Record<string, Schema>> = projectSchema.definitions;
const VALID: Validation = { faults: [], invalid: new Set() };
/**
 * Guessing the typo behind a fault may read the whole file again. Beyond this limit, faults are reported without a
 * guess.
 */
const MAX_GUESSING_BYTES = 10_000_000;
const FAULT_STEPS = 1000;
/** Misspelling these loses a test, not a redirect. */
const HARMLESS_KEYS = ["tests", "example_terms"];
const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  replacement: ["to", "url", "target", "redirect", "replace", "location"],
  to: ["replacement", "target", "expected"],
  idspace: ["id", "namespace"],
  entries: ["redirects", "rules"],
  owners: ["maintainers"],
};
const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: "a list, with each item on its own line after a dash",
  object: "a set of `key: value` lines",
  string: "text on one line",
  boolean: "`true` or `false`",
  integer: "a whole number",
};

export function validate(kind: "project" | "settings", file: string, text: string, root: YamlNode): Validation {
  const validator = kind === "project" ? validateProject : validateSettings;
  if (validator(root.value)) return VALID;
  const lines = text.split("\n");
  const slid = kind === "project" ? slidKeys(lines, root) : [];
  if (slid.length > 0) {
    return { faults: slid.map((fault) => ({ ...fault, file })), invalid: new Set([root]), garbled: true };
  }
  const faults: Fault[] = [];
  const invalid = new Set<YamlNode>();
  const explained = new Set<YamlNode>();
  let guesses = Math.ceil(MAX_GUESSING_BYTES / Math.max(1, text.length));
  for (const error of validator.errors ?? []) {
    if (isDetail(error)) continue;
    const steps = stepsOf(error.instancePath);
    const path = pathTo(root, steps);
    const node = path.at(-1) ?? root;
    if (path.some((part) => explained.has(part))) continue;
    charge(FAULT_STEPS + (lines[node.line - 1]?.length ?? 0));
    const typo = kind === "project" && guesses-- > 0 ? shapeTypo({ texts: lines, root, steps, path }) : undefined;
    if (typo) {
      const { explains, ...fault } = typo;
      for (const part of explains) for (const set of [explained, invalid]) set.add(part);
      faults.push({ ...fault, file });
      continue;
    }
    if (error.keyword !== "additionalProperties") invalid.add(node);
    const schema = schemaAt(kind === "project" ? projectSchema : settingsSchema, steps);
    const wording = describeError(error, { lines, root, node, steps, schema, name: nameOf(steps) });
    if (!wording) continue;
    const { at = node.value === null ? (node.key ?? node) : node, ...rest } = wording;
    faults.push({ ...rest, file, line: at.line, column: at.column });
  }
  return { faults, invalid };
}

function pathTo(root: YamlNode, steps: readonly string[]): YamlNode[] {
  let node = root;
  return steps.map((step) => {
    node = node.fields?.get(step) ?? node.items?.[Number(step)] ?? node;
    return node;
  });
}

/** Errors that only repeat another one. */
function isDetail({ keyword, schemaPath }: ErrorObject): boolean {
  return keyword === "if" || /\/(?:oneOf|anyOf)\/\d|\/propertyNames\//.test(schemaPath);
}

function schemaAt(root: Schema, steps: readonly string[]): Schema {
  let schema = root;
  for (const step of steps) {
    const other = typeof schema.additionalProperties === "object" ? schema.additionalProperties : undefined;
    const own = schema.properties && Object.hasOwn(schema.properties, step) ? schema.properties[step] : undefined;
    const next = own ?? schema.items ?? other ?? schema;
    schema = { ...DEFINITIONS[next.$ref?.split("/").at(-1) ?? ""], ...next };
  }
  return schema;
}

function nameOf(steps: readonly string[]): string {
  const last = steps.at(-1);
  if (last === undefined) return "The file";
  return /^\d+$/.test(last) ? `This item of ${quoteValue(steps.at(-2) ?? "")}` : quoteValue(last);
}

function describeError(error: ErrorObject, context: ErrorContext): Wording | undefined {
  const { node, name, schema } = context;
  const fault = (message: string): Wording => ({ rule: "schema", message });
  const help = schema.description ?? "";
  if (isQuotedByMistake(error, context)) return needlessQuotes(context);
  switch (error.keyword) {
    case "additionalProperties":
      return unknownKey(error.params.additionalProperty, context);
    case "required": {
      const key: string = error.params.missingProperty;
      if (hasMisspelt(node, key)) return undefined;
      return fault(`${name} has no ${quoteValue(key)}. ${schemaAt(schema, [key]).description} Add it.`);
    }
    case "oneOf": {
      const kinds = ENTRY_KINDS.filter((key) => node.fields?.has(key));
      if (kinds.length > 1)
        return fault(
          `This entry has both ${kinds.map(quoteValue).join(" and ")}. Keep one, or start a new entry with a dash.`,
        );
      if (!node.fields || ENTRY_KINDS.some((key) => hasMisspelt(node, key))) return undefined;
      return fault(
        "This entry does not say which PURL it is for. Give it an `exact`, `prefix` or `regex`, or remove its dash if it belongs to the entry above.",
      );
    }
    case "anyOf": {
      const key = ["to", "accept", "replacement"].find((wanted) => schema.properties?.[wanted]) ?? "";
      return hasMisspelt(node, key) ? undefined : fault(`${name} has no ${quoteValue(key)}. ${help} Add it.`);
    }
    case "type": {
      if (context.steps.length === 0)
        return fault(
          `The file ${node.value === null ? "is empty" : "is not a set of `key: value` lines"}, so nothing in it can be used. Start from a file that works, or delete it.`,
        );
      const wanted = TYPE_NAMES[String(error.params.type).split(",")[0] ?? ""];
      return fault(`${name} ${node.value === null ? "is empty, but " : ""}must be ${wanted}. ${help}`);
    }
    case "enum":
      return notAllowed(error.params.allowedValues, context);
    case "pattern":
      return String(node.value).trim() === "" ? fault(`${name} is empty. ${help}`) : malformed(context);
    case "propertyNames":
      if (error.params.propertyName === "") return fault(`${name} has an empty name. Fill it in.`);
      return fault(
        `${quoteValue(error.params.propertyName)} cannot be used as a name here. Use only letters, digits, dots, hyphens and underscores.`,
      );
    case "maxProperties":
      return fault(`${name} holds several names. Start each on its own line, after a dash.`);
    default: {
      const shortfall = typeof node.value === "number" ? "too small" : "empty";
      return fault(`${name} is ${error.keyword.startsWith("max") ? "too long" : shortfall}. ${help}`);
    }
  }
}

/** Whether an unknown key is a misspelling of `key`, which is then reported in place of its absence. */
export function hasMisspelt(node: YamlNode, key: string): boolean {
  const known = [projectSchema, ...Object.values(DEFINITIONS)].flatMap((schema) =>
    Object.keys(schema.properties ?? {}),
  );
  return [...(node.fields?.keys() ?? [])].some(
    (written) => SYNONYMS[key]?.includes(written) || (!known.includes(written) && nearest(written, [key])),
  );
}

function unknownKey(key: string, { lines, node, steps, schema }: ErrorContext): Wording {
  const at = node.fields?.get(key)?.key;
  const known = Object.keys(schema.properties ?? {});
  const meant = nearest(key, known) ?? synonymOf(key, known, node);
  if (meant) {
    const rule = HARMLESS_KEYS.includes(meant) ? "unknown-key" : "misspelt-key";
    const fix = node.fields?.has(meant) ? undefined : replaceIn(lines, at, key, meant);
    return {
      rule,
      at,
      fix,
      message: `${quoteValue(key)} is not a known key, so what it says is ignored. Did you mean ${quoteValue(meant)}?`,
    };
  }
  const home = ["entry", "tests"].find(
    (name) => key in ((DEFINITIONS[name]?.items ?? DEFINITIONS[name])?.properties ?? {}),
  );
  if (home || (steps.length > 0 && key in projectSchema.properties)) {
    const belongs =
      home === "entry" ? "in an item of `entries`" : home ? "in an item of `tests`" : "at the start of a line";
    return {
      rule: "wrong-section",
      at,
      message: `${quoteValue(key)} is ignored here: it belongs ${belongs}. Check its indentation and dash.`,
    };
  }
  return {
    rule: "unknown-key",
    at,
    message: `${quoteValue(key)} is not a known key, so what it says is ignored. The keys here are ${known.map(quoteValue).join(", ")}.`,
  };
}

/** The key that is missing, where another word for it stands in its place. */
function synonymOf(key: string, known: readonly string[], node: YamlNode): string | undefined {
  return known.find((wanted) => !node.fields?.has(wanted) && SYNONYMS[wanted]?.includes(key));
}

/** Whether the value would be a number, `true` or `false` that is allowed here, were it not in quotes. */
function isQuotedByMistake({ keyword, params }: ErrorObject, { lines, node, steps }: ErrorContext): boolean {
  const { value, line, column } = node;
  if (typeof value !== "string" || !/["']/.test(lines[line - 1]?.charAt(column - 1) ?? "")) return false;
  if (keyword === "enum") return params.allowedValues.some((allowed: unknown) => String(allowed) === value);
  if (keyword !== "type") return false;
  const types = String(params.type);
  const isNumber = types.includes("integer") && NUMERIC_KEYS.has(steps.at(-1) ?? "") && /^\d+$/.test(value);
  return isNumber || (types.includes("boolean") && /^(?:true|false)$/.test(value));
}

function needlessQuotes({ lines, node, name }: ErrorContext): Wording {
  const bare = String(node.value);
  const quote = lines[node.line - 1]?.charAt(node.column - 1);
  return {
    rule: "schema",
    message: `${name} is in quotes, which makes it text. Write ${quoteValue(bare)} without them.`,
    fix: replaceIn(lines, node, quote + bare + quote, bare),
  };
}

function notAllowed(allowed: readonly unknown[], { lines, node, name }: ErrorContext): Wording {
  const written = String(node.value ?? "");
  const words = allowed.filter((value) => typeof value === "string");
  const meant = nearest(written, words) ?? words.find((value) => written.length > 2 && value.startsWith(written));
  const advice = meant
    ? `Did you mean ${quoteValue(meant)}?`
    : `Use one of ${allowed.map((value) => quoteValue(String(value))).join(", ")}.`;
  const fix = meant ? replaceIn(lines, node, written, meant) : undefined;
  return {
    rule: "schema",
    fix,
    message: `${name} cannot be ${written === "" ? "empty" : quoteValue(written)}. ${advice}`,
  };
}

function malformed({ lines, root, node, steps, name, schema }: ErrorContext): Wording {
  const written = String(node.value).trim();
  const base = steps[0] === "base_url" ? "" : textOf(root.fields?.get("base_url"))?.value;
  const { message, meant }: ValueTypo = schema.$ref?.endsWith("/path")
    ? pathTypo(name, written, base)
    : schema.$ref?.endsWith("/url")
      ? urlTypo(written)
      : { message: `${name} cannot be ${quoteValue(written)}. ${schema.description ?? ""}` };
  return { rule: "schema", message, fix: meant === undefined ? undefined : replaceIn(lines, node, written, meant) };
}

function replaceIn(lines: readonly string[], at: Position | undefined, from: string, to: string): Fix | undefined {
  return at && valueFix(lines, { ...at, value: from }, to, `Change ${quoteValue(from)} to ${quoteValue(to)}`);
}
