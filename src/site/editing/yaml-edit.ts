import type { ToStringOptions } from "yaml";

/** The way to a value: keys and list positions. */
export type YamlPath = readonly (string | number)[];

export type YamlEdit =
  /** A key that is new goes after the last of `after` that the map has, or else at the end. */
  | { readonly kind: "set"; readonly path: YamlPath; readonly value: unknown; readonly after?: readonly string[] }
  | { readonly kind: "remove"; readonly path: YamlPath }
  | { readonly kind: "rename"; readonly path: YamlPath; readonly key: string }
  /** `path` leads to the item that will be its neighbour. */
  | { readonly kind: "insert"; readonly path: YamlPath; readonly side: "before" | "after"; readonly value: unknown }
  /** Exchanges a list item with the one after it. */
  | { readonly kind: "swap"; readonly path: YamlPath };

/** As people write project files: lists flush with their key, and no URL folded. */
export const YAML_STYLE: ToStringOptions = { indentSeq: false, lineWidth: 0, blockQuote: false };
