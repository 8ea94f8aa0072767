// Text for a terminal or a CI log.
import { visible } from "../text/quote.ts";

export type Style = "bold" | "dim" | "red" | "green" | "yellow" | "cyan";

/** Gives text a style. Reports take it from their caller, since only the caller knows whether a terminal will show them. */
export type Paint = (style: Style | undefined, text: string) => string;

export const PLAIN: Paint = (_, text) => text;

/** Makes text safe for a log, so that it holds no terminal escape sequence and no workflow command. */
export function safeForLog(line: string): string {
  return visible(line)
    .replace(/^(\s*):(?=:)/, "$1./:")
    .replaceAll("##[", "## [");
}
