import { readFile } from "node:fs/promises";
import { decodeText } from "../config/decode.ts";
import { readText } from "../config/read-file.ts";
import { type Registry, readRegistry } from "../config/registry.ts";
import type { Settings } from "../config/settings.ts";
import type { Tree } from "../config/tree.ts";
import { messageOf } from "../errors.ts";
import type { Lookup } from "../review/ownership/people.ts";

const TIMEOUT_MS = 10_000;

/** The registry that the settings name, if any. Pass the base's settings and tree: a change may not choose what is fetched. */
export async function lookUpRegistry({ registry }: Settings, tree: Tree): Promise<Lookup<Registry> | undefined> {
  if (registry === undefined) return undefined;
  try {
    return { value: readRegistry(/^https?:\/\//.test(registry) ? await download(registry) : fromTree(registry, tree)) };
  } catch (error) {
    return { unreadable: messageOf(error).split("\n")[0] ?? "" };
  }
}

/** For `--registry FILE`. */
export async function registryFile(path: string): Promise<Registry> {
  try {
    const decoded = decodeText(await readFile(path));
    if ("cause" in decoded) throw new Error(`line ${decoded.line}: ${decoded.cause} Save it as UTF-8.`);
    return readRegistry(decoded.text);
  } catch (error) {
    throw new Error(`The registry ${path} cannot be read: ${messageOf(error).split("\n")[0]}`);
  }
}

async function download(url: string): Promise<string> {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok) throw new Error(`its URL answered ${response.status}`);
  return response.text();
}

function fromTree(path: string, tree: Tree): string {
  const entry = tree.get(path.replace(/^\.\//, ""));
  const text = entry && readText(path, entry).text;
  if (text === undefined) throw new Error("the repository has no such .yml file, or it is too large");
  return text;
}
