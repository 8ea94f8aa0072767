// Compiling JavaScript takes most of the time of a small review. V8 can save what it compiled, but Node 20 offers that
// only for scripts, and not for modules. The cache depends on Node's version, so it is made on the user's machine.

import { cacheFile } from "../sources/user-cache.ts";

// An `import` would load all that these modules can load on demand, such as streams.
const fs = process.getBuiltinModule("node:fs");
const { basename } = process.getBuiltinModule("node:path");

/** A cache is written again only if it grows by this factor. */
const MIN_GROWTH = 1.01;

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
  const name = `${basename(filename)}-${workload}-${process.version}-${process.arch}`;
  const cache = process.env.NODE_DISABLE_COMPILE_CACHE ? undefined : cacheFile(name);
  const cachedData = cache?.read();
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
      const compiled = cache && script.createCachedData();
      const saved = script.cachedDataRejected ? 0 : (cachedData?.length ?? 0);
      if (compiled && compiled.length > saved * MIN_GROWTH) cache.write(compiled);
    },
  };
}
