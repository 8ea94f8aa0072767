import { hash } from "node:crypto";
import type { BuildTarget } from "../../apache/host-config.ts";
import { isRecord } from "../../text/json.ts";
import { parseVersioned } from "../versioned.ts";
import type { ArchiveContents } from "./archive.ts";
import type { Commit } from "./commit.ts";

export const MANIFEST_FILE = "manifest.json";

/** docs/internals.md describes each field. */
export interface Manifest extends Checksums {
  readonly version: 1;
  readonly name: string;
  readonly created: string;
  readonly generator: string;
  readonly target: BuildTarget;
  readonly commit?: Commit;
  /** The digest of `www/` alone, so two releases with the same digest give the same answers. */
  readonly digest: string;
  /** Present where `www/` is a copy of hand-written files. */
  readonly handWritten?: HandWrittenRelease;
}

export interface HandWrittenRelease {
  /** The folder of the repository that `www/` is a copy of. Empty for its root. */
  readonly documentRoot: string;
  /** The URL paths of the folders in which a private Apache failed unforeseen, or differed from the model. */
  readonly unpredicted: readonly string[];
}

export interface Checksums {
  /** From a path in the release to its SHA-256. */
  readonly files: Readonly<Record<string, string>>;
  readonly links: Readonly<Record<string, string>>;
}

/** Sorts by time, and is never used twice, so a folder that was once live is never written to. */
export function releaseName(created: Date, digest: string): string {
  return `${created.toISOString().replace(/[-:]/g, "")}-${digest.slice(0, 8)}`;
}

export function isReleaseName(name: string): boolean {
  return /^\d{8}T\d{6}\.\d{3}Z-[\da-f]{8}$/.test(name);
}

export function checksumsOf({ files, links }: ArchiveContents): Checksums {
  return {
    files: Object.fromEntries([...files].map(([path, bytes]) => [path, hash("sha256", bytes)])),
    links: Object.fromEntries(links),
  };
}

export function digestOf({ files, links }: Checksums, folder: string): string {
  const rows = [...Object.entries(files), ...Object.entries(links)].filter(([path]) => path.startsWith(folder));
  return hash("sha256", JSON.stringify(rows.sort(([a], [b]) => (a < b ? -1 : 1))));
}

/** The files and links below `folder` that only one side has, or that are not the same on both. */
export function differingPaths(one: Checksums, other: Checksums, folder: string): string[] {
  const [a, b] = [
    { ...one.files, ...one.links },
    { ...other.files, ...other.links },
  ];
  return Object.keys({ ...a, ...b }).filter((path) => path.startsWith(folder) && a[path] !== b[path]);
}

export function parseManifest(text: string): Manifest {
  const data = parseVersioned(text, MANIFEST_FILE, 1);
  const sound =
    [data.name, data.created, data.generator, data.digest].every((value) => typeof value === "string") &&
    (data.target === "htaccess" || data.target === "vhost") &&
    [data.files, data.links].every(isRecord) &&
    (data.handWritten === undefined || isHandWrittenRelease(data.handWritten)) &&
    (data.commit === undefined || isCommit(data.commit));
  if (!sound) throw new Error(`${MANIFEST_FILE} lacks a field, or has one of the wrong type.`);
  return data as unknown as Manifest;
}

function isHandWrittenRelease(value: unknown): boolean {
  return isRecord(value) && typeof value.documentRoot === "string" && Array.isArray(value.unpredicted);
}

// A commit's id is handed to git, so it must be nothing else.
function isCommit(value: unknown): boolean {
  if (!isRecord(value) || !Array.isArray(value.ancestors) || Number.isNaN(Date.parse(String(value.date)))) return false;
  return [value.id, ...value.ancestors].every((id) => typeof id === "string" && /^[\da-f]{40,64}$/.test(id));
}
