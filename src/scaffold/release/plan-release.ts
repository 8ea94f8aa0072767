// A release has PURLs of its own, modelled on those of the latest release. If it becomes the current version, every
// PURL that led to the version before it moves too.

import { compareVersions, isDated, releasePathOf } from "../../checks/versions.ts";
import { InputError } from "../../errors.ts";
import type { Service } from "../../formats/format.ts";
import { entryOf } from "../../formats/yaml/compile-entry.ts";
import { mainProductOf } from "../../formats/yaml/layout.ts";
import type { Entry, Project } from "../../formats/yaml/project.ts";
import { resolve } from "../../model/resolve.ts";
import { quoteValue } from "../../text/quote.ts";
import { type Pointer, pointersOf } from "./pointers.ts";
import { namesVersion, releasesIn, renewUrl, type UrlChange, versionFault, withVersion } from "./release-urls.ts";

export interface ReleaseRequest {
  readonly version: string;
  /** URLs in place of the planned ones, by the path of their entry. An empty one leaves the entry out. */
  readonly urls?: Readonly<Record<string, string>>;
  /** Whether it becomes the current version. By default it does if the main product leads to an older release. */
  readonly current?: boolean;
}

export interface ReleasePlan {
  readonly version: string;
  readonly entries: readonly ReleaseEntry[];
  /** The release that the entries are modelled on. */
  readonly model?: string;
  /** The line of a general entry that already answers for every release. */
  readonly coveredAt?: number;
  /** The line where this very release already is. */
  readonly takenAt?: number;
  /** A later release that the file has, which keeps this one from becoming the current version. */
  readonly newer?: string;
  readonly current: boolean;
  /** What changes if it becomes the current version. */
  readonly moves: readonly Move[];
  /** The PURLs without a version that lead to some other release, and go on doing so. */
  readonly staying: readonly Pointer[];
}

export interface ReleaseEntry {
  readonly kind: "exact" | "prefix";
  /** Below the project's base. */
  readonly path: string;
  /** Empty unless the state is `new` or `answered`. */
  readonly target: string;
  /** `answered`: the PURL leads there already. `unknown`: nothing in the file suggests a URL. */
  readonly state: "new" | "answered" | "unknown" | "left out";
  /** The entry that it is a copy of. */
  readonly original?: { readonly index: number; readonly target: string };
}

export interface Move extends Pointer, UrlChange {}

/** An entry before it is known whether the file needs it. */
type PlannedEntry = Omit<ReleaseEntry, "state">;

/** Throws an `InputError` for a version that cannot be one. */
export function planRelease(service: Service, project: Project, request: ReleaseRequest): ReleasePlan {
  const { version, urls = {} } = request;
  const fault = versionFault(version);
  if (fault) throw new InputError(fault);
  const main = mainProductOf(service.settings, project.id);
  const pointers = pointersOf(service, project);
  const mainPointer = pointers.find(({ at }) => at[0] === "products" && at[2] === main);
  const pinned = mainPointer && releasesIn(mainPointer.from)[0];
  const latest = latestVersion(project, main);
  const taken = project.entries.find((entry) => isSame(entryVersion(entry), version));

  const usual = (folder: string): PlannedEntry => ({
    kind: main === undefined ? "prefix" : "exact",
    path: `${folder}/${version}/${main ?? ""}`,
    target: mainPointer && pinned ? withVersion(mainPointer.from, pinned, version) : "",
  });
  // Beside a general entry, those for single releases are exceptions, unless the main product still follows them.
  const [general] = isSame(latest, pinned)
    ? []
    : ["/releases", ""].flatMap((at) => generalEntryFor(service, project, usual(at)));
  const model = general ? undefined : latest;
  const outlines = taken
    ? []
    : general
      ? [general.outline]
      : model
        ? copyOf(project, model, version)
        : [usual("/releases")];
  const entries = withUrls(service, project, outlines, request, model);

  const earlier = [pinned, model].filter((each) => each !== undefined).filter((each) => !isSame(each, version));
  const newer = earlier.find((each) => isDated(each) === isDated(version) && compareVersions(each, version) > 0);
  const mainEntry = mainEntryOf(entries, main);
  const targetFor = (pointer: Pointer): string | undefined => {
    const { from } = pointer;
    const old = earlier.find((each) => namesVersion(from, each));
    const copy = entries.find(({ original }) => original?.target === from);
    if (copy && (old || releasesIn(from).length > 0)) return copy.target;
    if (pointer === mainPointer && mainEntry?.target && (!pinned || urls[mainEntry.path])) {
      return mainEntry.target + (mainEntry.kind === "prefix" ? main : "");
    }
    return old && renewUrl(from, changesOf(entries, old), old, version);
  };
  const moves = (newer ? [] : pointers).flatMap((pointer): Move[] => {
    const to = targetFor(pointer);
    return to && to !== pointer.from ? [{ ...pointer, to }] : [];
  });
  const current = moves.length > 0 && (request.current ?? (mainPointer === undefined || pinned !== undefined));
  const staying = pointers.filter(
    ({ from, at }) =>
      releasesIn(from).some(isDated) && !namesVersion(from, version) && !moves.some((move) => move.at === at),
  );
  return { version, entries, model, coveredAt: general?.line, takenAt: taken?.line, newer, current, moves, staying };
}

