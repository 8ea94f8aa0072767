// A region is the set of paths that one entry will match. Each stretch of it that varies is a group, and stands in
// texts as a placeholder, so that one answer can be worked out for all of its paths.
import { intersect, shortestIn } from "../../analysis/automata/language.ts";
import { languageOf } from "../../analysis/automata/subsets.ts";
import { Budget, UNPROVEN } from "../../analysis/budget.ts";
import { growthOf } from "../../analysis/growth.ts";
import { REQUEST_PATHS } from "../../analysis/routes.ts";
import { memoise } from "../../cache.ts";
import { type Remainder, remaindersOf } from "../../formats/htaccess/remainders.ts";
import { overlap } from "../../model/prefix-index.ts";
import { ANY_BYTE, onlyByte, single } from "../../pattern/byte-set.ts";
import { parse } from "../../pattern/parse.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { printLiteral, printSyntax } from "../../pattern/print.ts";
import { samplesOf } from "../../pattern/sample.ts";
import type { Groups } from "../../pattern/subject.ts";
import {
  anyText,
  canBeEmpty,
  type Repeat,
  type Syntax,
  sequence,
  spineOf,
  withChildren,
} from "../../pattern/syntax.ts";
import { Refusal } from "../refusal.ts";

export interface Region {
  /** The text that its paths start with. */
  readonly start: string;
  /** What follows: fixed bytes and groups. */
  readonly parts: readonly Syntax[];
  readonly caseless: boolean;
  /** Over the whole path. It is the same for `(.*)`, `.*` and `/?(.*)/?`, so that rules for them can be joined. */
  readonly pattern: string;
  /** The groups of the pattern that it was made from, with placeholders. */
  readonly captures: Groups;
  /** A few of its paths. There is at least one. */
  readonly samples: readonly string[];
}

/** Letters and digits only, so that it passes through every kind of escaping. */
export const PLACEHOLDER = /zqx(\d+)xqz/g;
export const placeholder = (group: number): string => `zqx${group}xqz`;

/** How the model restates a `^` that does not stand first. */
const INNER_START = String.raw`\(\?<=\^[^)]*\)`;
const SLASH = single(0x2f);

/** The regions that make up the paths which match `pattern` and begin with `start`, in the order that PCRE tries them. */
export function regionsOf(pattern: string, start: string): Region[] {
  if (!overlap(start.toLowerCase(), compilePattern(pattern).literalPrefix.toLowerCase())) return [];
  const bare = pattern.replace(/^(\^?)\(\?i\)/, "$1");
  const regions = variantsOf(bare).flatMap((variant) => {
    // Parsing with the flag loses the author's capitals, so it is used only where the folder's name needs it.
    let remainders = remaindersOf(variant, start);
    if (bare !== pattern && remainders?.length === 0) remainders = remaindersOf(`(?i)${variant}`, start);
    if (!remainders) throw new Refusal("The regex is too intricate to be written as an entry.");
    return remainders.flatMap((remainder) => regionOf(remainder, start, bare !== pattern) ?? []);
  });
  return regions.filter((region, at) => regions.findIndex((other) => other.pattern === region.pattern) === at);
}

/** Entries have no lookbehind, and `/abc(/.*)?` reads best as an exact and a prefix entry. */
function variantsOf(pattern: string): string[] {
  if (new RegExp(INNER_START).test(pattern)) {
    const later = pattern.replace(new RegExp(`${INNER_START}[^|()]*\\||\\|${INNER_START}[^|()]*`, "g"), "");
    const first = pattern.replace(".*?", "").replace(new RegExp(INNER_START, "g"), "");
    return later === pattern ? [first] : [first, later];
  }
  const [, head] = /^(\^[\w/\\.-]*)\(\/\.\*\)\?\$$/.exec(pattern) ?? [];
  return head ? [`${head}$`, `${head}(/.*)$`] : [pattern];
}

/** The region of one path. */
export function regionAt(path: string): Region {
  return { start: path, parts: [], caseless: false, pattern: `^${printLiteral(path)}$`, captures: [], samples: [path] };
}

