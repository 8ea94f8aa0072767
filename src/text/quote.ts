const MAX_VALUE_LENGTH = 200;

/** Quotes an untrusted value for a message: one line, bounded, with nothing that ends the quote or moves a cursor. */
export function quoteValue(value: string): string {
  const half = MAX_VALUE_LENGTH / 2;
  const short = value.length > MAX_VALUE_LENGTH ? `${value.slice(0, half)}…${value.slice(-half)}` : value;
  return `\`${visible(short).replaceAll("`", "'") || " "}\``;
}

/** `config/abc.yml:14`, quoted. */
export function quotePlace({ file, line }: { readonly file: string; readonly line: number }): string {
  return quoteValue(`${file}:${line}`);
}

/** Names a folder in a sentence, where `.` and `..` would be taken for punctuation. */
export function folderName(dir: string): string {
  if (/^\.[\\/]?$/.test(dir)) return "the current folder";
  return /\.$/.test(dir) ? `${dir}/` : dir;
}

/** Spells out control and invisible characters. */
export function visible(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => `<${codePoint(character)}>`);
}

export function codePoint(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** `a, b and c`. `Intl.ListFormat` does the same, but loading its data takes a tenth of the time of a small review. */
export function listOf(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : (items[0] ?? "");
}

/** The first `max` items with commas between them, and a count of the rest: `a, b and 3 more`. */
export function firstFew(items: readonly string[], max: number): string {
  return items.slice(0, max).join(", ") + (items.length > max ? ` and ${items.length - max} more` : "");
}

/** `1 error`, `2 errors`. */
export function count(number: number, one: string, many: string = `${one}s`): string {
  return `${number} ${number === 1 ? one : many}`;
}
