// Reads a URL back into the groups of the target that gave it. Values from the query count as further groups.

import { atomsOf } from "../model/condition.ts";
import { targetParts } from "../model/query-values.ts";
import type { Rule } from "../model/rule.ts";
import { compilePattern } from "../pattern/pattern.ts";
import { decodeEscapes, encodeQueryValue, fromBytes, toBytes } from "../text/bytes.ts";

export interface ReversibleTarget {
  /** The target with a decoded path, and with a group that it does not use in place of each value. */
  readonly template: string;
  /** The groups that the path must have, and the query, with its `?`, where the target has values. */
  requestFor(captures: Captures): { readonly groups: Captures; readonly query?: string };
}

export function reversibleTarget({ action: { values }, condition }: Rule, target: string): ReversibleTarget {
  if (!values) return { template: target, requestFor: (groups) => ({ groups }) };
  const free = [9, 8, 7, 6, 5, 4, 3, 2, 1, 0].filter((group) => !target.includes(`$${group}`));
  const uses = new Map<number, { readonly name: string; readonly inPath: boolean }>();
  const template = targetParts(target).map((part) => {
    if (part.kind !== "value") return part.kind === "text" ? part.text : `$${part.index}`;
    const group = free.shift();
    if (group === undefined) return "";
    uses.set(group, part);
    return `$${group}`;
  });

  function requestFor(captures: Captures): ReturnType<ReversibleTarget["requestFor"]> {
    const sent = new Map<string | undefined, string>();
    for (const [group, { name, inPath }] of uses) {
      const value = captures.get(group) ?? "";
      sent.set(values?.[name], inPath ? encodeQueryValue(value) : value);
    }
    const parameters = atomsOf(condition).flatMap((atom) => {
      if (atom.kind !== "matches" || atom.example === undefined) return [];
      const sample = compilePattern(atom.pattern).exec(atom.example)?.[1] ?? "";
      return atom.example.slice(0, atom.example.length - sample.length) + (sent.get(atom.pattern) ?? sample);
    });
    return { groups: new Map([...captures].filter(([group]) => !uses.has(group))), query: `?${parameters.join("&")}` };
  }

  return {
    template: template.join("").replace(/^[^?#]*/, (path) => fromBytes(decodeEscapes(path)) ?? path),
    requestFor,
  };
}

/** What a rule's groups must hold, by number. Byte strings. */
export type Captures = ReadonlyMap<number, string>;

/** `$1$2$3` can split a URL in very many ways. */
const MAX_SPLITS = 5000;

/** The ways in which a rule's target, with its groups filled in, gives this byte string. */
export function capturesFor(target: string, wanted: string): Captures[] {
  // Literal text at even places, the number of a group at odd ones.
  const parts = toBytes(target).split(/\$(\d)/);
  const found: Captures[] = [];
  let splits = 0;

  function match(part: number, rest: string, captures: Captures): void {
    const literal = parts[part] ?? "";
    if (!rest.startsWith(literal) || ++splits > MAX_SPLITS) return;
    const after = rest.slice(literal.length);
    if (part === parts.length - 1) {
      if (after === "") found.push(captures);
      return;
    }
    const group = Number(parts[part + 1]);
    for (let end = after.length; end >= 0; end--) {
      const value = after.slice(0, end);
      if ((captures.get(group) ?? value) !== value || !after.startsWith(parts[part + 2] ?? "", end)) continue;
      if (part + 2 === parts.length - 1 && after.slice(end) !== parts[part + 2]) continue;
      match(part + 2, after.slice(end), new Map(captures).set(group, value));
    }
  }

  match(0, wanted, new Map());
  return found;
}
