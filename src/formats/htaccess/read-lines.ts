// Splits a file into directives and words, byte for byte as Apache does.
import type { Written } from "../../model/directives.ts";
import type { Located } from "../../model/problem.ts";
import { syntaxFault } from "./line-fault.ts";

/** A directive or a comment, with the lines that continue it. */
export interface Line extends Written {
  /** As in the file, without their line ends. */
  readonly parts: readonly string[];
  /** How many bytes Apache must hold at once to read it. */
  readonly size: number;
}

export type Word = Located<string>;

/** White space to Apache. A no-break space is none, and a lone carriage return ends no line. */
const SPACE = /[\t-\r ]/;
const UNESCAPED_SPACE = /(?<!\\)[\t-\r ]/;
const WORDS = /"((?:\\[\\"]|[^"])*)"?|'((?:\\[\\']|[^'])*)'?|([^\t-\r ]+)/g;
const REPLACEMENT = "\ufffd";

/** The lines that are not blank. Bytes that are not UTF-8 become U+FFFD, and a byte-order mark stays. */
export function linesOf(file: string, bytes: Uint8Array): Line[] {
  const texts = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes).split("\n");
  const lines: Line[] = [];
  for (let index = 0, offset = 0; index < texts.length; index++) {
    const line = index + 1;
    const parts: string[] = [];
    const kept: string[] = [];
    let [size, held] = [0, 0];
    for (; ; index++) {
      const isLast = index === texts.length - 1;
      const part = (texts[index] ?? "").replace(/\r$/, "");
      const end = isLast ? bytes.length : bytes.indexOf(0x0a, offset) + 1;
      size = Math.max(size, held + end - offset);
      held += end - offset - (part === texts[index] ? 2 : 3);
      offset = end;
      parts.push(part);
      if (part !== "") kept.push(part);
      // Apache looks at all that it holds, so `\\` reaches over an empty line. It sees nothing after a NUL.
      const last = kept.at(-1) ?? "";
      if (isLast || !last.endsWith("\\") || part.includes("\0")) break;
      kept.pop();
      if (last.length > 1) kept.push(last.slice(0, -1));
    }
    const joined = kept.join("");
    const start = skipSpace(joined, 0);
    let end = joined.length;
    while (end > start && SPACE.test(joined.charAt(end - 1))) end--;
    const text = joined.slice(start, end);
    if (text !== "") lines.push({ file, line, endLine: index + 1, column: start + 1, text, parts, size });
  }
  return lines;
}

/** Whether the line held bytes that are not UTF-8, or a NUL, which ends it for Apache. */
export function hasUnreadableBytes({ text }: Line): boolean {
  return text.includes(REPLACEMENT) || text.includes("\0");
}

export function hasControlCharacter({ value }: Word): boolean {
  return /[^\t -~\x80-\uffff]/.test(value);
}

export function writtenOf({ file, line, endLine, column, text }: Line): Written {
  return { file, line, endLine, column, text };
}

/** Splits a directive as Apache's core does: a backslash escapes only itself and the enclosing quote. */
export function wordsOf(line: Line): Word[] {
  const locate = locator(line);
  return Array.from(line.text.matchAll(WORDS), ({ 1: double, 2: single, 3: bare = "", index }) => {
    const value = double?.replace(/\\([\\"])/g, "$1") ?? single?.replace(/\\([\\'])/g, "$1");
    return locate(value ?? bare.replaceAll("\\\\", "\\"), value === undefined ? index : index + 1);
  });
}

/** The text of a line after so many of its words, as it is written. */
export function textAfter({ text }: Line, count: number): string {
  return text.slice([...text.matchAll(WORDS)][count]?.index ?? text.length);
}

/** Throws unless Apache takes this many words. A list with no `max` ends for it at the first empty word. */
export function takeWords(words: readonly Word[], min: number, max: number, usage: string): [Word, ...Word[]] {
  const empty = words.findIndex(({ value }) => value === "");
  const given = empty < 0 ? words : words.slice(0, empty);
  const isTooFew = words.length < min || given.length < (max === Infinity ? 1 : min);
  if (!isTooFew && words.length <= max) return given as [Word, ...Word[]];
  const comment = words.find(({ value }) => value.startsWith("#"));
  if (comment) throw syntaxFault("A comment cannot follow a directive. Give it a line of its own.", comment);
  const cause = words.length > max ? "too many words" : words.length < min ? "too few words" : "an empty word";
  throw syntaxFault(`The line has ${cause}. Write it as in \`${usage}\`.`);
}

/**
 * The arguments of `RewriteRule` or `RewriteCond`. mod_rewrite reads three at most and ignores the rest. Backslashes
 * stay, and one before a space keeps the word going.
 */
export function rewriteWordsOf(line: Line): Word[] {
  const { text } = line;
  const locate = locator(line);
  const words: Word[] = [];
  // A name in quotes ends at its closing quote, with no space after it.
  let at = /^(?:"[^"]*"|'[^']*'|[^\t-\r ]*)/.exec(text)?.[0].length ?? 0;
  while (words.length < 3) {
    at = skipSpace(text, at);
    if (at >= text.length) break;
    const quote = /["']/.test(text.charAt(at)) ? text.charAt(at++) : undefined;
    const start = at;
    const length = text.slice(start).search(quote ?? UNESCAPED_SPACE);
    at = length < 0 ? text.length : start + length;
    words.push(locate(text.slice(start, at++), start));
    // After a first word in quotes, the end of the line counts as an empty word.
    if (words.length === 1 && quote && at === text.length) words.push(locate("", at));
  }
  return words;
}

function skipSpace(text: string, from: number): number {
  let at = from;
  while (SPACE.test(text.charAt(at))) at++;
  return at;
}

/** Gives each word its place in the file. The offsets into the directive must not decrease. */
function locator({ line, column, parts }: Line): (value: string, offset: number) => Word {
  let [part, before] = [0, 0];
  return (value, offset) => {
    const at = offset + column - 1;
    while (part < parts.length - 1 && at - before >= (parts[part]?.length ?? 0) - 1) {
      before += (parts[part++]?.length ?? 0) - 1;
    }
    return { value, line: line + part, column: at - before + 1 };
  };
}
