import { ANY_BYTE, onlyByte, single } from "../../routing/pattern/byte-set.ts";
import { canBeEmpty, type Group, type Syntax, spineOf } from "../../routing/pattern/syntax.ts";
import { hole } from "./holes.ts";
import { type Captures, type Matcher, matcherOf } from "./matcher.ts";
import { printSyntax } from "./print.ts";
import { isAnyText, type Remainder, remaindersOf } from "./remainders.ts";
import { samplesOf } from "./samples.ts";

/** A set of paths below a folder, in one normal form whatever way its regex was written. */
export interface Shape {
  /** Fixed bytes, and groups whose index is the number of their hole. They match a path in full. */
  readonly parts: readonly Syntax[];
  /** The path, with holes for what varies. */
  readonly text: string;
  /** What the groups of the original regex hold, with the same holes. */
  readonly captures: Captures;
  readonly caseless: boolean;
  /** Equal for shapes with the same paths and holes. */
  readonly key: string;
  readonly samples: readonly string[];
  has(path: string): boolean;
}

const ANY_TEXT: Syntax = { kind: "repeat", body: { kind: "byte", set: ANY_BYTE }, min: 0, max: Infinity, lazy: false };
const SLASH = single(0x2f);
const known = new WeakMap<Matcher, Map<string, readonly Shape[]>>();

/** The paths `p` for which the regex is found in `folder + p`. */
export function shapesOf(matcher: Matcher, folder: string): readonly Shape[] {
  const byFolder = known.get(matcher) ?? new Map<string, readonly Shape[]>();
  known.set(matcher, byFolder);
  const shapes = byFolder.get(folder) ?? [...distinctShapes(matcher, folder)];
  byFolder.set(folder, shapes);
  return shapes;
}

/** The shape of a regex that matches paths in full, if any request can match it. */
export function shapeOf(regex: string, caseless = false): Shape | undefined {
  return shapesOf(matcherOf(`^${regex}$`, caseless), "")[0];
}

/** With no anchors, and a group for every hole. */
export function regexOf(parts: readonly Syntax[]): string {
  return printSyntax({ kind: "sequence", items: parts }, () => true);
}

/** Whether it is a fixed text followed by anything at all. */
export function isPrefix({ parts }: Pick<Shape, "parts">): boolean {
  return isRest(parts.at(-1)) && parts.slice(0, -1).every((part) => part.kind === "byte");
}

export function isEverything(shape: Shape): boolean {
  return shape.parts.length === 1 && isPrefix(shape);
}

export function isLiteral({ parts }: Shape): boolean {
  return parts.every((part) => part.kind === "byte");
}

function* distinctShapes(matcher: Matcher, folder: string): Iterable<Shape> {
  const keys = new Set<string>();
  for (const remainder of remaindersOf(matcher, folder)) {
    const shape = normalise(remainder, matcher.caseless, /(?:^|\/)$/.test(folder));
    if (shape.samples.length === 0 || keys.has(shape.key)) continue;
    keys.add(shape.key);
    yield shape;
    if (isEverything(shape)) return;
  }
}

