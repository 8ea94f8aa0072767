import { ANY_BYTE, type ByteSet } from "./byte-set.ts";

/** A parsed pattern. Flags are gone: a letter under `(?i)` is a set of two bytes. */
export type Syntax =
  | { readonly kind: "byte"; readonly set: ByteSet }
  | { readonly kind: "start" }
  | { readonly kind: "end" }
  | { readonly kind: "sequence"; readonly items: readonly Syntax[] }
  | { readonly kind: "choice"; readonly options: readonly Syntax[] }
  | { readonly kind: "atomic"; readonly body: Syntax }
  | { readonly kind: "backreference"; readonly index: number; readonly caseless: boolean }
  | Lookaround
  | Group
  | Repeat;

/** `\b`, `\B` and `\Z` are parsed into these too. */
export interface Lookaround {
  readonly kind: "look";
  /** Set on a lookbehind: how many bytes its body reads. */
  readonly behind?: number;
  readonly negated: boolean;
  readonly body: Syntax;
}

export interface Group {
  readonly kind: "group";
  /** Counted from 1. Absent on a group that captures nothing. */
  readonly index?: number;
  readonly body: Syntax;
}

type CapturingGroup = Group & { readonly index: number };

export interface Repeat {
  readonly kind: "repeat";
  readonly body: Syntax;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export function childrenOf(node: Syntax): readonly Syntax[] {
  if (node.kind === "sequence") return node.items;
  if (node.kind === "choice") return node.options;
  return "body" in node ? [node.body] : [];
}

/** A copy of the node with `change` applied to each of its children, in order. */
export function withChildren(node: Syntax, change: (child: Syntax) => Syntax): Syntax {
  if (node.kind === "sequence") return { ...node, items: node.items.map(change) };
  if (node.kind === "choice") return { ...node, options: node.options.map(change) };
  return "body" in node ? { ...node, body: change(node.body) } : node;
}

/** Whether the node, or any node inside it, passes the test. */
export function contains(node: Syntax, test: (part: Syntax) => boolean): boolean {
  if (test(node)) return true;
  if (node.kind === "byte") return false;
  // Most nodes are bytes, which need no call.
  for (const child of childrenOf(node)) if (child.kind === "byte" ? test(child) : contains(child, test)) return true;
  return false;
}

/** The groups that capture, in the order in which they open. */
export function groupsIn(node: Syntax): CapturingGroup[] {
  const inner = childrenOf(node).flatMap(groupsIn);
  return isCapturing(node) ? [node, ...inner] : inner;
}

function isCapturing(node: Syntax): node is CapturingGroup {
  return node.kind === "group" && node.index !== undefined;
}

export function sequence(...items: Syntax[]): Syntax {
  return { kind: "sequence", items };
}

export function choice(...options: Syntax[]): Syntax {
  return { kind: "choice", options };
}

/** The fewest and the most bytes that a node can read. */
export function lengthsOf(node: Syntax): readonly [min: number, max: number] {
  if (node.kind === "byte") return [1, 1];
  if (node.kind === "look") return [0, 0];
  if (node.kind === "backreference") return [0, Infinity];
  const inner = childrenOf(node).map(lengthsOf);
  if (node.kind === "choice") return [Math.min(...inner.map(([min]) => min)), Math.max(...inner.map(([, max]) => max))];
  const [min, max] = inner.reduce((sum, part) => [sum[0] + part[0], sum[1] + part[1]], [0, 0]);
  return node.kind === "repeat" ? [min * node.min, max && node.max && max * node.max] : [min, max];
}

/** How many parts it has once its counted repeats are written out. PCRE writes out only those of groups. */
export function sizeOf(node: Syntax, groupsOnly = false): number {
  if (node.kind === "byte") return 1;
  let inner = 0;
  for (const child of childrenOf(node)) inner += child.kind === "byte" ? 1 : sizeOf(child, groupsOnly);
  if (node.kind === "sequence") return inner;
  if (node.kind === "choice") return inner + node.options.length;
  if (node.kind !== "repeat" || (groupsOnly && node.body.kind === "byte")) return inner + 1;
  return 1 + inner * Math.max(1, Number.isFinite(node.max) ? node.max : node.min);
}

export function canBeEmpty(node: Syntax): boolean {
  return lengthsOf(node)[0] === 0;
}

/** The parts that every match goes through, in order, with the groups around them opened. */
export function spineOf(node: Syntax): readonly Syntax[] {
  const spine: Syntax[] = [];
  const add = (part: Syntax): void => {
    if (part.kind === "sequence") part.items.forEach(add);
    else if (part.kind === "group") add(part.body);
    else spine.push(part);
  };
  add(node);
  return spine;
}

/** The first part of the spine. */
export function firstOf(node: Syntax): Syntax | undefined {
  if (node.kind === "group") return firstOf(node.body);
  if (node.kind !== "sequence") return node;
  for (const item of node.items) {
    const first = firstOf(item);
    if (first) return first;
  }
  return undefined;
}

export function anyText(lazy: boolean): Repeat {
  return { kind: "repeat", body: { kind: "byte", set: ANY_BYTE }, min: 0, max: Infinity, lazy };
}

/** Matches from a subject's first byte what `pattern` finds anywhere in it, as group 0. */
export function searchFor(pattern: Syntax): Syntax {
  const whole: Group = { kind: "group", index: 0, body: pattern };
  return firstOf(pattern)?.kind === "start" ? whole : { kind: "sequence", items: [anyText(true), whole] };
}
