// A rule is followed once for all of its paths: each stretch that varies is a "hole", a control byte that travels
// through substitutions like any other text. No directive that is accepted holds such a byte of its own.
import { Refusal } from "../refusal.ts";

const HOLES = Array.from({ length: 31 }, (_, index) => String.fromCharCode(index + 1)).filter((byte) =>
  /\S/.test(byte),
);
const HOLE = new RegExp(`[${HOLES.join("")}]`, "g");

export function hole(index: number): string {
  const byte = HOLES[index];
  if (byte === undefined) throw new Refusal(`The regex has more than ${HOLES.length} parts that vary.`);
  return byte;
}

export function holesIn(text: string): number[] {
  return Array.from(text.match(HOLE) ?? [], (byte) => HOLES.indexOf(byte));
}

export function fillHoles(text: string, fill: (index: number) => string): string {
  return text.replace(HOLE, (byte) => fill(HOLES.indexOf(byte)));
}

/** Applies `change` to the text between the holes. */
export function aroundHoles(text: string, change: (part: string) => string): string {
  const holes = text.match(HOLE) ?? [];
  return text
    .split(HOLE)
    .map((part, index) => change(part) + (holes[index] ?? ""))
    .join("");
}
