import { parse } from "yaml";
import { isRecord } from "../text/json.ts";

/** What a registry in OBO's form says of its projects, by id in lower case. */
export type Registry = ReadonlyMap<string, RegistryEntry>;

export interface RegistryEntry {
  readonly id: string;
  readonly title?: string;
  readonly status?: string;
  readonly domain?: string;
  readonly homepage?: string;
  readonly repository?: string;
  readonly license?: { readonly label?: string; readonly url?: string };
  /** The GitHub login of its contact. */
  readonly contact?: string;
  readonly contactName?: string;
  readonly contactEmail?: string;
  readonly products: readonly { readonly id: string; readonly title?: string }[];
}

/** Reads the YAML or JSON form. Throws if the text is no registry; fields of the wrong type are left out. */
export function readRegistry(text: string): Registry {
  const ontologies = field(parse(text, { logLevel: "error" }), "ontologies");
  if (!Array.isArray(ontologies)) throw new Error("it has no list named ontologies");
  return new Map(ontologies.flatMap(entryOf).map((entry) => [entry.id.toLowerCase(), entry]));
}

function entryOf(item: unknown): RegistryEntry[] {
  const id = textOf(item, "id");
  if (id === undefined) return [];
  const license = field(item, "license");
  const products = field(item, "products");
  return [
    {
      id,
      title: textOf(item, "title"),
      status: textOf(item, "activity_status"),
      domain: textOf(item, "domain"),
      homepage: textOf(item, "homepage"),
      repository: textOf(item, "repository"),
      license: license ? { label: textOf(license, "label"), url: textOf(license, "url") } : undefined,
      contact: textOf(field(item, "contact"), "github")?.match(/^@?([\w-]+)$/)?.[1],
      contactName: textOf(field(item, "contact"), "label"),
      contactEmail: textOf(field(item, "contact"), "email"),
      products: (Array.isArray(products) ? products : []).flatMap((product) => {
        const name = textOf(product, "id");
        return name === undefined ? [] : [{ id: name, title: textOf(product, "title") }];
      }),
    },
  ];
}

function field(value: unknown, key: string): unknown {
  return isRecord(value) ? value[key] : undefined;
}

function textOf(value: unknown, key: string): string | undefined {
  const found = field(value, key);
  return typeof found === "string" && found.trim() !== "" ? found.trim() : undefined;
}
