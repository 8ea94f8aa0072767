// Values that a rule takes from the request's query, and how they reach its target.
// formats/htaccess/write-rewrite.ts has Apache do the same.

import { compilePattern } from "../pattern/pattern.ts";
import type { Groups } from "../pattern/subject.ts";
import { escapePath, percentDecode } from "../text/bytes.ts";
import type { Piece } from "./rewrite-target.ts";
import type { Action, QueryValues } from "./rule.ts";

export type TargetPart =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "group"; readonly index: number }
  /** `inPath` is false in the target's query and fragment. */
  | { readonly kind: "value"; readonly name: string; readonly inPath: boolean };

/** Whether the target holds a value from the query. */
export function hasValues({ values = {} }: Action): boolean {
  return Object.keys(values).length > 0;
}

export function targetParts(target: string): TargetPart[] {
  let inPath = true;
  return target.split(/(\$\d|\{\w+\})/).map((text, index): TargetPart => {
    if (index % 2 === 0) {
      inPath &&= !/[?#]/.test(text);
      return { kind: "text", text };
    }
    return text.startsWith("$")
      ? { kind: "group", index: Number(text.slice(1)) }
      : { kind: "value", name: text.slice(1, -1), inPath };
  });
}

/**
 * A value in a path is decoded and encoded again as a path, so it cannot start a query or a fragment. Elsewhere it stays
 * as the client encoded it, and so holds no `&`, `#`, space or control character.
 */
export function filledTarget(target: string, groups: Groups, values: QueryValues, query: string = ""): Piece[] {
  return targetParts(target).map((part): Piece => {
    if (part.kind === "text") return { text: part.text };
    if (part.kind === "group") return { text: escapePath(groups[part.index] ?? ""), filled: true };
    const sent = compilePattern(values[part.name] ?? "").exec(query)?.[1] ?? "";
    return { text: part.inPath ? escapePath(percentDecode(sent)) : sent, filled: true };
  });
}
