// Explains and repairs a line that Apache cannot read.
import type { Written } from "../../model/directives.ts";
import type { Fix } from "../../model/problem.ts";
import { codePoint } from "../../text/quote.ts";
import { nearestDirective } from "./read-directive.ts";
import type { Line } from "./read-lines.ts";

const ODD_SPACES = /[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]/g;
const INVISIBLE = /[\u00ad\u200b-\u200f\u2028-\u202e\u2060\ufeff]/g;

const CHARACTERS: readonly (readonly [RegExp, string])[] = [
  [/\0/, "a zero byte, as in a file saved as UTF-16. Save it as UTF-8"],
  [/\ufeff/, "a byte-order mark, which is invisible"],
  [/[\u00a0\u202f]/, "a no-break space, which looks like a space but is none to Apache"],
  [ODD_SPACES, "a special space, which is none to Apache"],
  [INVISIBLE, "an invisible character"],
  [/[\u2018\u2019\u201c\u201d]/, "a curly quote, which is no quote to Apache"],
  [/[\u2010-\u2015\u2212]/, "a dash that is not the plain `-`"],
  [/\r/, "a carriage return, which ends no line for Apache"],
  [/[^\P{Cc}\t]/u, "a control character, which is invisible"],
  [/\ufffd/, "bytes that are not UTF-8"],
];

/** A sentence that names the character that is likeliest to be at fault, or nothing. */
export function oddCharacter({ text, column }: Written): string {
  for (const [characters, name] of CHARACTERS) {
    const at = text.search(characters);
    if (at >= 0) return `Column ${column + at} holds ${codePoint(text.charAt(at))}, ${name}. `;
  }
  return "";
}

/** As `oddCharacter`, for a line that Apache can read. An apostrophe or a dash may well be part of a name there. */
export function lookalikeIn(at: Written): string | undefined {
  const isOdd = withPlainCharacters(at.text) !== at.text || /\r|(?<=[\t ])\u2018/.test(at.text);
  return isOdd ? oddCharacter(at) : undefined;
}

export function withPlainCharacters(text: string): string {
  return withPlainPunctuation(withPlainSpaces(text));
}

function withPlainSpaces(text: string): string {
  return text.replace(ODD_SPACES, " ").replace(INVISIBLE, "");
}

function withPlainPunctuation(text: string): string {
  return text.replace(/[\u201c\u201d]/g, '"').replace(/(?<= )[\u2010-\u2015\u2212]/g, "-");
}

/** Each repair keeps what the author plainly meant. */
const REPAIRS: readonly (readonly [description: string, repair: (text: string) => string])[] = [
  ["Replace the invisible characters", withPlainSpaces],
  ["Use plain quotes and dashes", withPlainPunctuation],
  [
    "Move the comment to a line of its own",
    (text) => text.replace(/^([\t ]*)(\S.*?)(?<![\t ])(?:[\t ]+(?=# )|(?<=\])[\t ]*)(#.*)$/, "$1$3\n$1$2"),
  ],
  ["Tidy the flags", (text) => text.replace(/(?<=[\t ])\[[\w=, \t]+(?:\]|(?<=,L))$/, tidyFlags)],
  [
    "Correct the directive's name",
    (text) =>
      text.replace(
        /^([\t ]*)(Re[a-z]+)(?=[\t ].*(?::\/\/|%\{)|[\t ]+On$)/i,
        (_, indent: string, name: string) => indent + (nearestDirective(name) ?? name),
      ),
  ],
];

function tidyFlags(written: string): string {
  const flags = written.replace(/[[\]]/g, "").replace(/(?<![\t ])[\t ]*=[\t ]*/g, "=");
  const list = flags.split(/[, \t]+/).filter(Boolean);
  return `[${list.map((flag) => flag.replace(/^R?(?=3\d\d$)/, "R=")).join(",")}]`;
}

/** A fix is offered only if `isSound` accepts the text that it gives. */
export function repairLine(
  line: Line,
  previous: Line | undefined,
  isSound: (text: string) => boolean,
): Fix | undefined {
  const [written = "", ...more] = line.parts;
  if (more.length > 0 || /[\r\ufffd]/.test(written)) return undefined;
  for (const [description, repair] of REPAIRS) {
    const text = repair(written);
    if (text !== written && isSound(text))
      return { description, line: line.line, endLine: line.line, lines: text.split("\n") };
  }
  // Flags on a line of their own belong to the rule above, if that has none.
  const above = previous?.line === line.line - 1 && /^Rewrite(?:Rule|Cond)\s+\S+\s+\S+$/i.test(previous.text);
  const joined = `${previous?.parts[0]?.trimEnd()} ${line.text}`;
  if (!above || !line.text.startsWith("[") || !isSound(joined)) return undefined;
  return { description: "Join the flags to their rule", line: line.line - 1, endLine: line.line, lines: [joined] };
}
