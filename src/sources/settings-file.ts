import { readFileSync } from "node:fs";
import { messageOf } from "../errors.ts";
import type { Service } from "../formats/format.ts";
import { loadService } from "../formats/load-service.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import type { Tree } from "../model/tree.ts";
import { folderTree } from "./folder.ts";

/** The repository in a folder, as the commands read it with `--settings`. */
export function folderService(dir: string, settingsFile: string | undefined): Service {
  return loadService(withSettings(folderTree(dir), settingsFile));
}

/** A copy of `tree` in which a file on this machine stands in for `purl-steward.yml`. With no file, `tree` itself. */
export function withSettings(tree: Tree, file: string | undefined): Tree {
  if (!file) return tree;
  const bytes = readSettingsFile(file);
  // The id keeps that of the repository's own settings, so that a change to them is still seen and needs an admin.
  const id = `${tree.get(SETTINGS_FILE)?.id ?? ""}:${bytes.toString("base64")}`;
  return new Map(tree).set(SETTINGS_FILE, { kind: "file", id, bytes });
}

function readSettingsFile(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (cause) {
    throw new Error(`The settings in ${file} cannot be read: ${messageOf(cause)}`, { cause });
  }
}
