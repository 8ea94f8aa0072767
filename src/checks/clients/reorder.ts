// Finds an edit after which every client gets what it can read. Each edit is tried on the model before it is offered.
import { meets } from "../../analysis/expectations.ts";
import { rulesOf, type Service } from "../../formats/format.ts";
import { writtenExpectationsOf } from "../../formats/tests.ts";
import { charge } from "../../meter.ts";
import { ancestorsOf, linesOf, type Namespace } from "../../model/namespace.ts";
import { overlap } from "../../model/prefix-index.ts";
import type { Fix } from "../../model/problem.ts";
import { resolve } from "../../model/resolve.ts";
import { type Rule, writtenPath } from "../../model/rule.ts";
import { type TreeEntry, withFile } from "../../model/tree.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { applyFixes } from "../fixes.ts";
import { withComments } from "../safety/move-up.ts";
import { getsPage, getsRdf, type Mismatch, type Survey, surveyOf } from "./survey.ts";

/** The first and last line of a choice, with the comments above it. */
type Block = readonly [first: number, last: number];

/** Each trial reads the whole file again, so a long one gets advice and no fix. */
const MAX_FILE_LENGTH = 50_000;
const BYTE_STEPS = 5;

/** The programs that name `text/html` name RDF/XML too, and browsers do not. */
const NOT_FOR_RDF_CLIENTS = String.raw`RewriteCond %{HTTP_ACCEPT} !application/rdf\+xml`;

const SETS_BY_ACCEPT = /^\s*SetEnvIf(?:NoCase)?\s+"?Accept"?\s+(\S+)/i;

/** A fix for clients that all meet the rule `wrong`. Undefined where no edit mends them without harm to another. */
export function reorderFix(
  service: Service,
  namespace: Namespace,
  survey: Survey,
  wrong: Rule,
  mismatches: readonly Mismatch[],
): Fix | undefined {
  if (!wrong.origin.isChoice || namespace.text.length > MAX_FILE_LENGTH) return undefined;
  const better = mismatches.flatMap((mismatch) => mismatch.better.flatMap(({ rule }) => rule ?? []));
  const later = better.filter(({ origin }) => origin.file === namespace.file && origin.line > wrong.origin.line);
  const choices = later.filter(({ origin }) => origin.isChoice).sort((a, b) => a.origin.line - b.origin.line);
  const last = choices.at(-1);
  const moves = last ? movesPast(service, namespace, wrong, last) : [];
  const fixes = [...moves, ...narrowings(namespace, wrong), ...variableMoves(namespace)];
  if (fixes.length === 0) return undefined;
  const alone = uneditedAlone(service, namespace);
  const before = trial(alone, namespace, survey.path);
  // The trial leaves out other namespaces, and says nothing where they have a part in the answers.
  if (targetsOf(before.survey.visits) !== targetsOf(survey.visits)) return undefined;
  return fixes.find((fix) => {
    const edited = readAlone(service, namespace, applyFixes(namespace.text, [fix]).text, alone);
    return mends(before, trial(edited, namespace, survey.path));
  });
}

