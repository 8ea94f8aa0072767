// Apache matches bytes, not characters. A "byte string" holds one byte in each UTF-16 unit.

const NOT_ASCII = /[^\0-\x7f]/;
const ESCAPED_IN_PATH = /[^\w$.+!*'(),:@&=/~;-]/g;

export function toBytes(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}

/** Undefined where the bytes are not UTF-8. */
export function fromBytes(bytes: string): string | undefined {
  if (!NOT_ASCII.test(bytes)) return bytes;
  try {
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    return decoder.decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
  } catch {
    return undefined;
  }
}

/** Text to a byte string, with each `%XX` decoded once. A broken escape stays as it is. */
export function percentDecode(text: string): string {
  return decodeEscapes(toBytes(text));
}

export function decodeEscapes(bytes: string): string {
  if (!bytes.includes("%")) return bytes;
  return bytes.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** A decoded path (a byte string) as a client would request it. */
export function encodePath(bytes: string): string {
  return bytes.replace(ESCAPED_IN_PATH, (byte) => escapeByte(byte).toUpperCase());
}

/** The same as Apache writes it, with escapes in lower case. */
export function escapePath(bytes: string): string {
  return bytes.replace(ESCAPED_IN_PATH, escapeByte);
}

/** The name or the value of a query's parameter (a byte string) as a client would send it. */
export function encodeQueryValue(bytes: string): string {
  return bytes.replace(/[^\w.:/@~-]/g, (byte) => escapeByte(byte).toUpperCase());
}

export function escapeByte(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
}

/** Lower case as PCRE knows it without Unicode: ASCII letters only. */
export function foldCase(bytes: string): string {
  return NOT_ASCII.test(bytes) ? bytes.replace(/[A-Z]+/g, (run) => run.toLowerCase()) : bytes.toLowerCase();
}

/** Whether `foldCase(bytes)` starts with this. It makes no new string, and looks from the end, where paths differ. */
export function startsFolded(bytes: string, folded: string): boolean {
  if (bytes.length < folded.length) return false;
  for (let at = folded.length - 1; at >= 0; at--) {
    const byte = bytes.charCodeAt(at);
    if ((byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte) !== folded.charCodeAt(at)) return false;
  }
  return true;
}
