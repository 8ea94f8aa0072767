// What is left of a pattern once it has read a known text, with the groups that it has filled so far.
import { charge } from "../../meter.ts";
import { has } from "../../pattern/byte-set.ts";
import { parse } from "../../pattern/parse.ts";
import {
  contains,
  firstOf,
  type Repeat,
  type Syntax,
  searchFor,
  sequence,
  spineOf,
  withChildren,
} from "../../pattern/syntax.ts";

/** One way in which a match can go on. */
export interface Remainder {
  /** Must match at the start of whatever follows the text. Its groups keep their numbers. */
  readonly rest: Syntax;
  /** The part of each group that lies within the text. */
  readonly groups: ReadonlyMap<number, string>;
}

/** A way through a node: it ended at `at`, or the text ran out and `rest` is still to match. */
interface Way {
  readonly at: number;
  readonly rest?: Syntax;
  readonly groups: ReadonlyMap<number, string>;
}

const MAX_TEXT_LENGTH = 400;
/** What trying one node costs a review. */
const WAY_STEPS = 5;
const MAX_STEPS = 20_000;

class Unsupported extends Error {}

/** In the order in which PCRE tries them. Undefined where they cannot be worked out. The text must not be empty. */
export function remaindersOf(regex: string, text: string): Remainder[] | undefined {
  let steps = 0;

  function through(node: Syntax, from: Way): Way[] {
    const { at, groups } = from;
    charge(WAY_STEPS);
    if (++steps > MAX_STEPS) throw new Unsupported();
    if (at === text.length) return atEnd(node, from);
    switch (node.kind) {
      case "byte":
        return has(node.set, text.charCodeAt(at)) ? [{ at: at + 1, groups }] : [];
      case "start":
        return at === 0 ? [from] : [];
      case "end":
        return [];
      case "choice":
        return node.options.flatMap((option) => through(option, from));
      case "sequence":
        return inTurn(node.items, from);
      case "group":
        return through(node.body, from).map((way) => ({
          at: way.at,
          rest: way.rest && { ...node, body: way.rest },
          groups: node.index === undefined ? way.groups : new Map(way.groups).set(node.index, text.slice(at, way.at)),
        }));
      case "repeat":
        return repeated(node, from);
      case "look": {
        const [way] = node.behind === undefined ? through(node.body, from) : atEnd(node, from);
        if (way?.rest || way?.groups.size !== (way && groups.size)) throw new Unsupported();
        return (way === undefined) === node.negated ? [from] : [];
      }
      default:
        throw new Unsupported();
    }
  }

  function inTurn(items: readonly Syntax[], from: Way): Way[] {
    let ways = [from];
    for (const item of items) {
      const only = ways[0];
      if (!only) break;
      ways = ways.length === 1 ? then(only, item) : ways.flatMap((way) => then(way, item));
    }
    return ways;
  }

  function then(way: Way, node: Syntax): Way[] {
    if (!way.rest) return through(node, way);
    const { rest } = way;
    return atEnd(node, way).map((next) => ({ ...way, rest: sequence(rest, next.rest) }));
  }

  function repeated(node: Repeat, from: Way): Way[] {
    if (node.max === 0) return [from];
    const next = { ...node, min: Math.max(0, node.min - 1), max: node.max - 1 };
    const more = through(node.body, from).flatMap((way) => {
      if (next.max === 0 || (way.at === from.at && node.min === 0)) return [way];
      // A later round would fill the group again, and drop the part that lies within the text.
      if (way.at === text.length && contains(node.body, (part) => "index" in part && part.index !== undefined))
        throw new Unsupported();
      return then(way, next);
    });
    return node.min > 0 ? more : node.lazy ? [from, ...more] : [...more, from];
  }

  try {
    if (text.length > MAX_TEXT_LENGTH) return undefined;
    const ways = through(searchFor(parse(regex).syntax), { at: 0, groups: new Map() });
    // A match within the text needs nothing more, so no later way is tried.
    const complete = ways.findIndex(({ rest }) => !rest);
    return ways
      .slice(0, complete < 0 ? undefined : complete + 1)
      .map(({ rest = sequence(), groups }) => ({ rest, groups }));
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

function atEnd(written: Syntax, { at, groups }: Way): Required<Way>[] {
  const node = withoutAnchoredOptions(written);
  if (needsStart(node)) return [];
  const looksBack = (part: Syntax): boolean =>
    part.kind === "start" || part.kind === "backreference" || (part.kind === "look" && part.behind !== undefined);
  if (contains(node, looksBack)) throw new Unsupported();
  return [{ at, groups, rest: node }];
}

function needsStart(node: Syntax): boolean {
  return spineOf(node).some(({ kind }) => kind === "start");
}

/** Past the start of a path, `^a|b` is `b`. Where no option is left, the `^` stands for them all. */
function withoutAnchoredOptions(node: Syntax): Syntax {
  if (!contains(node, ({ kind }) => kind === "start")) return node;
  const inner = withChildren(node, withoutAnchoredOptions);
  if (inner.kind !== "choice") return inner;
  const options = inner.options.filter((option) => !needsStart(option));
  return options.length > 0 ? { ...inner, options } : { kind: "start" };
}

/** False only where it can match neither nothing nor a text that starts with a slash. */
export function mayFollowName({ rest }: Remainder): boolean {
  const first = firstOf(rest);
  return first?.kind !== "byte" || has(first.set, "/".charCodeAt(0));
}
