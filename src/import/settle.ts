// Puts the drafts to the same review as any pull request, and leaves out those that do not pass.

import { forgetMemoised } from "../cache.ts";
import { CHECKS } from "../checks/catalog.ts";
import type { Check, Finding } from "../checks/check.ts";
import { findingsIn } from "../checks/run.ts";
import { REDIRECT_LOOP } from "../checks/safety/redirect-loop.ts";
import { REGEX_BACKTRACKING } from "../checks/safety/regex-backtracking.ts";
import { scopesOf } from "../checks/scope.ts";
import type { Service } from "../formats/format.ts";
import { loadService } from "../formats/load-service.ts";
import { baseOf, fileOf, nameFault } from "../formats/yaml/layout.ts";
import { ancestorsOf } from "../model/namespace.ts";
import type { Settings } from "../model/settings.ts";
import { changedPaths, treeOf } from "../model/tree.ts";
import { printLiteral } from "../pattern/print.ts";
import type { Files } from "../scaffold/repository-files.ts";
import { percentDecode } from "../text/bytes.ts";
import { quoteValue } from "../text/quote.ts";
import { type Candidate, type DraftEntry, emptyDraft, withTargets } from "./draft.ts";
import { entryAt, projectText } from "./project-text.ts";
import { spell } from "./spelling.ts";

export interface Settled {
  readonly candidates: readonly Candidate[];
  readonly files: Files;
  readonly service: Service;
}

/** How many namespaces are worked on before what was compiled for them is let go. */
export const BATCH_SIZE = 200;

const OTHER_CHECKS = CHECKS.filter((check) => check.severity === "error" && check !== REGEX_BACKTRACKING);

const UNPROVEN = /^It could not be shown/;

/** An exact or prefix entry promises its own path, and fails these if an earlier rule takes it. A regex promises none. */
const OVERTAKEN = ["test-fails", "sub-path-conflict"];

/** `frame` is the rest of the repository. What comes back passes `check`. */
export function settle(drafted: readonly Candidate[], frame: Files): Settled {
  let service = loadService(treeOf(frame));
  const { settings } = service;
  let candidates = withFreeNames(drafted, settings);
  for (let errors: readonly Finding[] = []; ; ) {
    const files = { ...frame, ...projectFiles(candidates, settings) };
    const previous = service;
    service = loadService(treeOf(files), previous);
    // A regex is as slow in one round as in the next, so a file that has passed is not proven again.
    const unproven = [...changedPaths(previous.tree, service.tree), ...errors.map(({ file }) => file)];
    errors = [...slowRegexesIn(service, unproven), ...errorsOf(service, OTHER_CHECKS)];
    const next = withoutErrors(candidates, certain(errors, frame, files), settings, files);
    forgetMemoised();
    if (next === candidates) return { candidates, files, service };
    candidates = next;
  }
}

/** The settled files with their tests added, wherever the checks accept those too. */
export function settleTests({ files, service }: Settled, tested: readonly Candidate[]): Files {
  // Tests change no rule, so the proofs need not be made again.
  const checks = OTHER_CHECKS.filter((check) => check !== REDIRECT_LOOP);
  const withTests = Object.entries(projectFiles(tested, service.settings)).filter(
    ([file, text]) => text !== files[file],
  );
  const accepted = { ...files };
  for (let at = 0; at < withTests.length; at += BATCH_SIZE) {
    const batch = Object.fromEntries(withTests.slice(at, at + BATCH_SIZE));
    const next = loadService(new Map([...service.tree, ...treeOf(batch)]), service);
    for (const { file } of errorsOf(next, checks, Object.keys(batch))) delete batch[file];
    Object.assign(accepted, batch);
    forgetMemoised();
  }
  return accepted;
}

/** One file's intricate regexes can use up the budget for proofs, so each file that fails is tried again alone. */
function slowRegexesIn(service: Service, files: readonly string[]): Finding[] {
  const suspects = new Set(errorsOf(service, [REGEX_BACKTRACKING], files).map(({ file }) => file));
  return [...suspects].flatMap((file) => errorsOf(service, [REGEX_BACKTRACKING], [file]));
}

/** In the files that are named, or else in all. */
function errorsOf(service: Service, checks: readonly Check[], named?: readonly string[]): Finding[] {
  return findingsIn(scopesOf(service, undefined, [], false, named), checks);
}

export function idOfName(settings: Settings, name: string): string {
  return name === "" ? settings.sharedFile : name;
}

