// Compiling JavaScript takes most of the time of a small review. V8 can save what it compiled, but Node 20 offers that
// only for scripts, and not for modules. The cache depends on Node's version, so it is made on the user's machine.

// An `import` would load all that these modules can load on demand, such as streams.
const fs = process.getBuiltinModule("node:fs");
const { basename, join } = process.getBuiltinModule("node:path");

export interface LoadedScript<Exports> {
  readonly exports: Exports;
  readonly wasCached: boolean;
  /** Saves the code of every function that has run so far. A cache that cannot be written is no error. */
  saveCache(): void;
}

/**
 * Runs a CommonJS bundle that is wrapped in a function of `module`, `require` and its own URL. V8 compares only the length
 * of the source, so the file's name must hold a hash of it. Each `workload` has a cache of its own.
 */
export function loadScript<Exports>(url: URL, workload: string): LoadedScript<Exports> {
  const { Script } = process.getBuiltinModule("node:vm");
  const filename = process.getBuiltinModule("node:url").fileURLToPath(url);
  const folder = cacheFolder();
  const cacheFile = folder && join(folder, `${basename(filename)}-${workload}-${process.version}-${process.arch}`);
  const cachedData = cacheFile ? orNothing(() => fs.readFileSync(cacheFile)) : undefined;
  // The bundler makes sure that it is ASCII, which is read faster so.
  const source = fs.readFileSync(filename, "latin1");
  const script = new Script(source, { filename, cachedData });
  const module = { exports: {} };
  const require = (name: string): unknown =>
    process.getBuiltinModule(name) ?? process.getBuiltinModule("node:module").createRequire(url)(name);
  script.runInThisContext()(module, require, url.href);
  return {
    exports: module.exports as Exports,
    wasCached: cachedData !== undefined && !script.cachedDataRejected,
    saveCache(): void {
      if (!cacheFile) return;
      // Another review may read the cache meanwhile, and must not get half of it.
      const draft = `${cacheFile}.${process.pid}`;
      orNothing(() => {
        fs.writeFileSync(draft, script.createCachedData());
        fs.renameSync(draft, cacheFile);
      });
      orNothing(() => fs.rmSync(draft, { force: true }));
    },
  };
}

/** The cache is run as code, so it is used only in a folder that belongs to this user and is closed to all others. */
function cacheFolder(): string | undefined {
  if (process.env.NODE_DISABLE_COMPILE_CACHE) return undefined;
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
