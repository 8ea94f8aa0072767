import { existsSync, readFileSync } from "node:fs";
import { access, constants, mkdir, readFile } from "node:fs/promises";
import { dirname } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { InputError, messageOf } from "../errors.ts";
import { decodeText } from "../text/decode.ts";
import { EMPTY_STATE, type MonitorState, parseState, serializeState } from "./state.ts";
import type { StateStore } from "./watch.ts";

/** The new history takes the old one's place in one rename, so a run that is killed leaves one of them whole. */
export function stateFile(path: string): StateStore {
  const explain = (error: unknown): never => {
    throw new Error(`The history cannot be kept in ${path}: ${messageOf(error)}`);
  };
  return {
    async read(): Promise<MonitorState> {
      const bytes = await bytesOf(path).catch(explain);
      return bytes === undefined ? EMPTY_STATE : decodeState(bytes, path);
    },
    write: (state) => writeFileAtomic(path, serializeState(state)).catch(explain),
  };
}

/** Also makes sure of the folder, so that a run does not find out at its end that it cannot write. */
async function bytesOf(path: string): Promise<Uint8Array | undefined> {
  await mkdir(dirname(path), { recursive: true });
  await access(dirname(path), constants.W_OK);
  return readFile(path).catch((error: NodeJS.ErrnoException) =>
    error.code === "ENOENT" ? undefined : Promise.reject(error),
  );
}

/** For the commands that only read a state, and so cannot start one. */
export function readState(path: string): MonitorState {
  if (!existsSync(path))
    throw new Error(`${path} does not exist. Run purl-steward monitor first, or leave out --state.`);
  return decodeState(readFileSync(path), path);
}

function decodeState(bytes: Uint8Array, name: string): MonitorState {
  const decoded = decodeText(bytes);
  if ("text" in decoded) return parseState(decoded.text, name);
  throw new InputError(`${name}:${decoded.line} is not a state of the monitor. ${decoded.cause}`);
}
