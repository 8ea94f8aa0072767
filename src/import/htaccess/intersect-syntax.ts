// The texts that two regexes both match, written as regexes. An automaton can tell whether there are any, but an entry
// needs a regex that a person can read.
import { NO_BYTE } from "../../pattern/byte-set.ts";
import { printSyntax } from "../../pattern/print.ts";
import { canBeEmpty, type Syntax, sequence, spineOf } from "../../pattern/syntax.ts";
import { anyTextOf, runOf } from "./region.ts";

/** Parts that match one after the other. */
type Parts = readonly Syntax[];

const MAX_STEPS = 2000;
const MAX_FORMS = 8;

/**
 * Regexes that between them match what both `a` and `b` match in full. They capture nothing. Undefined where they would
 * be too many, or where a repeated group would have to be taken apart.
 */
export function intersectSyntax(a: Parts, b: Parts): Parts[] | undefined {
  let steps = 0;
  let isComplete = true;

  function meet(left: Parts, right: Parts): Parts[] {
    isComplete &&= ++steps <= MAX_STEPS;
    if (!isComplete) return [];
    if (isAnyText(left)) return [right];
    if (isAnyText(right) || isSame(left, right)) return [left];
    const [[x, ...afterX], [y, ...afterY]] = [left, right];
    if (!x || !y) return [...left, ...right].every(canBeEmpty) ? [[]] : [];

    const [optionsOfX, optionsOfY] = [waysToStart(x), waysToStart(y)];
    if (optionsOfX) return optionsOfX.flatMap((start) => meet([...start, ...afterX], right));
    if (optionsOfY) return optionsOfY.flatMap((start) => meet(left, [...start, ...afterY]));

    // Each now starts with one byte, or with a class that is repeated any number of times.
    const [runX, runY] = [runOf(x), runOf(y)];
    const [byteX, byteY] = [runX?.body ?? x, runY?.body ?? y];
    if (byteX.kind !== "byte" || byteY.kind !== "byte") {
      isComplete = false;
      return [];
    }
    const shared = { kind: "byte", set: byteX.set & byteY.set } as const;
    const ended = [...(runX ? meet(afterX, right) : []), ...(runY ? meet(left, afterY) : [])];
    if (shared.set === NO_BYTE) return ended;
    if (runX && runY) return ended.map((rest) => [{ ...runX, body: shared, lazy: false }, ...rest]);
    const rests = meet(runX ? left : afterX, runY ? right : afterY);
    return [...ended, ...rests.map((rest) => startingWith(shared, rest))];
  }

  const forms = meet(spineOf(sequence(...a)), spineOf(sequence(...b)));
  const distinct = new Map(forms.map((form) => [printed(form), form]));
  return isComplete && distinct.size <= MAX_FORMS ? [...distinct.values()] : undefined;
}

/** A choice as its options, and a counted repeat as its first round and the rest. Undefined for any other part. */
function waysToStart(part: Syntax): Parts[] | undefined {
  if (part.kind === "choice") return part.options.map(spineOf);
  if (part.kind !== "repeat" || (part.min === 0 && part.max === Infinity)) return undefined;
  if (part.max === 0) return [[]];
  const rest = part.max > 1 ? [{ ...part, min: Math.max(0, part.min - 1), max: part.max - 1 }] : [];
  return [[...spineOf(part.body), ...rest], ...(part.min === 0 ? [[]] : [])];
}

/** Writes `\d\d*` as `\d+`. */
function startingWith(byte: Syntax & { kind: "byte" }, rest: Parts): Parts {
  const run = runOf(rest[0]);
  return run?.body.set === byte.set ? rest.with(0, { ...run, min: run.min + 1 }) : [byte, ...rest];
}

function isAnyText(parts: Parts): boolean {
  return parts.length === 1 && anyTextOf(parts[0])?.min === 0;
}

function isSame(a: Parts, b: Parts): boolean {
  return a.length === b.length && a[0]?.kind !== "byte" && printed(a) === printed(b);
}

function printed(parts: Parts): string {
  return printSyntax(sequence(...parts), () => false);
}
