// What the search for loops can tell of conditions that the proofs do not cover.
import { foldCase, toBytes } from "../text/bytes.ts";
import type { Template } from "./directives.ts";

/** Whether a text reads the time or the client's address, and nothing that a rewrite changes. */
export function readsTimeOrAddress(template: Template): boolean {
  const parts = template.filter(({ kind }) => kind !== "text");
  const names = /^(?:TIME(?:_(?:YEAR|MON|W?DAY|HOUR|MIN|SEC))?|(?:CONN_)?REMOTE_(?:ADDR|HOST|PORT)|IPV6)$/i;
  return parts.length > 0 && parts.every((part) => "name" in part && names.test(part.name));
}

/** The outcome of a test such as `>=b` or `-lt5` on a byte string. Undefined for any other kind of test. */
export function compare(input: string, test: string, noCase: boolean): boolean | undefined {
  const [, operator, written = ""] = /^([<>]=?|-(?:[lg][te]|eq|ne))(.*)$/s.exec(test) ?? [];
  if (operator === undefined) return undefined;
  const texts = [input, toBytes(written)].map((text) => (noCase ? foldCase(text) : text));
  const [a = "", b = ""] = texts;
  const [x = 0, y = 0] = texts.map((text) => Number(/^\s*([+-]?\d+)/.exec(text)?.[1] ?? 0));
  // Unless case is ignored, the shorter of two texts comes first.
  const order = operator.startsWith("-") ? x - y : (noCase ? 0 : a.length - b.length) || Number(a > b) - Number(a < b);
  if (order === 0) return /=|-[lg]e|-eq/.test(operator);
  return (order < 0 ? /<|-l|-ne/ : />|-g|-ne/).test(operator);
}
