// Files that only make a later run faster. Losing one, or failing to write it, is no error.

// The launcher uses this, where an `import` would load all that these modules can load on demand, such as streams.
const fs = process.getBuiltinModule("node:fs");
const { join } = process.getBuiltinModule("node:path");

export interface CacheFile {
  read(): Buffer | undefined;
  write(content: string | Uint8Array): void;
}

/** Undefined where there is no safe place for it. */
export function cacheFile(name: string): CacheFile | undefined {
  const folder = cacheFolder();
  if (!folder) return undefined;
  const file = join(folder, name);
  return {
    read: () => orNothing(() => fs.readFileSync(file)),
    write(content): void {
      // Another review may read the file meanwhile, and must not get half of it.
      const draft = `${file}.${process.pid}`;
      orNothing(() => {
        fs.writeFileSync(draft, content);
        fs.renameSync(draft, file);
      });
      orNothing(() => fs.rmSync(draft, { force: true }));
    },
  };
}

/** A cache is trusted, and even run as code, so its folder must belong to this user and be closed to all others. */
function cacheFolder(): string | undefined {
  // On Windows there is no such id, and each user has a temporary folder of their own.
  const user = process.getuid?.();
  const folder = join(process.getBuiltinModule("node:os").tmpdir(), `purl-steward-cache-${user ?? "user"}`);
  return orNothing(() => {
    if (!fs.existsSync(folder)) fs.mkdirSync(folder, { mode: 0o700 });
    const stats = fs.lstatSync(folder);
    const isPrivate = user === undefined || (stats.uid === user && (stats.mode & 0o077) === 0);
    return stats.isDirectory() && isPrivate ? folder : undefined;
  });
}

function orNothing<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
