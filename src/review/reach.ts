// Leaves out of a review the project files that its change cannot reach, so that its cost follows the change.
// The review must be the same as if all were read: test/review/reach.test.ts compares the two. A check that looks at
// other projects in a new way needs a reason to read them here.

import { repositoryOf } from "../checks/target/forges.ts";
import { urlOf } from "../checks/url.ts";
import type { Service } from "../formats/format.ts";
import { directiveOf } from "../formats/htaccess/write-directives.ts";
import { loadService } from "../formats/load-service.ts";
import { readSettings } from "../formats/read-settings.ts";
import { idOfFile, mainProductOf } from "../formats/yaml/layout.ts";
import { type Project, projectsOf } from "../formats/yaml/project.ts";
import { type Outline, skimmerFor } from "../formats/yaml/skim-project.ts";
import { inRuleOrder } from "../formats/yaml/yaml-format.ts";
import { Meter, UNFINISHED } from "../meter.ts";
import { ownPath } from "../model/routing.ts";
import type { Settings } from "../model/settings.ts";
import type { Tree } from "../model/tree.ts";
import { escapeLiteral } from "../pattern/pattern.ts";
import { decodeEscapes, foldCase } from "../text/bytes.ts";
import { neighboursOf, type Omitted } from "./omitted-rules.ts";

/** A larger change gains little, and its diff may show the whole of the shared folder's file. */
const MAX_CHANGED_FILES = 20;
const MAX_SHARED_RULES = 400;
/** Reading the changed files here is not charged to the review, so it has a small budget of its own. */
const MAX_STEPS = 5_000_000;
/** After this many steps from chain to chain, all the rest are read. */
const MAX_CHAIN_ROUNDS = 5;
const MAX_TEXTS = 1000;
const MAX_TEXT_LENGTH = 100;
/** Where the name of a project can stand: at the start of a value, of a segment or of a parameter's value. */
const WORDS = /(?<=^|[ /=])[a-z0-9]+/g;

/** The two sides of a change, without the same project files. */
export interface ReachedChange {
  readonly base: Service;
  readonly head: Tree;
  readonly omitted?: Omitted;
}

/**
 * Reads what a review of `files` needs of the base. They include all that changed. Without them, or in doubt, it reads all.
 * Files that `previous` holds unchanged are not read again.
 */
export function readReached(
  trees: { base: Tree; head: Tree },
  files: readonly string[] | undefined,
  previous?: Service,
): ReachedChange {
  const skimmed = files ? outlinesOf(trees.base, files) : [];
  if (skimmed.length === 0) return { base: loadService(trees.base, previous), head: trees.head };
  const base = loadService(without(trees.base, skimmed), previous);
  const head = new Meter(MAX_STEPS).run(1, () => loadService(without(trees.head, skimmed), base));
  const outlines = head === UNFINISHED ? [] : unreached(skimmed, [base, head], new Set(files));
  return {
    base: loadService(without(trees.base, outlines), base),
    head: without(trees.head, outlines),
    omitted: { sharedFolder: base.settings.root, outlines },
  };
}

/** The files that could be left out. Any other may have a fault, a loop or a claim that the review must report. */
function outlinesOf(tree: Tree, changedFiles: readonly string[]): Outline[] {
  if (!changedFiles.every((file) => file.endsWith(".yml"))) return [];
  const { settings, faults } = readSettings(tree);
  const isProjectFile = (file: string): boolean =>
    (idOfFile(settings, file) ?? settings.sharedFile) !== settings.sharedFile;
  if (settings.handWritten || faults.length > 0) return [];
  if (changedFiles.length > MAX_CHANGED_FILES || !changedFiles.every(isProjectFile)) return [];
  const skim = skimmerFor(settings);
  if (!skim) return [];
  const changed = new Set(changedFiles);
  // Two names that differ only in case claim one IDSPACE, so both are read.
  const byName = new Map<string, Outline | undefined>();
  for (const [file, entry] of tree) {
    const id = changed.has(file) ? undefined : idOfFile(settings, file);
    if (id === undefined) continue;
    const name = id.toLowerCase();
    byName.set(name, byName.has(name) ? undefined : skim(id, file, entry));
  }
  // One project file always stays, since a repository without any may be taken for another format.
  return [...byName.values()]
    .filter((outline) => outline !== undefined)
    .sort(inRuleOrder)
    .slice(1);
}