/** Moves `wrong` below `last`, or `last` above `wrong`. */
function movesPast(service: Service, namespace: Namespace, wrong: Rule, last: Rule): Fix[] {
  const lines = linesOf(namespace);
  const [upper, lower] = [blockOf(lines, wrong), blockOf(lines, last)];
  const isSameList = wrong.origin.directive !== undefined || wrong.origin.paths === last.origin.paths;
  if (!upper || !lower || !isSameList || upper[1] >= lower[0]) return [];
  const passed = rulesOf(service, namespace).filter(({ origin: { line } }) => upper[1] < line && line < lower[0]);
  // Blank lines stay between the blocks.
  const between = lines.slice(upper[1], lower[0] - 1);
  const gap = between[0]?.trim() === "" ? [""] : [];
  const [top, bottom] = [lines.slice(upper[0] - 1, upper[1]), lines.slice(lower[0] - 1, lower[1])];
  const middle = between.slice(gap.length);
  const fix = (description: string, ...parts: string[][]): Fix[] => [
    { description, line: upper[0], endLine: lower[1], lines: parts.flat() },
  ];
  const mayPass = (moved: Rule): boolean => passed.every((rule) => rule.origin.isChoice || isApart(rule, moved));
  const up = `Move the choice of line ${last.origin.line} above this one`;
  const guarded = withGuard(bottom, last);
  const rest = between.slice(0, between.findLastIndex((text) => text.trim() !== "") + 1);
  return [
    ...(mayPass(wrong) ? fix(`Move this choice below that of line ${last.origin.line}`, middle, bottom, gap, top) : []),
    ...(mayPass(last) && guarded ? fix(`${up}, and keep RDF clients from it`, guarded, gap, top, rest) : []),
  ];
}

/** Whether the file chooses by `SetEnvIf`, where the last line that matches wins. */
export function choosesByVariable(namespace: Namespace): boolean {
  return /SetEnvIf/i.test(namespace.text) && linesOf(namespace).some((text) => SETS_BY_ACCEPT.test(text));
}

