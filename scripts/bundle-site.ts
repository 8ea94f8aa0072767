import { resolve } from "node:path";
import { build, type Metafile } from "esbuild";
import { precompiledSchemas } from "./precompiled-schemas.ts";

const root = resolve(import.meta.dirname, "..");

/** Writes the browser's scripts, styles and fonts, all directly in `outDir`. `site` copies that folder as it is. */
export async function bundleSite(outDir: string): Promise<Metafile> {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: {
      search: "src/site/browser/search.tsx",
      "search-worker": "src/site/browser/search-worker.ts",
      editor: "src/site/browser/editor.tsx",
      "editor-worker": "src/site/browser/editor-worker.ts",
      site: "src/site/style/site.css",
      icon: "src/site/style/icon.svg",
      // The fonts' licence asks to travel with them.
      "source-sans-3-license": "node_modules/@fontsource-variable/source-sans-3/LICENSE",
      "source-code-pro-license": "node_modules/@fontsource-variable/source-code-pro/LICENSE",
    },
    outdir: resolve(outDir),
    assetNames: "[name]",
    loader: { ".woff2": "file", ".svg": "copy", "": "copy" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "browser",
    target: "es2023",
    minify: true,
    legalComments: "none",
    metafile: true,
    plugins: [precompiledSchemas],
  });
  return metafile;
}
