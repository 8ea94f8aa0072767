import { overlap } from "../../model/prefix-index.ts";
import { inAnyCase } from "../../pattern/byte-set.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { type Syntax, withChildren } from "../../pattern/syntax.ts";
import { intersectSyntax } from "./intersect-syntax.ts";
import {
  anyTextOf,
  isCostly,
  isFixed,
  isPrefix,
  matches,
  pathIn,
  patternOf,
  type Region,
  regionsOf,
  textOf,
} from "./region.ts";

/** Whether every path of `inner` is certainly one of `outer`. */
export function covers(outer: Region, inner: Region): boolean {
  if (outer.pattern === inner.pattern) return true;
  if (!inner.samples.every((path) => matches(outer.pattern, path))) return false;
  const isSure = (outer.caseless || !inner.caseless) && inner.parts.every(isFixed);
  return (
    isSure || (isPrefix(outer) && outer.parts.length === 1) || pathIn([inner.pattern], [outer.pattern])?.length === 0
  );
}

/** A path that both have, in a list that is empty only if there certainly is none. */
export function sharedPath(a: Region, b: Region): string[] {
  if (!overlap(compilePattern(a.pattern).literalPrefix, compilePattern(b.pattern).literalPrefix)) return [];
  const shared = [...a.samples, ...b.samples].find((path) => matches(a.pattern, path) && matches(b.pattern, path));
  if (shared !== undefined) return [shared];
  if ([a, b].some(({ parts, caseless }) => !caseless && parts.every(isFixed))) return [];
  return pathIn([a.pattern, b.pattern]) ?? b.samples.slice(0, 1);
}

/** The paths that two overlapping regions share, as nearly as regions can say it. */
export function intersection(region: Region, other: Region): Region[] {
  if (covers(region, other)) return [other];
  const [prefix, rest] = isPrefix(other) ? [other, region] : [region, other];
  if (isPrefix(prefix)) {
    const below = regionsOf(rest.pattern, region.start + textOf(prefix.parts.slice(0, -1)));
    return below.flatMap((each) => regionsOf(each.pattern, region.start));
  }
  const exact = exactIntersection(region, other);
  return exact ?? (other.samples.some((path) => matches(region.pattern, path)) ? [other] : []);
}

/** Undefined where it takes too many regions, or one that could keep a server busy. */
function exactIntersection(a: Region, b: Region): Region[] | undefined {
  const caseless = a.caseless && b.caseless;
  const forms = intersectSyntax(caseless ? a.parts : partsInAnyCase(a), caseless ? b.parts : partsInAnyCase(b));
  if (!forms || forms.some((parts) => parts.filter(anyTextOf).length > 2)) return undefined;
  let regions: Region[] = [];
  for (const found of forms.flatMap((parts) => regionsOf(patternOf({ start: a.start, parts, caseless }), a.start))) {
    if (!regions.some((kept) => covers(kept, found)))
      regions = [...regions.filter((kept) => !covers(found, kept)), found];
  }
  return regions.some(({ pattern }) => isCostly(pattern)) ? undefined : regions;
}

/** Parts that match without the flag `(?i)` what the region's match with it. */
function partsInAnyCase({ parts, caseless }: Region): readonly Syntax[] {
  const widen = (part: Syntax): Syntax =>
    part.kind === "byte" ? { kind: "byte", set: inAnyCase(part.set) } : withChildren(part, widen);
  return caseless ? parts.map(widen) : parts;
}
