import { ANY_BYTE, type ByteSet } from "./byte-set.ts";

/** A parsed pattern. Flags are gone: a letter under `(?i)` is a set of two bytes. */
export type Syntax =
  | { readonly kind: "byte"; readonly set: ByteSet }
  | { readonly kind: "start" }
  | { readonly kind: "end" }
  | { readonly kind: "sequence"; readonly items: readonly Syntax[] }
  | { readonly kind: "choice"; readonly options: readonly Syntax[] }
  | Group
  | Repeat;

export interface Group {
  readonly kind: "group";
  /** Counted from 1. Absent on a group that captures nothing. */
  readonly index?: number;
  readonly body: Syntax;
}

export interface Repeat {
  readonly kind: "repeat";
  readonly body: Syntax;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export function childrenOf(node: Syntax): readonly Syntax[] {
  switch (node.kind) {
    case "sequence":
      return node.items;
    case "choice":
      return node.options;
    case "group":
    case "repeat":
      return [node.body];
    default:
      return [];
  }
}

/** How many parts it has once its counted repeats are written out. */
export function sizeOf(node: Syntax): number {
  const inner = childrenOf(node).reduce((sum, child) => sum + sizeOf(child), 0);
  if (node.kind === "sequence") return inner;
  if (node.kind === "choice") return inner + node.options.length;
  if (node.kind === "repeat") return 1 + inner * Math.max(1, Number.isFinite(node.max) ? node.max : node.min);
  return inner + 1;
}

export function canBeEmpty(node: Syntax): boolean {
  if (node.kind === "byte") return false;
  if (node.kind === "choice") return node.options.some(canBeEmpty);
  return (node.kind === "repeat" && node.min === 0) || childrenOf(node).every(canBeEmpty);
}

/** The parts that every match goes through, in order, with the groups around them opened. */
export function spineOf(node: Syntax): readonly Syntax[] {
  return node.kind === "sequence" || node.kind === "group" ? childrenOf(node).flatMap(spineOf) : [node];
}

export function anyText(lazy: boolean): Repeat {
  return { kind: "repeat", body: { kind: "byte", set: ANY_BYTE }, min: 0, max: Infinity, lazy };
}

/** Matches from a subject's first byte what `pattern` finds anywhere in it, as group 0. */
export function searchFor(pattern: Syntax): Syntax {
  const whole: Group = { kind: "group", index: 0, body: pattern };
  return spineOf(pattern)[0]?.kind === "start" ? whole : { kind: "sequence", items: [anyText(true), whole] };
}
