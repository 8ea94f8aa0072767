// Compiling JavaScript takes most of the time of a small review. V8 can save what it compiled, but Node 20 offers that
// only for scripts, and not for modules. The cache depends on Node's version, so it is made on the user's machine.

import { cacheFile } from "../sources/user-cache.ts";

// An `import` would load all that these modules can load on demand, such as streams.
const fs = process.getBuiltinModule("node:fs");
const { basename } = process.getBuiltinModule("node:path");

/** Saving takes time too, and after a dozen large reviews there is little left to add. The last byte of a cache counts them. */
const MAX_SAVES = 12;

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
  const saved = cache?.read();
  const cachedData = saved?.subarray(0, -1);
  // The bundler makes sure that it is ASCII, which is read faster so.
  const source = fs.readFileSync(filename, "latin1");
  const script = new Script(source, { filename, cachedData });
  const saves = script.cachedDataRejected ? 0 : (saved?.at(-1) ?? 0);
  const module = { exports: {} };
  const require = (name: string): unknown =>
    process.getBuiltinModule(name) ?? process.getBuiltinModule("node:module").createRequire(url)(name);
  script.runInThisContext()(module, require, url.href);
  return {
    exports: module.exports as Exports,
    wasCached: saves > 0,
    saveCache(): void {
      if (saves < MAX_SAVES) cache?.write(Buffer.concat([script.createCachedData(), Buffer.of(saves + 1)]));
    },
  };
}
