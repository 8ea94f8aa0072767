import { isReadable, isReadme } from "../formats/file-names.ts";
import { folderOf } from "../formats/htaccess/layout.ts";
import { HTACCESS } from "../formats/htaccess/list-folders.ts";
import type { Registry, RegistryEntry } from "../formats/registry.ts";
import { FALLBACK_FILE } from "../formats/yaml/layout.ts";
import { SETTINGS_FILE, type Settings } from "../model/settings.ts";
import type { Tree, TreeEntry } from "../model/tree.ts";
import { fromBytes } from "../text/bytes.ts";
import type { GitHubHome } from "./github-links.ts";

const VERSION = 1;

/** What the browser needs to run the core. */
export interface Snapshot {
  readonly tree: Tree;
  readonly registry?: Registry;
  readonly home?: GitHubHome;
}

interface StoredSnapshot {
  readonly version: number;
  readonly files: readonly StoredFile[];
  readonly registry?: readonly RegistryEntry[];
  readonly home?: GitHubHome;
}

/** Content that is not UTF-8 goes as bytes, so that the browser finds the same fault in it as the bot. */
interface StoredFile {
  readonly path: string;
  readonly kind?: TreeEntry["kind"];
  readonly text?: string;
  readonly bytes?: readonly number[];
}

/** The files that decide redirects and owners. The site is public, so nothing else of the repository goes into it. */
export function publishedPart(tree: Tree, settings: Settings): Tree {
  const { configFolder, handWritten } = settings;
  const named = [SETTINGS_FILE, FALLBACK_FILE, "CODEOWNERS", ".github/CODEOWNERS", "docs/CODEOWNERS"];
  // Apache's answers also depend on which other files are served, so those are listed without their content.
  const folder = handWritten ? folderOf(settings, "") : `${configFolder}/`;
  const decides = (path: string): boolean =>
    handWritten ? named.includes(path) || `/${path}`.endsWith(`/${HTACCESS}`) || isReadme(path) : isReadable(path);
  const files = [...tree].filter(([path]) => named.includes(path) || path.startsWith(folder));
  return new Map(files.map(([path, entry]) => [path, decides(path) ? entry : { ...entry, bytes: undefined }]));
}

export function serializeSnapshot({ tree, registry, home }: Snapshot): string {
  const files = [...tree].map(([path, { kind, bytes }]): StoredFile => {
    if (!bytes) return { path, kind };
    const text = fromBytes(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    return text === undefined ? { path, bytes: [...bytes] } : { path, text };
  });
  files.sort((a, b) => (a.path < b.path ? -1 : 1));
  const stored: StoredSnapshot = { version: VERSION, files, registry: registry && [...registry.values()], home };
  return `${JSON.stringify(stored)}\n`;
}

export function parseSnapshot(json: string): Snapshot {
  const { version, files, registry, home } = JSON.parse(json) as StoredSnapshot;
  if (version !== VERSION) throw new Error("The site was updated while this page was open. Reload it.");
  const entryOf = ({ path, kind = "file", text, bytes }: StoredFile): TreeEntry => ({
    kind,
    id: `published:${path}`,
    bytes: text === undefined ? bytes && Uint8Array.from(bytes) : new TextEncoder().encode(text),
  });
  return {
    tree: new Map(files.map((file) => [file.path, entryOf(file)])),
    registry: registry && new Map(registry.map((entry) => [entry.id.toLowerCase(), entry])),
    home,
  };
}