/** Moves the `SetEnvIf` lines for HTML above the first one for RDF. */
function variableMoves(namespace: Namespace): Fix[] {
  const lines = linesOf(namespace);
  const typeIn = (text: string): string => SETS_BY_ACCEPT.exec(text)?.[1] ?? "";
  const isForPage = (text: string): boolean => typeIn(text).includes("html");
  const start = lines.findIndex((text) => /rdf|turtle|triples|json/.test(typeIn(text)));
  const end = lines.findLastIndex(isForPage) + 1;
  if (start < 0 || end <= start) return [];
  const own = lines.slice(start, end);
  if (!own.every((text) => /^\s*(?:#|$|SetEnvIf)/i.test(text) && !text.endsWith("\\"))) return [];
  const moved = [...own.filter(isForPage), ...own.filter((text) => !isForPage(text))];
  const description = "Move the `SetEnvIf` lines for HTML above those for RDF, since the last that matches wins";
  return [{ description, line: start + 1, endLine: end, lines: moved }];
}

/** Edits that keep the order, and take the client out of the rule's condition. */
function narrowings(namespace: Namespace, wrong: Rule): Fix[] {
  const lines = linesOf(namespace);
  const block = blockOf(lines, wrong);
  if (!block) return [];
  const [line, endLine] = block;
  const own = lines.slice(line - 1, endLine);
  const guarded = withGuard(own, wrong);
  if (guarded)
    return [
      {
        description: "Add a condition that keeps clients which ask for RDF/XML from this rule",
        line,
        endLine,
        lines: guarded,
      },
    ];
  const generic = String.raw`["']?(?:application/xml|\*/\*)["']?`;
  const listed = new RegExp(`, *${generic}(?= *[,\\]])|(?<=\\[ *)${generic} *, *|^ *- ${generic} *$`, "g");
  const narrowed = own.flatMap((text) => (text.trim() === "" ? text : text.replace(listed, "") || []));
  const description = "Take the types that browsers also ask for out of this choice";
  return narrowed.join("\n") === own.join("\n") ? [] : [{ description, line, endLine, lines: narrowed }];
}

/** The lines of a rewrite rule with one more condition, which comes first so that `%1` keeps its meaning. */
function withGuard(block: readonly string[], { origin }: Rule): string[] | undefined {
  const at = block.findIndex((text) => /^\s*RewriteCond\b/i.test(text));
  if (origin.directive === undefined || at < 0) return undefined;
  return block.toSpliced(at, 0, /^\s*/.exec(block[at] ?? "")?.[0] + NOT_FOR_RDF_CLIENTS);
}

function blockOf(lines: readonly string[], { origin }: Rule): Block | undefined {
  const block =
    origin.directive === undefined ? listItemAt(lines, origin.line) : (origin.paths.span ?? [origin.line, origin.line]);
  if (!block) return undefined;
  const first = withComments(lines, block[0]);
  // Comments that open the file are about the whole of it.
  return [first === 1 ? block[0] : first, block[1]];
}

/** A YAML list item runs to the last line that is indented further than its dash. */
function listItemAt(lines: readonly string[], line: number): Block | undefined {
  const indent = /^ *(?=- )/.exec(lines[line - 1] ?? "")?.[0].length;
  if (indent === undefined) return undefined;
  let last = line;
  for (let next = line; next < lines.length; next++) {
    const text = lines[next] ?? "";
    if (/^\s*(?:#|$)/.test(text)) continue;
    if (text.search(/\S/) <= indent) break;
    last = next + 1;
  }
  return [line, last];
}

/** Whether it is plain that no path matches both rules, so that their order does not matter. */
function isApart(a: Rule, b: Rule): boolean {
  const misses = (exact: Rule, other: Rule): boolean =>
    exact.origin.paths.kind === "exact" && !compilePattern(other.pattern).exec(writtenPath(exact) ?? "");
  return !overlap(a.literalPrefix, b.literalPrefix) || misses(a, b) || misses(b, a);
}

interface Trial {
  readonly survey: Survey;
  /** How many faults and failing tests the file has. */
  readonly failures: number;
}

/** Reads the file with this text, beside only the files of the namespaces above it. */
function readAlone(service: Service, { id, file }: Namespace, text: string, previous?: Service): Service {
  const { format, settings } = service;
  charge(text.length * BYTE_STEPS);
  const above = [...ancestorsOf(id), ""].map((ancestor) => format.fileOf(settings, ancestor));
  const kept = new Map<string, TreeEntry>();
  for (const name of above) {
    const entry = service.tree.get(name);
    if (entry) kept.set(name, entry);
  }
  const tree = withFile(kept, file, text);
  return { ...format.read(tree, settings, previous), tree, settings, format };
}

/** The problems of one file come in a row, so only the last file's reading is kept. */
const lastRead = new WeakMap<Service, { readonly namespace: Namespace; readonly alone: Service }>();

function uneditedAlone(service: Service, namespace: Namespace): Service {
  const last = lastRead.get(service);
  if (last?.namespace === namespace) return last.alone;
  const alone = readAlone(service, namespace, namespace.text);
  lastRead.set(service, { namespace, alone });
  return alone;
}

function trial(edited: Service, { file }: Namespace, path: string): Trial {
  const reading = edited.readings.get(file);
  const tests = writtenExpectationsOf(edited, reading?.namespace ? [reading.namespace] : []);
  const failed = tests.filter(({ request, expected }) => !meets(resolve(edited.routing, request), expected));
  return { survey: surveyOf(edited.routing, path), failures: failed.length + (reading?.faults.length ?? 0) };
}

/** No warning is left, nobody loses what they could read, and each choice still takes its own type. */
function mends(before: Trial, after: Trial): boolean {
  const unserved = new Set(before.survey.mismatches.map(({ client }) => client));
  // An entry with no default gives its first choice to clients with no preference, so that answer may change.
  const wasChosen = (_: unknown, at: number): boolean => before.survey.offers[at]?.rule?.origin.isChoice === true;
  const isHarmless = (left: Mismatch): boolean => unserved.has(left.client) && !getsPage(left) && !getsRdf(left);
  return (
    after.failures <= before.failures &&
    after.survey.mismatches.every(isHarmless) &&
    after.survey.visits.every(({ syntax }, at) => syntax || !before.survey.visits[at]?.syntax) &&
    targetsOf(after.survey.offers.filter(wasChosen)) === targetsOf(before.survey.offers.filter(wasChosen))
  );
}

function targetsOf(deliveries: Survey["offers"]): string {
  return deliveries.map(({ status, location }) => `${status} ${location}`).join("\n");
}
