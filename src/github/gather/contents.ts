import pLimit from "p-limit";
import { mustLoad } from "../../formats/file-names.ts";
import { LIMITS } from "../../limits.ts";
import type { Tree, TreeEntry } from "../../model/tree.ts";
import type { Remote } from "../client.ts";
import { tooLarge } from "../obstacle.ts";
import { blobsInArchive } from "./archive.ts";
import type { FileListing, ListedFile } from "./listing.ts";

/** Up to this many files are cheaper to fetch one by one than in an archive. */
const MAX_FILES_WITHOUT_ARCHIVE = 3;
/** GITHUB_TOKEN has 1,000 requests an hour, which one pull request must not use up. */
const MAX_BLOB_REQUESTS = 300;
const MAX_BYTES = 64 * 1024 * 1024;

/** Loads what a Tree must hold. What `known` lacks is sought in the archive of `commit`, then blob by blob. */
export async function withContents(remote: Remote, listing: FileListing, commit: string, known?: Tree): Promise<Tree> {
  const readable = [...listing].filter(([path, entry]) => isWanted(path, entry)).map(([, entry]) => entry);
  if (readable.reduce((sum, { size }) => sum + size, 0) > MAX_BYTES) throw tooLarge("its files exceed 64 MB");

  const blobs = new Map<string, Uint8Array>();
  for (const { id, bytes } of [...(known?.values() ?? []), ...readable]) if (bytes) blobs.set(id, bytes);
  const missing = (): Set<string> => new Set(readable.map(({ id }) => id).filter((id) => !blobs.has(id)));
  if (missing().size > MAX_FILES_WITHOUT_ARCHIVE) {
    for (const [id, bytes] of await blobsInArchive(remote, commit, missing())) blobs.set(id, bytes);
  }
  if (missing().size > MAX_BLOB_REQUESTS) {
    throw new Error(`GitHub's archive of ${commit} failed, or lacks ${missing().size} files. Is export-ignore set?`);
  }
  await pLimit(8).map(missing(), async (id) => blobs.set(id, await readBlob(remote, id)));

  const entryOf = (path: string, entry: ListedFile): TreeEntry => {
    const bytes = isWanted(path, entry) ? blobs.get(entry.id) : undefined;
    return {
      kind: entry.kind,
      id: entry.id,
      executable: entry.executable,
      bytes: bytes && bytes.length <= LIMITS.fileBytes ? bytes : undefined,
    };
  };
  return new Map([...listing].map(([path, entry]) => [path, entryOf(path, entry)]));
}

function isWanted(path: string, { kind, size }: ListedFile): boolean {
  return kind === "file" && mustLoad(path, size);
}

export async function readBlob({ octokit, repo }: Remote, id: string): Promise<Uint8Array> {
  const { data } = await octokit.rest.git.getBlob({ ...repo, file_sha: id });
  // It is copied because small Buffers share one block of memory, all of which would be sent to a worker.
  return new Uint8Array(Buffer.from(data.content, data.encoding === "utf-8" ? "utf8" : "base64"));
}