function projectFiles(candidates: readonly Candidate[], settings: Settings): Files {
  const drafts = new Map(candidates.flatMap(({ name, draft }) => (draft ? [[idOfName(settings, name), draft]] : [])));
  // A sub-path is granted by its parent's file, which is written empty where the parent is left out.
  for (const id of [...drafts.keys()].flatMap(ancestorsOf)) if (!drafts.has(id)) drafts.set(id, emptyDraft(id));
  return Object.fromEntries(
    Array.from(drafts, ([id, draft]) => {
      const file = fileOf(settings, id);
      return [file, projectText(file, baseOf(settings, id), { ...draft, idspace: draft.idspace || id })];
    }),
  );
}

function leftOut(candidate: Candidate, message: string, line = candidate.draft?.entries[0]?.line ?? 1): Candidate {
  return { ...candidate, draft: undefined, reason: { line, message } };
}

/** Of names that differ only by case, the one with the most entries stays. */
function withFreeNames(candidates: readonly Candidate[], settings: Settings): readonly Candidate[] {
  const size = ({ draft }: Candidate): number => draft?.entries.length ?? -1;
  const holders = new Map([[settings.sharedFile.toLowerCase(), ""]]);
  for (const { name } of candidates.toSorted((a, b) => size(b) - size(a))) {
    for (const id of [name, ...ancestorsOf(name)])
      if (!holders.has(id.toLowerCase())) holders.set(id.toLowerCase(), id);
  }
  return candidates.map((candidate) => {
    const { name, draft } = candidate;
    if (!draft || name === "") return candidate;
    const inFile = ancestorsOf(name).find((id) => id.toLowerCase().endsWith(".yml"));
    if (inFile)
      return leftOut(candidate, `The folder for ${quoteValue(inFile)} would have the name of a project file.`, 1);
    const clash = [name, ...ancestorsOf(name)].find((id) => holders.get(id.toLowerCase()) !== id);
    const holder = clash && (holders.get(clash.toLowerCase()) || settings.sharedFile);
    const fault = holder ? `${quoteValue(holder)} has this name already, in any case.` : nameFault(settings, name);
    return fault ? leftOut(candidate, fault, 1) : candidate;
  });
}

function asRegex(base: string, entry: DraftEntry): DraftEntry {
  const [rest, group] = entry.kind === "prefix" ? ["(.*)", "$1"] : ["", ""];
  const path = spell(printLiteral(percentDecode(base + entry.source)));
  const source = `${entry.caseSensitive ? "" : "(?i)"}^${path}${rest}$`;
  return { ...withTargets(entry, (target) => target + group), kind: "regex", source };
}

/** One intricate file can use up the budget for proofs. The others that were left unproven get another turn. */
function certain(errors: readonly Finding[], frame: Files, files: Files): readonly Finding[] {
  const unproven = [...new Set(errors.flatMap(({ file, message }) => (UNPROVEN.test(message) ? file : [])))];
  const failsAlone = (file: string): boolean => {
    const top = file
      .split("/", 2)
      .join("/")
      .replace(/\.yml$/, "");
    const family = Object.entries(files).filter(([other]) => other === `${top}.yml` || other.startsWith(`${top}/`));
    return (
      errorsOf(loadService(treeOf({ ...frame, ...Object.fromEntries(family) })), [REDIRECT_LOOP], [file]).length > 0
    );
  };
  const alone = unproven.filter(failsAlone);
  // Where only their chains through one another are too many, some have to go all the same.
  const blamed = alone.length > 0 ? alone : unproven.slice(0, Math.ceil(unproven.length / 4));
  return errors.filter(({ file }) => blamed.includes(file) || !unproven.includes(file));
}

/** The same list where there is no error. */
function withoutErrors(
  candidates: readonly Candidate[],
  errors: readonly Finding[],
  settings: Settings,
  files: Files,
): readonly Candidate[] {
  const [first] = errors;
  if (!first) return candidates;
  const next = candidates.map((candidate) => {
    const { name, draft } = candidate;
    const id = idOfName(settings, name);
    const file = fileOf(settings, id);
    const own = errors.filter((error) => error.file === file);
    if (!draft || own.length === 0) return candidate;
    const entryOf = ({ line }: Finding): DraftEntry | undefined => draft.entries[entryAt(files[file] ?? "", line)];
    const fatal = own.find((error) => !OVERTAKEN.includes(error.rule) || (entryOf(error)?.kind ?? "regex") === "regex");
    if (fatal)
      return leftOut(candidate, `It fails the check ${quoteValue(fatal.rule)}. ${fatal.message}`, entryOf(fatal)?.line);
    const overtaken = new Set(own.map(entryOf));
    const entries = draft.entries.map((entry) => (overtaken.has(entry) ? asRegex(baseOf(settings, id), entry) : entry));
    return { ...candidate, draft: { ...draft, entries } };
  });
  if (next.some((each, at) => each !== candidates[at])) return next;
  throw new Error(`The new repository would not pass its checks: ${first.file}:${first.line} ${first.message}`);
}
