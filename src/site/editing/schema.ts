// The project schema as the form and the completion read it.
import projectSchema from "../../../schema/project.schema.json" with { type: "json" };
import { CUSTOM_BROWSER, NONE } from "../../formats/yaml/terms.ts";
import type { Settings } from "../../model/settings.ts";
import { lastSegment } from "../../text/path.ts";

export interface Schema {
  readonly $ref?: string;
  readonly title?: string;
  readonly description?: string;
  readonly type?: string | readonly string[];
  readonly pattern?: string;
  readonly enum?: readonly (string | number)[];
  readonly examples?: readonly unknown[];
  readonly required?: readonly string[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema;
  readonly oneOf?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
  readonly then?: Schema;
  readonly else?: Schema;
}

const ROOT: Schema & { readonly definitions: Readonly<Record<string, Schema>> } = projectSchema;

/** The schema without what these settings have no use for, and with their term browsers. */
export function schemaFor({ products, terms, requiredKeys }: Settings): Schema {
  const unused = [
    ...(products ? [] : ["products"]),
    ...(terms ? [] : ["term_browser", "term_url", "term_pattern", "example_terms"]),
  ];
  const browsers = [...Object.keys(terms?.browsers ?? {}), CUSTOM_BROWSER, NONE];
  const properties = Object.entries(ROOT.properties ?? {})
    .filter(([key]) => !unused.includes(key))
    .map(([key, schema]) => [key, key === "term_browser" ? { ...schema, enum: browsers } : schema]);
  return { ...ROOT, required: [...(ROOT.required ?? []), ...requiredKeys], properties: Object.fromEntries(properties) };
}

/** The schema with its `$ref` followed. Where it allows one value or a list, the current value decides which. */
export function resolved(schema: Schema, value?: unknown): Schema {
  const { $ref, then: many, else: one, ...own } = schema;
  const other = $ref ? ROOT.definitions[lastSegment($ref)] : Array.isArray(value) ? many : one;
  return other ? { ...resolved(other, value), ...own } : own;
}

export function allows({ type }: Schema, name: string): boolean {
  return [type].flat().includes(name);
}

/** Whether a list may be the word `none` instead, to say that it is empty on purpose. */
export function allowsNone({ pattern }: Schema): boolean {
  return pattern === `^${NONE}$`;
}

/** Keys of which an object has exactly one, such as exact, prefix and regex. */
export function alternativesOf({ oneOf = [] }: Schema): string[] {
  return oneOf.flatMap(({ required = [] }) => required);
}

/** The schema of a value, or of a list's items, below these keys. */
export function schemaAt(root: Schema, keys: readonly string[]): Schema | undefined {
  return keys.reduce<Schema | undefined>((parent, key) => {
    const child = propertyOf(parent, key);
    return child?.items ? resolved(child.items) : child;
  }, root);
}

export function propertyOf(parent: Schema | undefined, key: string): Schema | undefined {
  const child = parent?.properties && Object.hasOwn(parent.properties, key) ? parent.properties[key] : undefined;
  return child && resolved(child);
}

/** What a new list item starts as: its essential keys, blank. */
export function blankOf(schema: Schema): unknown {
  if (allows(schema, "string") || !allows(schema, "object")) return "";
  if (!schema.properties) return { "": "" };
  const [choice] = schema.oneOf ?? schema.anyOf ?? [];
  const keys = [...(schema.required ?? []), ...(choice?.required ?? []), "replacement"];
  return Object.fromEntries(keys.filter((key) => propertyOf(schema, key)).map((key) => [key, ""]));
}
