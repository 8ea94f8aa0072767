import { lstatSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Files, README_FILE } from "./repository-files.ts";

/** Adds files to a folder, or none at all if one would replace another. A README that is there is kept. */
export function writeNew(dir: string, files: Files): string[] {
  const paths = Object.keys(files).filter((path) => path !== README_FILE || !exists(join(dir, path)));
  refuseExisting(dir, paths);
  for (const path of paths) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), files[path] ?? "", { flag: "wx" });
  }
  return paths;
}

export function refuseExisting(dir: string, paths: readonly string[]): void {
  if (exists(dir) && !statSync(dir).isDirectory()) throw new Error(`${dir} is not a folder.`);
  const taken = paths.find((path) => exists(join(dir, path)));
  if (taken === undefined) return;
  throw new Error(`${join(dir, taken)} exists already. Move it away, or choose another folder. Nothing was written.`);
}

function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}
