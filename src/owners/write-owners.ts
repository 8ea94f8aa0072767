import { join } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { type Format, faultsIn, type Service } from "../formats/format.ts";
import { loadService } from "../formats/load-service.ts";
import { nameOf, type WrittenPrincipal } from "../model/namespace.ts";
import { blobId } from "../sources/blob-id.ts";
import { asBytes, asText } from "../sources/editable-file.ts";
import type { OwnerSuggestion } from "./suggest.ts";

export interface WrittenOwners {
  readonly written: readonly string[];
  /** Left as they were, since an edit would have changed more than their owners. */
  readonly refused: readonly string[];
}

/** With `pin`, a login goes in with its numeric id where that is known: one from years ago may be a stranger's now. */
export async function writeOwners(
  dir: string,
  repository: Service,
  suggestions: readonly OwnerSuggestion[],
  pin: boolean,
): Promise<WrittenOwners> {
  const wanted = suggestions.filter(({ proposed }) => proposed.length > 0);
  const tree = new Map(repository.tree);
  for (const { file, proposed } of wanted) {
    const before = tree.get(file)?.bytes;
    const owners = proposed.map(({ login, id }) => (pin && id !== undefined ? { login, id } : login));
    const bytes = before && withOwners(repository.format, before, owners);
    if (bytes) tree.set(file, { kind: "file", id: blobId(bytes), bytes });
  }
  const edited = loadService(tree, repository);
  const outcome = { written: [] as string[], refused: [] as string[] };
  for (const suggestion of wanted) {
    const { file } = suggestion;
    const bytes = readsAsMeant(repository, edited, suggestion) ? tree.get(file)?.bytes : undefined;
    if (bytes) await writeFileAtomic(join(dir, file), Buffer.from(bytes));
    (bytes ? outcome.written : outcome.refused).push(file);
  }
  return outcome;
}

/** The file keeps its encoding and line ends. */
export function withOwners(
  format: Format,
  bytes: Uint8Array,
  owners: readonly WrittenPrincipal[],
): Uint8Array | undefined {
  const editable = format.name === "htaccess" ? asBytes(bytes) : asText(bytes);
  const text = editable && format.addOwners(editable.text, owners);
  return text === undefined ? undefined : editable?.save(text);
}

function readsAsMeant(before: Service, after: Service, { file, proposed }: OwnerSuggestion): boolean {
  const ownersIn = ({ readings }: Service): string[] =>
    readings.get(file)?.namespace?.owners.map(({ value }) => nameOf(value)) ?? [];
  const faults = (service: Service): number => faultsIn(service, new Set([file])).length;
  const meant = [...ownersIn(before), ...proposed.map(({ login }) => login)];
  return ownersIn(after).join() === meant.join() && faults(after) === faults(before);
}
