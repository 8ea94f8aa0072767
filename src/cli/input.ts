// What the commands that ask about PURLs share: reading a list of them, and naming the rules that could not be read.

import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { InputError, messageOf } from "../errors.ts";
import type { Service } from "../formats/format.ts";
import { decodeText } from "../text/decode.ts";
import { visible } from "../text/quote.ts";

/** The PURLs in a file, or for `-` in standard input, one a line. Blank lines and `#` comments are left out. */
export async function readPurlList(file: string): Promise<string[]> {
  const bytes = await (file === "-" ? buffer(process.stdin) : readFile(file)).catch((cause) => {
    throw new Error(`The list ${file} cannot be read: ${messageOf(cause)}`, { cause });
  });
  const decoded = decodeText(bytes);
  if ("cause" in decoded) {
    const name = file === "-" ? "standard input" : file;
    throw new InputError(`Line ${decoded.line} of ${name} cannot be read. ${decoded.cause} Save the list as UTF-8.`);
  }
  const lines = decoded.text.split("\n").map((line) => line.trim());
  return lines.filter((line) => line !== "" && !line.startsWith("#"));
}

/** Rules that could not be read are missing from a command's answers, so it names them and exits with 1. */
export function reportLostRules({ faults }: Service): void {
  const lost = faults.filter((fault) => fault.rule !== "unknown-key");
  for (const { file, line, message } of lost) console.error(visible(`${file}:${line}: ${message}`));
  if (lost.length > 0) process.exitCode = 1;
}