function regionOf({ rest, groups }: Remainder, start: string, caseless: boolean): Region | undefined {
  const captures: string[] = [];
  for (const [index, taken] of groups) captures[index] = taken;
  const parts: Syntax[] = [];
  let [text, count, isExhausted] = ["", 0, false];

  function renumber(written: Syntax): Syntax {
    const node = withoutNestedRepeat(written);
    if (node.kind !== "group" || node.index === undefined) return withChildren(node, renumber);
    captures[node.index] = placeholder(++count);
    return { kind: "group", index: count, body: renumber(node.body) };
  }

  function addGroup(body: Syntax, later: readonly Syntax[]): void {
    text += placeholder(++count);
    parts.push({ kind: "group", index: count, body: renumber(body) });
    // A greedy `.*` leaves nothing for the optional parts after it.
    isExhausted = anyTextOf(spineOf(body).at(-1))?.lazy === false && later.every(canBeEmpty);
  }

  function add(written: Syntax, later: readonly Syntax[]): void {
    const node = withoutNestedRepeat(written);
    // Apache merges slashes, so none follows that of the folder.
    const [only, ...more] = node.kind === "repeat" && node.min === 0 ? spineOf(node.body) : [];
    const isIdle = (start + text).endsWith("/") && only?.kind === "byte" && only.set === SLASH && more.length === 0;
    if (isExhausted || isIdle) return;
    if (isFixed(node)) {
      parts.push(node);
      text += textOf([node]);
    } else if (node.kind === "sequence") {
      for (const [at, item] of node.items.entries()) add(item, [...node.items.slice(at + 1), ...later]);
    } else if (node.kind === "group") {
      const from = text.length;
      const spine = spineOf(node.body);
      // A group stays whole unless it is a fixed text or a prefix, and its target does not show the request's case.
      const fixed = anyTextOf(spine.at(-1))?.min === 0 ? spine.slice(0, -1) : spine;
      if (!node.index || (fixed.every(isFixed) && !(caseless && /[a-z]/i.test(textOf(fixed))))) add(node.body, later);
      else addGroup(node.body, later);
      if (node.index !== undefined) captures[node.index] = (groups.get(node.index) ?? "") + text.slice(from);
    } else addGroup(node, later);
  }

  add(withoutEnd(rest) ?? sequence(rest, anyText(false)), []);
  const pattern = patternOf({ start, parts, caseless });
  const natural = samplesOf(sequence(...parts)).map((sample) => start + sample);
  const samples = natural.filter((path) => isRequestable(path) && matches(pattern, path));
  const found = samples.length > 0 ? [] : pathIn([pattern]);
  if (!found) throw new Refusal("The regex is too intricate to find a path that it matches.");
  samples.push(...found);
  return samples.length > 0 ? { start, parts, caseless, pattern, captures, samples } : undefined;
}

/** By default with all its groups. */
export function patternOf(
  { start, parts, caseless }: Pick<Region, "start" | "parts" | "caseless">,
  keeps: (group: number) => boolean = () => true,
): string {
  return `${caseless ? "(?i)" : ""}^${printLiteral(start)}${printSyntax(sequence(...parts), keeps)}$`;
}

/** The regions in which the part at `at` is one of these instead. */
export function narrowed(region: Region, at: number, parts: readonly Syntax[]): Region[] {
  return parts.flatMap((part) => regionsOf(patternOf({ ...region, parts: region.parts.with(at, part) }), region.start));
}

