import { readFileSync } from "node:fs";
import { messageOf } from "../errors.ts";
import { type Registry, readRegistry } from "../formats/registry.ts";
import type { DownloadOptions } from "../http/download.ts";
import type { Settings } from "../model/settings.ts";
import type { Tree } from "../model/tree.ts";
import type { Lookup } from "../review/ownership/people.ts";
import { decodeText } from "../text/decode.ts";

/** For a repository's own people, whose registry may be on their own network: any address, and no proxy. */
const DIRECT: DownloadOptions = { allowPrivate: true, network: { env: {} } };

/**
 * The registry that the settings name, if any. Pass the base's settings and tree: a change may not choose what is fetched.
 * Whoever serves other people's repositories also passes `options` that guard its network.
 */
export async function lookUpRegistry(
  { registry }: Settings,
  tree: Tree,
  options: DownloadOptions = DIRECT,
): Promise<Lookup<Registry> | undefined> {
  if (registry === undefined) return undefined;
  try {
    return {
      value: registryOf(/^https?:\/\//.test(registry) ? await download(registry, options) : fromTree(registry, tree)),
    };
  } catch (error) {
    return { unreadable: causeOf(error) };
  }
}

/** For `--registry FILE`. */
export function registryFile(path: string): Registry {
  try {
    return registryOf(readFileSync(path));
  } catch (error) {
    throw new Error(`The registry ${path} cannot be read: ${causeOf(error)}`);
  }
}

function registryOf(bytes: Uint8Array): Registry {
  const decoded = decodeText(bytes);
  if ("cause" in decoded) throw new Error(`line ${decoded.line}: ${decoded.cause} Save it as UTF-8.`);
  return readRegistry(decoded.text);
}

/** Loaded on demand, since most reviews ask no one and the HTTP library is slow to load. */
async function download(url: string, options: DownloadOptions): Promise<Uint8Array> {
  return (await import("../http/download.ts")).download(url, options);
}

function fromTree(path: string, tree: Tree): Uint8Array {
  const bytes = tree.get(path.replace(/^\.\//, ""))?.bytes;
  if (!bytes) throw new Error("the repository has no such .yml file, or it is too large");
  return bytes;
}

/** Without the excerpt that the YAML library adds. */
function causeOf(error: unknown): string {
  return messageOf(error).split("\n")[0] ?? "";
}
