import { mayOverlap, seemsToCover } from "../shape/compare-shapes.ts";
import { fillHoles, holesIn } from "../shape/holes.ts";
import type { Captures, Matcher } from "../shape/matcher.ts";
import { isLiteral, regexOf, type Shape, shapesOf } from "../shape/shape.ts";
import type { Visit } from "./visit.ts";

/** A condition that holds for some paths of a shape and not for others. */
export interface Fork {
  readonly matcher: Matcher;
  /** The paths for which it holds. */
  readonly shapes: readonly Shape[];
}

/** Matches for all paths of a shape at once. A condition that forks is reported, and taken not to hold. */
export function matchingFor(shape: Shape, onFork: (fork: Fork) => void): Visit["match"] {
  const known = new Map<Matcher, Map<string, Captures | undefined>>();

  function match(matcher: Matcher, subject: string, role: "pattern" | "condition"): Captures | undefined {
    const folder = subject.slice(0, subject.length - shape.text.length);
    if (!subject.endsWith(shape.text) || !/(?:^|\/)$/.test(folder) || holesIn(folder).length > 0) {
      return matcher.exec(subject);
    }
    const shapes = shapesOf(matcher, folder);
    const cover = shapes.find((other) => seemsToCover(other, shape));
    const captures = cover && (capturesIn(cover, shape) ?? matcher.exec(subject));
    if (captures) return captures;
    const inside = shapes.filter((other) => mayOverlap(other, shape));
    if (role === "condition" && inside.length > 0) onFork({ matcher, shapes: inside });
    return undefined;
  }

  if (isLiteral(shape)) return (matcher, subject) => matcher.exec(subject);
  return (matcher, subject, role) => {
    const bySubject = known.get(matcher) ?? new Map<string, Captures | undefined>();
    known.set(matcher, bySubject);
    if (!bySubject.has(subject)) bySubject.set(subject, match(matcher, subject, role));
    return bySubject.get(subject);
  };
}

/** What the groups of `cover` hold for the paths of `shape`, where that needs no matching. */
function capturesIn(cover: Shape, shape: Shape): Captures | undefined {
  if (regexOf(cover.parts) === regexOf(shape.parts)) return cover.captures;
  const holes = new Set(cover.captures.flatMap((text = "") => holesIn(text)));
  if (cover.parts.length > 1 || holes.size > 1 || isLiteral(cover)) return undefined;
  return cover.captures.map((text = "") => fillHoles(text, () => shape.text));
}