/** Undefined unless every match ends at a `$`. */
function withoutEnd(node: Syntax): Syntax | undefined {
  if (node.kind === "end") return sequence();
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

/** `(.*)?` and `(.+)?` are `(.*)`, and `(\w+)*` is `(\w*)`, which cannot keep PCRE busy. */
function withoutNestedRepeat(node: Syntax): Syntax {
  if (node.kind !== "repeat" || node.min > 1 || node.max === 0 || node.lazy || node.body.kind !== "group") return node;
  const [first, ...rest] = spineOf(node.body);
  // The first round of `(.*/)*` takes all that later ones could.
  if (anyTextOf(first)?.lazy === false && rest.length > 0 && rest.every(isFixed)) return { ...node, max: 1 };
  const run = runOf(node.body);
  if (!run || run.min > 1 || run.lazy) return node;
  const merged = { ...run, min: Math.min(run.min, node.min) };
  // PCRE ends `(.*)*` with a round that matches nothing, and that is what the group keeps.
  return run.min === 0 && node.max > 1 ? merged : { ...node.body, body: merged };
}

/** The repeat of a part that is no more than one class repeated without limit, such as `([^/]+)`. */
export function runOf(part: Syntax | undefined): (Repeat & { body: { set: bigint } }) | undefined {
  const [only, ...more] = part ? spineOf(part) : [];
  if (only?.kind !== "repeat" || more.length > 0 || only.max !== Infinity) return undefined;
  return only.body.kind === "byte" ? { ...only, body: only.body } : undefined;
}

/** The repeat of `.*` or `.+`. */
export function anyTextOf(part: Syntax | undefined): Repeat | undefined {
  const run = runOf(part);
  return run?.body.set === ANY_BYTE ? run : undefined;
}

export function isFixed(part: Syntax): boolean {
  return part.kind === "byte" && onlyByte(part.set) !== undefined;
}

/** Whether it is a fixed text followed by anything at all. */
export function isPrefix({ parts }: Region): boolean {
  return anyTextOf(parts.at(-1))?.min === 0 && parts.slice(0, -1).every(isFixed);
}

/** With a placeholder for each group. */
export function textOf(parts: readonly Syntax[]): string {
  const spell = (part: Syntax): string =>
    part.kind === "byte"
      ? String.fromCharCode(onlyByte(part.set) ?? 0)
      : placeholder(("index" in part && part.index) || 0);
  return parts.map(spell).join("");
}

export function matches(pattern: string, path: string): boolean {
  return compilePattern(pattern).exec(path) !== undefined;
}

/** Whether the regex could keep a server busy, so that no entry may have it. */
export function isCostly(pattern: string): boolean {
  const budget = new Budget();
  const growth = budget.attempt(() => growthOf(pattern, budget));
  return growth !== "linear" && growth !== "quadratic";
}

/** Whether a path survives Apache's clean-up of a request, and its refusal of names that start with `.ht`. */
export function isRequestable(path: string): boolean {
  return !/\/(?:\/|\.ht|\.\.?(?:\/|$))|[^ -~\x80-\xff]/.test(path);
}

/** A path that matches each of `all` and none of `none`, in a list that is empty if there is none. Undefined if unproven. */
export function pathIn(all: readonly string[], none: readonly string[] = []): string[] | undefined {
  return shortestPath(JSON.stringify([all, none])).paths;
}

/** Planning asks the same questions many times. */
const shortestPath = memoise(5000, (question: string): { paths?: string[] } => {
  const [all, none] = JSON.parse(question) as [string[], string[]];
  const budget = new Budget();
  const found = budget.attempt(() =>
    shortestIn(intersect([REQUEST_PATHS, ...all.map(languageOf)], none.map(languageOf)), budget),
  );
  return found === UNPROVEN ? {} : { paths: found === undefined ? [] : [found] };
});

/** Entries cannot look ahead. Gives the pattern without a `(?!…)` or `(?=…)`, and one for what that looks for. */
export function splitLookahead(pattern: string): [rest: string, ...sought: string[]] {
  if (!/\(\?[!=]/.test(pattern)) return [pattern];
  const flag = pattern.startsWith("(?i)") ? "(?i)" : "";
  const { syntax } = parse(pattern.slice(flag.length));
  const spine = spineOf(syntax);
  const at = spine.findIndex(({ kind }) => kind === "look");
  const look = spine[at];
  if (look?.kind !== "look" || look.behind !== undefined) return [pattern];
  const erase = (node: Syntax): Syntax => (node === look ? sequence() : withChildren(node, erase));
  const print = (node: Syntax): string => flag + printSyntax(node, () => true);
  return [...splitLookahead(print(erase(syntax))), print(sequence(...spine.slice(0, at), look.body))];
}