/** The entry that answers for the release's main file: its own, or else that of the release's folder. */
export function mainEntryOf<Each extends PlannedEntry>(entries: readonly Each[], main?: string): Each | undefined {
  const restOf = ({ path }: PlannedEntry): string | undefined => releasePathOf(path)?.rest;
  return (
    entries.find((entry) => entry.kind === "exact" && restOf(entry) === main) ??
    entries.find((entry) => entry.kind === "prefix" && restOf(entry) === "")
  );
}

/** The version in the path of a release's entry. */
export function entryVersion({ kind, source }: Entry): string | undefined {
  return kind === "regex" ? undefined : releasePathOf(source.value)?.version;
}

/** A project may also release other things on other days, so the releases that hold its main file come first. */
function latestVersion({ entries }: Project, main: string | undefined): string | undefined {
  const live = entries.filter((entry) => targetOf(entry) !== undefined);
  const holdsMain = ({ kind, source }: Entry): boolean =>
    releasePathOf(source.value)?.rest === (kind === "prefix" ? "" : main);
  return (live.some(holdsMain) ? live.filter(holdsMain) : live)
    .flatMap((entry) => entryVersion(entry) ?? [])
    .sort(compareVersions)
    .at(-1);
}

function targetOf({ replacement, branches }: Entry): string | undefined {
  return (replacement ?? branches[0]?.replacement)?.value;
}

function isSame(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && compareVersions(a, b) === 0;
}

/** A catch-all entry also matches a release's PURL, but was not written for it. */
function generalEntryFor(
  { routing }: Service,
  project: Project,
  outline: PlannedEntry,
): { outline: PlannedEntry; line: number }[] {
  const { rule, location } = resolve(routing, { path: project.base + outline.path });
  const entry = entryOf(rule);
  const names = /release|\\d|0-9/.test(entry?.source.value ?? "");
  if (rule?.origin.namespace !== project || !entry || !names || location === undefined) return [];
  return [{ outline: { ...outline, target: location }, line: entry.line }];
}

function copyOf(project: Project, model: string, version: string): PlannedEntry[] {
  return project.entries.flatMap((entry, index): PlannedEntry[] => {
    const [{ kind, source }, old] = [entry, targetOf(entry)];
    if (kind === "regex" || entryVersion(entry) !== model || old === undefined) return [];
    return [{ kind, path: withVersion(source.value, model, version), target: "", original: { index, target: old } }];
  });
}

/** A URL that is given for one file also places the files that lay beside it in the earlier release. */
function withUrls(
  { routing }: Service,
  { base }: Project,
  outlines: readonly PlannedEntry[],
  { version, urls = {} }: ReleaseRequest,
  model: string = version,
): ReleaseEntry[] {
  const given = outlines.flatMap(({ path, original }): UrlChange[] => {
    const to = urls[path]?.trim();
    return original && to ? [{ from: original.target, to }] : [];
  });
  return outlines.map((outline): ReleaseEntry => {
    const { kind, path, original } = outline;
    const renewed = original && renewUrl(original.target, given, model, version);
    // A URL that stays the same would be the earlier release's file.
    const planned = renewed === original?.target ? outline.target : (renewed ?? "");
    const target = urls[path]?.trim() ?? planned;
    if (target === "") return { ...outline, target, state: urls[path] === undefined ? "unknown" : "left out" };
    const rest = kind === "prefix" ? "file" : "";
    const isAnswered = resolve(routing, { path: base + path + rest }).location === target + rest;
    return { ...outline, target, state: isAnswered ? "answered" : "new" };
  });
}

/** The changes to files whose folder names the old version, which other files in that folder can follow. */
function changesOf(entries: readonly ReleaseEntry[], old: string): UrlChange[] {
  return entries.flatMap(({ original, target }) =>
    original && target && namesVersion(original.target.replace(/[^/]*$/, ""), old)
      ? [{ from: original.target, to: target }]
      : [],
  );
}

/** Whether carrying out the plan would leave the file as it is. */
export function addsNothing({ entries, current }: ReleasePlan): boolean {
  return !current && entries.every(({ state }) => state === "answered" || state === "left out");
}

/** For a plan that adds nothing. */
export function whyNothing({ version, takenAt, coveredAt, entries: [entry] }: ReleasePlan): string {
  if (takenAt !== undefined) return `There is nothing to add: release ${version} is already on line ${takenAt}.`;
  if (entry?.state !== "answered") return "There is nothing to add: every file of the release is left out.";
  const rule =
    coveredAt === undefined ? "the file already sends this release" : `line ${coveredAt} already sends every release`;
  return `There is nothing to add: ${rule} to its place, such as ${quoteValue(entry.target)}.`;
}

export function whyNotCurrent({ version, newer }: ReleasePlan): string | undefined {
  return newer && `Release ${version} is older than ${newer}, so it does not become the current version.`;
}
