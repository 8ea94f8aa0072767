import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folderTree } from "../../../src/sources/folder.ts";

/** The texts of the files in a folder, by path. */
export function filesIn(folder: string): Record<string, string> {
  return Object.fromEntries(
    [...folderTree(folder).keys()].map((path) => [path, readFileSync(join(folder, path), "utf8")]),
  );
}