function normalise({ items, taken }: Remainder, caseless: boolean, afterSlash: boolean): Shape {
  const whole: Syntax = { kind: "sequence", items };
  const closed = withoutEnd(whole);
  const captures: string[] = [];
  for (const [index, text] of taken) captures[index] = text;
  const parts: Syntax[] = [];
  let text = "";
  let holes = 0;
  let exhausted = false;

  function renumber(node: Syntax): Syntax {
    if (node.kind === "sequence") return { ...node, items: node.items.map(renumber) };
    if (node.kind === "choice") return { ...node, options: node.options.map(renumber) };
    if (node.kind === "repeat") return { ...node, body: renumber(node.body) };
    if (node.kind !== "group") return node;
    if (node.index === undefined) return { ...node, body: renumber(node.body) };
    captures[node.index] = hole(holes);
    return { kind: "group", index: holes++, body: renumber(node.body) };
  }

  function add(written: Syntax, later: readonly Syntax[]): void {
    const node = simplified(written);
    // Apache merges slashes, so no path below a folder starts with one.
    const isIdleSlash =
      afterSlash && text === "" && node.kind === "repeat" && node.min === 0 && isByte(node.body, SLASH);
    if (exhausted || isIdleSlash) return;
    const byte = node.kind === "byte" ? onlyByte(node.set) : undefined;
    if (byte !== undefined) {
      parts.push(node);
      text += String.fromCharCode(byte);
    } else if (node.kind === "sequence") {
      for (const [at, item] of node.items.entries()) add(item, [...node.items.slice(at + 1), ...later]);
    } else if (node.kind === "group") {
      const from = text.length;
      if (opensUp(node)) add(node.body, later);
      else addHole(node.body, later);
      if (node.index !== undefined) captures[node.index] = (taken.get(node.index) ?? "") + text.slice(from);
    } else {
      addHole(node, later);
    }
  }

  function addHole(body: Syntax, later: readonly Syntax[]): void {
    text += hole(holes);
    parts.push({ kind: "group", index: holes++, body: renumber(body) });
    // A greedy `.*` leaves nothing for optional parts after it.
    const last = spineOf(body).at(-1);
    exhausted = last !== undefined && isAnyText(last) && !last.lazy && later.every(canBeEmpty);
  }

  add(closed ?? { kind: "sequence", items: [whole, ANY_TEXT] }, []);
  const regex = regexOf(parts);

  const matcher = matcherOf(`^${regex}$`, caseless);
  const has = (path: string): boolean => matcher.exec(path) !== undefined;
  const samples = samplesOf(matcher.syntax).filter(
    (path) => isRequestable(afterSlash ? path : `a${path}`) && has(path),
  );
  return {
    parts,
    text,
    captures,
    caseless,
    key: `${caseless && /[A-Za-z]/.test(regex) ? "i" : ""}:${regex}`,
    samples,
    has,
  };
}

/** Undefined unless every match ends at a `$`. */
function withoutEnd(node: Syntax): Syntax | undefined {
  if (node.kind === "end") return { kind: "sequence", items: [] };
  if (node.kind === "group") {
    const body = withoutEnd(node.body);
    return body && { ...node, body };
  }
  if (node.kind === "choice") {
    const options = node.options.map(withoutEnd);
    return options.every((option) => option !== undefined) ? { ...node, options } : undefined;
  }
  if (node.kind !== "sequence") return undefined;
  const at = node.items.findLastIndex((item) => spineOf(item).length > 0);
  const last = node.items[at] && withoutEnd(node.items[at]);
  return last && { ...node, items: node.items.with(at, last) };
}

/** `(.*)?` and `(.+)?` are `(.*)`, and `(\w+)*` is `(\w*)`, which PCRE cannot be kept busy with. */
function simplified(node: Syntax): Syntax {
  if (node.kind !== "repeat" || node.min > 1 || node.lazy || node.body.kind !== "group") return node;
  const [run, ...more] = spineOf(node.body.body);
  if (run?.kind !== "repeat" || more.length > 0 || run.body.kind !== "byte") return node;
  if (run.min > 1 || run.max < Infinity || run.lazy || node.max === 0) return node;
  const merged = { ...run, min: Math.min(run.min, node.min) };
  // PCRE ends `(.*)*` with a round that matches nothing, and that is what the group keeps.
  return run.min === 0 && node.max > 1 ? merged : { ...node.body, body: merged };
}

/** A group stays one hole, as its author wrote it, unless it is no more than a fixed text or a prefix. */
function opensUp(group: Group): boolean {
  const spine = spineOf(group.body);
  const fixed = isRest(spine.at(-1)) ? spine.slice(0, -1) : spine;
  return !group.index || fixed.every((part) => part.kind === "byte" && onlyByte(part.set) !== undefined);
}

function isRest(node: Syntax | undefined): boolean {
  const [only, ...more] = node ? spineOf(node) : [];
  return only !== undefined && more.length === 0 && isAnyText(only) && only.min === 0;
}

function isByte(node: Syntax, set: bigint): boolean {
  return node.kind === "byte" && node.set === set;
}

/** Whether it survives Apache's clean-up of a request's path. */
export function isRequestable(path: string): boolean {
  return !/(?:^|\/)(?:\/|\.\.?(?:\/|$))|[^ -~\x80-\xff]/.test(path);
}
