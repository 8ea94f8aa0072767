import { posix } from "node:path";
import type { Service } from "../../formats/format.ts";
import { loadService } from "../../formats/load-service.ts";
import type { TreeEntry } from "../../model/tree.ts";
import { blobId } from "../../sources/blob-id.ts";
import { NewerFormatError } from "../versioned.ts";
import type { ArchiveContents } from "./archive.ts";
import { checksumsOf, MANIFEST_FILE, type Manifest, parseManifest } from "./manifest.ts";
import { NAME_FILE, type Release, SOURCE, WWW } from "./release.ts";

/** A release as a host holds it now. */
export interface ReleaseOnHost {
  readonly name: string;
  /** Absent where it is lost or cannot be read. */
  readonly manifest?: Manifest;
  readonly drift: readonly Drift[];
  readonly contents: ArchiveContents;
}

/** One way in which a release differs from its manifest. */
export interface Drift {
  readonly kind: "modified" | "missing" | "added";
  readonly path: string;
}

export function storedOf(name: string, contents: ArchiveContents): ReleaseOnHost {
  const manifest = manifestIn(contents);
  if (manifest) return { name, manifest, contents, drift: driftOf(name, manifest, contents) };
  const kind = contents.files.has(MANIFEST_FILE) ? "modified" : "missing";
  return { name, contents, drift: [{ kind, path: MANIFEST_FILE }] };
}

export function manifestIn({ files }: ArchiveContents): Manifest | undefined {
  try {
    return parseManifest(files.get(MANIFEST_FILE)?.toString() ?? "");
  } catch (error) {
    if (error instanceof NewerFormatError) throw error;
    return undefined;
  }
}

/** The model of a stored release, from its own copy of the source. What `similar` has read is not read again. */
export function releaseOf({ manifest, contents, drift }: ReleaseOnHost, similar?: Service): Release | undefined {
  if (!manifest || drift.some(({ path }) => path.startsWith(SOURCE))) return undefined;
  const tree = new Map<string, TreeEntry>();
  if (manifest.handWritten) {
    // Which other files exist decides answers too. Their names come from the manifest, in case `www/` has drifted.
    for (const path of Object.keys(manifest.files).filter((each) => each.startsWith(WWW))) {
      const bytes = contents.files.get(path) ?? Buffer.alloc(0);
      const file = posix.join(manifest.handWritten.documentRoot, path.slice(WWW.length));
      tree.set(file, { kind: "file", id: blobId(bytes), bytes });
    }
  }
  for (const [path, bytes] of contents.files) {
    if (path.startsWith(SOURCE)) tree.set(path.slice(SOURCE.length), { kind: "file", id: blobId(bytes), bytes });
  }
  return { manifest, service: loadService(tree, similar) };
}

function driftOf(name: string, manifest: Manifest, contents: ArchiveContents): Drift[] {
  const actual = checksumsOf(contents);
  const named = contents.files.get(NAME_FILE)?.toString() === name;
  return [
    ...differences(manifest.files, actual.files),
    ...differences(manifest.links, actual.links),
    ...(named ? [] : [{ kind: "modified", path: NAME_FILE } as const]),
  ];
}

function* differences(expected: Manifest["files"], actual: Manifest["files"]): Iterable<Drift> {
  for (const [path, value] of Object.entries(expected)) {
    if (actual[path] !== value) yield { kind: path in actual ? "modified" : "missing", path };
  }
  for (const path of Object.keys(actual)) {
    if (!(path in expected) && (path.startsWith(WWW) || path.startsWith(SOURCE))) yield { kind: "added", path };
  }
}
