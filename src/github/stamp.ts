// A stamp is a small record hidden in Markdown: <!-- purl-steward:NAME {"version":1,…} -->
import { hash } from "node:crypto";

const VERSION = 1;

export type Fields = Readonly<Record<string, unknown>>;

export function markerOf(name: string): string {
  return `<!-- purl-steward:${name} `;
}

export function stamp(name: string, fields: object): string {
  // Values are escaped so that none can close the HTML comment or look like a mention.
  const json = JSON.stringify({ version: VERSION, ...fields }).replace(
    /[<>@]|-(?=-)/g,
    (character) => `\\u00${character.charCodeAt(0).toString(16)}`,
  );
  return `${markerOf(name)}${json} -->`;
}

/** The fields of the stamp that opens a text. A newer version is refused, so that it is not overwritten. */
export function readStamp(name: string, text: string | null | undefined): Fields | undefined {
  const marker = markerOf(name);
  const fields = text?.startsWith(marker) ? parse(text.slice(marker.length, text.indexOf(" -->"))) : undefined;
  if (typeof fields?.version === "number" && fields.version > VERSION) {
    throw new Error("A newer purl-steward has reviewed this pull request. Upgrade this one.");
  }
  return fields;
}

function parse(json: string): Fields | undefined {
  try {
    return JSON.parse(json) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Kept in a stamp, so that a later run can tell that it has seen the same facts. It must not change between releases. */
export function shortDigest(facts: unknown): string {
  return hash("sha256", JSON.stringify(facts)).slice(0, 16);
}
