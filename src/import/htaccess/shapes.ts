// A region's answers are read at one typical path. These are the parts of it for which that path may not speak.
import { parse } from "../../pattern/parse.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { printSyntax } from "../../pattern/print.ts";
import { canBeEmpty, sequence, spineOf } from "../../pattern/syntax.ts";
import { intersectSyntax } from "./intersect-syntax.ts";
import type { Verdict } from "./negotiation.ts";
import type { Original } from "./outcome.ts";
import { anyTextOf, isFixed, matches, narrowed, PLACEHOLDER, type Region } from "./region.ts";

/** The answers that were read at a typical path of a region. */
type Reading = readonly [Region, readonly Verdict[]];

const MAX_OPTIONS = 8;
/** Texts that start with a slash or hold one, and those with a file's extension. The narrowest come first. */
const SHAPES = [
  String.raw`/(.*)\.([^./]+)`,
  "/(.+)",
  String.raw`([^/]+)/(.*)\.([^./]+)`,
  "([^/]+)/(.*)",
  String.raw`(.*)\.([^./]+)`,
];
/** mod_rewrite drops this `&` when the group is empty. */
const ENDS_IN_PARAMETER = new RegExp(`&${PLACEHOLDER.source}$`);

/** With `hasOtherRules`, some answers come from rules whose groups may cut across those of the region. */
export function partsToTry(
  original: Original,
  region: Region,
  verdicts: readonly Verdict[],
  hasOtherRules: boolean,
): Region[] {
  const turnsOnShape = verdicts.some(
    ({ outcome }) => outcome?.rule?.action.dependsOn !== undefined || ENDS_IN_PARAMETER.test(outcome?.target ?? ""),
  );
  const asksForQuestionMark = [...new Set(verdicts.flatMap(({ outcome }) => outcome?.rule ?? []))]
    .flatMap((rule) => original.regionsFor(rule))
    .some(({ samples }) => samples.some((path) => path.includes("?")));
  return [
    ...(asksForQuestionMark ? withQuestionMark(region) : []),
    ...(hasOtherRules || turnsOnShape ? optionsOf(region) : []),
    ...(turnsOnShape ? shapesOf(region) : []),
  ];
}

/** mod_rewrite refuses a request whose `?` a group would bring into the target. */
function withQuestionMark(region: Region): Region[] {
  return region.parts.flatMap((part, at) => {
    const forms = isFixed(part) ? [] : intersectSyntax([part], [parse(".*\\?.*").syntax]);
    return narrowed(region, at, forms?.map((form) => sequence(...form)) ?? []);
  });
}

/** A region for each option of each group such as `(a/b|c/d)` or `(a/)?`. */
function optionsOf(region: Region): Region[] {
  return region.parts.flatMap((part, at) => {
    const [only, ...more] = spineOf(part);
    if (more.length > 0) return [];
    if (only?.kind === "repeat" && only.min === 0 && only.max === 1) return narrowed(region, at, [sequence()]);
    return only?.kind === "choice" && only.options.length <= MAX_OPTIONS ? narrowed(region, at, only.options) : [];
  });
}

/**
 * The parts in which the last group is empty, is a slash or has one of the `SHAPES`. After an internal rewrite,
 * `/old` may get the redirect that adds a slash, `/old/` a page, and `/old/a/b` its last segment twice.
 */
function shapesOf(region: Region): Region[] {
  // A lone `.` is nearly always a dot that nobody escaped.
  const at = region.parts.findLastIndex((part) => spineOf(part).some(({ kind }) => kind !== "byte"));
  const part = region.parts[at];
  if (!part) return [];
  const fixed = ["", "/"].filter((text) => matches(`^${printSyntax(part, () => true)}$`, text));
  const [first, ...rest] = spineOf(part);
  const shapes = anyTextOf(first) && rest.every(canBeEmpty) ? [...fixed, ...SHAPES] : fixed;
  return narrowed(
    region,
    at,
    shapes.map((shape) => parse(shape).syntax),
  );
}

/** Whether both readings give every client the same answer at this path. */
export function agreeAt(path: string, ...readings: readonly [Reading, Reading]): boolean {
  const [first, second] = readings.map(([region, verdicts]) => {
    const values = compilePattern(region.pattern).exec(path) ?? [];
    const filled = (target: string = ""): string => target.replace(PLACEHOLDER, (_, group) => values[group] ?? "");
    return verdicts.map(({ outcome }) => `${outcome?.status} ${filled(outcome?.target)}`).join("\n");
  });
  return first === second;
}