function without(tree: Tree, outlines: readonly Outline[]): Tree {
  const rest = new Map(tree);
  for (const { file } of outlines) rest.delete(file);
  return rest;
}

/** `sides` hold the changed files, the shared file, and every other that has no outline. */
function unreached(
  outlines: readonly Outline[],
  sides: readonly Service[],
  changedFiles: ReadonlySet<string>,
): Outline[] {
  const changed = sides.flatMap((side) =>
    projectsOf(side)
      .filter(({ file }) => changedFiles.has(file))
      .map((project) => ({ project, side, rules: side.readings.get(project.file)?.rules ?? [] })),
  );
  const rules = changed.flatMap((each) => each.rules);
  if (rules.filter(({ origin }) => origin.role !== "entry").length > MAX_SHARED_RULES) return [];
  // The top folder's file has a line for each default home page, so its diff needs every project.
  if (new Set(sides.map(homeLinesOf)).size > 1) return [];
  const values = changed.flatMap(({ project }) => writtenValuesOf(project));
  const text = [...new Set([...values, ...values.map(decodeEscapes)])].join(" ").toLowerCase();
  // A test or an example with `..` in its path could ask for any PURL.
  if (/\.\.\/|\/\.\.(?!\.)/.test(text)) return [];

  const paths = [
    ...changed.flatMap(({ project, side }) => pathsNamedBy(project, side.settings)),
    ...rules.map(({ literalPrefix }) => literalPrefix),
    ...sides.flatMap(({ settings }) => [...changedFiles].map((file) => `${settings.root}/${idOfFile(settings, file)}`)),
    ...sides.flatMap(claimedPaths),
    ...sides.flatMap(chainedPaths),
  ];
  // `copied-target` looks for the names of other projects, and for the repositories that their products are in.
  const words = new Set(text.match(WORDS));
  const isNamed = (id: string): boolean => words.has(id.toLowerCase().match(WORDS)?.[0] ?? "");
  const targets = new Set(rules.map(({ origin }) => origin.target?.value ?? ""));
  const repositories = anyOf([...targets].flatMap((target) => repositoryOf(urlOf(target)) ?? []));

  const needed = new Set([
    ...changed.flatMap(({ project }) => neighboursOf(project, outlines)),
    // `no-owner` asks whether any project has an owner.
    outlines.find(({ hasOwners }) => hasOwners),
  ]);
  const isNeeded = (outline: Outline): boolean =>
    needed.has(outline) || isNamed(outline.id) || repositories.test(outline.firstProduct ?? "");
  const overlaps = overlapTest(withChains(paths, outlines, isNeeded));
  return outlines.filter((outline) => !isNeeded(outline) && !overlaps(outline.base.toLowerCase()));
}

/**
 * Adds the paths of the chains that matter: those of a project that is read anyway, and those that lead to one of the
 * paths or to another chain, as every step of a loop does. Any other ends in a rule that the change leaves alone.
 */
function withChains(
  paths: readonly string[],
  outlines: readonly Outline[],
  isNeeded: (outline: Outline) => boolean,
): readonly string[] {
  let open = outlines.filter(({ chains }) => chains.length > 0);
  const isChained = overlapTest(open.flatMap(({ chains }) => chains.map(({ from }) => from)));
  const all = [...paths];
  for (let round = 0; open.length > 0; round++) {
    const overlaps = overlapTest(all);
    const matters = (outline: Outline): boolean =>
      round === MAX_CHAIN_ROUNDS ||
      isNeeded(outline) ||
      overlaps(outline.base.toLowerCase()) ||
      outline.chains.some(({ to }) => overlaps(to) || isChained(to));
    const found = new Set(open.filter(matters));
    if (found.size === 0) break;
    for (const { chains } of found) for (const { from, to } of chains) all.push(from, to);
    open = open.filter((outline) => !found.has(outline));
  }
  return all;
}

