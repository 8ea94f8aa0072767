import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** Writes the library's types: index.d.ts, and only the declarations that it leads to. */
export function writeDeclarations(root: string, outdir: string): void {
  const all = mkdtempSync(join(tmpdir(), "purl-types-"));
  try {
    const emit = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", all];
    execFileSync("npx", ["tsc", "-p", "tsconfig.library.json", ...emit], { cwd: root, stdio: "inherit" });
    const needed = new Set(["index.d.ts"]);
    for (const file of needed) {
      cpSync(join(all, file), join(outdir, file));
      for (const [, path] of readFileSync(join(all, file), "utf8").matchAll(/"(\.\.?\/[^"]+)\.ts"/g)) {
        needed.add(join(dirname(file), `${path}.d.ts`));
      }
    }
  } finally {
    rmSync(all, { recursive: true, force: true });
  }
}
