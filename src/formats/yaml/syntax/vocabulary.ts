import project from "../../../../schema/project.schema.json" with { type: "json" };
import settings from "../../../../schema/settings.schema.json" with { type: "json" };
import { ENTRY_KINDS } from "../project.ts";

/** A kind of list item: the key that its list is under, the keys that it may hold, and those that open one. */
export interface ItemKind {
  readonly lists: readonly string[];
  readonly keys: readonly string[];
  readonly openers: readonly string[];
}

const { entry, branch, tests } = project.definitions;

export const ITEM_KINDS: readonly ItemKind[] = [
  { lists: ["entries", "fallbacks"], keys: Object.keys(entry.properties), openers: ENTRY_KINDS },
  { lists: ["tests"], keys: Object.keys(tests.items.properties), openers: ["from"] },
  { lists: ["negotiate"], keys: Object.keys(branch.properties), openers: ["accept", "browsers"] },
];

export const TOP_KEYS: readonly string[] = [...Object.keys(project.properties), ...Object.keys(settings.properties)];

const KEYS = new Set([...TOP_KEYS, ...ITEM_KINDS.flatMap((kind) => kind.keys)]);

export function isKey(word: string): boolean {
  return KEYS.has(word);
}

export function isItemKey(word: string = ""): boolean {
  return ITEM_KINDS.some(({ keys }) => keys.includes(word));
}

/** The kind of item that this key opens. */
export function kindOpenedBy(key: string | undefined): ItemKind | undefined {
  return ITEM_KINDS.find((kind) => key !== undefined && kind.openers.includes(key));
}
