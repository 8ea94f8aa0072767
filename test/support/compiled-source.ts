// Vitest rewrites every use of an import into a call of a getter, which slows the proofs and every review.
// So `npm test` compiles src/ to plain modules, one for each file, and the suites import those.
import { mkdtempSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type Plugin as EsbuildPlugin } from "esbuild";
import type { Plugin } from "vitest/config";

const ROOT = resolve(import.meta.dirname, "../..");
const SOURCE = join(ROOT, "src");
const TYPESCRIPT = /(?<!\.d)\.tsx?$/;

/** Imports between the files stay imports, and each file still finds the package's other files from its place in src/. */
const fileByFile: EsbuildPlugin = {
  name: "file-by-file",
  setup(plugin): void {
    plugin.onResolve({ filter: /^\..*\.tsx?$/ }, ({ path }) => ({
      path: path.replace(TYPESCRIPT, ".js"),
      external: true,
    }));
    plugin.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replaceAll("import.meta.url", JSON.stringify(pathToFileURL(path))),
      loader: "ts",
    }));
  },
};

/** Compiles src/ into a new folder below `parent`, and gives the plugin that leads the suites' imports there. */
export async function compiledSource(parent: string): Promise<Plugin> {
  const folder = join(mkdtempSync(join(parent, "purl-")), "compiled-source");
  const names = readdirSync(SOURCE, { recursive: true, encoding: "utf8" }).filter((name) => TYPESCRIPT.test(name));
  await build({
    entryPoints: names.map((name) => join(SOURCE, name)),
    outbase: SOURCE,
    outdir: folder,
    // This only takes in the JSON files, which Node 20 imports with a warning.
    bundle: true,
    packages: "external",
    platform: "node",
    target: "node20",
    format: "esm",
    sourcemap: "linked",
    plugins: [fileByFile],
  });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }\n');
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  return {
    name: "compiled-source",
    enforce: "pre",
    config: () => ({
      test: {
        server: { deps: { external: [/\/compiled-source\//] } },
        // A cached suite would import from the folder of an earlier run.
        experimental: { fsModuleCache: false },
      },
    }),
    resolveId(path, importer): string | undefined {
      const file = importer && path.startsWith(".") ? resolve(importer, "..", path) : path;
      if (!file.startsWith(SOURCE + sep) || !TYPESCRIPT.test(file)) return undefined;
      return join(folder, relative(SOURCE, file).replace(TYPESCRIPT, ".js"));
    },
  };
}
