// After an internal rewrite, an answer depends on the files of other folders. This finds those folders.
import { intern } from "../../cache.ts";
import { charge } from "../../meter.ts";
import { destinationsOf, topFolderOf } from "../../model/destinations.ts";
import type { Directives } from "../../model/directives.ts";
import { type Folder, foldersFor, foldersStartingWith, type Routing, type Subtree } from "../../model/routing.ts";
import type { TreeEntry } from "../../model/tree.ts";
import { parentPath, withoutLastSegment } from "../../text/path.ts";
import { type FileGroup, HTACCESS } from "./list-folders.ts";

/** A line that plainly redirects, or changes nothing. */
const PLAIN_RULE = new RegExp(
  String.raw`^\s*RewriteRule[ \t]+WORD[ \t]+(?:"?https?://|-\s|WORD[ \t]+\[(?:[\w=]+,)*R[=,\]])`.replaceAll(
    "WORD",
    String.raw`(?:"[^"]*"|(?!["'])(?:[^\s\\]|\\\S)+)`,
  ),
  "i",
);
const PLAIN_OTHER = /^\s*(?:ErrorDocument[ \t]+\d+[ \t]+https?:|RewriteOptions[ \t]+Allow\w+\s*$)/i;

/**
 * A word that starts with a slash, a `../`, an inheritance of rules, or a continued line, which could split one of those.
 * Most files have none, and so stay in their top folder. Git searches for it too, as a PCRE on each line.
 */
export const MAY_LEAVE: RegExp =
  /\/(?<![^\t-\r "'\\]\/)(?<![^\t-\r "']\\\/)|\.\\?\.\\?\/|Inherit|MergeBase|\\\r?(?![^\n])/i;
const MAX_NAMED = 1000;
const DECODER = new TextDecoder();

/** The lines that may start a request again, or say where it goes then. */
function unusualLines(text: string): string[] {
  const joined = `\n${text.replace(/\\\r?\n/g, "")}`;
  const lines = joined.match(/\n[\t\v\f\r "']*(?:Rewrite(?:Rule|Options|Base)|ErrorDocument)[^\n]*/gi) ?? [];
  return lines.filter((line) => !PLAIN_RULE.test(line) && !PLAIN_OTHER.test(line));
}

function isBase(line: string): boolean {
  return /^[\s"']*RewriteBase/i.test(line);
}

/** How the paths begin that the files of one top folder name. It errs towards more, and `/` stands for any. */
function startsIn(lines: readonly string[]): string[] {
  const text = lines.join("");
  const startsOf = (words: RegExp): string[] => Array.from(text.matchAll(words), (word) => `/${word[1]}`);
  const starts = startsOf(/[\s"']\\?\/([\w-]+)/g);
  // A base of `/` puts a relative target into the root.
  if (/RewriteBase["']?\s+["']?\/(?![\w-])/i.test(text)) starts.push(...startsOf(/[\s"']\\?([\w-]+)/g));
  return starts.length > MAX_NAMED || /RewriteOptions|\.\\?\.\\?\/|[\s"']\\?\/\\/i.test(text) ? ["/"] : starts;
}

function linesIn(entry: TreeEntry | undefined): string[] {
  return unusualLines(DECODER.decode(entry?.bytes));
}

function mayLeave(entry: TreeEntry): boolean {
  if (entry.staysInFolder) return false;
  const text = DECODER.decode(entry.bytes);
  return MAY_LEAVE.test(text) && unusualLines(text).length > 0;
}

/** A routing with the files of each subtree. */
interface ListedRouting extends Routing {
  readonly subtrees: ReadonlyMap<string, Subtree & { readonly group: FileGroup }>;
}

/** The folders whose reach may hold one of the changed folders, found without parsing any file but the root's. */
export function mayReach({ folders, subtrees }: ListedRouting, changed: readonly string[]): string[] {
  const root = folders.get("")?.directives;
  if (!root || root.rewriting?.options) return [...folders.keys()];
  const listingsOf = (top: string): FileGroup["listings"] => subtrees.get(top)?.group.listings ?? new Map();
  const known = new Map<string, boolean>();
  const restarts = (path: string): boolean =>
    intern(known, path, () => !linesIn(listingsOf(topFolderOf(path)).get(path)?.files.get(HTACCESS)).every(isBase));

  const named = new Map<string, string[]>();
  subtrees.forEach(({ group }, top) => {
    const files = top === "" ? [] : group.ruleFiles();
    if (files.some(mayLeave)) named.set(top, startsIn(files.flatMap(linesIn)));
  });
  const fromRoot = destinationsOf(root, "").map(({ start }) => topFolderOf(start));
  const isHeir = (path: string): boolean => restarts("") && destinationsOf(root, path).length > 0;

  const affected = new Set(changed.map(topFolderOf));
  for (const top of affected) {
    if (top === "") for (const path of folders.keys()) if (isHeir(path)) affected.add(topFolderOf(path));
    if (fromRoot.some((start) => start !== "" && top.startsWith(start))) affected.add("");
    // A path that names no folder ends in the root, and the scan knows only plain names.
    const isAnyones = !/^\/[\w-]/.test(top);
    for (const [other, starts] of named) {
      if (isAnyones || starts.some((start) => top.startsWith(start))) affected.add(other);
    }
  }
  const mayRestart = (path: string): boolean =>
    restarts(path) || (path.lastIndexOf("/") > 0 && mayRestart(parentPath(path)));
  return [...affected].flatMap((top) => [...listingsOf(top).keys()]).filter((path) => isHeir(path) || mayRestart(path));
}

/** A folder, and every folder that a request in it can be rewritten into. */
export function reachOf(routing: Routing, path: string): Folder[] {
  const reached = new Set(foldersFor(routing, path).slice(0, 1));
  const seen = new Set<string>();
  for (const { path: from, directives } of reached) {
    for (const { start, isWhole } of directives ? destinationsOf(directives, from) : []) {
      if (seen.has(start + isWhole)) continue;
      seen.add(start + isWhole);
      if (start === "/" && !isWhole) return [...new Set([...reached, ...routing.folders.values()])];
      reached.add(foldersFor(routing, isWhole ? start : withoutLastSegment(start))[0] as Folder);
      if (isWhole) continue;
      for (const folder of foldersStartingWith(routing, start)) reached.add(folder);
    }
  }
  return [...reached];
}

const signatures = new WeakMap<Directives, string>();

/** Spells out all that is in force in a folder. Comments and line numbers are no part of it. */
export function signatureOf({ path, directives }: Pick<Folder, "path" | "directives">): string {
  return directives ? intern(signatures, directives, () => spell([path, { ...directives, own: undefined }])) : path;
}

/** JSON in which each directive is its text. */
export function spell(value: unknown): string {
  const text = JSON.stringify(value, (key, part) => {
    if (part instanceof Set) return [...part].sort();
    if (key === "line") return undefined;
    return part?.endLine === undefined ? part : [part.text, ...(part.conditions ?? [])];
  });
  charge(text.length);
  return text;
}
