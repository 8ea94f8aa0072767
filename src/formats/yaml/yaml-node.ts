import type { Located, Position } from "../../model/problem.ts";

/** A YAML value with its place. `value` is plain data all the way down, which is what the schema validates. */
export interface YamlNode extends Position {
  readonly value: unknown;
  readonly endLine: number;
  /** Where its key stands, if it is a field of a map. */
  readonly key?: Position;
  readonly fields?: ReadonlyMap<string, YamlNode>;
  readonly items?: readonly YamlNode[];
}

/** Elsewhere digits stay text, so that the namespace `007` or `1e3` keeps its spelling. */
export const NUMERIC_KEYS: ReadonlySet<string> = new Set(["status", "id", "version"]);

export function itemsOf(node: YamlNode | undefined, key: string): readonly YamlNode[] {
  return node?.fields?.get(key)?.items ?? [];
}

export function textOf(node: YamlNode | undefined): Located<string> | undefined {
  if (typeof node?.value !== "string") return undefined;
  return { value: node.value.trim(), line: node.line, column: node.column };
}

/** Whether neither this node nor any below it is invalid, except under its key `except`. */
export function isSound(node: YamlNode, invalid: ReadonlySet<YamlNode>, except?: string): boolean {
  if (invalid.size === 0) return true;
  if (invalid.has(node)) return false;
  if (node.items) return node.items.every((item) => isSound(item, invalid));
  return [...(node.fields ?? [])].every(([key, field]) => key === except || isSound(field, invalid));
}

/** The keys and list positions of a JSON Pointer. */
export function stepsOf(pointer: string): string[] {
  const steps = pointer.split("/").slice(1);
  return steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}