/** Each path and target, as YAML reads it. The file's text could hide one behind escapes. */
function writtenValuesOf({ products, exampleTerms, baseRedirect, termUrl, tests, entries }: Project): string[] {
  const values = [
    ...products.flatMap(({ name, target }) => [name, target]),
    ...entries.flatMap((entry) => [entry.source, ...[entry, ...entry.branches].map(({ replacement }) => replacement)]),
    ...[...tests, ...entries.flatMap((entry) => entry.tests)].map(({ from }) => from),
    ...exampleTerms,
    baseRedirect,
    termUrl,
  ];
  return values.map((written) => written?.value ?? "");
}

function homeLinesOf({ routing }: Service): string {
  const homes = routing.folders.get("")?.rules.filter(({ origin }) => origin.role === "home") ?? [];
  return homes.map(directiveOf).join("\n");
}

/** Tells whether a path in lower case starts with one of the prefixes, or one of them with it. */
function overlapTest(prefixes: readonly string[]): (path: string) => boolean {
  const shortest: string[] = [];
  for (const prefix of [...new Set(prefixes)].map(foldCase).sort()) {
    const last = shortest.at(-1);
    if (last === undefined || !prefix.startsWith(last)) shortest.push(prefix);
  }
  const longer = new RegExp(`^(?:${anyOf(shortest).source})`);
  const lines = `\n${shortest.join("\n")}`;
  return (path) => longer.test(path) || lines.includes(`\n${path}`);
}

/** Finds one of the texts, in any case. To keep the regex small it may find more, which only makes a review read more. */
function anyOf(texts: readonly string[]): RegExp {
  const starts = [...new Set(texts.map((text) => text.slice(0, MAX_TEXT_LENGTH)))];
  if (starts.length > MAX_TEXTS) return /^/;
  return starts.length === 0 ? /(?!)/ : new RegExp(starts.map(escapeLiteral).join("|"), "i");
}

/** The starts of the PURLs that checks ask about for a project, whether or not it has a rule for them. */
function pathsNamedBy(project: Project, settings: Settings): string[] {
  const names = [...project.products.map(({ name }) => name.value), ...project.exampleTerms.map(({ value }) => value)];
  // A dot in a product's name matches any character, and an example may be escaped.
  return [...names, mainProductOf(settings, project.id) ?? project.id].map(
    (name) => `${settings.root}/${name.replace(/[^\w-].*/s, "")}`,
  );
}

/** A file that claims the IDSPACE of another has a fault, which shows only if both are read. */
function claimedPaths(service: Service): string[] {
  return projectsOf(service).flatMap(({ id, idspace: { value } }) =>
    value.toLowerCase() === id.toLowerCase() ? [] : `${service.settings.root}/${value.toLowerCase()}`,
  );
}

/** The starts of the paths that a redirect back to the service can take or lead to. Any of them may be part of a loop. */
function chainedPaths({ routing }: Service): string[] {
  return [...routing.folders.values()].flatMap((folder) =>
    folder.rules.flatMap(({ action: { target }, literalPrefix }) => {
      if (target === undefined) return [];
      const path = ownPath(routing, target);
      // A request may fill in the rest of the host's name.
      if (path === undefined) return /^\w+:\/\/[^/?#]*\$/.test(target) ? [""] : [];
      const source = literalPrefix.length > folder.path.length ? literalPrefix : folder.path;
      return [source, /\/[./]|%/.test(path) ? "" : path.replace(/[^\w/.-].*/s, "")];
    }),
  );
}
