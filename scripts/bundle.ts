// Writes dist/, which runs with no node_modules. With --out FOLDER it writes there instead.
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { bundleSite } from "./bundle-site.ts";
import { licensesOf } from "./licenses.ts";
import { precompiledSchemas } from "./precompiled-schemas.ts";

const root = resolve(import.meta.dirname, "..");
const { values } = parseArgs({ options: { out: { type: "string", default: join(root, "dist") } } });
const outdir = resolve(values.out);
const sources = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" });
const workers = sources.filter((path) => path.endsWith("-worker.ts") && !path.startsWith("site")).sort();

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: [
    { in: "src/cli/main.ts", out: "cli" },
    { in: "src/action/main.ts", out: "action" },
    { in: "src/index.ts", out: "index" },
    ...workers.map((path) => ({ in: `src/${path}`, out: basename(path, ".ts") })),
  ],
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  minifySyntax: true,
  minifyWhitespace: true,
  legalComments: "none",
  metafile: true,
  plugins: [precompiledSchemas],
  // Bundled CommonJS packages expect `require`.
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
  },
});
const site = await bundleSite(join(outdir, "site"));
writeFileSync(join(outdir, "package.json"), '{ "type": "module" }\n');
writeFileSync(join(outdir, "THIRD-PARTY-LICENSES.txt"), licensesOf(root, [metafile, site]));
