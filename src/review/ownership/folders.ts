// What an admin wants to know about each folder of hand-written files that a change touches.

import type { Service } from "../../formats/format.ts";
import { folderOf, pathsInHistory } from "../../formats/htaccess/layout.ts";
import { ancestorsOf } from "../../model/namespace.ts";
import { toBytes } from "../../text/bytes.ts";
import type { Review } from "../review.ts";
import { ownersOf } from "./owners.ts";
import type { FolderNote, Requirement } from "./ownership.ts";
import type { FolderHistory, Person, Questions } from "./people.ts";
import type { Roles } from "./roles.ts";

/** Each history costs up to four API requests. */
const MAX_HISTORIES = 2;

/** The nearest folder of a namespace that holds this file in the base. Undefined for the root and for a new namespace. */
function existingFolder(base: Service, file: string): string | undefined {
  const id = base.settings.handWritten && base.format.namespaceOf(base.settings, file);
  if (!id) return undefined;
  const existing = [id, ...ancestorsOf(id)].find((each) => hasFolder(base, each));
  return existing && folderOf(base.settings, existing);
}

export function hasFolder({ routing }: Service, id: string): boolean {
  return routing.folders.has(toBytes(`/${id}`));
}

/** The files of the namespaces that a change adds, whose names may have been used before. */
export function newNamespaceFiles(
  { tree, settings, format }: Service,
  changed: readonly string[],
): Questions["newFiles"] {
  const added = changed.filter((file) => {
    const id = format.namespaceOf(settings, file);
    return id !== undefined && file === format.fileOf(settings, id) && !tree.has(file);
  });
  const asked = settings.handWritten ? added.sort((a, b) => a.length - b.length).slice(0, MAX_HISTORIES) : added;
  return new Map(asked.map((file) => [file, pathsInHistory(settings, file)]));
}

/** Those of the new files that the base once held. It asks about one path at a time. */
export async function formerFilesAmong(
  newFiles: Iterable<readonly [file: string, paths: readonly string[]]>,
  wasHeld: (path: string) => boolean | Promise<boolean | undefined>,
): Promise<Set<string>> {
  const former = new Set<string>();
  for (const [file, paths] of newFiles) {
    for (const path of paths) if (!former.has(file) && (await wasHeld(path))) former.add(file);
  }
  return former;
}

export function unlistedFolders(base: Service, changed: readonly string[]): Questions["unlistedFolders"] {
  const unlisted = changed.filter((file) => existingFolder(base, file) && ownersOf(base, file).length === 0);
  const folders = outermost(unlisted.flatMap((file) => existingFolder(base, file) ?? [])).slice(0, MAX_HISTORIES);
  return new Map(folders.map((folder) => [folder, pathsInHistory(base.settings, folder)]));
}

/** One note for each set of maintainers, so that the nested folders of a namespace do not repeat it. */
export function folderNotes(
  base: Service,
  requirements: readonly Requirement[],
  author: Person,
  roles: Roles,
): FolderNote[] {
  const notes = new Map<string, FolderNote>();
  const unlisted: string[] = [];
  for (const { file, owners } of requirements) {
    const folder = existingFolder(base, file);
    if (folder === undefined) continue;
    if (owners.length === 0) unlisted.push(folder);
    const own = owners.find((owner) => roles.asOwner(author, [owner]));
    const quoted = (own ? [own] : owners).flatMap(({ listedAt }) => listedAt ?? []);
    const lines = [...new Map(quoted.map((at) => [`${at.file}:${at.line}`, at])).values()];
    const key = JSON.stringify(lines);
    if (lines.length > 0 && !notes.has(key)) notes.set(key, { folder, authorListed: own !== undefined, lines });
  }
  return [...notes.values(), ...outermost(unlisted).map((folder) => ({ folder, authorListed: false, lines: [] }))];
}

/** Asks for the history of each unlisted folder. */
export async function askHistories(
  { unlistedFolders }: Questions,
  ask: (paths: readonly string[]) => Promise<FolderHistory | undefined>,
): Promise<Map<string, FolderHistory | undefined>> {
  const entries = Array.from(unlistedFolders, async ([folder, paths]) => [folder, await ask(paths)] as const);
  return new Map(await Promise.all(entries));
}

/** A history informs an admin and grants nothing, so it is added once the review is done. */
export function withHistories(review: Review, histories: ReadonlyMap<string, FolderHistory | undefined>): Review {
  const { ownership } = review;
  if (!ownership?.folders) return review;
  const folders = ownership.folders.map((note) => ({ ...note, history: histories.get(note.folder) }));
  return { ...review, ownership: { ...ownership, folders } };
}

function outermost(folders: readonly string[]): string[] {
  const kept: string[] = [];
  for (const folder of folders.toSorted()) if (!folder.startsWith(kept.at(-1) ?? "/")) kept.push(folder);
  return kept;
}
