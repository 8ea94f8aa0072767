// Writes dist/, which runs with no node_modules. `--out FOLDER` writes there instead; `--check` fails if dist/ is stale.
import { isAscii } from "node:buffer";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import { changedPaths } from "../src/model/tree.ts";
import { folderTree } from "../src/sources/folder.ts";
import { bundleSite } from "./bundle-site.ts";
import { writeDeclarations } from "./declarations.ts";
import { licensesOf } from "./licenses.ts";
import { precompiledSchemas } from "./precompiled-schemas.ts";

const root = resolve(import.meta.dirname, "..");
const dist = join(root, "dist");

const COMMON = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  minifySyntax: true,
  minifyWhitespace: true,
  legalComments: "none",
  metafile: true,
  // The same code as ES modules, of which only what is used gets bundled and run at start.
  alias: { yaml: "./node_modules/yaml/browser/index.js" },
  // Piscina loads this native package only to lower a thread's priority, which we never ask for.
  external: ["@napi-rs/nice"],
  plugins: [precompiledSchemas],
} satisfies BuildOptions;

const COMMON_JS = { format: "cjs", outExtension: { ".js": ".cjs" } } satisfies BuildOptions;

const otherCommandsLeftOut: Plugin = {
  name: "other-commands-left-out",
  setup: (build) =>
    build.onResolve({ filter: /^\.\/commands\// }, ({ path }) =>
      path.endsWith("/check.ts") ? undefined : { external: true },
    ),
};

/** These are most of the code that `check` can run. Only a review that uses the network, or meets unusual YAML, needs them. */
const RARE_LIBRARIES = ["undici", "n3", "rdfxml-streaming-parser", "yaml"];

/** Gives each of those libraries a file of its own, which the script requires when it first uses one of its exports. */
function rareLibrariesApart(outdir: string): Plugin {
  const namespace = "rare-library";
  return {
    name: "rare-libraries-apart",
    setup(plugin): void {
      plugin.onResolve({ filter: new RegExp(`^(?:${RARE_LIBRARIES.join("|")})$`) }, ({ path }) => ({
        path,
        namespace,
      }));
      plugin.onResolve({ filter: /\.cjs$/, namespace }, () => ({ external: true }));
      plugin.onLoad({ filter: /^/, namespace }, async ({ path }) => ({
        contents: `let library;
          for (const name of ${JSON.stringify(Object.keys(await import(path)))})
            Object.defineProperty(exports, name, { enumerable: true, get: () => (library ??= require("./${path}.cjs"))[name] });`,
      }));
      plugin.onEnd(async () => {
        const entryPoints = RARE_LIBRARIES.map((name) => ({ in: name, out: `chunks/${name}` }));
        await build({ ...COMMON, ...COMMON_JS, entryPoints, outdir });
      });
    },
  };
}

/** `check` once more, as the one script that src/cli/cached-script.ts runs. Gives its path in `outdir`. */
async function bundleCheck(outdir: string): Promise<string> {
  const { metafile } = await build({
    ...COMMON,
    ...COMMON_JS,
    entryPoints: ["src/cli/run.ts"],
    outdir,
    entryNames: "chunks/check-[hash]",
    // A script has no `import()` of its own.
    supported: { "dynamic-import": false },
    plugins: [...COMMON.plugins, otherCommandsLeftOut, rareLibrariesApart(outdir)],
    // write-file-atomic hashes `__filename` for the names of its temporary files.
    define: { "import.meta.url": "scriptUrl", __filename: "scriptUrl" },
    banner: { js: "(function(module,require,scriptUrl){" },
    footer: { js: "})" },
  });
  const script = `chunks/${basename(Object.keys(metafile.outputs).join())}`;
  if (!isAscii(readFileSync(join(outdir, script))))
    throw new Error(`${script} is not ASCII. Escape what a regex holds.`);
  return script;
}

/**
 * The command is built apart from the rest, so that it shares no chunk and Node has only one file to load. npm installs
 * cli.cjs, which Node starts sooner. cli.js is the same as an ES module, for whatever names it by its path.
 */
async function bundleLauncher(outdir: string): Promise<void> {
  const runLeftOut: Plugin = {
    name: "run-left-out",
    setup: (build) => build.onResolve({ filter: /^\.\/run\.ts$/ }, () => ({ path: "./cli-run.js", external: true })),
  };
  const define = { CHECK_SCRIPT: JSON.stringify(await bundleCheck(outdir)) };
  const options = { ...COMMON, entryPoints: [{ in: "src/cli/main.ts", out: "cli" }], outdir, plugins: [runLeftOut] };
  await build({ ...options, format: "esm", define });
  await build({
    ...options,
    ...COMMON_JS,
    define: { ...define, "import.meta.url": "scriptUrl" },
    banner: { js: 'const scriptUrl=require("node:url").pathToFileURL(__filename);' },
  });
}

async function bundlePrograms(outdir: string): Promise<Metafile> {
  await bundleLauncher(outdir);
  const sources = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" });
  const workers = sources.filter((path) => path.endsWith("-worker.ts") && !path.startsWith("site")).sort();
  const { metafile } = await build({
    ...COMMON,
    // Two of the Actions toolkit's packages would each bring a copy of their own, and every run would load them all.
    alias: { ...COMMON.alias, undici: "./node_modules/undici" },
    entryPoints: [
      { in: "src/cli/run.ts", out: "cli-run" },
      { in: "src/action/main.ts", out: "action" },
      { in: "src/index.ts", out: "index" },
      ...workers.map((path) => ({ in: `src/${path}`, out: basename(path, ".ts") })),
      // Piscina starts each thread from the worker.js beside its own code.
      { in: "node_modules/piscina/dist/worker.js", out: "chunks/worker" },
    ],
    outdir,
    // src/package-root.ts and the Ansible role purl_sync know this folder's name.
    chunkNames: "chunks/[name]-[hash]",
    splitting: true,
    format: "esm",
    // Bundled CommonJS packages expect `__filename`, `__dirname` and `require`.
    define: { __filename: "import.meta.filename", __dirname: "import.meta.dirname" },
    banner: {
      js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
    },
  });
  return metafile;
}

async function bundle(outdir: string): Promise<void> {
  rmSync(outdir, { recursive: true, force: true });
  const metafiles = [await bundlePrograms(outdir), await bundleSite(join(outdir, "site"))];
  writeDeclarations(root, join(outdir, "types"));
  writeFileSync(join(outdir, "package.json"), '{ "type": "module" }\n');
  writeFileSync(join(outdir, "THIRD-PARTY-LICENSES.txt"), licensesOf(root, metafiles));
}

async function check(): Promise<void> {
  const fresh = mkdtempSync(join(tmpdir(), "purl-bundle-"));
  try {
    await bundle(fresh);
    const stale = changedPaths(folderTree(dist), folderTree(fresh));
    if (stale.length === 0) return;
    console.error(`dist/ is stale (${stale.slice(0, 5).join(", ")}). Run npm run bundle, and commit the result.`);
    process.exitCode = 1;
  } finally {
    rmSync(fresh, { recursive: true, force: true });
  }
}

const { values } = parseArgs({ options: { out: { type: "string", default: dist }, check: { type: "boolean" } } });
await (values.check ? check() : bundle(resolve(values.out)));
